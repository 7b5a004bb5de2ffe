package wire

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/iotest"
)

func FuzzInspectionLeavesTheBodyWhole(f *testing.F) {
	f.Add([]byte("short"), uint16(2), true, true, uint16(100))
	f.Add(bytes.Repeat([]byte("long"), 20000), uint16(17000), false, true, uint16(65535))
	f.Add(bytes.Repeat([]byte("long"), 20000), uint16(9), true, false, uint16(0))
	f.Fuzz(func(t *testing.T, sent []byte, peek uint16, sized, readAll bool, memory uint16) {
		left := int(memory)
		r := &Request{
			HTTP: &http.Request{Body: io.NopCloser(iotest.HalfReader(bytes.NewReader(sent))), ContentLength: -1},
			Hold: func(n int) error {
				if left -= n; left < 0 {
					return ErrNoMemory
				}
				return nil
			},
		}
		if sized {
			r.HTTP.ContentLength = int64(len(sent))
		}
		if start, err := r.Peek(int(peek)); err == nil && !bytes.Equal(start, sent[:min(int(peek), len(sent))]) {
			t.Error("Peek gave other bytes")
		}
		if readAll {
			if body, err := r.Body(); err == nil && !bytes.Equal(body, sent) {
				t.Error("Body gave other bytes")
			}
		}
		if len(r.held) > int(memory) {
			t.Errorf("holds %d bytes of the %d allowed", len(r.held), memory)
		}
		body, again := r.Replay()
		if again != nil {
			body, sent = io.MultiReader(body, again()), bytes.Repeat(sent, 2)
		}
		if replayed, err := io.ReadAll(body); err != nil || !bytes.Equal(replayed, sent) {
			t.Errorf("Replay gave other bytes: %v", err)
		}
	})
}

func TestAReplayNeverGivesTheNextRequestsBody(t *testing.T) {
	held := func(fill string) *Request {
		sent := strings.Repeat(fill, 2*minRecycled)
		r := &Request{HTTP: httptest.NewRequest(http.MethodPost, "/", strings.NewReader(sent))}
		if body, err := r.Body(); err != nil || string(body) != sent {
			t.Fatalf("Body gave other bytes: %v", err)
		}
		return r
	}
	first := held("a")
	replay, _ := first.Replay()
	if _, err := io.ReadFull(replay, make([]byte, 10)); err != nil {
		t.Fatal(err)
	}
	first.Recycle()
	first.Recycle()
	second, third := held("b"), held("c")
	if rest, err := io.ReadAll(replay); err == nil || len(rest) > 0 {
		t.Errorf("the replay went on for %d bytes: %v", len(rest), err)
	}
	if second.held[0] != 'b' || third.held[0] != 'c' {
		t.Error("two requests share their memory")
	}
}
