package analyzer

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/analyzer/internal/discover"
	"github.com/alps-project/alps/analyzer/internal/discover/locate"
	"github.com/alps-project/alps/analyzer/internal/interp"
)

// function joins what discovery and the interpreter found out, and applies the rules for its name or an alias.
func (a analysis) function(found *discover.Function, result outcome, aliases ...string) Function {
	function := Function{
		Name: found.Name, Entry: found.Entry, Handler: found.Handler, Language: string(locate.LanguageOf(found.Entry)),
		Root: found.Root(a.digests.fsys), Permissions: []Permission{}, Suggestions: []Permission{}, Findings: []Finding{},
	}
	if result.report != nil {
		found.AddBindings(result.report)
		function.fill(result.report)
		function.Findings = append(function.Findings, function.encodingFindings(a.digests.fsys)...)
		function.Revision, result.err = a.digests.revision(result.report.Files)
	}
	if found.Problem != nil {
		function.Findings = append(function.Findings, findingOf(*found.Problem))
	}
	if result.err != nil {
		function.Findings = append(function.Findings, failure(found, result.err))
	}
	values := publicValues(found)
	a.book.apply(&function, append(aliases, function.Name), knownValues(values))
	function.Permissions, function.Suggestions = merged(function.Permissions), merged(function.Suggestions)
	function.describeDeployment(found, values)
	return function
}

// fill copies the interpreter's report into the function.
func (f *Function) fill(report *interp.Report) {
	f.Language, f.Files, f.Imports, f.Defaults = report.Language, report.Files, report.Imports, report.Defaults
	f.Permissions = permissionsOf(report.Permissions)
	f.Suggestions = permissionsOf(report.Suggestions)
	for _, finding := range report.Findings {
		f.Findings = append(f.Findings, Finding{finding.Code, finding.Message, finding.Hint, Site(finding.Site)})
	}
}

func permissionsOf(grants []interp.Grant) []Permission {
	permissions := make([]Permission, len(grants))
	for i, grant := range grants {
		permission := Permission{Permission: grant.Permission, Sites: []Site{}, Reason: grant.Reason}
		for _, site := range grant.Sites {
			permission.Sites = append(permission.Sites, Site(site))
		}
		for _, step := range grant.Path {
			permission.Path = append(permission.Path, Step{step.Function, Site(step.Site)})
		}
		permissions[i] = permission
	}
	return permissions
}

// merged sorts permissions, and makes one of those that are equal, in place.
func merged(permissions []Permission) []Permission {
	slices.SortStableFunc(permissions, func(a, b Permission) int { return a.Compare(b.Permission) })
	distinct := permissions[:0]
	for _, next := range permissions {
		last := len(distinct) - 1
		if last < 0 || distinct[last].Permission != next.Permission {
			distinct = append(distinct, next)
			continue
		}
		distinct[last].Reason = cmp.Or(distinct[last].Reason, next.Reason)
		for _, site := range next.Sites {
			if !slices.Contains(distinct[last].Sites, site) {
				distinct[last].Sites = append(slices.Clip(distinct[last].Sites), site)
			}
		}
	}
	return distinct
}
