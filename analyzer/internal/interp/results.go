package interp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// results gathers a [Report].
type results struct {
	permissions, suggestions map[allowlist.Permission]*Grant
	findings                 map[Finding]bool
	files, imports           map[string]bool
	defaults                 map[string]string
}

func newResults(space *workspace) results {
	return results{
		permissions: map[allowlist.Permission]*Grant{}, suggestions: map[allowlist.Permission]*Grant{},
		findings: map[Finding]bool{}, files: map[string]bool{}, imports: space.imports,
		defaults: map[string]string{},
	}
}

func (m *machine) report(finding Finding) {
	if m.muted == 0 || finding.Code == BudgetExceeded {
		m.findings[finding] = true
	}
}

func (m *machine) grant(into map[allowlist.Permission]*Grant, permission allowlist.Permission, reason string) {
	if m.muted > 0 {
		return
	}
	m.requests++
	if permission.Vendor == allowlist.GCP {
		permission = catalog.Shorten(permission) // Google's requests spell out every name.
	}
	site, grant := m.site(), into[permission]
	if grant == nil {
		grant = m.space.grants.one()
		grant.Permission, grant.Reason = permission, reason
		into[permission] = grant
	} else if reason == "" {
		grant.Reason = ""
	}
	if at, known := slices.BinarySearchFunc(grant.Sites, site, compareSites); !known {
		if grant.Sites = slices.Insert(grant.Sites, at, site); at == 0 && m.target.CallPaths {
			grant.Path = m.callPath()
		}
	}
}

func (m *machine) callPath() (steps []Step) {
	for f := m.frame; f != nil; f = f.caller {
		if f.module.library != nil || f.line == 0 {
			continue
		}
		name := f.name
		if name == "" && f.function != nil {
			name = "(anonymous)"
		}
		steps = append(steps, Step{cmp.Or(name, topLevel), Site{f.module.file.Path, f.line}})
	}
	slices.Reverse(steps)
	return steps
}

// withoutCovered folds each permission into another that differs only by having a prefix of its entity and then a wildcard.
func withoutCovered(grants []Grant) (kept []Grant) {
	widest := func(p allowlist.Permission) int {
		for end := range len(p.Entity) + 1 {
			wider := p
			wider.Entity = p.Entity[:end] + allowlist.Any
			at, found := slices.BinarySearchFunc(grants, wider, func(g Grant, p allowlist.Permission) int { return g.Compare(p) })
			if found && p.Entity != "" && !strings.HasSuffix(string(p.Entity[:end]), `\`) {
				return at
			}
		}
		return -1
	}
	covered := make([]bool, len(grants))
	for i, grant := range grants {
		sameResource := func(at int) bool {
			return at >= 0 && at < len(grants) && grants[at].Action == grant.Action && grants[at].Resource == grant.Resource
		}
		if !sameResource(i-1) && !sameResource(i+1) {
			continue
		}
		if at := widest(grant.Permission); at >= 0 && at != i {
			covered[i] = true
			if compareSites(grant.Sites[0], grants[at].Sites[0]) < 0 {
				grants[at].Path = grant.Path
			}
			grants[at].Sites = slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(grants[at].Sites, grant.Sites)), compareSites))
		}
	}
	kept = grants[:0]
	for i, grant := range grants {
		if !covered[i] {
			kept = append(kept, grant)
		}
	}
	return kept
}

func compareSites(a, b Site) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) }

func sortedNames(set map[string]bool) []string {
	names := slices.AppendSeq(slices.Grow([]string(nil), len(set)), maps.Keys(set))
	slices.Sort(names)
	return names
}

func sortedGrants(byPermission map[allowlist.Permission]*Grant) []Grant {
	grants := slices.Grow([]Grant(nil), len(byPermission))
	for _, grant := range byPermission {
		grants = append(grants, *grant)
	}
	slices.SortFunc(grants, func(a, b Grant) int { return a.Compare(b.Permission) })
	return grants
}

// defaultsOf returns the source's fallbacks for the variables that the grants use.
func (r *results) defaultsOf(grants []Grant) (defaults map[string]string) {
	for _, grant := range grants {
		for _, name := range grant.Variables() {
			if standIn, has := r.defaults[name]; has {
				if defaults == nil {
					defaults = map[string]string{}
				}
				defaults[name] = standIn
			}
		}
	}
	return defaults
}

func (r *results) sorted(language string) *Report {
	report := &Report{Language: language, Files: sortedNames(r.files), Imports: sortedNames(r.imports)}
	maps.DeleteFunc(r.suggestions, func(p allowlist.Permission, _ *Grant) bool { return r.permissions[p] != nil })
	report.Permissions, report.Suggestions = withoutCovered(sortedGrants(r.permissions)), sortedGrants(r.suggestions)
	if len(r.defaults) > 0 {
		report.Defaults = r.defaultsOf(slices.Concat(report.Permissions, report.Suggestions))
	}
	report.Findings = slices.SortedFunc(maps.Keys(r.findings), func(a, b Finding) int {
		return cmp.Or(compareSites(a.Site, b.Site), cmp.Compare(a.Code, b.Code), cmp.Compare(a.Message, b.Message))
	})
	return report
}
