// Package aws turns a request to AWS into its operation and needs, and writes denials.
//
// The host picks the services, the protocol's marks pick the operation, and the catalog says which
// parameters to read and what they need. docs/aws-requests.md lists what is refused as ambiguous.
package aws

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// Decoder is the [wire.Decoder] for AWS.
type Decoder struct{ routes wire.Tables[routeTable] }

// New returns a decoder. It loads a service's part of the catalog when it first sees that service.
func New() wire.Decoder { return &Decoder{} }

// Vendor returns [allowlist.AWS].
func (*Decoder) Vendor() allowlist.Vendor { return allowlist.AWS }

// Claims takes every AWS host but customers' machines, so that a service newer than the catalog is not let by.
func (*Decoder) Claims(name string) bool {
	h := parseHost(name)
	return h.stem != "" && !h.isMachine()
}

// Recognizes reports whether a request has a version 4 signature, or is an S3 URL presigned with version 2, as boto3's are by default.
func (*Decoder) Recognizes(r *http.Request) bool {
	return slices.ContainsFunc(r.Header["Authorization"], func(value string) bool { return strings.HasPrefix(value, "AWS4-") }) ||
		strings.Contains(r.URL.RawQuery, "aws4_request") && r.URL.Query().Has("X-Amz-Credential") ||
		strings.Contains(r.URL.RawQuery, "AWSAccessKeyId=") && r.URL.Query().Has("Expires") && !r.URL.Query().Has("SignatureVersion")
}

// request is what is known of one request before its operation is.
type request struct {
	*wire.Request
	host      host
	query     payload.Form
	signature signature
	// path is as it will be forwarded, still escaped, but for an endpoint override's own part.
	path string
	// keyClimbs says that an S3 key in the path, a header or a form has a ".." segment.
	keyClimbs bool
}

// newRequest returns as much as it could read even with an error, because other people's APIs may have any query.
func newRequest(in *wire.Request) (*request, error) {
	r := &request{Request: in, host: parseHost(in.Host), path: cmp.Or(in.HTTP.URL.EscapedPath(), "/")}
	if rest, ok := strings.CutPrefix(r.path, in.BasePath); ok && (rest == "" || rest[0] == '/') {
		r.path = cmp.Or(rest, "/")
	}
	var queryErr, signatureErr error
	r.query, queryErr = payload.ParseForm(in.HTTP.URL.RawQuery)
	r.signature, signatureErr = readSignature(in.HTTP.Header, r.query)
	if queryErr != nil {
		r.signature.present = r.signature.present || mentionsSignature(in.HTTP.URL.RawQuery)
	}
	return r, cmp.Or(queryErr, signatureErr)
}

// match is an operation that a request may be, and where its parameters are.
type match struct {
	operation *catalog.Operation
	source    source
}

// Decode names the call and lists what it needs.
func (d *Decoder) Decode(in *wire.Request) (wire.Call, error) {
	r, err := newRequest(in)
	if r.isForeign() {
		return wire.Call{Foreign: true}, nil
	}
	if err != nil {
		return wire.Call{}, err
	}
	if err := r.checkMethod(); err != nil {
		return wire.Call{}, err
	}
	call, err := d.decodeCall(r)
	for i := range call.Needs {
		// A short name lies in the endpoint's region. So does a queue, whatever its URL says.
		if need := &call.Needs[i]; need.Region == "" || call.Service == "sqs" {
			need.Region = cmp.Or(r.region(), need.Region)
		}
	}
	return call, err
}

func (d *Decoder) decodeCall(r *request) (wire.Call, error) {
	if r.isS3() {
		call, err := callOf(d.matchS3(r))
		if err == nil && r.keyClimbs {
			call.Needs, err = withResolvedKeys(call.Needs)
		}
		return call, err
	}
	if decode := r.customerEndpoint(); decode != nil {
		return decode(r)
	}
	services, err := r.services()
	if err != nil {
		return wire.Call{}, err
	}
	call, err := callOf(d.matchAPI(r, services))
	call.Service = cmp.Or(call.Service, services[0].Name)
	return call, err
}

func (r *request) region() string { return cmp.Or(r.host.region, r.signature.region) }

// services returns those that may answer the request. AWS checks the signature's scope against
// the host, so the scope can speak for a host that the catalog does not know.
func (r *request) services() ([]*catalog.Service, error) {
	scope := r.signature.service
	var services []*catalog.Service
	if r.host.regionFirst && r.host.label() == "cloudsearch" { // a search domain of the customer's
		return []*catalog.Service{catalog.Lookup(allowlist.AWS, "cloudsearchdomain")}, nil
	}
	if !r.Custom {
		services = catalog.ByHost(allowlist.AWS, r.Host)
	}
	if r.Custom && scope == "" {
		return r.anonymousServices(), nil
	}
	if len(services) == 0 {
		if services = catalog.BySigningName(allowlist.AWS, scope); len(services) == 0 {
			return nil, errors.New("the catalog has no service with this host or signing name")
		}
		return services, nil
	}
	if scope == "" || slices.Contains(s3Scopes, scope) && isS3Label(r.host.label()) {
		return services, nil
	}
	services = slices.DeleteFunc(services, func(s *catalog.Service) bool { return s.SigningName != scope })
	if len(services) == 0 {
		// One service's host may lie below another's, as routes.geo does below Location's geo.
		services = slices.DeleteFunc(catalog.BySigningName(allowlist.AWS, scope), func(s *catalog.Service) bool {
			return s.EndpointPrefix != r.host.label()
		})
	}
	if len(services) == 0 {
		return nil, errors.New("the request is signed for another service than its host's")
	}
	return services, nil
}

// anonymousServices returns those beside S3 that SDKs call without a signature, which at an endpoint override leaves nothing to name them.
func (r *request) anonymousServices() []*catalog.Service {
	if r.HTTP.Header["X-Amz-Target"] == nil {
		return catalog.BySigningName(allowlist.AWS, "sts")
	}
	return slices.Concat(catalog.BySigningName(allowlist.AWS, "cognito-idp"), catalog.BySigningName(allowlist.AWS, "cognito-identity"))
}

func (r *request) checkMethod() error {
	if wire.OverridesMethod(r.HTTP.Header) || r.query.Has("_method") {
		return errors.New("the request overrides its method")
	}
	return nil
}

// callOf reads the needs of equally good matches. There are several where operations are
// aliases (GetBucketLifecycle) or services share an API (RDS and Neptune), and they must agree.
func callOf(matches []match, err error) (wire.Call, error) {
	if err != nil {
		return wire.Call{}, err
	}
	if len(matches) == 0 {
		return wire.Call{}, errors.New("the request matches no operation in the catalog")
	}
	var best wire.Call
	for i, m := range matches {
		call := wire.Call{Service: m.operation.Service.Name, Operation: m.operation.Name}
		parameters, err := m.source.parameters(m.operation)
		if err != nil {
			return call, err
		}
		call.Needs = m.operation.Needs(parameters)
		call.Exempt = len(call.Needs) == 0
		switch {
		case i == 0:
			best = call
		case call.Operation != best.Operation && !sameActions(call.Needs, best.Needs):
			return wire.Call{}, fmt.Errorf("the request could be %s or %s", best.Operation, call.Operation)
		case detail(call.Needs) > detail(best.Needs):
			best = call
		}
	}
	return best, nil
}

func sameActions(a, b []allowlist.Need) bool {
	return slices.EqualFunc(a, b, func(a, b allowlist.Need) bool { return a.Action == b.Action })
}

// detail counts the needs and the resources that they name.
func detail(needs []allowlist.Need) int {
	count := len(needs)
	for _, need := range needs {
		if need.Resource != "" {
			count++
		}
	}
	return count
}
