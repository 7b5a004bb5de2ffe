//go:build go1.21

package alpshooks

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// route recognises an operation's HTTP request.
type route struct {
	Service, Operation, Method, Path, Hint string
	Fields, Steps                          []string
	Marks, Inputs                          map[string]string
	EndsInName                             bool

	compile  sync.Once
	compiled *regexp.Regexp
}

// routeKey narrows the routes to try. Most of Azure's operations differ by comp.
type routeKey struct{ vendor, host, method, comp string }

// readRequest tries the routes of the services, which host stands for, or all of the vendor's if there are none.
func (p *policy) readRequest(host string, services []string, r *httpRequest, path string) call {
	comp, _ := r.value("?comp")
	for _, candidate := range p.routes.get(routeKey{r.vendor, host, r.method, comp}, func() []*route {
		return slices.DeleteFunc(decoded[[]*route](p.Rules.Routes[r.vendor]), func(other *route) bool {
			wanted, matters := other.Marks["?comp"]
			return other.Method != r.method || len(services) > 0 && !slices.Contains(services, other.Service) || matters && !strings.EqualFold(wanted, comp)
		})
	}) {
		if !strings.Contains(path, candidate.Hint) || !candidate.marks(r) {
			continue
		}
		var room [4]string
		fields, ok := candidate.match(path, r.vendor == "azure", room[:0])
		if !ok {
			continue
		}
		parameters, err := candidate.inputs(r)
		if err != nil {
			return call{Vendor: r.vendor, Service: candidate.Service, Operation: candidate.Operation}
		}
		for i, text := range fields {
			if r.vendor == "gcp" {
				text = unescaped(text)
			}
			put(parameters, candidate.Fields[i], text)
		}
		r.endsInName = candidate.EndsInName
		return p.call(r.vendor, candidate.Service, candidate.Operation, parameters)
	}
	return call{Vendor: r.vendor, Service: append(slices.Clip(services), "unknown")[0], Operation: r.method}
}

// match appends the path's fields. Azure's paths may have any case, and spare slashes at either end.
func (r *route) match(path string, isAzure bool, fields []string) (_ []string, ok bool) {
	if r.Steps == nil {
		r.compile.Do(func() {
			r.compiled = regexp.MustCompile(map[bool]string{true: "(?si)^", false: "(?s)^"}[isAzure] + r.Path + "$")
		})
		match := r.compiled.FindStringSubmatch(path)
		return append(fields, match[min(1, len(match)):]...), match != nil
	}
	rest, more := strings.CutPrefix(path, "/")
	if isAzure {
		rest = strings.TrimLeft(rest, "/")
	}
	for _, step := range r.Steps {
		var segment string
		if step == "{**}" {
			segment, rest, more = rest, "", false
		} else {
			segment, rest, more = strings.Cut(rest, "/")
		}
		switch {
		case step[0] == '{' && segment != "":
			fields = append(fields, segment)
		case segment != step && (!isAzure || !strings.EqualFold(segment, step)):
			return nil, false
		}
	}
	return fields, !more || isAzure && rest == ""
}

func (r *route) marks(request *httpRequest) bool {
	if _, has := r.Marks["?comp"]; has && len(r.Marks) == 1 {
		return true
	}
	for place, wanted := range r.Marks {
		value, given := request.value(place)
		if value, _, _ = strings.Cut(value, ";"); wanted == "*" && !given || wanted != "*" && !strings.EqualFold(value, wanted) {
			return false
		}
	}
	return true
}

func (r *route) inputs(request *httpRequest) (parameters map[string]any, err error) {
	parameters = map[string]any{}
	var body any
	for name, place := range r.Inputs {
		if place[0] != '.' {
			if value, given := request.value(place); given {
				put(parameters, name, value)
			}
			continue
		}
		if body == nil {
			if body, err = request.json(); err != nil {
				return nil, err
			}
		}
		if fields, _ := body.(map[string]any); place == "." {
			parameters[name] = body
		} else {
			parameters[name] = fields[place[1:]]
		}
	}
	return parameters, nil
}

func put(parameters map[string]any, path string, value any) {
	name, rest, isNested := strings.Cut(path, ".")
	if !isNested {
		parameters[name] = value
		return
	}
	inner, ok := parameters[name].(map[string]any)
	if !ok {
		inner = map[string]any{}
		parameters[name] = inner
	}
	put(inner, rest, value)
}

// readBatch gives a batch the needs of each of its parts.
func readBatch(service string, r *httpRequest, readPart func(*httpRequest) call) call {
	batch := call{Vendor: r.vendor, Service: service, Operation: "Batch"}
	for _, part := range r.parts() {
		c := readPart(part)
		if !c.known {
			return c
		}
		c.Needs = append(batch.Needs, c.Needs...)
		batch = c
	}
	return batch
}
