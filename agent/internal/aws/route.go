package aws

import (
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/pkg/catalog"
)

// Kinds of segment, from the least specific. Where two routes match, the first segment that differs decides.
const (
	greedy byte = iota
	label
	literal
)

// route is an operation's URI, taken apart.
type route struct {
	operation *catalog.Operation
	// segments holds each literal's text or label's name, and kinds what each is.
	segments []string
	kinds    []byte
	// query must be in the request. A parameter with no value here may have any there.
	query payload.Form
}

// routeTable is one service's routes.
type routeTable struct {
	byMethod map[string][]*route
	// selectors are the query parameters that take part in choosing a route, under their names in lower case.
	selectors map[string]string
}

func newRouteTable(service *catalog.Service) *routeTable {
	table := &routeTable{byMethod: map[string][]*route{}, selectors: map[string]string{}}
	for _, operation := range service.Operations {
		if operation.URI == "" {
			continue
		}
		if method, uri, ok := strings.Cut(otherRoutes[service.Name+" "+operation.Name], " "); ok {
			table.byMethod[method] = append(table.byMethod[method], newRoute(operation, uri))
		}
		route := newRoute(operation, operation.URI)
		table.byMethod[operation.Method] = append(table.byMethod[operation.Method], route)
		for _, pair := range route.query {
			table.selectors[strings.ToLower(pair.Name)] = pair.Name
		}
		for _, name := range operation.RequiredQuery {
			table.selectors[strings.ToLower(name)] = name
		}
	}
	return table
}

func newRoute(operation *catalog.Operation, uri string) *route {
	path, query, _ := strings.Cut(uri, "?")
	r := &route{operation: operation}
	r.query, _ = payload.ParseForm(query) // a route that does not parse fails the test of every operation
	// x-id is a note from the SDK, which AWS ignores.
	r.query = slices.DeleteFunc(r.query, func(pair payload.Pair) bool { return pair.Name == "x-id" })
	for segment := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '/' }) {
		kind := literal
		if strings.HasSuffix(segment, "+}") {
			kind = greedy
		} else if strings.HasPrefix(segment, "{") {
			kind = label
		}
		r.segments, r.kinds = append(r.segments, strings.Trim(segment, "{+}")), append(r.kinds, kind)
	}
	return r
}

// walk reports whether a path fits the route, and gives each label to visit, if that is not nil.
func (r *route) walk(path []string, visit func(name string, segments []string)) bool {
	for i, kind := range r.kinds {
		take := 1
		if kind == greedy {
			take = len(path) - (len(r.kinds) - i - 1)
		}
		if len(path) == 0 || take < 1 || kind == literal && path[0] != r.segments[i] || take == 1 && path[0] == "" {
			return false
		}
		if kind != literal && visit != nil {
			visit(r.segments[i], path[:take])
		}
		path = path[take:]
	}
	return len(path) == 0
}

func (r *route) labels(path []string) (labels payload.Form) {
	r.walk(path, func(name string, segments []string) {
		labels = append(labels, payload.Pair{Name: name, Value: strings.Join(segments, "/")})
	})
	return labels
}

func (r *route) fitsQuery(query payload.Form) bool {
	for _, want := range r.query {
		if want.Value == "" && !query.Has(want.Name) || want.Value != "" && !slices.Contains(query, want) {
			return false
		}
	}
	return true
}

// evidence counts the query parameters and headers that speak for the route. It is -1 if a required one is missing.
func (r *route) evidence(from source) int {
	for _, name := range r.operation.RequiredQuery {
		if !from.query.Has(name) {
			return -1
		}
	}
	for _, name := range r.operation.RequiredHeaders {
		if len(from.header(name)) == 0 {
			return -1
		}
	}
	return len(r.query) + len(r.operation.RequiredQuery) + len(r.operation.RequiredHeaders)
}

// selectedBy reports whether a query parameter is one that chooses this route.
func (r *route) selectedBy(name string) bool {
	return r.query.Has(name) || slices.Contains(r.operation.RequiredQuery, name)
}
