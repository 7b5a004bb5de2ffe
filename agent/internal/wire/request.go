package wire

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
)

// firstRead is as much as is held of a body before any of it has come.
const firstRead = 16 << 10

// Request is a request to decode. Only HTTP and Host need be set.
type Request struct {
	// HTTP is read-only. Its body is read through Body or Peek alone.
	HTTP *http.Request
	// Host is in lower case, with no port or trailing dot.
	Host string
	// Custom is true when Host is not the vendor's own, but an endpoint override such as an emulator.
	Custom bool
	// BasePath is the escaped path of an endpoint override's URL, with no slash at its end. SDKs put it before their own.
	BasePath string
	// Hold is asked for the body's memory here. A decoder asks it for what it makes of the body.
	Hold Hold

	held []byte
	// room is set if held lies in memory that is used again.
	room *room
	// expected is the length of a body that has no Content-Length, if something else tells it.
	expected int64
	// end is io.EOF once held is the whole body, or else what stopped the reading.
	end error
}

// Body returns the whole body as sent, still compressed if it was. The caller must not change it.
// A body that no decoder asks for is streamed and has no size limit.
func (r *Request) Body() ([]byte, error) {
	if r.HTTP.ContentLength > MaxBody {
		return nil, ErrTooLarge
	}
	body, err := r.read(MaxBody + 1)
	if len(body) > MaxBody {
		return nil, ErrTooLarge
	}
	return body, err
}

// Expect says how long the body will be, so that Body can claim its memory in one piece.
func (r *Request) Expect(length int) { r.expected = int64(length) }

// Peek returns the first n bytes of the body, or all of a shorter one. The rest is streamed.
func (r *Request) Peek(n int) ([]byte, error) {
	if n > MaxBody {
		return nil, ErrTooLarge
	}
	return r.read(n)
}

func (r *Request) read(n int) ([]byte, error) {
	if r.HTTP.Body == nil || r.HTTP.Body == http.NoBody {
		return nil, nil
	}
	for len(r.held) < n && r.end == nil {
		if len(r.held) == cap(r.held) {
			if err := r.grow(n); err != nil {
				return nil, err
			}
		}
		var count int
		count, r.end = r.HTTP.Body.Read(r.held[len(r.held):cap(r.held)])
		r.held = r.held[:len(r.held)+count]
	}
	if len(r.held) < n && r.end != io.EOF { //nolint:errorlint // A wrapped EOF is a body cut short.
		return nil, fmt.Errorf("reading the body: %w", r.end)
	}
	return r.held[:min(n, len(r.held))], nil
}

// grow takes a body of known length in one piece, so that several cannot each hold a part and wait for the rest.
func (r *Request) grow(limit int) error {
	size := max(2*len(r.held), firstRead)
	if length := max(r.HTTP.ContentLength, r.expected); length > 0 && int64(len(r.held)) <= length && (len(r.held) > 0 || length <= firstRead) {
		size = int(min(length, MaxBody)) + 1 // one byte more, to see the end
	}
	size = min(size, max(limit, firstRead))
	if err := r.Hold.Bytes(size - len(r.held)); err != nil {
		return err
	}
	r.held = append(r.makeRoom(size), r.held...)
	return nil
}

// Drop lets go of what was read of a body that will not be forwarded.
func (r *Request) Drop() { r.held, r.room, r.end = nil, nil, http.ErrBodyReadAfterClose }

// Replay returns the body as the client sent it: what was inspected, then the rest.
// again is not nil when that is all in memory, and can therefore be sent again.
func (r *Request) Replay() (body io.Reader, again func() io.Reader) {
	switch {
	case r.end == io.EOF: //nolint:errorlint // A wrapped EOF is a body cut short.
		return r.wholeReader(), r.wholeReader
	case r.end != nil:
		return io.MultiReader(bytes.NewReader(r.held), failedReader{r.end}), nil
	case len(r.held) == 0:
		return r.HTTP.Body, nil
	}
	return io.MultiReader(bytes.NewReader(r.held), r.HTTP.Body), nil
}

type failedReader struct{ err error }

func (f failedReader) Read([]byte) (int, error) { return 0, f.err }
