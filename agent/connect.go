package agent

import (
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/elazarl/goproxy"

	"github.com/alps-project/alps/agent/internal/burst"
)

// plainHeader on a CONNECT says that plain HTTP follows, which the agent can read
// whatever the host. The Node.js preload sets it.
const plainHeader = "Alps-Plain-Http"

const tlsHandshakeRecord = 0x16

// dispatch is where every request arrives.
func (a *Agent) dispatch(w http.ResponseWriter, r *http.Request) {
	to, _ := r.Context().Value(targetKey{}).(*target)
	switch {
	case r.Method == http.MethodConnect && to == nil && r.ProtoMajor == 1:
		growStack[handshakeStack]()
		a.connect.ServeHTTP(w, r)
	case r.Method == http.MethodConnect:
		http.Error(w, "the ALPS agent takes CONNECT only over HTTP/1 on its proxy port", http.StatusMethodNotAllowed)
	case to != nil:
		growStack[callStack]()
		to.expectMore(r.ProtoMajor == 1 && r.ContentLength != 0)
		a.inspect(w, r, to)
	case r.URL.IsAbs():
		a.proxyPlain(w, r)
	default:
		a.serveLocal(w, r)
	}
}

// proxyPlain handles a request that names its whole URL instead of using CONNECT.
func (a *Agent) proxyPlain(w http.ResponseWriter, r *http.Request) {
	to, err := a.routing.resolve(r.URL.Host, r.URL.Scheme)
	switch {
	case err != nil:
		http.Error(w, err.Error(), http.StatusBadRequest)
	case a.egress.isSelf(to.host, to.port):
		a.serveLocal(w, r)
	default:
		a.inspect(w, r, to)
	}
}

func (a *Agent) serveLocal(w http.ResponseWriter, r *http.Request) {
	// Any other name for this port is a web page's DNS trick, or a client that means another server.
	if host, port, err := splitAuthority(r.Host); err != nil || !a.egress.isSelf(host, port) {
		http.Error(w, "this is the proxy port of the ALPS agent", http.StatusMisdirectedRequest)
		return
	}
	a.local.ServeHTTP(w, r)
}

func (a *Agent) newConnectHandler() http.Handler {
	secure := &tls.Config{
		NextProtos: []string{"h2", "http/1.1"},
		// The certificate is for the CONNECT target, whatever name the handshake asks for.
		GetCertificate: func(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
			return a.authority.Certificate(hello.Conn.(*interceptedConn).target.host)
		},
	}
	proxy := goproxy.NewProxyHttpServer()
	proxy.Logger = a.debugLog
	// goproxy's own dialers obey HTTPS_PROXY, which may be this agent.
	proxy.Tr, proxy.ConnectDial = &http.Transport{DialContext: a.egress.dial, TLSClientConfig: &tls.Config{}}, nil
	proxy.ConnectDialWithReq = func(r *http.Request, _, address string) (net.Conn, error) {
		return a.egress.dialTunnel(r.Context(), proxy, address)
	}
	proxy.OnRequest().HandleConnectFunc(func(authority string, ctx *goproxy.ProxyCtx) (*goproxy.ConnectAction, string) {
		to, err := a.routing.resolve(authority, "https")
		if err != nil {
			return reject(ctx, http.StatusBadRequest, err.Error()), authority
		}
		if to.decoder != nil || to.route != nil || ctx.Req.Header.Get(plainHeader) != "" {
			hijack := func(_ *http.Request, client net.Conn, _ *goproxy.ProxyCtx) { a.intercept(client, *to, secure) }
			return &goproxy.ConnectAction{Action: goproxy.ConnectHijack, Hijack: hijack}, authority
		}
		verdict := Verdict{Host: to.host}
		a.routing.judgeHost(&verdict, to)
		if a.report(a.policy.Load(), &verdict); verdict.Blocked {
			return reject(ctx, http.StatusForbidden, verdict.Message), authority
		}
		return &goproxy.ConnectAction{Action: goproxy.ConnectAccept}, to.address
	})
	return proxy
}

func reject(ctx *goproxy.ProxyCtx, status int, message string) *goproxy.ConnectAction {
	ctx.Resp = &http.Response{
		StatusCode: status, ProtoMajor: 1, ProtoMinor: 1, Close: true,
		Header:        http.Header{"Content-Type": {"text/plain; charset=utf-8"}},
		ContentLength: int64(len(message)),
		Body:          io.NopCloser(strings.NewReader(message)),
	}
	return &goproxy.ConnectAction{Action: goproxy.ConnectReject}
}

// intercept hands the inside of a CONNECT to the server, after the handshake if it is TLS.
func (a *Agent) intercept(client net.Conn, to target, secure *tls.Config) {
	first := make([]byte, 1)
	_ = client.SetDeadline(time.Now().Add(headerTimeout))
	_, err := io.WriteString(client, "HTTP/1.1 200 Connection established\r\n\r\n")
	if err == nil {
		_, err = io.ReadFull(client, first)
	}
	if err != nil {
		_ = client.Close()
		return
	}
	_ = client.SetDeadline(time.Time{})
	conn := &interceptedConn{Conn: client, target: &to, peeked: first, acknowledge: acknowledger(client)}
	to.conn = conn
	if first[0] == tlsHandshakeRecord {
		conn.Conn = burst.New(client)
		a.handshake(tls.Server(conn, secure), &to)
		return
	}
	to.scheme = "http"
	a.intercepted.give(conn)
}

// handshake leaves a failure for the server to report, which meets the same error.
func (a *Agent) handshake(conn *tls.Conn, to *target) {
	noteState(conn, http.StateNew)
	_ = conn.SetDeadline(time.Now().Add(headerTimeout))
	_ = conn.Handshake()
	_ = conn.SetDeadline(time.Time{})
	to.expectMore(true) // the client's last message gets no answer that could carry an acknowledgement
	a.intercepted.give(conn)
}
