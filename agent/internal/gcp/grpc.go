package gcp

import (
	"errors"

	"github.com/alps-project/alps/agent/internal/grpcframe"
	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/allowlist"
)

func (d *Decoder) decodeGRPC(in *wire.Request, to host) (wire.Call, error) {
	m, found := d.findRPC(to, in.HTTP.URL.EscapedPath())
	if !found {
		return uncatalogued(to.api), nil
	}
	call := callOf(m.operation)
	if kind, err := oneHeader(in.HTTP.Header, "Content-Type"); err != nil || kind != "application/grpc" && kind != "application/grpc+proto" {
		return call, errors.New("its messages are not protobuf")
	}
	if len(m.operation.Input) == 0 {
		return decided(m.operation, nil), nil
	}
	if m.binding.ClientStream {
		call.Stream = m.streamed
		return call, nil
	}
	// A lone message is read first, so that the server hears nothing of a call that is denied.
	if header, _ := in.Peek(grpcframe.HeaderSize); len(header) == grpcframe.HeaderSize { // an error comes back from Body
		if grpcframe.Size(header) > wire.MaxBody {
			return call, wire.ErrTooLarge
		}
		in.Expect(grpcframe.HeaderSize + grpcframe.Size(header))
	}
	frame, err := in.Body()
	if err != nil {
		return call, err
	}
	message, err := grpcframe.Message(in.HTTP.Header, frame, in.Hold)
	if err != nil {
		return call, err
	}
	parameters, err := protobuf{m.binding.Numbers, in.Hold}.readMessage(message, m.operation.Input, "")
	if err != nil {
		return call, err
	}
	return decided(m.operation, parameters), nil
}

func (d *Decoder) findRPC(to host, path string) (method, bool) {
	for _, group := range to.services() {
		for _, service := range group {
			if m, ok := d.tables.Of(service, newTable).rpcs[path]; ok {
				return m, true
			}
		}
	}
	return method{}, false
}

// streamed needs nothing for a message that names nothing, such as an acknowledgement or more of an object's data.
func (m method) streamed(message []byte, hold wire.Hold) ([]allowlist.Need, error) {
	parameters, err := protobuf{m.binding.Numbers, hold}.readMessage(message, m.operation.Input, "")
	if err != nil {
		return nil, err
	}
	for _, value := range parameters {
		if value != "" {
			return m.operation.Needs(parameters), nil
		}
	}
	return nil, nil
}
