// Package interp is the abstract interpreter. It runs a handler's source on
// patterns in place of values, and reports what the SDK calls it reaches need.
//
// To follow a call: entry.go finds the handler, eval.go runs each node, calls.go
// enters functions, handles.go runs the SDK's model, and requests.go asks the catalog.
// history.go explains how branches are merged, and foreign.go how unknown libraries are treated.
package interp

import (
	"errors"

	"github.com/alps-project/alps/analyzer/internal/source"
	"github.com/alps-project/alps/pkg/allowlist"
)

// The errors that [Project.Analyze] wraps when it has nothing to analyse.
var (
	ErrNoHandler           = errors.New("handler not found")
	ErrUnsupportedLanguage = source.ErrUnsupportedLanguage
)

// The codes of findings.
const (
	DynamicResource  = "dynamic-resource"
	UnknownCall      = "unknown-call"
	SyntaxError      = "syntax-error"
	BudgetExceeded   = "budget-exceeded"
	UnresolvedImport = "unresolved-import"
	UnverifiedAction = "unverified-action"
)

// Target says what to analyse. Paths are relative to the project, with forward slashes.
type Target struct {
	// Entry is a source file. For Go it may also be a package's folder.
	Entry string
	// Handler is the exported or registered name, which may be dotted ("api.get"),
	// or "main" for a Go program. Empty means the whole file as a program.
	Handler string
	// Roots are more folders in which to look for modules: the function's code folder, layers.
	Roots []string
	// Event holds what declared triggers say about the handler's first argument.
	Event []EventField
	// Env holds the variables that deployment files set. A value is never put in
	// a pattern: a set variable only makes a default in the source unreachable.
	Env map[string]string
	// CallPaths fills in [Grant.Path].
	CallPaths bool
}

// EventField gives the values that one field of the event can take.
type EventField struct {
	// Path is dotted, as in the event's JSON, and leaves lists out: "Records.s3.bucket.name".
	Path   string
	Values []allowlist.Pattern
}

// Report is what one target needs. Everything in it is sorted.
type Report struct {
	// Language is "javascript" (TypeScript too), "python" or "go".
	Language    string
	Permissions []Grant
	Suggestions []Grant
	Findings    []Finding
	// Files are the source and data files that the analysis loaded.
	Files []string
	// Imports are the modules and packages that those files import, as the source spells them.
	Imports []string
	// Defaults holds what the source uses in place of a variable in these permissions when it is not set.
	Defaults map[string]string
}

// Grant is a permission and where the source needs it.
type Grant struct {
	allowlist.Permission
	Sites []Site
	// Path is one chain of calls from the handler to the first site, which ends it.
	Path []Step
	// Reason is set on a suggestion, and on a permission that no call needs directly.
	Reason string
}

// Site is a line of source.
type Site struct {
	File string
	Line int
}

// Step is a call on a path, and the function that makes it.
type Step struct {
	Function string
	Site
}

// Finding says what the analysis could not determine.
type Finding struct {
	Code, Message, Hint string
	Site
}

// Handler is a function that a source file offers to a platform.
type Handler struct {
	// Name is what [Target.Handler] takes. It is empty for a server, which is the whole file as a program.
	Name string
	// Registrar is the library call that registered it, such as
	// "@google-cloud/functions-framework.http" or "github.com/aws/aws-lambda-go/lambda.Start".
	// It is empty for a function that is only exported.
	Registrar string
	// Vendor is the platform of the Registrar, if that tells.
	Vendor allowlist.Vendor
	// Params are the names of its parameters, when it is a plain function.
	Params []string
	// Options holds what the Registrar was told, as patterns under dotted names such as "methods.0".
	Options map[string]string
	Site
}
