package analyzer

import (
	"maps"
	"slices"

	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// Allowlist returns the function's permissions, ready to sign or bind. It pins
// no variable and leaves suggestions out. Check [Function.Incomplete] first.
func (f Function) Allowlist() allowlist.Allowlist {
	list := allowlist.Allowlist{Permissions: make([]allowlist.Permission, len(f.Permissions)), Defaults: maps.Clone(f.Defaults)}
	for i, permission := range f.Permissions {
		list.Permissions[i] = permission.Permission
	}
	return catalog.WithForms(list)
}

// variables returns the sorted names of the variables in the permissions and suggestions.
func (f Function) variables() []string {
	var names []string
	for _, permissions := range [][]Permission{f.Permissions, f.Suggestions} {
		for _, permission := range permissions {
			names = append(names, permission.Variables()...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
