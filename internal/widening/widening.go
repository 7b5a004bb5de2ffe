// Package widening says whether one allowlist allows anything that another does not.
//
// It errs towards "wider": a permission counts as allowed before only if one earlier
// permission covers it whatever the environment holds.
package widening

import (
	"cmp"
	"slices"

	"github.com/alps-project/alps/pkg/allowlist"
)

// Changes is how a later allowlist differs from an earlier one. Each list is sorted.
type Changes struct {
	// Added allow something that was not allowed, and Removed something that no longer is.
	// A permission whose variable got another pinned or default value is in both.
	Added, Removed []allowlist.Permission
	// Variables are those in use whose pinned or default value changed.
	Variables []string
}

// Wider reports whether the later allowlist may allow a call that the earlier one denies.
func (c Changes) Wider() bool { return len(c.Added) > 0 }

// Compare returns the changes from before to after.
func Compare(before, after allowlist.Allowlist) Changes {
	changes := Changes{Added: beyond(before, after), Removed: beyond(after, before)}
	for _, name := range variables(slices.Concat(before.Permissions, after.Permissions)...) {
		if differs(before.Pinned, after.Pinned, name) || differs(before.Defaults, after.Defaults, name) {
			changes.Variables = append(changes.Variables, name)
		}
	}
	return changes
}

// beyond returns the permissions of list that base does not cover.
func beyond(base, list allowlist.Allowlist) []allowlist.Permission {
	byAction := map[string][]allowlist.Permission{}
	for _, p := range base.Permissions {
		byAction[p.Action] = append(byAction[p.Action], resolve(base, p))
	}
	var extra []allowlist.Permission
	for _, p := range list.Permissions {
		narrow := resolve(list, p)
		covered := slices.ContainsFunc(byAction[p.Action], func(wide allowlist.Permission) bool {
			return covers(wide, narrow) && !slices.ContainsFunc(variables(wide), func(name string) bool {
				return !bindsWithin(base, list, name)
			})
		})
		if !covered {
			extra = append(extra, p)
		}
	}
	slices.SortFunc(extra, allowlist.Permission.Compare)
	return slices.Compact(extra)
}

// bindsWithin reports whether each value that list may give a variable is one that base gives it too.
func bindsWithin(base, list allowlist.Allowlist, name string) bool {
	_, fallsBack := list.Defaults[name]
	return !differs(base.Pinned, list.Pinned, name) && (!fallsBack || !differs(base.Defaults, list.Defaults, name))
}

// resolve puts in the pinned values and takes long spellings apart, as binding does.
func resolve(list allowlist.Allowlist, p allowlist.Permission) allowlist.Permission {
	p, _ = p.Expand(func(name string) (string, bool) {
		value, pinned := list.Pinned[name]
		_, fallsBack := list.Defaults[name]
		// An empty value with a default stands for two texts, so it stays a variable.
		return value, pinned && (value != "" || !fallsBack)
	})
	forms, err := allowlist.CompileForms(list.Forms[allowlist.FormsKey(p.Vendor, p.Action)])
	if err != nil {
		return p
	}
	return forms.Shorten(p)
}

// covers takes a variable as a short name. One that holds an ARN can also name
// an entity, but that is the deployer's choice and not a change in the code.
func covers(wide, narrow allowlist.Permission) bool {
	located := func(wide, narrow allowlist.Pattern) bool {
		return cmp.Or(wide, allowlist.Any).Covers(cmp.Or(narrow, allowlist.Any))
	}
	return wide.Vendor == narrow.Vendor && wide.Resource.Covers(narrow.Resource) && wide.Entity.Covers(narrow.Entity) &&
		located(wide.Account, narrow.Account) && located(wide.Region, narrow.Region)
}

func variables(permissions ...allowlist.Permission) []string {
	var names []string
	for _, p := range permissions {
		names = append(names, p.Variables()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func differs(a, b map[string]string, name string) bool {
	first, inA := a[name]
	second, inB := b[name]
	return inA != inB || first != second
}
