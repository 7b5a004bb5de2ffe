package gcp

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/catalog"
)

// match is a route that a request fits.
type match struct {
	*route
	variables map[string]string
}

// subresources make an XML request another operation than its method and path say.
var subresources = setOf(`
	acl billing compose cors customplacementconfig defaultobjectacl delete encryption encryptionconfig lifecycle location
	logging object-lock policy retention storageclass tagging versioning website websiteconfig x-goog-copy-source x-amz-copy-source`)

func (d *Decoder) decodeREST(r *request) (wire.Call, error) {
	continues, err := r.continuesUpload()
	if err != nil {
		return wire.Call{}, err
	}
	if continues && r.isUpload() {
		r.method = http.MethodPost
	}
	matches := d.find(r)
	if len(matches) == 0 {
		return uncatalogued(r.api()), nil
	}
	call := callOf(matches[0].operation)
	if continues && r.isUpload() && !r.query.Has("name") {
		// The server goes by the session, which was checked when it began.
		call.Exempt = true
		return call, nil
	}
	// Where several routes fit equally well, the request needs what each does.
	for _, m := range matches {
		parameters, err := r.parameters(m, continues)
		if err != nil {
			return call, err
		}
		call.Needs = append(call.Needs, m.operation.Needs(parameters)...)
	}
	call.Exempt = len(call.Needs) == 0
	return call, nil
}

// find returns the best routes of the first group of services that has any.
func (d *Decoder) find(r *request) []match {
	for _, group := range r.host.services() {
		var best []match
		for _, service := range group {
			segments := r.segmentsFor(service)
			for _, candidate := range d.tables.Of(service, newTable).routes {
				variables, ok := candidate.match(r.method, segments, r.query)
				switch {
				case !ok || !fitsDocumentPath(candidate.operation, variables):
				case len(best) == 0 || candidate.rank > best[0].rank:
					best = []match{{candidate, variables}}
				case candidate.rank == best[0].rank:
					best = append(best, match{candidate, variables})
				}
			}
		}
		if len(best) > 0 {
			return best
		}
	}
	return nil
}

// segmentsFor returns the path as a service's routes spell it, or nothing if the request is not for that service.
func (r *request) segmentsFor(service *catalog.Service) []string {
	if service.Name != storageXML {
		if r.host.bucket != "" {
			return nil
		}
		return r.segments
	}
	if r.looksLikeJSONAPI() || slices.ContainsFunc(r.query, func(p payload.Pair) bool { return subresources[strings.ToLower(p.Name)] }) {
		return nil
	}
	segments := r.segments
	if r.host.bucket != "" {
		segments = append([]string{r.host.bucket}, segments...)
	}
	if len(segments) == 2 && segments[1] == "" {
		return segments[:1]
	}
	return segments
}

func (r *request) looksLikeJSONAPI() bool {
	rest := r.segments
	for len(rest) > 0 && slices.Contains(transferPrefixes, rest[0]) {
		rest = rest[1:]
	}
	return len(rest) > 1 && rest[0] == "storage" && strings.HasPrefix(rest[1], "v1")
}

// fitsDocumentPath tells apart Firestore's routes to a document and to a collection, which differ only in their length.
func fitsDocumentPath(operation *catalog.Operation, variables map[string]string) bool {
	if operation.Service.Name != "firestore" {
		return true
	}
	const slashesToRoot = 4 // projects/P/databases/D/documents
	switch operation.Name {
	case "GetDocument":
		return (strings.Count(variables["name"], "/")-slashesToRoot)%2 == 0
	case "ListDocuments":
		return (strings.Count(variables["parent"], "/")-slashesToRoot)%2 == 0
	}
	return true
}

var errTwoValues = errors.New("it is given in two places, with different values")

// parameters gathers what the operation's rules read from the path, the query, the headers and the body.
func (r *request) parameters(m match, continuesUpload bool) (map[string]any, error) {
	input := m.operation.Input
	parameters := map[string]any{}
	if len(input) == 0 {
		return parameters, nil
	}
	if !continuesUpload || !r.isUpload() {
		var err error
		if parameters, err = r.bodyParameters(m.route); err != nil {
			return nil, err
		}
	}
	for name, text := range m.variables {
		if err := setParameter(parameters, input, name, text); err != nil {
			return nil, err
		}
	}
	for _, pair := range r.query {
		if err := setParameter(parameters, input, pair.Name, pair.Value); err != nil {
			return nil, err
		}
	}
	for name, field := range input {
		if field.In != "header" {
			continue
		}
		// The XML API takes Amazon's spelling of its headers too.
		for _, text := range slices.Concat(r.header.Values(field.Name), r.header.Values(strings.Replace(field.Name, "x-goog-", "x-amz-", 1))) {
			if err := setParameter(parameters, input, name, text); err != nil {
				return nil, err
			}
		}
	}
	return parameters, checkOneObjectName(parameters)
}

// checkOneObjectName refuses an upload whose query and metadata name different objects.
func checkOneObjectName(parameters map[string]any) error {
	metadata, _ := parameters["metadata"].(map[string]any)
	inQuery, _ := parameters["name"].(string)
	if inMetadata, _ := metadata["name"].(string); inQuery != "" && inMetadata != "" && inQuery != inMetadata {
		return parameterError("name", errTwoValues)
	}
	return nil
}
