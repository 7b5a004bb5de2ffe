package agent

import (
	"context"
	"crypto/tls"
	"net"
	"sync/atomic"

	"github.com/alps-project/alps/agent/internal/burst"
)

// interceptedConn is the inside of a CONNECT, with the bytes that were read to tell TLS from plain text.
type interceptedConn struct {
	net.Conn
	target *target
	peeked []byte
	// acknowledge prompts a client that holds back the rest of what it has to send.
	acknowledge func()
	awaitsMore  atomic.Bool
}

func (c *interceptedConn) Read(p []byte) (int, error) {
	if c.awaitsMore.Swap(false) {
		c.acknowledge()
	}
	if len(c.peeked) == 0 {
		return c.Conn.Read(p)
	}
	n := copy(p, c.peeked)
	c.peeked = c.peeked[n:]
	return n, nil
}

// expectMore has the client prompted at the next read, which is not made if the rest has come already.
func (t *target) expectMore(isExpected bool) {
	if t.conn != nil {
		t.conn.awaitsMore.Store(isExpected)
	}
}

// flush ends an answer, because a connection that is closed or idle does not wait for a slow client.
func (t *target) flush() {
	if t.conn == nil {
		return
	}
	if gathering, ok := t.conn.Conn.(*burst.Conn); ok {
		_ = gathering.Flush()
	}
}

type targetKey struct{}

// withTarget tells each request on a connection where the client asked that connection to go.
func withTarget(ctx context.Context, conn net.Conn) context.Context {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	switch conn := conn.(type) {
	case *interceptedConn:
		return context.WithValue(ctx, targetKey{}, conn.target)
	case *clientConn:
		return context.WithValue(ctx, targetKey{}, conn.target)
	}
	return ctx
}
