// Package azure turns a request to Azure into its operation and needs, and writes denials.
//
// The host picks the service, the catalog's routes pick the operation, and its rules say what that needs.
// docs/azure.md lists what is refused as ambiguous, and what is not inspected.
package azure

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// The services that need more than the catalog says.
const (
	blob       = "blob"
	dataLake   = "datalake"
	files      = "file"
	queue      = "queue"
	table      = "table"
	cosmos     = "cosmos"
	keyVault   = "keyvault"
	serviceBus = "servicebus"
)

// Decoder is the [wire.Decoder] for Azure.
type Decoder struct {
	routes wire.Tables[routeTable]
	links  links
}

// New returns a decoder. It loads a service's part of the catalog when it first sees that service.
func New() wire.Decoder { return &Decoder{} }

// Vendor returns [allowlist.Azure].
func (*Decoder) Vendor() allowlist.Vendor { return allowlist.Azure }

// Claims takes the hosts of the services that have routes.
func (*Decoder) Claims(host string) bool { return serviceAt(host) != nil }

// Recognizes reports whether a request is signed as those to Storage or Cosmos DB are.
func (*Decoder) Recognizes(r *http.Request) bool {
	return r.Header["X-Ms-Version"] != nil && (strings.HasPrefix(r.Header.Get("Authorization"), "SharedKey") || signedForCosmos(r))
}

// Decode names the call.
func (d *Decoder) Decode(in *wire.Request) (wire.Call, error) {
	to := endpointOf(in)
	call := wire.Call{Service: to.service.Name}
	if usesNoIdentity(to.service.Name, in.HTTP) {
		call.Foreign = true
		return call, nil
	}
	r, err := newRequest(to, in.HTTP.Method, in.HTTP.URL, in.HTTP.Header, in.Body, in.Hold)
	if err != nil {
		return call, err
	}
	call, err = d.decode(r)
	if err == nil && isBatch(call) {
		call.Needs, err = d.partsNeed(r)
		call.Exempt = false
	}
	return call, err
}

// usesNoIdentity recognises a plain download of a public or signed URL, and AMQP over a WebSocket.
func usesNoIdentity(service string, r *http.Request) bool {
	if r.Method != http.MethodGet && r.Method != http.MethodHead || r.Header["Authorization"] != nil || wire.OverridesMethod(r.Header) {
		return false
	}
	switch service {
	case blob, files:
		return r.Header["X-Ms-Version"] == nil && !namesOperation.MatchString(r.URL.RawQuery)
	case serviceBus:
		return strings.EqualFold(r.Header.Get("Upgrade"), "websocket") && strings.TrimSuffix(r.URL.Path, "/") == "/$servicebus/websocket"
	}
	return false
}

// decode reads a request, or one part of a batch.
func (d *Decoder) decode(r *request) (wire.Call, error) {
	call := wire.Call{Service: r.service.Name}
	operation, parameters, err := d.routes.Of(r.service, newRouteTable).find(r)
	if err != nil {
		return call, err
	}
	call.Operation, call.Exempt = operation.Name, operation.Open != ""
	if err := r.readInput(operation, parameters); err != nil {
		return call, err
	}
	if r.service.Name == cosmos {
		d.links.resolve(parameters)
		call.Answered = d.links.learner(operation, parameters) //nolint:bodyclose // It is a function, and no response.
		if err := checkCosmos(r, operation, parameters); err != nil {
			return call, err
		}
	}
	call.Needs = operation.Needs(parameters)
	for i := range call.Needs {
		call.Needs[i].Account = cmp.Or(call.Needs[i].Account, r.account)
	}
	return call, nil
}

func serviceNamed(name string) *catalog.Service { return catalog.Lookup(allowlist.Azure, name) }
