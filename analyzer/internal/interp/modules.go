package interp

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/frontend/syntax"
	"github.com/alps-project/alps/analyzer/internal/ir"
	"github.com/alps-project/alps/analyzer/internal/sdk"
	"github.com/alps-project/alps/analyzer/internal/source"
)

// module is a source file, or the models of one library.
type module struct {
	file    *ir.File
	library *sdk.Library
	// globals is the file's scope, or in Go the package's.
	globals *scope
	// imports is the scope of a Go file, which holds only its imports.
	imports *scope
	// exports is what importing it gives. JavaScript's is the object "module", whose field exports counts.
	exports *object
	// dir is set for a Python package.
	dir string
	// methods wait for all of a Go package's types to be declared.
	methods     []method
	beingListed bool
}

type method struct {
	receiver, name string
	function       value
}

func (mod *module) listing() bool { return mod != nil && mod.beingListed }

// hookLibrary is the import under which the hooks are modelled, wherever a copy of them lies.
const hookLibrary = "alps_hooks"

func (m *machine) importModule(specifier string) value {
	if source.InHookLibrary(specifier) {
		return m.library(hookLibrary)
	}
	m.imports[specifier] = true
	switch m.language {
	case ir.Python:
		return m.importPython(specifier)
	case ir.Go:
		return m.importGo(specifier)
	}
	return m.importScript(specifier)
}

func (m *machine) unresolved(specifier string) value {
	m.report(Finding{
		UnresolvedImport, fmt.Sprintf("%q is not in the analysed folder, so its calls are not counted", specifier),
		"analyse a folder that holds it, or list what it needs in alps.yaml", m.site(),
	})
	return m.space.newForeign(specifier, false)
}

// read returns a source file, or an empty one, and reports what is wrong with it.
func (m *machine) read(name string) *ir.File {
	file, err := m.tree.File(name)
	muted := m.muted
	m.muted = 0
	defer func() { m.muted = muted }()
	const unbundle = "analyse the source from which it was built"
	switch {
	case errors.Is(err, folder.ErrTooLarge):
		m.report(Finding{BudgetExceeded, err.Error(), unbundle, Site{name, 1}})
	case errors.Is(err, syntax.ErrTooHard):
		m.report(Finding{SyntaxError, err.Error(), "check that this is source code", Site{name, 1}})
	case err != nil:
		m.report(Finding{UnresolvedImport, err.Error(), "make the file readable", Site{name, 1}})
	}
	if err != nil {
		return &ir.File{Path: name, Language: m.language}
	}
	m.files[name] = true
	if file.SyntaxErrorLine > 0 {
		m.report(Finding{SyntaxError, "the file does not parse, so permissions may be missing", "fix the syntax", Site{name, file.SyntaxErrorLine}})
	}
	if file.TooDeep {
		m.report(Finding{BudgetExceeded, fmt.Sprintf("code nested more than %d deep was left out", ir.MaxDepth), "flatten it", Site{name, 1}})
	}
	if file.Minified {
		m.budget = min(m.budget, m.steps+maxCursorySteps)
		m.report(Finding{BudgetExceeded, "the file is minified, so calls through the libraries inside it are not recognised", unbundle, Site{name, 1}})
	}
	return file
}

// runTopLevel runs a module's code as it loads. That happens once, whatever path first led here.
func (m *machine) runTopLevel(mod *module, s *scope, body func()) {
	muted, testing, loops := m.muted, m.testing, m.loops
	m.muted, m.testing, m.loops = 0, 0, 0
	m.loading++
	f := m.borrow(mod, s)
	f.name = topLevel
	m.within(f, func() {
		body()
		m.resume(f.exits[ir.Return])
		m.stopped = false
		m.runDeferred()
	})
	m.giveBack(f)
	m.loading--
	m.muted, m.testing, m.loops = muted, testing, loops
}

// topLevel stands for a function's name in a call path.
const topLevel = "(top level)"

// runFile runs each statement of a file, even after one that seems sure to throw: its functions are still wanted.
func (m *machine) runFile(mod *module, s *scope) {
	m.runTopLevel(mod, s, func() {
		for _, n := range mod.file.Body {
			m.eval(n)
			m.stopped = false
		}
	})
}

// newModule registers a module before it runs, so that a cycle of imports ends.
func (m *machine) newModule(key string, file *ir.File) *module {
	mod := &module{file: file, globals: m.newScope(nil), exports: m.newObject()}
	mod.exports.module = mod
	m.modules[key] = mod
	return mod
}

func (m *machine) moduleIntrinsic(kind ir.IntrinsicKind, args []value) value {
	f := m.frame
	switch kind {
	case ir.ExportAll:
		if exports, ok := m.variable("%exports").(*object); ok {
			exports.parents = append(exports.parents, options(args[0])...)
		}
	case ir.ImportAll:
		f.locals.imported = append(f.locals.imported, args[0])
		if isObject(args[0]) && m.language == ir.Python && f.locals == f.module.globals {
			f.module.exports.parents = append(f.module.exports.parents, args[0])
		}
	case ir.ImportFrom:
		return m.importFrom(args[0], string(args[1].(text)))
	case ir.Default:
		return mapOptions(args[0], m.defaultExport)
	case ir.UsePackage:
		name := string(args[1].(text))
		if o, ok := args[0].(*object); ok && o.module != nil {
			name = o.module.file.Package
		} else if isUnknown(args[0]) && f.scope.find(name) != nil {
			break // The name was guessed from the path, and two imports cannot share one.
		}
		m.declare(f.scope, name, args[0])
	}
	return null
}

func (m *machine) defaultExport(exports value) value {
	if o, ok := exports.(*object); ok && o.find("default") != nil {
		return m.member(o, "default")
	}
	return exports
}

func (m *machine) importScript(specifier string) value {
	from := m.userFrame().module.file.Path
	if !m.inModel() {
		from = m.frame.module.file.Path
	}
	name := strings.TrimPrefix(specifier, "node:")
	if _, inModules, ok := strings.Cut(name, "node_modules/"); ok && m.isCloudLibrary(inModules) {
		name = inModules
	}
	if member, _ := m.models.Import(name); member != nil && (member.Library.Name == standardLibrary || !m.isOwnScript(from, name, member.Library)) {
		return m.library(name)
	}
	found := m.tree.Script(from, name, m.target.Roots)
	switch {
	case found != "":
		return m.loadScript(found)
	case source.IsLocalScript(name) && slices.Contains([]string{"", ".js", ".mjs", ".cjs", ".ts"}, scriptExtension(name)):
		return m.unresolved(specifier)
	}
	return m.library(name)
}

// isOwnScript reports whether an import that has a model means a file of the project, as "config" often does.
func (m *machine) isOwnScript(from, name string, model *sdk.Library) bool {
	if model.Vendor != "" {
		return m.tree.IsAliased(from, name)
	}
	found := m.tree.Script(from, name, m.target.Roots)
	return found != "" && !strings.Contains(found, "node_modules/") && !strings.HasSuffix(found, ".d.ts")
}

// scriptExtension tells "./orders.service", which has none, from "./settings.json".
func scriptExtension(name string) string {
	if extension := path.Ext(name); len(extension) <= len(".json") {
		return extension
	}
	return ""
}

func (m *machine) loadScript(name string) value {
	if source.LanguageOf(name) != ir.JavaScript {
		if m.libraries["./"+name] == nil {
			m.libraries["./"+name] = m.parseDocument(m.readData(name))
		}
		return m.libraries["./"+name]
	}
	mod := m.modules[name]
	if mod == nil {
		mod = m.newModule(name, m.read(name))
		exports := mod.exports
		mod.exports = m.newObject()
		m.set(mod.exports, "exports", exports)
		m.set(mod.exports, "parent", unknown)
		for variable, v := range map[string]value{
			"module": mod.exports, "exports": exports, "%exports": exports, "this": exports,
			"__dirname": text(path.Join("/", path.Dir(name))), "__filename": text("/" + name),
		} {
			m.declare(mod.globals, variable, v)
		}
		m.runFile(mod, mod.globals)
	}
	return m.own(mod.exports, "exports")
}

// maxDynamicImports bounds the files that one computed import may load.
const maxDynamicImports = 200

// importComputed loads every module that a computed name may mean.
func (m *machine) importComputed(name value) (result value) {
	for _, specifier := range textsOf(name) {
		if specifier.isLiteral() {
			result = join(result, m.importModule(string(specifier)))
			continue
		}
		candidates := m.matchingModules(specifier)
		if len(candidates) == 0 || len(candidates) > maxDynamicImports {
			return join(result, m.unresolved(string(m.symbols.pattern(specifier))))
		}
		for _, candidate := range candidates {
			result = join(result, m.importModule(candidate))
		}
	}
	return result
}

// matchingModules lists the imports that fit a pattern whose start names a folder of the project.
func (m *machine) matchingModules(pattern text) (specifiers []string) {
	head, tail := pattern.ends()
	from, separator := m.userFrame().module.file.Path, "/"
	if m.language == ir.Python {
		separator = "."
	}
	prefix := head[:strings.LastIndex(head, separator)+1]
	dir := path.Join(path.Dir(from), prefix)
	if m.language == ir.Python {
		dir = m.findPython(from, strings.TrimSuffix(prefix, ".")).Dir
		// A package often loads its own plug-ins, and an import never finds the file that it is in.
		if own := path.Dir(from); dir == "" && strings.HasSuffix("/"+own+"/", "/"+strings.ReplaceAll(prefix, ".", "/")) {
			dir = own
		}
	} else if strings.HasPrefix(prefix, "/") {
		dir = path.Join(".", prefix)
	}
	if prefix == "" || dir == "" {
		return nil
	}
	for _, name := range m.tree.Names(dir) {
		stem := strings.TrimSuffix(name, path.Ext(name))
		isTest := strings.HasSuffix(stem, ".test") || strings.HasSuffix(stem, ".spec") || strings.HasPrefix(stem, "__")
		for _, specifier := range []string{prefix + stem, prefix + name, prefix + name + tail} {
			if !isTest && pattern.mayEqual(text(specifier)) && m.isProjectModule(from, specifier) {
				specifiers = append(specifiers, specifier)
				break
			}
		}
	}
	return specifiers
}

func (m *machine) isProjectModule(from, specifier string) bool {
	if m.language == ir.Python {
		return m.findPython(from, specifier).File != ""
	}
	found := m.tree.Script(from, specifier, m.target.Roots)
	return found != "" && found != from
}
