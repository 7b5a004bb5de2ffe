package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog/internal/layout"
)

// Needs returns everything that a real request must be allowed, with names
// already taken apart. The parameters are a tree of map[string]any, []any, []string and scalars,
// keyed by the names in Input. The result is empty only if the operation is Open or OpenIfEmpty.
func (o *Operation) Needs(parameters map[string]any) []allowlist.Need {
	e := evaluator{request: tree{parameters}, concrete: true}
	vendor := o.Service.Vendor
	type key struct {
		action string
		name   allowlist.Name
	}
	var needs []allowlist.Need
	seen := map[key]bool{}
	for i := range o.Rules {
		rule := &o.Rules[i]
		if rule.Kind != Checked {
			continue
		}
		for _, outcome := range e.apply(rule) {
			space := namespaceOf(vendor, rule.Action)
			name := space.parsed.Of(outcome.resource, space.forms.Parse)
			name.Entity = cmp.Or(outcome.entity, name.Entity)
			if !seen[key{rule.Action, name}] {
				seen[key{rule.Action, name}] = true
				needs = append(needs, allowlist.Need{Vendor: vendor, Action: rule.Action, Alternatives: rule.Alternatives, Name: name})
			}
		}
	}
	if len(needs) == 0 && o.Open == "" && !o.OpenIfEmpty {
		// An empty or unreadable batch must not pass for one that needs nothing.
		needs = append(needs, allowlist.Need{Vendor: vendor, Action: o.Rules[0].Action})
	}
	return needs
}

// Requirement is one permission that a call in source code may need.
type Requirement struct {
	// Permission spells the resource as the source does: see [Shorten]. It is
	// [allowlist.Any] if the action takes none or nothing is known of its name.
	allowlist.Permission
	Kind Kind
	// Why explains a permission that the operation's name does not.
	Why string
	// Unnamed says that the action takes a resource and nothing is known of its name.
	Unnamed bool
	// Uncertain says that it is needed only if a parameter that may be given is given.
	Uncertain bool
}

// Requirements returns all that a call may need, given what is known of its
// parameters (nil for none). Its [Checked] permissions cover the [Operation.Needs] of every such call.
func (o *Operation) Requirements(parameters Value) []Requirement {
	if presenceOf(parameters) == Absent {
		parameters = tree{}
	}
	e := evaluator{request: parameters}
	requirements := make([]Requirement, 0, 16)
	for i := range o.Rules {
		for _, outcome := range e.apply(&o.Rules[i]) {
			if r := e.requirement(o.Service.Vendor, &o.Rules[i], outcome); !slices.Contains(requirements, r) {
				requirements = append(requirements, r)
			}
		}
	}
	checked := slices.ContainsFunc(requirements, func(r Requirement) bool { return r.Kind == Checked })
	if !checked && o.Open == "" {
		requirements = append(requirements, e.requirement(o.Service.Vendor, &o.Rules[0], outcome{resource: wildcardText}))
	}
	return append([]Requirement(nil), requirements...) // The room above stays on the stack.
}

func (e *evaluator) requirement(vendor allowlist.Vendor, rule *Rule, o outcome) Requirement {
	space := namespaceOf(vendor, rule.Action)
	leftOut := o.resource == "" && rule.Resource != ""
	if o.resource == "" || space.hidesItsForm(vendor, o.resource) {
		o.resource = wildcardText
	}
	name := space.forms.Parse(o.resource)
	if o.entity == "" && strings.Contains(name.Resource, wildcardText) && (space.Nested && space.hasEntities(rule.Action) || space.Qualified && name.Entity == "") {
		o.entity = wildcardText + name.Entity
	}
	return Requirement{
		Permission: allowlist.Permission{
			Vendor: vendor, Action: rule.Action, Resource: e.symbols.reveal(o.resource), Entity: e.symbols.reveal(o.entity),
		},
		Kind:      rule.Kind,
		Why:       rule.Why,
		Unnamed:   !leftOut && strings.Trim(name.Resource, wildcardText) == "" && TakesResource(vendor, rule.Action),
		Uncertain: !o.certain,
	}
}

// hidesItsForm recognises a long reference, such as "arn:aws:kms:*", of which too little is
// known to take it apart. Left as it is, it would match none of the short names that requests give.
func (n *namespace) hidesItsForm(vendor allowlist.Vendor, reference string) bool {
	if len(n.Forms) == 0 || !strings.Contains(reference, wildcardText) || n.forms.Parse(reference).Resource != reference {
		return false
	}
	if vendor == allowlist.GCP {
		return strings.Contains(reference, "/")
	}
	return strings.HasPrefix(reference, "arn:") || strings.HasPrefix(reference, "https:") ||
		strings.HasPrefix(reference, wildcardText) && strings.Contains(reference, ":")
}

// hasEntities is false for an action on a whole resource, such as a bucket, or on none.
func (n *namespace) hasEntities(action string) bool {
	return slices.ContainsFunc(n.Actions[action], func(name string) bool {
		return slices.ContainsFunc(n.Types[name], func(s layout.Spelling) bool { return !strings.HasSuffix(s.Name, "{resource}") })
	})
}
