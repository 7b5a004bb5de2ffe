package hookpolicy

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// route recognises an operation's HTTP request. It leaves the three libraries no template to read.
type route struct {
	Service   string `json:"service"`
	Operation string `json:"operation"`
	Method    string `json:"method"`
	// Path is a regular expression for the whole path, whose groups are Fields. Google's paths are
	// still percent-encoded. Azure's are decoded, and their case does not count.
	Path   string   `json:"path"`
	Fields []string `json:"fields,omitempty"`
	// Steps says the same of a path that has only whole segments: text, "{}" for a field, and last perhaps "{**}"
	// for a field with slashes. Go's hooks go by it, because Go's expressions are slow beside its SDKs.
	Steps []string `json:"steps,omitempty"`
	// Hint is text that every such path has. It spares compiling and running most expressions.
	Hint string `json:"hint,omitempty"`
	// Marks are the values, in lower case, of headers and of "?name" in the query. Empty means absent, and * present.
	Marks map[string]string `json:"marks,omitempty"`
	// Inputs says where other parameters lie: in a header, at "?name", or in the JSON body at ".name" or ".".
	Inputs map[string]string `json:"inputs,omitempty"`
	// EndsInName lets an allowed request be a precedent for those that differ only in their last segment.
	EndsInName bool `json:"endsInName,omitempty"`

	lastSegment string
	// A route with more query keys is tried first, then one with more literal text, then one with more marks.
	keys, literal int
}

var (
	templatePart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{([^=}]+)(?:=([^}]*))?\}|[^{]+`) })
	wildcardPart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`/\*\*|\*\*?`) })
	// A final "/**" also matches nothing.
	wildcardMeaning = map[string]string{"/**": `(?:/.*)?`, "**": `.+`, "*": `[^/]+`}
)

func routesOf(o *catalog.Operation) []route {
	var routes []route
	for _, binding := range o.Bindings {
		for _, form := range binding.Routes {
			template, query, _ := strings.Cut(form.URI, "?")
			r := route{Service: o.Service.Name, Operation: o.Name, Method: form.Method, Marks: map[string]string{}}
			r.readTemplate(template)
			for mark := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' }) {
				name, value, _ := strings.Cut(mark, "=")
				r.Marks["?"+name] = strings.ToLower(cmp.Or(value, "*"))
			}
			r.keys = len(r.Marks)
			if o.Service.Vendor == allowlist.Azure {
				r.describeForAzure(o)
			} else {
				r.locateInputs(o, form.Body)
			}
			r.EndsInName = r.endsInName(template, checkedRules(o))
			routes = append(routes, r)
		}
	}
	return routes
}

func (r *route) readTemplate(template string) {
	for _, part := range templatePart().FindAllStringSubmatch(template, -1) {
		if part[1] == "" {
			r.Path += r.expression(part[0])
		} else {
			r.Path += "(" + r.expression(cmp.Or(part[2], "*")) + ")"
			r.Fields = append(r.Fields, part[1])
		}
	}
	r.Steps, r.lastSegment = stepsOf(template), lastSegmentOf(template)
	// A table's name ends at the first bracket, and the keys after it may have more.
	r.Path = strings.ReplaceAll(r.Path, `[^/]+)\(`, `[^/(]+)\(`)
}

// stepsOf returns nothing for a template that only an expression can match.
func stepsOf(template string) []string {
	steps := strings.Split(strings.TrimPrefix(template, "/"), "/")
	for i, step := range steps {
		switch field := templatePart().FindStringSubmatch(step); {
		case field == nil || field[0] != step:
			return nil
		case !strings.ContainsAny(step, "{}*"):
		case field[1] != "" && field[2] == "":
			steps[i] = "{}"
		case field[2] == "**" && i == len(steps)-1:
			steps[i] = "{**}"
		default:
			return nil
		}
	}
	return steps
}

func (r *route) expression(pattern string) (expression string) {
	wildcards := append(wildcardPart().FindAllString(pattern, -1), "")
	for i, text := range wildcardPart().Split(pattern, -1) {
		expression += regexp.QuoteMeta(text) + wildcardMeaning[wildcards[i]]
		r.literal += len(text)
		// The routes of a service differ most at their ends.
		if len(text) > len("/") {
			r.Hint = text
		}
	}
	return expression
}

// locateInputs follows Google's rule: what is in neither the path nor the body is in the query.
func (r *route) locateInputs(o *catalog.Operation, body string) {
	r.Inputs = map[string]string{}
	for name, field := range o.Input {
		switch {
		case slices.Contains(r.Fields, name):
		case field.In == "header":
			r.Inputs[name] = strings.ToLower(field.Name)
		case body == name:
			r.Inputs[name] = "."
		case body == "*":
			r.Inputs[name] = "." + name
		default:
			r.locateInQuery(name, field)
		}
	}
}

func (r *route) locateInQuery(path string, field *catalog.Field) {
	for name, member := range field.Members {
		r.locateInQuery(path+"."+name, member)
	}
	if field.Members == nil && !slices.Contains(r.Fields, path) {
		r.Inputs[path] = "?" + path
	}
}

func (r *route) describeForAzure(o *catalog.Operation) {
	// Cosmos DB's libraries may start a path with two slashes.
	r.Path = "/*" + strings.TrimPrefix(r.Path, "/") + "/?"
	r.Hint, r.Inputs = "", map[string]string{}
	for _, mark := range o.RequiredHeaders {
		name, value, _ := strings.Cut(mark, "=")
		r.Marks[name] = strings.ToLower(cmp.Or(value, "*"))
	}
	// An operation that the catalog lacks must not pass for the plain one on the same path.
	if _, ok := r.Marks["?comp"]; !ok {
		r.Marks["?comp"] = ""
	}
	for name, field := range o.Input {
		switch {
		case name == o.Payload:
			r.Inputs[name] = "."
		case field.In == "":
			r.Inputs[name] = "." + field.Name
		case field.In == "querystring":
			r.Inputs[name] = "?" + field.Name
		default:
			r.Inputs[name] = strings.ToLower(field.Name)
		}
	}
}

func sortRoutes(routes map[allowlist.Vendor][]route) {
	for _, list := range routes {
		slices.SortStableFunc(list, func(a, b route) int { return cmp.Or(b.keys-a.keys, b.literal-a.literal, len(b.Marks)-len(a.Marks)) })
	}
}
