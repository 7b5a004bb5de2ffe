package analyzer

import (
	"fmt"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/interp"
	"github.com/alps-project/alps/analyzer/internal/names"
	"github.com/alps-project/alps/analyzer/internal/rules"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// ProposeGrants returns the text of an alps.yaml that adds what was refused to each named function.
// Needs that no grant can meet are left out. Many entities of one resource become their common folder.
func ProposeGrants(refused map[string][]allowlist.Need) ([]byte, error) {
	return rules.Propose(refused)
}

// ruleBook applies alps.yaml, and remembers which of its entries had an effect.
type ruleBook struct {
	rules []rules.Rule
	used  map[Site]bool
}

// apply changes the permissions of a function that goes by any of those names.
func (b ruleBook) apply(f *Function, aliases []string, env map[string]string) {
	of := func(kind string) []rules.Rule {
		return slices.DeleteFunc(slices.Clone(b.rules), func(rule rules.Rule) bool {
			return rule.Kind != kind || !slices.ContainsFunc(aliases, func(name string) bool { return rule.Function.Covers(allowlist.Literal(name)) })
		})
	}
	b.narrow(f, of(rules.Narrow), env)
	for _, rule := range of(rules.Add) {
		b.add(f, rule)
	}
	for _, rule := range of(rules.Forbid) {
		b.forbid(f, rule, env)
	}
}

func (b ruleBook) narrow(f *Function, narrowing []rules.Rule, env map[string]string) {
	if len(narrowing) == 0 {
		return
	}
	var permissions []Permission
	// settled holds the calls that lacked a name, and whether they now have every one.
	settled := map[Site]bool{}
	for _, original := range f.Permissions {
		var parts []Permission
		for _, rule := range narrowing {
			if part, ok := rule.Narrowed(original.Permission, env); ok {
				b.used[Site(rule.Position)] = true
				parts = append(parts, Permission{part, original.Sites, fmt.Sprintf("narrowed at %s: %s", Site(rule.Position), rule.Reason), original.Path})
			}
		}
		if len(parts) == 0 {
			parts = []Permission{original}
		}
		permissions = append(permissions, parts...)
		for _, site := range original.Sites {
			if earlier, seen := settled[site]; unnamed(original) && (earlier || !seen) {
				settled[site] = !slices.ContainsFunc(parts, unnamed)
			}
		}
	}
	f.Permissions = permissions
	f.Findings = slices.DeleteFunc(f.Findings, func(finding Finding) bool {
		return finding.Code == interp.DynamicResource && settled[finding.Site]
	})
}

func unnamed(p Permission) bool { return names.Unnamed(p.Permission) }

func (b ruleBook) add(f *Function, rule rules.Rule) {
	site := Site(rule.Position)
	b.used[site] = true
	f.Permissions = append(f.Permissions, Permission{Permission: rule.Permission, Sites: []Site{site}, Reason: rule.Reason})
	f.Suggestions = slices.DeleteFunc(f.Suggestions, func(p Permission) bool { return p.Permission == rule.Permission })
	if !catalog.HasAction(rule.Vendor, rule.Action) {
		f.Findings = append(f.Findings, Finding{
			unknownAction, rule.Action + " is not an action that the catalog knows", "check its spelling and case", site,
		})
	}
}

// forbid takes away each permission that could grant what the rule names, because an allowlist has no exceptions.
func (b ruleBook) forbid(f *Function, rule rules.Rule, env map[string]string) {
	at := Site(rule.Position)
	b.used[at] = true
	f.Suggestions = slices.DeleteFunc(f.Suggestions, func(p Permission) bool { return rule.Reach(p.Permission, env) >= rules.Part })
	f.Permissions = slices.DeleteFunc(f.Permissions, func(p Permission) bool {
		reach := rule.Reach(p.Permission, env)
		if reach == rules.Nothing {
			return false
		}
		outcome := map[rules.Reach][2]string{
			rules.Whole:  {"is not granted, because %s forbids it: %s", "remove the call, or the rule"},
			rules.Part:   {"is not granted, because %s forbids a part of it: %s", "add a narrow rule that leaves the forbidden part out"},
			rules.Unsure: {"is granted, but a variable's value may make it what %s forbids: %s", "give the variable a value in a deployment file or .env"},
		}[reach]
		message := fmt.Sprintf("%s on %s "+outcome[0], p.Action, names.Resolve(p.Permission, env).Resource, at, rule.Reason)
		f.Findings = append(f.Findings, Finding{forbiddenCall, message, outcome[1], append(slices.Clone(p.Sites), at)[0]})
		return reach != rules.Unsure
	})
}

// unused returns a finding for each entry that fits no function, or narrows nothing.
func (b ruleBook) unused() []Finding {
	var findings []Finding
	for _, rule := range b.rules {
		if site := Site(rule.Position); !b.used[site] {
			b.used[site] = true
			findings = append(findings, Finding{
				unusedRule, fmt.Sprintf("this %s rule for %s has no effect", rule.Kind, rule.Function),
				"check the function's name and the action; a narrow rule must name less than the source needs", site,
			})
		}
	}
	return findings
}
