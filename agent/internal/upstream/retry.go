package upstream

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/net/http2"
)

const (
	// staleWithin is how soon a dead connection shows itself: about one round trip.
	// A later failure means that the server had the request, so it is not sent again.
	staleWithin = time.Second
	// maxRewind is how much of a streamed body is kept in case it must be sent again.
	maxRewind   = 128 << 10
	maxAttempts = 3
)

// Send makes the request, and makes it again if a pooled connection fails at once with
// no answer. whole gives the body where it is all in memory, and is nil where it is streamed.
func (p *Pool) Send(r *http.Request, protocol Protocol, whole func() io.Reader) (*http.Response, error) {
	transport := p.transport(protocol)
	var stream *rewinder
	if r.Body != nil && whole == nil {
		stream = &rewinder{source: r.Body}
		// After a pause, which may have been a freeze, a body too long to rewind gets a new connection.
		if r.ContentLength > maxRewind && time.Now().UnixNano()-p.lastAnswer.Load() > int64(staleWithin) {
			transport.CloseIdleConnections()
		}
	}
	var reused, answered atomic.Bool
	ctx, trace := traceOf(r.Context())
	trace.GotConn = func(info httptrace.GotConnInfo) { reused.Store(info.Reused) }
	trace.GotFirstResponseByte = func() { answered.Store(true) }
	for attempt := 1; ; attempt++ {
		out := r.WithContext(ctx)
		if stream != nil {
			out.Body = stream.reader()
		} else if r.Body != nil {
			out.Body = io.NopCloser(whole())
		}
		reused.Store(false)
		start := time.Now()
		response, err := transport.RoundTrip(out)
		if err == nil {
			p.lastAnswer.Store(time.Now().UnixNano())
			return response, nil
		}
		stale := reused.Load() && !answered.Load() && time.Since(start) < staleWithin && ctx.Err() == nil
		if _, reset := errors.AsType[http2.StreamError](err); reset {
			stale = false // the server is there, and has refused this request
		}
		if !stale || attempt == maxAttempts || stream != nil && !stream.rewindable() {
			return nil, err
		}
		// Its neighbours in the pool have been idle as long.
		transport.CloseIdleConnections()
	}
}

// traceOf returns the trace that ReverseProxy made for this request, since joining a second to it takes reflection.
func traceOf(ctx context.Context) (context.Context, *httptrace.ClientTrace) {
	if trace := httptrace.ContextClientTrace(ctx); trace != nil {
		return ctx, trace
	}
	trace := new(httptrace.ClientTrace)
	return httptrace.WithClientTrace(ctx, trace), trace
}

var errSuperseded = errors.New("the body is being sent on another connection")

// rewinder lets a stream be read again from its start, while that is still short.
type rewinder struct {
	source  io.Reader
	current atomic.Pointer[rewindReader]
	// spoiled is set once the start is lost or the source has failed.
	spoiled atomic.Bool
	// keeping guards kept alone, so that it can be replayed while an abandoned read waits on source.
	keeping sync.Mutex
	kept    []byte
	reading sync.Mutex
	ended   bool
}

type rewindReader struct {
	*rewinder
	offset int
}

// reader starts from the beginning, and ends the reader before it.
func (w *rewinder) reader() io.ReadCloser {
	reader := &rewindReader{rewinder: w}
	w.current.Store(reader)
	return reader
}

func (w *rewinder) rewindable() bool { return !w.spoiled.Load() }

func (r *rewindReader) Read(p []byte) (int, error) {
	if n := r.replay(p); n > 0 {
		return n, nil
	}
	r.reading.Lock()
	defer r.reading.Unlock()
	if n := r.replay(p); n > 0 {
		return n, nil
	}
	switch {
	case r.current.Load() != r:
		return 0, errSuperseded
	case r.ended:
		return 0, io.EOF
	}
	n, err := r.source.Read(p)
	r.ended = errors.Is(err, io.EOF)
	r.keeping.Lock()
	defer r.keeping.Unlock()
	// The read that crosses the limit is kept too: it may be an abandoned one, whose bytes the next reader needs.
	if r.offset <= maxRewind {
		r.kept = append(r.kept, p[:n]...)
	}
	r.offset += n
	if r.offset > maxRewind || err != nil && !r.ended {
		r.spoiled.Store(true)
	}
	return n, err
}

func (r *rewindReader) replay(p []byte) int {
	r.keeping.Lock()
	defer r.keeping.Unlock()
	n := copy(p, r.kept[min(r.offset, len(r.kept)):])
	r.offset += n
	return n
}

// Close leaves the source to the server that owns it.
func (*rewindReader) Close() error { return nil }
