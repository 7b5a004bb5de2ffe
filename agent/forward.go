package agent

import (
	"io"
	"net/http"
	"net/http/httputil"
	"strings"
	"sync"
	"time"

	"github.com/alps-project/alps/agent/internal/grpcframe"
	"github.com/alps-project/alps/agent/internal/upstream"
)

// forwardingHeaders are dropped by ReverseProxy, but may have been signed.
var forwardingHeaders = []string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"}

func (x *exchange) forward() {
	in := x.request.HTTP
	if 0 < in.ContentLength && in.ContentLength <= smallBody && x.call.Stream == nil && in.Header["Expect"] == nil {
		_, _ = x.request.Body() // an error comes back from Replay
	}
	if in.ContentLength != 0 {
		body, whole := x.request.Replay()
		if x.call.Stream != nil {
			body, whole = &messageChecker{exchange: x, source: body}, nil
		}
		if x.whole = whole; whole != nil {
			x.to.expectMore(false)
		} else {
			in = in.WithContext(in.Context()) // a copy, because the server looks at its own request's body
			in.Body = io.NopCloser(body)
		}
	}
	// The deadline of an HTTP/2 stream ends with it, and cannot harm a body that has been read.
	if x.reserved > 0 && (x.whole == nil || in.ProtoMajor == 1) {
		x.setReadDeadline(time.Time{})
	}
	proxy := httputil.ReverseProxy{
		Rewrite:      func(r *httputil.ProxyRequest) { x.rewrite(r.In, r.Out) },
		Transport:    x,
		ErrorHandler: func(_ http.ResponseWriter, _ *http.Request, err error) { x.fail(err) },
		BufferPool:   &copyBuffers,
		ErrorLog:     x.agent.debugLog,
	}
	proxy.ServeHTTP(&x.writer, in)
	if in.ProtoMajor == 1 {
		x.to.flush()
	}
}

// rewrite points out at the server, and undoes what net/http changes in a request that may be signed.
func (x *exchange) rewrite(in, out *http.Request) {
	out.URL.Scheme, out.URL.Host = x.to.scheme, x.to.address
	if route := x.to.route; route != nil {
		out.URL.Scheme, out.URL.Host = strings.Replace(route.Scheme, "h2c", "http", 1), route.Host
	}
	out.URL.RawQuery = in.URL.RawQuery
	if path := in.URL.RawPath; path != "" && path != in.URL.EscapedPath() && !strings.HasPrefix(path, "//") {
		out.URL.Opaque = path // characters that the client left unescaped stay so
	}
	for _, name := range forwardingHeaders {
		if values, ok := in.Header[name]; ok {
			out.Header[name] = values
		}
	}
	if in.ContentLength == 0 && in.Header["Content-Length"] != nil {
		switch in.Method {
		case http.MethodPost, http.MethodPut, http.MethodPatch:
		default:
			// net/http leaves out a zero length for other methods, unless it is spelled in a way that it does not know.
			map[string][]string(out.Header)["content-length"] = []string{"0"}
		}
	}
	if x.decoder != nil && !strings.EqualFold(out.Header.Get("Upgrade"), "websocket") {
		// After an upgrade to HTTP/2, further requests would pass unread.
		delete(out.Header, "Upgrade")
		delete(out.Header, "Connection")
	}
	out.Trailer = in.Trailer // filled in when the body ends, which the copy would miss
	lowerMetadata(out.Header)
}

// RoundTrip sends the rewritten request.
func (x *exchange) RoundTrip(r *http.Request) (*http.Response, error) {
	protocol := upstream.HTTP1
	switch secure := r.URL.Scheme == "https"; {
	case x.to.route != nil && x.to.route.Scheme == "h2c", !secure && r.ProtoMajor == 2 && grpcframe.IsCall(r):
		protocol = upstream.H2C
	case secure && r.ProtoMajor == 2:
		protocol = upstream.HTTP2
	}
	response, err := x.agent.pool.Send(r, protocol, x.whole)
	if err == nil && x.call.Answered != nil {
		x.call.Answered(response)
	}
	if err == nil && x.call.Stream != nil {
		response.Body = &refusableBody{response.Body, response, x}
	}
	return response, err
}

// fail answers a request that got no response.
func (x *exchange) fail(err error) {
	if refusal := x.refusal.Load(); refusal != nil {
		x.deny(*refusal)
		return
	}
	if x.request.HTTP.Context().Err() == nil {
		x.agent.metrics.upstreamErrors.Inc()
		x.agent.log.Warn("a call got no answer", "host", x.to.address, "error", err)
	}
	// SDKs retry a 502 as they would the network error behind it.
	http.Error(x.writer.ResponseWriter, "the ALPS agent got no answer from "+x.to.address+": "+err.Error(), http.StatusBadGateway)
}

// lowerMetadata respells user metadata as the storage services do. SDKs take its
// keys from the header names, where net/http would turn "owner" into "Owner".
func lowerMetadata(header http.Header) {
	for name, values := range header {
		if strings.HasPrefix(name, "X-Amz-Meta-") || strings.HasPrefix(name, "X-Goog-Meta-") || strings.HasPrefix(name, "X-Ms-Meta-") {
			delete(header, name)
			header[strings.ToLower(name)] = values
		}
	}
}

// responseWriter keeps net/http from changing the server's response.
type responseWriter struct{ http.ResponseWriter }

func (w *responseWriter) WriteHeader(status int) {
	if status == http.StatusContinue {
		return // the client gets one when its body is first read
	}
	header := w.Header()
	if header["Content-Type"] == nil {
		header["Content-Type"] = nil // stops it being guessed
	}
	lowerMetadata(header)
	w.ResponseWriter.WriteHeader(status)
}

func (w *responseWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

const copyBufferSize = 32 << 10

type bufferPool struct{ pool sync.Pool }

var copyBuffers bufferPool

func (b *bufferPool) Get() []byte {
	if buffer, ok := b.pool.Get().(*[copyBufferSize]byte); ok {
		return buffer[:]
	}
	return make([]byte, copyBufferSize)
}

func (b *bufferPool) Put(buffer []byte) { b.pool.Put((*[copyBufferSize]byte)(buffer)) }
