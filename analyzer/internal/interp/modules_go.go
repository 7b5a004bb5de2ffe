package interp

import (
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

func (m *machine) importGo(importPath string) value {
	first, _, _ := strings.Cut(importPath, "/")
	if member, _ := m.models.Import(importPath); member != nil && (strings.Contains(first, ".") || member.Library.Name == standardLibrary) {
		return m.library(importPath)
	}
	dir, missing := m.tree.GoPackage(m.frame.module.file.Path, importPath)
	switch {
	case missing:
		return m.unresolved(importPath)
	case dir == "":
		return m.library(importPath)
	}
	return m.loadGo(dir, "")
}

// goFiles returns the files of the package in a folder. With an entry, they are
// those of its program, for a folder may hold several, and the entry comes last.
func (m *machine) goFiles(dir, entry string) (files []*ir.File) {
	var own *ir.File
	if entry != "" {
		own = m.read(entry)
	}
	for _, name := range m.tree.GoFiles(dir) {
		file, err := m.tree.File(name)
		switch {
		case name == entry:
		case err == nil && (file.Ignored || own != nil && (own.Main && file.Main || file.Package != own.Package)):
		default:
			files = append(files, m.read(name))
		}
	}
	if own != nil {
		files = append(files, own)
	}
	return files
}

// loadGo declares all of a package, then sets its variables, then runs its init functions.
func (m *machine) loadGo(dir, entry string) *object {
	if mod := m.modules[dir]; mod != nil {
		return mod.exports
	}
	files := m.goFiles(dir, entry)
	pkg := m.newModule(dir, &ir.File{Path: dir, Language: ir.Go})
	pkg.exports.table = pkg.globals.table
	names := ir.NewTracker().Names
	initializers := m.newList()
	m.declare(pkg.globals, "%init", initializers)
	var methods []method
	for _, file := range files {
		pkg.file.Package = file.Package
		// The files of a package share their variables, so each needs to know what all of them change.
		shared := *file
		shared.Names = mergeNames(names, file.Names)
		mod := &module{file: &shared, globals: pkg.globals, imports: m.newScope(pkg.globals), exports: pkg.exports}
		declared := m.now()
		m.runFile(mod, mod.imports)
		if file.Path != entry {
			m.merge(declared) // Files for different builds declare the same names.
		}
		methods = append(methods, mod.methods...)
	}
	m.runTopLevel(pkg, pkg.globals, func() {
		for _, method := range methods {
			m.addMethod(pkg, method)
		}
		for _, c := range pkg.globals.cells {
			c.value = m.force(c.value)
		}
		for _, initializer := range slices.Concat(initializers.items, options(initializers.extra)) {
			m.call(initializer, arguments{})
		}
	})
	return pkg.exports
}

func mergeNames(all, more ir.Names) ir.Names {
	for name := range more.Shared {
		all.Shared[name] = true
	}
	for name := range more.Mutated {
		all.Mutated[name] = true
	}
	return all
}

func (m *machine) addMethod(pkg *module, added method) {
	for _, option := range options(m.own(pkg.exports, added.receiver)) {
		t, ok := option.(*object)
		if !ok || t.class == nil {
			continue
		}
		if t.class.def.Underlying != nil {
			m.valueMethods[added.name] = append(m.valueMethods[added.name], valueMethod{t, added.function})
		} else if len(t.names) == 0 {
			m.structs = append(m.structs, t)
		}
		if c := t.find(added.name); c != nil {
			c.value = join(c.value, added.function)
		} else {
			t.add(added.name, added.function, m.clock)
		}
	}
}

// goEntry splits an entry, which is a file or a package's folder.
func goEntry(entry string) (dir, file string) {
	if strings.HasSuffix(entry, ".go") {
		return path.Dir(entry), entry
	}
	return entry, ""
}
