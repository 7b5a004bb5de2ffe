package azure

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alps-project/alps/pkg/catalog"
)

// route is one way to an operation. docs/adding-a-service.md says how it is matched.
type route struct {
	operation *catalog.Operation
	// path is compiled on first use, as a function takes few of a service's routes.
	path  func() *regexp.Regexp
	query url.Values
	// rank puts more literal text first, and then a mark.
	rank int
}

// routeTable holds a service's routes.
type routeTable struct {
	byMethod map[string][]route
	// keys are the query keys that tell operations apart.
	keys []string
}

func newRouteTable(service *catalog.Service) *routeTable {
	t := &routeTable{byMethod: map[string][]route{}}
	keys := map[string]bool{}
	for _, operation := range service.Operations {
		for _, binding := range operation.Bindings {
			for _, spelled := range binding.Routes {
				template, rawQuery, _ := strings.Cut(spelled.URI, "?")
				query, _ := url.ParseQuery(rawQuery)
				for key := range query {
					keys[key] = true
				}
				t.byMethod[spelled.Method] = append(t.byMethod[spelled.Method], route{
					operation: operation, query: query, path: sync.OnceValue(func() *regexp.Regexp { return compileTemplate(template) }),
					rank: 2*len(hole.ReplaceAllString(template, "")) + len(operation.RequiredHeaders),
				})
			}
		}
	}
	t.keys = slices.Sorted(maps.Keys(keys))
	return t
}

var hole = regexp.MustCompile(`\{(\w+)(=\*\*)?\}|\*\*?`)

func compileTemplate(template string) *regexp.Regexp {
	expression := `(?s)^`
	for at := hole.FindStringSubmatch(template); at != nil; at = hole.FindStringSubmatch(template) {
		var literal string
		literal, template, _ = strings.Cut(template, at[0])
		// A table's name ends at the first parenthesis, whatever its keys hold.
		text := `[^/]+?`
		if strings.Contains(at[0], "**") {
			text = `.+`
		}
		if at[1] != "" {
			text = `(?<` + at[1] + `>` + text + `)`
		}
		expression += anyCase(literal) + text
	}
	return regexp.MustCompile(expression + anyCase(strings.TrimSuffix(template, "/")) + `/?$`)
}

// anyCase folds ASCII letters alone: (?i) would also take the long s and the Kelvin sign for them.
func anyCase(literal string) string {
	var expression strings.Builder
	for _, r := range literal {
		if lower, upper := strings.ToLower(string(r)), strings.ToUpper(string(r)); lower != upper {
			expression.WriteString("[" + lower + upper + "]")
		} else {
			expression.WriteString(regexp.QuoteMeta(lower))
		}
	}
	return expression.String()
}

// find returns a request's operation, and the parameters in its path.
func (t *routeTable) find(r *request) (*catalog.Operation, map[string]any, error) {
	selectors, err := t.selectors(r)
	if err != nil {
		return nil, nil, err
	}
	var best *route
	var groups []string
	tied := false
	candidates := t.byMethod[r.method]
	for i := range candidates {
		candidate := &candidates[i]
		if best != nil && candidate.rank < best.rank || !candidate.selectedBy(selectors) {
			continue
		}
		match := candidate.path().FindStringSubmatch(r.path)
		if match == nil {
			continue
		}
		if marked, err := r.hasMarks(candidate.operation); err != nil {
			return nil, nil, err
		} else if marked {
			tied = best != nil && candidate.rank == best.rank
			best, groups = candidate, match
		}
	}
	if best == nil {
		return nil, nil, fmt.Errorf("it is no operation of %s in the catalog", r.service.Name)
	}
	if tied {
		return nil, nil, errors.New("it could be either of two operations")
	}
	parameters := map[string]any{}
	for i, name := range best.path().SubexpNames() {
		if name != "" {
			parameters[name] = groups[i]
		}
	}
	return best.operation, parameters, nil
}

// selectors returns the request's values for the keys that tell operations apart.
func (t *routeTable) selectors(r *request) (map[string]string, error) {
	selectors := map[string]string{}
	if len(r.query) == 0 {
		return selectors, nil
	}
	for _, key := range t.keys {
		value, err := r.query.Get(key)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
		if r.query.Has(key) {
			selectors[key] = value
		}
	}
	return selectors, nil
}

func (r *route) selectedBy(selectors map[string]string) bool {
	return maps.EqualFunc(r.query, selectors, func(want []string, got string) bool {
		return len(want[0]) == len(got) && strings.EqualFold(want[0], got)
	})
}

func (r *request) hasMarks(operation *catalog.Operation) (bool, error) {
	for _, mark := range operation.RequiredHeaders {
		name, want, compares := strings.Cut(mark, "=")
		value, err := r.single(name)
		if err != nil || value == "" {
			return false, err
		}
		if want == "true" && !strings.EqualFold(value, "true") && !strings.EqualFold(value, "false") {
			return false, fmt.Errorf("its %s header is neither true nor false", name)
		}
		if compares && mediaType(value) != want {
			return false, nil
		}
	}
	return true, nil
}

// mediaType returns a header's value in lower case and without parameters.
func mediaType(value string) string {
	value, _, _ = strings.Cut(value, ";")
	return strings.ToLower(strings.TrimSpace(value))
}
