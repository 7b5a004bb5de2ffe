package gcp

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/pkg/catalog"
)

// method is one version of an operation.
type method struct {
	operation *catalog.Operation
	binding   *catalog.Binding
}

// route is a [catalog.Route] with its template taken apart.
type route struct {
	method
	catalog.Route
	steps []step
	// spread is the place of the step "**", or -1.
	spread int
	// verb is the ":publish" that ends the path, if any does.
	verb     string
	required []string
	// rank is higher for a route that fixes more of a request.
	rank int
}

// step is a literal segment, "*" or "**", and the variable that it belongs to.
type step struct{ text, variable string }

// table holds the wire forms of one service.
type table struct {
	rpcs   map[string]method
	routes []*route
}

func newTable(service *catalog.Service) *table {
	t := &table{rpcs: map[string]method{}}
	for _, operation := range service.Operations {
		for i := range operation.Bindings {
			m := method{operation, &operation.Bindings[i]}
			if m.binding.RPC != "" {
				t.rpcs[m.binding.RPC] = m
			}
			for _, described := range m.binding.Routes {
				t.routes = append(t.routes, newRoute(m, described))
			}
		}
	}
	return t
}

var (
	templatePart = regexp.MustCompile(`\{([\w.]+)(?:=([^}]*))?\}|[^/]+`)
	verbAtEnd    = regexp.MustCompile(`:[a-zA-Z]+$`)
)

func newRoute(m method, described catalog.Route) *route {
	r := &route{method: m, Route: described}
	template, query, hasQuery := strings.Cut(described.URI, "?")
	if hasQuery {
		r.required = strings.Split(query, "&")
	}
	r.verb = verbAtEnd.FindString(template)
	for _, part := range templatePart.FindAllStringSubmatch(strings.TrimSuffix(template, r.verb), -1) {
		texts := part[0]
		if part[1] != "" {
			if texts = part[2]; texts == "" {
				texts = "*"
			}
		}
		for text := range strings.SplitSeq(texts, "/") {
			r.steps = append(r.steps, step{text, part[1]})
			if text[0] != '*' {
				r.rank += 2
			}
		}
	}
	r.spread = slices.IndexFunc(r.steps, func(s step) bool { return s.text == "**" })
	if r.rank += 2 * len(r.required); strings.Contains(template, "**") {
		r.rank--
	}
	return r
}

// match returns the path's variables, and whether the route fits the request.
func (r *route) match(httpMethod string, segments []string, query payload.Form) (map[string]string, bool) {
	spread, surplus := r.spread, len(segments)-len(r.steps)
	if httpMethod != r.Method || spread < 0 && surplus != 0 || surplus < -1 ||
		slices.ContainsFunc(r.required, func(name string) bool { return !query.Has(name) }) {
		return nil, false
	}
	stepAt := func(i int) step {
		if spread >= 0 && i >= spread {
			i = max(spread, i-surplus)
		}
		return r.steps[i]
	}
	// Most routes differ in a literal segment, and are ruled out here before anything is allocated.
	for i, segment := range segments {
		if s := stepAt(i); s.text[0] != '*' && !strings.HasPrefix(segment, s.text) {
			return nil, false
		}
	}
	var variables map[string]string
	for i, segment := range segments {
		s := stepAt(i)
		text, ok := r.read(s, segment, i == len(segments)-1)
		if !ok {
			return nil, false
		}
		if earlier, started := variables[s.variable]; started {
			variables[s.variable] = earlier + "/" + text
		} else if s.variable != "" {
			if variables == nil {
				variables = map[string]string{}
			}
			variables[s.variable] = text
		}
	}
	return variables, true
}

// read unescapes a segment if it fits a step. Only an object's name may hide a slash, or end like a verb.
func (r *route) read(s step, segment string, isLast bool) (text string, ok bool) {
	if isLast {
		if segment, ok = strings.CutSuffix(segment, r.verb); !ok {
			return "", false
		}
	}
	if s.text[0] != '*' {
		return segment, segment == s.text
	}
	text, err := url.PathUnescape(segment)
	if s.variable == "object" || s.variable == "sourceObject" {
		return text, err == nil && (text != "" || r.operation.Service.Name == storageXML)
	}
	unknownVerb := isLast && r.verb == "" && r.binding.RPC != "" && strings.Contains(text, ":") && verbAtEnd.MatchString(text)
	return text, err == nil && text != "" && !strings.Contains(text, "/") && !unknownVerb
}
