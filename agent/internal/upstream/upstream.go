// Package upstream carries allowed requests to their servers over pooled
// connections, and hides the failure of a connection that died while idle.
package upstream

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alps-project/alps/agent/internal/burst"
)

const (
	handshakeTimeout = 10 * time.Second
	// idleTimeout is below the minute after which common load balancers drop a connection.
	// net/http checks it against the wall clock on reuse, so it holds across a freeze.
	idleTimeout = 50 * time.Second
	maxIdle     = 512
)

// Protocol is what to speak to the server.
type Protocol uint8

const (
	// HTTP1 keeps Transfer-Encoding, which some SDKs sign.
	HTTP1 Protocol = iota
	// HTTP2 falls back to HTTP/1.1 where TLS does not offer it, and without TLS.
	HTTP2
	// H2C is HTTP/2 without TLS, as gRPC emulators speak it.
	H2C
)

// Pool holds connections to servers. Set its fields before first use.
type Pool struct {
	Dial  func(ctx context.Context, network, address string) (net.Conn, error)
	Proxy func(*http.Request) (*url.URL, error)
	// Roots is called at the first request, to keep start-up short. It returns nil for the system's.
	Roots func() *x509.CertPool

	once       sync.Once
	transports atomic.Pointer[[H2C + 1]*http.Transport]
	// lastAnswer is wall-clock time in nanoseconds, which a freeze does not stop.
	lastAnswer atomic.Int64
}

func (p *Pool) transport(protocol Protocol) *http.Transport {
	p.once.Do(func() {
		var transports [H2C + 1]*http.Transport
		roots := p.Roots()
		for protocol := range H2C + 1 {
			var protocols http.Protocols
			protocols.SetHTTP1(protocol != H2C)
			protocols.SetHTTP2(protocol == HTTP2)
			protocols.SetUnencryptedHTTP2(protocol == H2C)
			transports[protocol] = &http.Transport{
				Protocols:             &protocols,
				DialContext:           p.dial,
				Proxy:                 p.Proxy,
				TLSClientConfig:       &tls.Config{RootCAs: roots, ClientSessionCache: tls.NewLRUClientSessionCache(0)},
				TLSHandshakeTimeout:   handshakeTimeout,
				IdleConnTimeout:       idleTimeout,
				MaxIdleConns:          maxIdle,
				MaxIdleConnsPerHost:   maxIdle,
				ExpectContinueTimeout: time.Second,
				DisableCompression:    true, // Accept-Encoding may be signed
			}
		}
		transports[H2C].Proxy = nil // an HTTP proxy cannot carry it
		p.transports.Store(&transports)
	})
	return p.transports.Load()[protocol]
}

func (p *Pool) dial(ctx context.Context, network, address string) (net.Conn, error) {
	conn, err := p.Dial(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return burst.New(conn), nil
}

// CloseIdle closes the connections that no request is using.
func (p *Pool) CloseIdle() {
	if transports := p.transports.Load(); transports != nil {
		for _, transport := range transports {
			transport.CloseIdleConnections()
		}
	}
}
