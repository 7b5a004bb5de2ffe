// Package gcp turns a REST or gRPC request to Google Cloud into its operation and needs, and writes denials.
//
// The host picks the services, the path picks the operation, and the catalog says which
// parameters to read and what they need. docs/google-cloud.md lists what is refused as ambiguous.
package gcp

import (
	"net/http"
	"regexp"
	"slices"

	"github.com/alps-project/alps/agent/internal/grpcframe"
	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/internal/googleapis"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// Decoder is the [wire.Decoder] for Google Cloud.
type Decoder struct{ tables wire.Tables[table] }

// New returns a decoder. It loads a service's part of the catalog when it first sees that service.
func New() wire.Decoder { return &Decoder{} }

// Vendor returns [allowlist.GCP].
func (*Decoder) Vendor() allowlist.Vendor { return allowlist.GCP }

// Claims takes every host but those of the APIs that IAM does not govern, so that a service newer than the catalog is not let by.
func (*Decoder) Claims(name string) bool {
	return !slices.Contains(googleapis.OutsideIAM, parseHost(name).api)
}

// clientLibrary is how the API clients sign their requests. The authentication libraries use the same header without it.
var clientLibrary = regexp.MustCompile(`\b(gccl|gapic|gdcl)/`)

// Recognizes reports whether one of Google's API clients made the request.
func (*Decoder) Recognizes(r *http.Request) bool {
	return clientLibrary.MatchString(r.Header.Get("X-Goog-Api-Client"))
}

// Decode names the call and lists what it needs.
func (d *Decoder) Decode(in *wire.Request) (wire.Call, error) {
	to := hostOf(in)
	switch {
	case to.isFunction:
		return invocation(in)
	case slices.Contains(googleapis.Tokens, to.api):
		return wire.Call{Service: "oauth2", Exempt: true}, nil
	case grpcframe.IsCall(in.HTTP):
		return d.decodeGRPC(in, to)
	}
	r, err := newRequest(in, to)
	switch {
	case err != nil:
		return wire.Call{}, err
	case r.servesCredentials():
		return wire.Call{Service: "oauth2", Exempt: true}, nil
	case r.isForeign():
		return wire.Call{Foreign: true}, nil
	case r.isBatch():
		return d.decodeBatch(r)
	}
	return d.decodeREST(r)
}

func callOf(operation *catalog.Operation) wire.Call {
	return wire.Call{Service: operation.Service.Name, Operation: operation.Name}
}

func decided(operation *catalog.Operation, parameters map[string]any) wire.Call {
	call := callOf(operation)
	call.Needs = operation.Needs(parameters)
	call.Exempt = len(call.Needs) == 0
	return call
}

// uncatalogued stands for a call of which only the API is known. No analysis grants its need, but alps.yaml can.
func uncatalogued(api string) wire.Call {
	name := allowlist.Name{Resource: api + "." + apiDomain, Entity: "uncatalogued"}
	return wire.Call{Needs: []allowlist.Need{{Vendor: allowlist.GCP, Action: "serviceusage.services.use", Name: name}}}
}
