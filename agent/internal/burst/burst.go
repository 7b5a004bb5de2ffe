// Package burst moves a large body through a socket in few system calls. crypto/tls makes one for each
// record of 16 KiB, which costs more than the encryption does.
package burst

import (
	"errors"
	"net"
	"sync"
	"sync/atomic"
)

const (
	bufferSize = 128 << 10
	// maxBuffers bounds the memory. A connection that gets none reads and writes as it is asked to.
	maxBuffers = 32
	// fullRecord is the least that a write has if more is likely to follow at once.
	fullRecord = 16 << 10
	// longRead is the least that a read asks for in a long body.
	longRead = 4 << 10
)

type buffer = [bufferSize]byte

var (
	buffers = sync.Pool{New: func() any { return new(buffer) }}
	lent    atomic.Int32
)

func borrow() *buffer {
	if lent.Add(1) > maxBuffers {
		lent.Add(-1)
		return nil
	}
	return buffers.Get().(*buffer)
}

func giveBack(b *buffer) {
	buffers.Put(b)
	lent.Add(-1)
}

// Conn reads ahead while data keeps coming, and gathers full records until their writer has to wait for something.
// It waits for no timer. An error in sending what was gathered comes from the next Write or Flush.
type Conn struct {
	net.Conn

	reading sync.Mutex
	ahead   *buffer
	unread  []byte
	// isFlowing says that the last read left no room, so more has probably arrived.
	isFlowing bool

	writing  sync.Mutex
	gathered *buffer
	unsent   int
	// isDue says that a goroutine will send what is gathered.
	isDue   bool
	failure error
}

// New wraps conn.
func New(conn net.Conn) *Conn { return &Conn{Conn: conn} }

func (c *Conn) Read(p []byte) (n int, err error) {
	c.reading.Lock()
	defer c.reading.Unlock()
	if c.ahead == nil && c.isFlowing {
		if c.ahead = borrow(); c.ahead != nil {
			// A socket gives no data with an error.
			n, err = c.Conn.Read(c.ahead[:])
			c.unread, c.isFlowing = c.ahead[:n], n == bufferSize
		}
	}
	if c.ahead == nil {
		n, err = c.Conn.Read(p)
		c.isFlowing = n == len(p) && n >= longRead
		return n, err
	}
	n = copy(p, c.unread)
	if c.unread = c.unread[n:]; len(c.unread) == 0 {
		c.dropUnread()
	}
	return n, err
}

func (c *Conn) dropUnread() {
	if c.ahead != nil {
		giveBack(c.ahead)
	}
	c.ahead, c.unread = nil, nil
}

func (c *Conn) Write(p []byte) (int, error) {
	c.writing.Lock()
	defer c.writing.Unlock()
	if c.unsent+len(p) > bufferSize {
		c.send()
	}
	if c.failure != nil {
		return 0, c.failure
	}
	if c.gathered == nil && fullRecord <= len(p) && len(p) <= bufferSize/2 {
		c.gathered = borrow()
	}
	if c.gathered == nil {
		return c.Conn.Write(p)
	}
	c.unsent += copy(c.gathered[c.unsent:], p)
	if len(p) < fullRecord {
		if c.send(); c.failure != nil {
			return 0, c.failure
		}
	} else if !c.isDue {
		c.isDue = true
		go c.sendWhenDue()
	}
	return len(p), nil
}

// sendWhenDue gets a busy processor only once the writer has stopped.
func (c *Conn) sendWhenDue() {
	c.writing.Lock()
	defer c.writing.Unlock()
	c.isDue = false
	c.send()
}

func (c *Conn) send() {
	if c.gathered != nil {
		_, c.failure = c.Conn.Write(c.gathered[:c.unsent])
		giveBack(c.gathered)
		c.gathered, c.unsent = nil, 0
	}
}

// Flush returns once the socket has taken all that was written.
func (c *Conn) Flush() error {
	c.writing.Lock()
	defer c.writing.Unlock()
	c.send()
	return c.failure
}

// Close drops what is unsent. TLS ends with a short write, which leaves nothing.
func (c *Conn) Close() error {
	err := c.Conn.Close()
	c.reading.Lock()
	defer c.reading.Unlock()
	c.dropUnread()
	return err
}

// CloseWrite passes on the end of one direction of a WebSocket.
func (c *Conn) CloseWrite() error {
	socket, ok := c.Conn.(interface{ CloseWrite() error })
	if !ok {
		return errors.ErrUnsupported
	}
	return errors.Join(c.Flush(), socket.CloseWrite())
}
