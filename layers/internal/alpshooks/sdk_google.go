//go:build go1.21

package alpshooks

import (
	"context"
	"net/http"
	"reflect"
	"strings"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// An option cannot add to an HTTP client without replacing its credentials, and the libraries drop their
// options for an emulator. So the finished client is searched for its connections, and each is wrapped.
func init() {
	adapters = append(adapters, func(function reflect.Value, build constructor) constructor {
		signature := function.Type()
		if signature.NumOut() == 0 || !isGoogleClient(signature.Out(0)) {
			return nil
		}
		return func(arguments []reflect.Value) []reflect.Value {
			results := build(arguments)
			if !results[0].IsNil() && !guardConnections(results[0], map[uintptr]bool{}) {
				warnUnattached(signature)
			}
			return results
		}
	})
}

func isGoogleClient(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && isGoogleStructure(t.Elem()) && (strings.HasSuffix(t.Elem().Name(), "Client") || t.Elem().Name() == "Service")
}

// isGoogleStructure leaves out credentials and transports, whose own requests are for tokens.
func isGoogleStructure(t reflect.Type) bool {
	path := t.PkgPath()
	under := func(prefix string) bool { return strings.HasPrefix(path, prefix) }
	return t.Kind() == reflect.Struct && (under("cloud.google.com/go/") || under("google.golang.org/api/") ||
		under("google.golang.org/genproto/") || under("firebase.google.com/go")) &&
		!under("cloud.google.com/go/auth") && !under("cloud.google.com/go/compute/metadata") && !under("google.golang.org/api/transport") &&
		!strings.HasSuffix(t.Name(), "Config") && !strings.HasSuffix(t.Name(), "CallOptions")
}

// guardConnections reports whether it found one.
func guardConnections(value reflect.Value, seen map[uintptr]bool) (found bool) {
	if value.Kind() == reflect.Interface {
		value = value.Elem()
	}
	if value.Kind() == reflect.Pointer && !value.IsNil() && isGoogleStructure(value.Type().Elem()) && !seen[value.Pointer()] {
		seen[value.Pointer()] = true
		value = value.Elem()
	}
	if !value.CanAddr() || !isGoogleStructure(value.Type()) {
		return false
	}
	for i := 0; i < value.NumField(); i++ {
		// The fields are not exported.
		place := reflect.NewAt(value.Field(i).Type(), value.Field(i).Addr().UnsafePointer())
		switch connection := place.Interface().(type) {
		case **http.Client:
			found = guardHTTP(connection) || found
		case *grpc.ClientConnInterface:
			if _, guarded := (*connection).(guardedConnection); !guarded && *connection != nil {
				*connection = guardedConnection{*connection}
			}
			found = true
		default:
			found = guardConnections(place.Elem(), seen) || found
		}
	}
	return found
}

// guardHTTP changes a copy, because the client may be the function's own.
func guardHTTP(place **http.Client) bool {
	if *place == nil {
		return false
	}
	if _, guarded := (*place).Transport.(googleTransport); !guarded {
		client := **place
		if client.Transport == nil {
			client.Transport = http.DefaultTransport
		}
		client.Transport = googleTransport{client.Transport}
		*place = &client
	}
	return true
}

type guardedConnection struct{ next grpc.ClientConnInterface }

func checkMessage(method string, message any, later bool) error {
	// A later message may need less than a first, so it has precedents but sets none.
	to := callee{operation: method}
	if process.policy().coversInput(to, message) {
		return nil
	}
	read := func(p *policy) call {
		if later {
			return p.readGoogleMessage(method, message, true)
		}
		return p.keepInput(to, message, p.readGoogleMessage(method, message, false))
	}
	if refusal := process.refusal(read, false); refusal != "" {
		return status.Error(codes.PermissionDenied, refusal)
	}
	return nil
}

func (c guardedConnection) Invoke(ctx context.Context, method string, message, reply any, options ...grpc.CallOption) error {
	if err := checkMessage(method, message, false); err != nil {
		return err
	}
	return c.next.Invoke(ctx, method, message, reply, options...)
}

func (c guardedConnection) NewStream(
	ctx context.Context, description *grpc.StreamDesc, method string, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	ctx, cancel := context.WithCancel(ctx)
	s := &guardedStream{method: method, cancel: cancel, isSingle: !description.ServerStreams}
	s.open = func() (err error) {
		if s.ClientStream, err = c.next.NewStream(ctx, description, method, options...); err != nil {
			cancel()
		}
		return err
	}
	// A call with one request sends it at once. If that is refused, not even the headers go.
	if description.ClientStreams {
		if err := s.open(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

type guardedStream struct {
	grpc.ClientStream
	open            func() error
	method          string
	cancel          context.CancelFunc
	isSingle, later bool
	refusal         atomic.Pointer[error]
}

func (s *guardedStream) SendMsg(message any) error {
	if err := checkMessage(s.method, message, s.later); err != nil {
		s.refusal.Store(&err)
		s.cancel()
		return err
	}
	if s.later = true; s.ClientStream == nil {
		if err := s.open(); err != nil {
			return err
		}
	}
	return s.ClientStream.SendMsg(message)
}

func (s *guardedStream) RecvMsg(message any) error {
	err := s.ClientStream.RecvMsg(message)
	if err != nil || s.isSingle {
		s.cancel()
	}
	if refusal := s.refusal.Load(); err != nil && refusal != nil {
		return *refusal
	}
	return err
}
