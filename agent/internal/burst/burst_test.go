package burst

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// countedConn counts the writes that reach the socket.
type countedConn struct {
	net.Conn
	writes atomic.Int64
}

func (c *countedConn) Write(p []byte) (int, error) {
	c.writes.Add(1)
	return c.Conn.Write(p)
}

func pair(t *testing.T) (near, far *Conn) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	dialled, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	accepted, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	_ = accepted.SetDeadline(time.Now().Add(time.Minute))
	near, far = New(&countedConn{Conn: dialled}), New(accepted)
	t.Cleanup(func() { _, _ = near.Close(), far.Close() })
	return near, far
}

func TestBytesArriveWholeOnMoreConnectionsThanBuffers(t *testing.T) {
	sent := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(sent)
	sizes := []int{1, 100, longRead, fullRecord - 1, fullRecord, fullRecord + 22, fullRecord + 22, bufferSize / 2, bufferSize + 1}
	var all sync.WaitGroup
	for seed := range uint64(2 * maxBuffers) {
		near, far := pair(t)
		all.Go(func() {
			random := rand.New(rand.NewPCG(seed, 1))
			for rest := sent; len(rest) > 0; {
				n, err := near.Write(rest[:min(len(rest), sizes[random.IntN(len(sizes))])])
				if rest = rest[n:]; err != nil {
					t.Error(err)
					return
				}
			}
		})
		all.Go(func() {
			random, got := rand.New(rand.NewPCG(seed, 2)), make([]byte, len(sent))
			for at := 0; at < len(got); {
				n, err := far.Read(got[at:min(len(got), at+sizes[random.IntN(len(sizes))])])
				if at += n; err != nil {
					t.Error(err)
					return
				}
			}
			if _, _ = near.Flush(), far.Close(); !bytes.Equal(got, sent) {
				t.Errorf("other bytes arrived with seed %d", seed)
			}
		})
	}
	if all.Wait(); lent.Load() != 0 {
		t.Errorf("%d buffers were not given back", lent.Load())
	}
}

func TestFullRecordsGoTogetherAndUnprompted(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	near, far := pair(t)
	const records = 201
	go func() {
		for range records {
			_, _ = near.Write(make([]byte, fullRecord))
		}
	}()
	if _, err := io.ReadFull(far, make([]byte, records*fullRecord)); err != nil {
		t.Fatal(err)
	}
	if writes := near.Conn.(*countedConn).writes.Load(); writes > records*3/4 {
		t.Errorf("%d records took %d writes", records, writes)
	}
}

func TestAFailureToSendIsReported(t *testing.T) {
	near, _ := pair(t)
	_ = near.SetWriteDeadline(time.Unix(1, 0))
	_, _ = near.Write(make([]byte, fullRecord))
	if err := near.Flush(); !os.IsTimeout(err) {
		t.Errorf("Flush gave %v", err)
	}
	_ = near.SetWriteDeadline(time.Time{})
	if _, err := near.Write([]byte("after a gap")); err == nil {
		t.Error("a write went on after bytes were lost")
	}
}
