package agent

import (
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alps-project/alps/agent/internal/burst"
)

const (
	// maxConnections is twice the 1,000 requests that a Cloud Run instance may have at one time.
	maxConnections = 2048
	// Past manyConnections, those idle for longIdle are closed, as a cloud would close them. A function that
	// makes a client for each call never does, and would use up Lambda's 1,024 file descriptors.
	manyConnections = 256
	longIdle        = 20 * time.Second
	// At the limit, a connection that has had no request for shortIdle makes way for a new one.
	shortIdle = time.Second
)

const tooManyConnections = "HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\r\n" +
	"the ALPS agent is at its limit of connections\n"

// connections tracks every client, since the server forgets those that become tunnels.
type connections struct {
	mu      sync.Mutex
	open    map[*clientConn]struct{}
	refused atomic.Int64
}

// clientConn is a connection from the function. target is nil on the proxy's port.
type clientConn struct {
	*net.TCPConn
	owner  *connections
	target *target
	// idleSince is in Unix nanoseconds. It is zero in a tunnel, and from the end of a request's headers to that of its answer.
	idleSince atomic.Int64
}

// noteState is the server's ConnState.
func noteState(conn net.Conn, state http.ConnState) {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	if intercepted, ok := conn.(*interceptedConn); ok {
		conn = intercepted.Conn
	}
	if gathering, ok := conn.(*burst.Conn); ok {
		conn = gathering.Conn
	}
	var since int64
	if state == http.StateNew || state == http.StateIdle {
		since = time.Now().UnixNano()
	}
	if client, ok := conn.(*clientConn); ok {
		client.idleSince.Store(since)
	}
}

func (c *clientConn) Close() error {
	c.owner.mu.Lock()
	delete(c.owner.open, c)
	c.owner.mu.Unlock()
	return c.TCPConn.Close()
}

func (c *connections) admit(conn *clientConn) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.open) >= maxConnections {
		c.closeIdle(shortIdle)
	} else if len(c.open) >= manyConnections {
		c.closeIdle(longIdle)
	}
	if len(c.open) >= maxConnections {
		return false
	}
	if c.open == nil {
		c.open = map[*clientConn]struct{}{}
	}
	c.open[conn] = struct{}{}
	return true
}

// closeIdle is called with the lock held.
func (c *connections) closeIdle(idle time.Duration) {
	before := time.Now().Add(-idle).UnixNano()
	for conn := range c.open {
		if since := conn.idleSince.Load(); since != 0 && since < before {
			delete(c.open, conn)
			_ = conn.TCPConn.Close()
		}
	}
}

func (c *connections) closeAll() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for conn := range c.open {
		_ = conn.TCPConn.Close()
	}
}

// limit returns a listener that turns clients away at once, rather than queue them, when there are too many.
func (c *connections) limit(listener net.Listener, target *target) net.Listener {
	return &limitedListener{listener, c, target}
}

type limitedListener struct {
	net.Listener
	connections *connections
	target      *target
}

func (l *limitedListener) Accept() (net.Conn, error) {
	for {
		accepted, err := l.Listener.Accept()
		if err != nil {
			return nil, err
		}
		conn := &clientConn{TCPConn: accepted.(*net.TCPConn), owner: l.connections, target: l.target}
		if l.connections.admit(conn) {
			return conn, nil
		}
		l.connections.refused.Add(1)
		_, _ = io.WriteString(accepted, tooManyConnections)
		_ = accepted.Close()
	}
}

// handoff is a listener for the connections that were taken over after CONNECT.
type handoff struct {
	address net.Addr
	conns   chan net.Conn
	closed  chan struct{}
	closing sync.Once
}

func newHandoff(address net.Addr) *handoff {
	return &handoff{address: address, conns: make(chan net.Conn), closed: make(chan struct{})}
}

func (h *handoff) give(conn net.Conn) {
	select {
	case h.conns <- conn:
	case <-h.closed:
		_ = conn.Close()
	}
}

func (h *handoff) Accept() (net.Conn, error) {
	select {
	case conn := <-h.conns:
		return conn, nil
	case <-h.closed:
		return nil, net.ErrClosed
	}
}

func (h *handoff) Close() error {
	h.closing.Do(func() { close(h.closed) })
	return nil
}

func (h *handoff) Addr() net.Addr { return h.address }
