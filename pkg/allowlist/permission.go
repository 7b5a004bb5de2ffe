// Package allowlist is the permission model and the decision. It does no I/O.
//
// An [Allowlist] is what gets signed. [Allowlist.Bind] turns it into a
// [Decider] by giving its variables their values, and [Decider.Decide] judges
// each [Need] of a request. testdata/vectors.json is the specification that
// the deciders in every language must pass.
package allowlist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Vendor names a cloud.
type Vendor string

// The clouds that ALPS knows.
const (
	AWS   Vendor = "aws"
	GCP   Vendor = "gcp"
	Azure Vendor = "azure"
)

// Mode says what happens to a call that the allowlist does not cover.
type Mode string

// Enforce refuses such a call. Audit reports it and lets it through.
const (
	Enforce Mode = "enforce"
	Audit   Mode = "audit"
)

// ParseMode reads a mode as a user spells it.
func ParseMode(text string) (Mode, error) {
	mode := Mode(strings.ToLower(strings.TrimSpace(text)))
	if mode != Enforce && mode != Audit {
		return "", fmt.Errorf("unknown mode %q: use enforce or audit", text)
	}
	return mode, nil
}

// Permission lets a function take one action on the resources that its patterns match.
type Permission struct {
	Vendor Vendor `json:"vendor"`
	// Action is the vendor's own name for it, matched exactly.
	Action string `json:"action"`
	// Resource is the short name of the bucket, table, queue or container.
	// It is [Any] for an action that takes no resource.
	Resource Pattern `json:"resource"`
	// Entity is the finer part: an object key, an index, a qualifier, a document path.
	// Empty means the resource itself, or the entity that a bound Resource names.
	Entity Pattern `json:"entity,omitempty"`
	// Account is the AWS account, the Google project, or the Azure storage
	// account, namespace or vault. Empty means any.
	Account Pattern `json:"account,omitempty"`
	// Region is empty for any.
	Region Pattern `json:"region,omitempty"`
}

// Compare orders permissions, so that output is stable.
func (p Permission) Compare(other Permission) int {
	return cmp.Or(
		cmp.Compare(p.Vendor, other.Vendor),
		cmp.Compare(p.Action, other.Action),
		cmp.Compare(p.Resource, other.Resource),
		cmp.Compare(p.Entity, other.Entity),
		cmp.Compare(p.Account, other.Account),
		cmp.Compare(p.Region, other.Region),
	)
}

// Validate reports why the permission cannot be enforced, if it cannot.
func (p Permission) Validate() error {
	switch {
	case p.Vendor != AWS && p.Vendor != GCP && p.Vendor != Azure:
		return fmt.Errorf("unknown vendor %q", p.Vendor)
	case p.Action == "" || strings.Contains(p.Action, "*"):
		return fmt.Errorf("action %q is not one action's full name", p.Action)
	case p.Resource == "":
		return errors.New(p.Action + ` has no resource: write "*" for any`)
	}
	for _, pattern := range []Pattern{p.Resource, p.Entity, p.Account, p.Region} {
		if err := pattern.Validate(); err != nil {
			return fmt.Errorf("%s: %w", p.Action, err)
		}
	}
	return nil
}

// Service returns the part of an action that names its service: "s3", "storage" or "Microsoft.Storage".
func Service(vendor Vendor, action string) string {
	separator := ":"
	switch vendor {
	case GCP:
		separator = "."
	case Azure:
		separator = "/"
	}
	service, _, _ := strings.Cut(action, separator)
	return service
}

// Allowlist is everything a decider needs, apart from the environment.
type Allowlist struct {
	Permissions []Permission `json:"permissions"`
	// Pinned values win over the environment when variables are bound.
	Pinned map[string]string `json:"pinned,omitempty"`
	// Defaults are the values that the source itself uses for variables that are not set.
	Defaults map[string]string `json:"defaults,omitempty"`
	// Forms holds the catalog's long spellings (ARNs, URLs, paths) of the
	// resources of each service used, under [FormsKey].
	Forms map[string][]string `json:"forms,omitempty"`
}

// FormsKey is the key in [Allowlist.Forms] for an action's service, such as "aws/sqs".
func FormsKey(vendor Vendor, action string) string {
	return string(vendor) + "/" + Service(vendor, action)
}

// Variables returns the sorted names of the variables in the permission's patterns.
func (p Permission) Variables() (names []string) {
	for _, pattern := range [...]Pattern{p.Resource, p.Entity, p.Account, p.Region} {
		for _, part := range pattern.Parts() {
			if part.Kind == Variable {
				names = append(names, part.Value)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
