package discover

import (
	"bytes"
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/azure"
	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/discover/locate"
	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/interp"
	"github.com/alps-project/alps/analyzer/internal/names"
	"github.com/alps-project/alps/pkg/allowlist"
)

// azureApp is the file that Azure's Python v2 model loads.
const azureApp = "function_app.py"

var registrars = []string{
	"functions-framework", "functions_framework", "firebase-functions", "firebase_functions",
	"@azure/functions", "azure.functions", "from azure import", "durable-functions", "durable_functions",
}

// registrarStems rule out most files quickly: each registrar holds one.
var registrarStems = []string{"functions", "azure"}

// mayRegister keeps files that cannot register a function from being run at all.
// An application's main file may only import those that do.
func (f *finder) mayRegister(file string) bool {
	return f.mentions(file, registrarStems) && f.mentions(file, registrars) || path.Base(file) == azureApp || f.isMain(file, registrars)
}

func (f *finder) mentions(file string, words []string) bool {
	text, _ := folder.ReadText(f.FS, file)
	return slices.ContainsFunc(words, func(word string) bool { return bytes.Contains(text, []byte(word)) })
}

// isMain reports whether the file is the one that Google loads, in a project whose manifest has any of the words.
func (f *finder) isMain(file string, words []string) bool {
	project := f.projectOf(file)
	switch {
	case path.Base(file) == "main.py":
		return f.mentions(path.Join(path.Dir(file), "requirements.txt"), words)
	case locate.LanguageOf(file) == locate.Go:
		return path.Dir(file) == project && !f.mentions(file, []string{"package main"}) && f.mentions(path.Join(project, "go.mod"), words)
	case locate.LanguageOf(file) != locate.JavaScript:
		return false
	}
	return f.locator.Main(project) == file && f.mentions(path.Join(project, "package.json"), words)
}

// registered returns the functions that the source registers with a platform.
// A registration shows in each file that imports it. It is taken from the one that loads most, as the platform does.
func (f *finder) registered() []*Function {
	var byFile [][]*Function
	for _, file := range f.locator.OwnSource() {
		if f.mayRegister(file) {
			byFile = append(byFile, f.registeredIn(file))
		}
	}
	imports := func(functions []*Function) (count int) {
		for _, function := range functions {
			if function.File != function.Entry {
				count++
			}
		}
		return count
	}
	slices.SortStableFunc(byFile, func(a, b []*Function) int { return cmp.Or(len(b)-len(a), imports(b)-imports(a)) })
	var found []*Function
	bySite := map[document.Position][]*Function{}
	for _, function := range slices.Concat(byFile...) {
		if !slices.ContainsFunc(bySite[function.Position], function.repeats) {
			found, bySite[function.Position] = append(found, function), append(bySite[function.Position], function)
		}
	}
	slices.SortStableFunc(found, func(a, b *Function) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
	return found
}

// repeats reports whether two functions that one line registers are one, seen from two files.
func (f *Function) repeats(other *Function) bool {
	return f.Format != "" && f.Entry != other.Entry && (f.Entry == f.File || strings.HasSuffix("."+other.Handler, "."+f.Handler))
}

func (f *finder) registeredIn(file string) []*Function {
	handlers, _ := f.project.Handlers(file)
	handlers = slices.DeleteFunc(handlers, func(handler interp.Handler) bool { return handler.Registrar == "" })
	if len(handlers) == 0 && path.Base(file) == azureApp {
		handlers = f.decorated(file)
	}
	if len(handlers) == 0 {
		return f.unparsed(file)
	}
	var functions []*Function
	for _, handler := range handlers {
		// Each decorator of a function may register it anew.
		at := slices.IndexFunc(functions, func(function *Function) bool { return function.Handler == handler.Name })
		if at < 0 {
			functions = append(functions, f.fromSource(file, handler))
		} else {
			f.describe(functions[at], handler)
		}
	}
	return functions
}

// describe gives a function what a registration says of it.
func (f *finder) describe(function *Function, handler interp.Handler) {
	position := document.Position(handler.Site)
	switch handler.Vendor {
	case allowlist.Azure:
		function.Code.Home = azure.AppFolder(f.FS, path.Dir(function.Entry), f.projectOf(function.Entry))
		function.Group, function.Deployed = function.Code.Home, document.Literal(handler.Name)
		// A binding spells an app setting as %NAME%.
		options := optionsOf(handler, func(name string) document.Value { return document.Literal("%" + name + "%") })
		function.Bindings = append(function.Bindings, azure.Registered(handler.Registrar, options, position)...)
	case allowlist.GCP:
		// Firebase deploys a function under its exported name. With the Functions Framework the name is given on deploying.
		if strings.HasPrefix(handler.Registrar, "firebase") {
			function.Name = strings.ReplaceAll(handler.Name, ".", "-")
			function.Deployed = document.Literal(function.Name)
		}
		options := optionsOf(handler, func(name string) document.Value { return document.Unknown.Of(names.SettingID(name)) })
		function.Triggers = append(function.Triggers, googleTrigger(handler.Registrar, options, function.Deployed))
	}
}

// optionsOf nests a registration's options. A list becomes a map with numbers for keys.
func optionsOf(handler interp.Handler, variable func(string) document.Value) *document.Node {
	root := document.NewMap()
	for _, name := range slices.Sorted(maps.Keys(handler.Options)) {
		keys, parent := strings.Split(name, "."), root
		for _, key := range keys[:len(keys)-1] {
			if !parent.Get(key).IsMap() {
				parent.Set(key, document.NewMap())
			}
			parent = parent.Get(key)
		}
		parent.Set(keys[len(keys)-1], document.Scalar(document.FromPattern(allowlist.Pattern(handler.Options[name]), variable)))
	}
	return root
}

var googleKind = regexp.MustCompile(`schedule|tasks?|https?|storage|firestore`)

func googleTrigger(registrar string, options *document.Node, function document.Value) declared.Trigger {
	source := document.First(options.Get("bucket"), options.Get("topic"), options.Get("document"), options.Get("reference")).Value()
	registrar = strings.ToLower(registrar)
	switch kind := googleKind.FindString(registrar); {
	case kind == "schedule":
		return declared.Trigger{Kind: declared.Schedule}
	case strings.HasPrefix(kind, "http"):
		return declared.Trigger{Kind: declared.HTTP}
	case strings.HasPrefix(kind, "task"):
		return declared.Trigger{Kind: declared.Queue, Service: "cloudtasks", Source: function}
	case kind == "" && strings.Contains(registrar, "pubsub"):
		return declared.GoogleTrigger(".pubsub", source)
	default:
		return declared.GoogleTrigger("."+kind, source)
	}
}
