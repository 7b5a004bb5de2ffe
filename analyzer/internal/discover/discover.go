// Package discover finds a folder's functions: those that deployment files
// declare, and those that the source registers or exports.
package discover

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/azure"
	"github.com/alps-project/alps/analyzer/internal/discover/cloudformation"
	"github.com/alps-project/alps/analyzer/internal/discover/container"
	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/discover/locate"
	"github.com/alps-project/alps/analyzer/internal/discover/serverless"
	"github.com/alps-project/alps/analyzer/internal/discover/terraform"
	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/interp"
)

// Function is a function and where its source is.
type Function struct {
	declared.Function
	locate.Source
	// Local holds the variables of files that may not be deployed, such as .env.
	Local map[string]document.Value
	// Problem is set if there is no source to analyse.
	Problem *declared.Problem
	// Tentative marks a function that only its parameters suggest. It is a helper if another function loads its file.
	Tentative bool
}

// readers run in this order: one may claim files that a later one would also take.
var readers = []func(declared.Input, *declared.Set){serverless.Read, cloudformation.Read, terraform.Read, azure.Read, container.Read}

type finder struct {
	declared.Input
	project *interp.Project
	set     *declared.Set
	locator *locate.Locator
	// settings holds the local settings of each folder that was looked in.
	settings map[string]map[string]document.Value
	// projects holds the folders that have a manifest, once they have been looked for.
	projects map[string]bool
}

func newFinder(input declared.Input, project *interp.Project) *finder {
	f := &finder{
		Input: input, project: project, set: declared.NewSet(), settings: map[string]map[string]document.Value{},
	}
	f.Exports = f.exports
	for _, read := range readers {
		read(f.Input, f.set)
	}
	f.set.Link()
	f.locator = locate.New(f.Input, f.set.Functions)
	return f
}

// All returns every function, each with a name of its own, and what kept others from being found.
func All(input declared.Input, project *interp.Project) ([]*Function, []declared.Problem) {
	f := newFinder(input, project)
	functions := f.declared()
	functions = append(functions, f.undeclared(functions)...)
	for _, function := range functions {
		f.complete(function)
	}
	nameApart(functions)
	return functions, f.set.Problems
}

// One returns the handler in that file, with whatever deployment files say of it.
// An empty handler stands for the whole file.
func One(input declared.Input, project *interp.Project, entry, handler string) *Function {
	f := newFinder(input, project)
	source := locate.Source{Entry: entry, Handler: handler}
	matches := slices.DeleteFunc(f.declared(), func(function *Function) bool {
		return function.Problem != nil || function.Entry != entry || handler != "" && function.Handler != handler
	})
	if len(matches) == 0 && f.mayRegister(entry) {
		matches = slices.DeleteFunc(f.registeredIn(entry), func(function *Function) bool { return handler != "" && function.Handler != handler })
	}
	if len(matches) == 0 {
		matches = []*Function{{}}
	}
	for _, match := range matches {
		match.Entry, match.Handler = entry, handler
		f.complete(match)
		source.Roots = append(source.Roots, match.Roots...)
	}
	function := shared(matches)
	function.Source = source
	function.Name = cmp.Or(function.Name, nameFor(entry, handler))
	return function
}

// shared returns what holds for each of the functions, which have one handler.
func shared(functions []*Function) *Function {
	common := functions[0]
	for _, other := range functions[1:] {
		common.Name, common.Deployed = "", document.Unknown
		common.Triggers = append(common.Triggers, other.Triggers...)
		common.Bindings = append(common.Bindings, other.Bindings...)
		for name, value := range common.Env {
			if !value.Same(other.Env[name]) {
				delete(common.Env, name)
			}
		}
	}
	return common
}

func (f *finder) declared() []*Function {
	var functions []*Function
	for _, declaration := range f.set.Functions {
		function := &Function{Function: *declaration}
		function.Source, function.Problem = f.locator.Find(declaration)
		functions = append(functions, function)
	}
	return functions
}

// nameApart puts its group before each name that is taken twice, and numbers those that still are.
func nameApart(functions []*Function) {
	uses := map[string]int{}
	for _, function := range functions {
		uses[function.Name]++
	}
	taken := map[string]bool{}
	for _, function := range functions {
		name := function.Name
		if uses[name] > 1 && function.Group != "" && function.Group != "." {
			name = strings.ReplaceAll(function.Group, "/", "-") + "-" + name
		}
		function.Name = name
		for n := 2; taken[function.Name]; n++ {
			function.Name = fmt.Sprintf("%s-%d", name, n)
		}
		taken[function.Name] = true
	}
}

func (f *Function) sameHandler(other *Function) bool {
	return f.Entry == other.Entry && f.Handler == other.Handler
}

// Root returns the folder that is deployed as the function's code, as far as it is known.
func (f *Function) Root(fsys fs.FS) string {
	for _, dir := range slices.Concat([]string{f.Code.Path, f.Code.Home}, f.Roots) {
		if f.Format == "function.json" && dir == f.Code.Path {
			continue
		}
		if dir != "" && folder.Within(dir, f.Entry) && folder.IsDir(fsys, dir) {
			return dir
		}
	}
	return "."
}
