package wire

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"sync"
)

// Room for a body between these sizes is used again. Clearing and collecting it would add a fifth to its time in the agent.
const minRecycled, maxRecycled = 64 << 10, 2 << 20

var spareRooms sync.Pool

// room holds a body until [Request.Recycle].
type room struct {
	mu    sync.Mutex
	bytes []byte
}

// makeRoom returns an empty slice with the capacity.
func (r *Request) makeRoom(size int) []byte {
	if r.room = nil; size < minRecycled || size > maxRecycled {
		return make([]byte, 0, size)
	}
	r.room = &room{}
	// Much more than was claimed would get around the limit on memory.
	if spare, ok := spareRooms.Get().(*[]byte); ok && size <= cap(*spare) && cap(*spare) <= size+size/8 {
		r.room.bytes = *spare
	} else {
		r.room.bytes = slices.Grow([]byte(nil), size)
	}
	return r.room.bytes[:0:size]
}

// Recycle follows the answer. Nothing that came from Body or Peek may be used after it, and a replay fails.
func (r *Request) Recycle() {
	// The replay of a body that was read in part is not guarded.
	if r.room == nil || r.end != io.EOF { //nolint:errorlint // A wrapped EOF is a body cut short.
		return
	}
	r.room.mu.Lock()
	defer r.room.mu.Unlock()
	if spare := r.room.bytes; spare != nil {
		r.room.bytes = nil
		spareRooms.Put(&spare)
	}
}

// wholeReader is a *bytes.Reader for a small body, which net/http then sends in one write with its headers.
func (r *Request) wholeReader() io.Reader {
	if r.room == nil {
		return bytes.NewReader(r.held)
	}
	return &roomReader{r.room, bytes.NewReader(r.held)}
}

// roomReader never gives another request's bytes, although a transport may read on after an early answer.
type roomReader struct {
	room *room
	rest *bytes.Reader
}

func (r *roomReader) Read(p []byte) (int, error) {
	r.room.mu.Lock()
	defer r.room.mu.Unlock()
	if r.room.bytes == nil && r.rest.Len() > 0 {
		return 0, http.ErrBodyReadAfterClose
	}
	return r.rest.Read(p)
}
