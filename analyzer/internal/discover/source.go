package discover

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/discover/locate"
	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/interp"
	"github.com/alps-project/alps/pkg/allowlist"
)

var (
	// mayExport keeps files that cannot hold a handler from being run at all.
	mayExport    = regexp.MustCompile(`(?i)handler|\b_?(event|evt|req|request|context|ctx|cloud_?event)\b|func main\(`)
	handlerName  = regexp.MustCompile(`^(lambda_?[hH]andler|handler|Handler)$`)
	handlerLike  = regexp.MustCompile(`(?i)handler$`)
	eventParam   = regexp.MustCompile(`(?i)^_*(event|evt|ev|cloud_?event)$`)
	contextParam = regexp.MustCompile(`(?i)^_*(lambda_?)?(context|ctx)$`)
	payloadParam = regexp.MustCompile(`^(data|message|file|change|snapshot)$`)
	requestParam = regexp.MustCompile(`^_*(req|request)$`)
)

// undeclared returns the functions that the source registers, the programs of images,
// and what looks like a handler in the projects that have none of those and no declared function.
func (f *finder) undeclared(known []*Function) []*Function {
	found := slices.DeleteFunc(f.registered(), func(candidate *Function) bool { return slices.ContainsFunc(known, candidate.isDeclaredAs) })
	found = append(found, f.containers(slices.Concat(known, found))...)
	files := f.unclaimed(slices.Concat(known, found))
	found = append(found, f.chaliceApps(known)...)
	if len(known)+len(found) > 0 {
		// Beside real functions lie front ends and libraries, so only a project that uses a platform counts.
		files = slices.DeleteFunc(files, func(file string) bool {
			return !f.isMain(file, googleLibraries) && !f.mentions(file, lambdaSigns)
		})
	}
	alone := len(known)+len(found) == 0
	exported := f.exported(files)
	if alone && !slices.ContainsFunc(exported, func(function *Function) bool { return !function.isServer() }) {
		return append(exported, slices.DeleteFunc(f.servers(), func(server *Function) bool { return slices.ContainsFunc(exported, server.sameHandler) })...)
	}
	return append(found, exported...)
}

var (
	googleLibraries = []string{"functions-framework", "google-cloud", "googleapis", "google-api", "google-auth", "cloud.google.com/"}
	lambdaSigns     = []string{"def lambda_handler(", "def handler(event", "exports.handler", "export const handler", "aws-lambda-go/lambda"}
)

func (f *Function) isServer() bool {
	return f.Vendor == "" && (f.Handler == "" && f.Format != "" || f.Handler == "main" && locate.LanguageOf(f.Entry) == locate.Go)
}

// isDeclaredAs reports whether a registration is the entry point of a declared function.
func (f *Function) isDeclaredAs(other *Function) bool {
	return f.sameHandler(other) ||
		other.Vendor == allowlist.GCP && other.Handler == f.Handler && folder.Within(path.Dir(other.Entry), f.Entry)
}

// unclaimed returns the source files that are in no project or deployment of the functions.
func (f *finder) unclaimed(functions []*Function) []string {
	claimed := map[string]bool{}
	for _, function := range functions {
		// Code that was not found, or is inline, says nothing of the source around its declaration.
		if function.Problem != nil || function.InlineAs != "" {
			continue
		}
		if project := f.projectOf(function.Entry); f.hasManifest(project) {
			claimed[project] = true
		} else {
			claimed[path.Dir(function.Entry)] = true
		}
		if function.Format != "source" {
			claimed[function.Code.Home] = true
		}
	}
	return slices.DeleteFunc(f.locator.OwnSource(), func(file string) bool {
		return slices.ContainsFunc(folder.Ancestors(path.Dir(file)), func(dir string) bool { return claimed[dir] })
	})
}

var manifests = []string{"package.json", "requirements.txt", "pyproject.toml", "go.mod", "host.json"}

// projectOf returns the nearest folder above a file that has a manifest, or else ".".
func (f *finder) projectOf(file string) string {
	for _, dir := range folder.Ancestors(path.Dir(file)) {
		if f.hasManifest(dir) {
			return dir
		}
	}
	return "."
}

func (f *finder) hasManifest(dir string) bool {
	if f.projects == nil {
		f.projects = map[string]bool{}
		for _, file := range f.Files {
			if slices.Contains(manifests, path.Base(file)) {
				f.projects[path.Dir(file)] = true
			}
		}
	}
	return f.projects[dir]
}

var chaliceApp = regexp.MustCompile(`(?m)^(\w+) *= *(chalice\.)?Chalice\(`)

// chaliceApps returns the applications of Chalice, which writes their templates only as it deploys them.
func (f *finder) chaliceApps(known []*Function) []*Function {
	var found []*Function
	for _, file := range f.locator.OwnSource() {
		if path.Base(file) != "app.py" {
			continue
		}
		text, _ := folder.ReadText(f.FS, file)
		if match := chaliceApp.FindSubmatch(text); match != nil {
			function := f.fromSource(file, interp.Handler{Name: string(match[1]), Vendor: allowlist.AWS})
			function.Name, function.Tentative = cmp.Or(locate.NameOf(file), function.Name), false
			if !slices.ContainsFunc(known, function.sameHandler) {
				found = append(found, function)
			}
		}
	}
	return found
}

// exported returns what looks like a handler in those files.
func (f *finder) exported(files []string) []*Function {
	var functions []*Function
	for _, file := range files {
		if text, err := folder.ReadText(f.FS, file); err != nil || !mayExport.Match(text) && !f.isMain(file, googleLibraries) {
			continue
		}
		handlers, _ := f.project.Handlers(file)
		handlers = slices.DeleteFunc(handlers, func(handler interp.Handler) bool { return !f.looksLikeHandler(file, handler) })
		for _, handler := range handlers {
			functions = append(functions, f.fromSource(file, handler))
		}
		if len(handlers) == 0 && f.mentions(file, lambdaSigns) {
			functions = append(functions, f.unparsed(file)...)
		}
	}
	return functions
}

// unparsed returns the whole file as a function if a syntax error may hide its handlers, so that the error is reported.
func (f *finder) unparsed(file string) []*Function {
	// Asking for a name that no source can have runs only the top level.
	report, err := f.project.Analyze(interp.Target{Entry: file, Handler: " "})
	if err != nil || !slices.ContainsFunc(report.Findings, func(finding interp.Finding) bool {
		return finding.Code == interp.SyntaxError && finding.File == file
	}) {
		return nil
	}
	return []*Function{f.fromSource(file, interp.Handler{})}
}

func (f *finder) looksLikeHandler(file string, handler interp.Handler) bool {
	params := append(slices.Clone(handler.Params), "", "")
	switch {
	case handler.Registrar != "", handlerName.MatchString(handler.Name):
		return true
	case strings.HasPrefix(handler.Name, "_"):
		return false
	case f.takesGoogleEvent(file, params[0]):
		return true
	case requestParam.MatchString(params[0]):
		// Elsewhere than in the file that Google loads, this is a route of a server.
		return path.Base(file) == "main.py" || f.locator.Main(f.projectOf(file)) == file
	// Python's runtimes always pass two arguments.
	case locate.LanguageOf(file) == locate.Python && len(handler.Params) > 0:
		return len(handler.Params) == 2 && contextParam.MatchString(params[1]) || eventParam.MatchString(params[0]) && strings.HasPrefix(params[1], "_")
	case locate.LanguageOf(file) == locate.Go:
		// Google's first generation calls an exported function of the module's root package.
		return f.isMain(file, []string{"module"}) && len(handler.Params) == 2 && (params[0] == "w" || contextParam.MatchString(params[0]))
	}
	return eventParam.MatchString(params[0]) || contextParam.MatchString(params[1]) || handlerLike.MatchString(handler.Name) && len(handler.Params) == 0
}

// takesGoogleEvent reports whether a first parameter is named for an event, in the file that Google loads.
func (f *finder) takesGoogleEvent(file, param string) bool {
	// JavaScript exports by choice, but a Python file's helpers are public too.
	named := strings.HasSuffix(strings.ToLower(param), "event") || locate.LanguageOf(file) == locate.JavaScript && payloadParam.MatchString(param)
	return named && f.isMain(file, googleLibraries)
}

func (f *finder) fromSource(file string, handler interp.Handler) *Function {
	function := &Function{
		Function: declared.Function{
			Name: handler.Name, Group: strings.TrimSuffix(file, path.Ext(file)), Vendor: handler.Vendor, Deployed: document.Unknown,
		},
		Source:    locate.Source{Entry: file, Handler: handler.Name},
		Tentative: handler.Registrar == "" && !handlerName.MatchString(handler.Name),
	}
	if name := nameFor(file, handler.Name); name != handler.Name {
		function.Name, function.Group = name, path.Dir(file)
	}
	if handler.Registrar != "" {
		function.Format, function.Position = "source", document.Position(handler.Site)
		f.describe(function, handler)
	}
	return function
}

// nameFor names a function by its handler or, where that says nothing, by its file.
func nameFor(file, handler string) string {
	if handlerName.MatchString(handler) || handler == "main" || handler == "default" || handler == "" {
		return cmp.Or(locate.NameOf(file), handler, "server")
	}
	return handler
}
