//go:build go1.21

package alpshooks

import (
	"net/url"
	"reflect"
	"strings"
	"sync/atomic"
)

// rule is one of the catalog's rules, which run here as they do in the agent.
type rule struct {
	Action                   string
	Alternatives             []string
	Each                     path
	From                     paths
	When, Unless             []condition
	Match                    expression
	Strict, Negate, Unescape bool
	Resource, Entity         template
	Default                  string

	// parse takes a reference apart, and grants are those for the action's service.
	parse  func(reference string) name
	grants *grants
	last   atomic.Pointer[parsed]
}

type parsed struct {
	reference string
	name
}

type operation struct {
	Name  string
	Open  bool
	Rules []rule
	// inputs has every name that the rules read. It is true for one that counts only as an entity.
	inputs map[string]bool
}

// needs returns all that a call must be allowed. A later message of a stream need not name its resource again.
func (o *operation) needs(parameters any, later bool) (needs []need) {
	request := given(reflect.ValueOf(parameters))
	if !request.IsValid() {
		request = reflect.ValueOf(struct{}{})
	}
	for i := range o.Rules {
		r := &o.Rules[i]
		if r.Each.steps == nil {
			needs = r.appendNeeds(needs, &scope{request: request, member: member{value: request}}, later)
			continue
		}
		for _, m := range r.Each.each(request) {
			if m.value.IsValid() {
				needs = r.appendNeeds(needs, &scope{request: request, member: m}, false)
			}
		}
	}
	if len(needs) == 0 && !o.Open && !later {
		// An empty or unreadable batch must not pass for one that needs nothing.
		return []need{{Action: o.Rules[0].Action}}
	}
	return needs
}

func (r *rule) appendNeeds(needs []need, at *scope, later bool) []need {
	for i := range r.When {
		if !r.When[i].holds(at) {
			return needs
		}
	}
	for i := range r.Unless {
		if r.Unless[i].holds(at) {
			return needs
		}
	}
	if r.From == nil {
		return r.appendNeed(needs, at, later)
	}
	for _, at.groups = range r.search(r.From.read(at)) {
		needs = r.appendNeed(needs, at, later)
	}
	return needs
}

func (r *rule) appendNeed(needs []need, at *scope, later bool) []need {
	reference := firstOf(r.Resource.fill(at), r.Default)
	if later && reference == "" {
		return needs
	}
	// One call after another mostly names the same resource.
	last := r.last.Load()
	if last == nil || last.reference != reference {
		last = &parsed{reference, r.parse(reference)}
		r.last.Store(last)
	}
	named := last.name
	named.Entity = firstOf(r.Entity.fill(at), named.Entity)
	return append(needs, need{r.Action, r.Alternatives, named, r.grants})
}

// search returns the groups of each match.
func (r *rule) search(text string) []map[string]string {
	matches := r.Match.compiled().FindAllStringSubmatch(text, -1)
	switch {
	case text == "", len(matches) > 0 && r.Negate:
		return nil
	case len(matches) == 0 && (r.Strict || r.Negate):
		return []map[string]string{nil}
	}
	var found []map[string]string
	for _, match := range matches {
		groups := r.Match.groups(match)
		for group, part := range groups {
			if r.Unescape {
				groups[group] = unescaped(part)
			}
		}
		found = append(found, groups)
	}
	return found
}

// unescaped decodes a part of a path, unless it is not well formed.
func unescaped(text string) string {
	if !strings.Contains(text, "%") {
		return text
	}
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
