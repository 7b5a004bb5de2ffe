package locate

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/analyzer/internal/discover/declared"
	"github.com/alps-project/alps/analyzer/internal/discover/document"
	"github.com/alps-project/alps/analyzer/internal/folder"
)

// reading is one way to take a handler apart: "src/app.handler" is the module src/app and the name handler.
type reading struct{ module, name string }

// readings tries every dot, because both a file's name and an exported name can hold one.
func readings(handler string, language Language) []reading {
	dir, base := path.Split(strings.TrimPrefix(folder.Join(".", handler), "/"))
	var found []reading
	for at := strings.LastIndex(base, "."); at > 0; at = strings.LastIndex(base[:at], ".") {
		module := dir + base[:at]
		if language == Python {
			found = append(found, reading{dir + strings.ReplaceAll(base[:at], ".", "/"), base[at+1:]})
		}
		found = append(found, reading{module, base[at+1:]})
	}
	return found
}

// module finds a JavaScript or Python handler.
func (l *Locator) module(function *declared.Function, language Language) (Source, bool) {
	code := function.Code
	root := strings.TrimSuffix(cmp.Or(code.Path, code.Home), ".zip")
	if LanguageOf(root) == language && folder.IsFile(l.fsys, root) {
		root = path.Dir(root)
	}
	choices := readings(code.Handler, language)
	if len(choices) == 0 {
		return Source{}, false
	}
	if entry := l.namedSource(code, choices[0].module, language); entry != "" {
		return Source{Entry: entry, Handler: choices[0].name, Roots: []string{path.Dir(entry)}}, true
	}
	searches := []func(module string) string{
		func(module string) string { return l.sourceOf(path.Join(root, module), language) },
		func(module string) string { return l.webpackEntry(code.Home, module, language) },
		func(module string) string { return l.file(path.Join(root, "src", module), language) },
		func(module string) string { return l.lookalike(function, module, language) },
	}
	for _, search := range searches {
		for _, choice := range choices {
			if entry := search(choice.module); entry != "" {
				return Source{Entry: entry, Handler: choice.name, Roots: []string{rootOf(entry, choice.module)}}, true
			}
		}
	}
	return Source{}, false
}

// rootOf returns the folder from which the module's path leads to the entry.
func rootOf(entry, module string) string {
	for _, dir := range folder.Ancestors(path.Dir(entry)) {
		if name := path.Join(dir, module); strings.HasPrefix(entry, name+".") || path.Dir(entry) == name {
			return dir
		}
	}
	return path.Dir(entry)
}

// namedSource picks among the files that a bundler or packager is told to take.
func (l *Locator) namedSource(code declared.Code, module string, language Language) string {
	var sources []string
	for _, source := range code.Sources {
		if file := l.file(source, language); file != "" {
			sources = append(sources, file)
		}
	}
	return best(sources, func(file string) int { return 1 + resemblance(file, []string{module, path.Base(module)}) })
}

// file returns the source file of a module that is named with or without its extension, or "".
func (l *Locator) file(module string, language Language) string {
	if LanguageOf(module) == language && folder.IsFile(l.fsys, module) {
		return module
	}
	index := map[Language]string{JavaScript: "index", Python: "__init__"}[language]
	for _, name := range []string{module, path.Join(module, index)} {
		for _, extension := range extensions[language] {
			if folder.IsFile(l.fsys, name+extension) {
				return name + extension
			}
		}
	}
	return ""
}

// sourceOf is file, but prefers the source from which a build makes the module.
func (l *Locator) sourceOf(module string, language Language) string {
	if language == JavaScript {
		if source := l.compiledFrom(module + ".js"); source != "" {
			return source
		}
	}
	built := l.file(module, language)
	parts := strings.Split(module, "/")
	for i, part := range parts[:len(parts)-1] {
		// Babel and tsc often write to lib, which is as often source.
		if !outputFolder.MatchString(part) && (part != "lib" || built != "") {
			continue
		}
		for _, instead := range []string{"src", ""} {
			if source := l.file(path.Join(path.Join(parts[:i]...), instead, path.Join(parts[i+1:]...)), language); source != "" {
				return source
			}
		}
	}
	return built
}

// compiledFrom returns the TypeScript source of a JavaScript file, or "".
func (l *Locator) compiledFrom(file string) string {
	if strings.Contains(path.Ext(file), "ts") {
		return ""
	}
	module := strings.TrimSuffix(file, path.Ext(file))
	modules := []string{module}
	for _, dir := range folder.Ancestors(path.Dir(file)) {
		options := l.compilerOptions(dir)
		if rest, ok := strings.CutPrefix(module, folder.Join(dir, options.Get("outDir").Text())+"/"); ok && options.Get("outDir") != nil {
			modules = append(modules, path.Join(folder.Join(dir, options.Get("rootDir").Text()), rest), path.Join(dir, "src", rest))
		}
	}
	for _, module := range modules {
		if source := l.file(module, JavaScript); strings.Contains(path.Ext(source), "ts") && stem(source) == stem(file) {
			return source
		}
	}
	return ""
}

func (l *Locator) compilerOptions(dir string) *document.Node {
	return l.settingsIn(path.Join(dir, "tsconfig.json")).Get("compilerOptions")
}

// settingsIn reads a JSON file or a script once. It returns nil if there is none to read.
func (l *Locator) settingsIn(file string) *document.Node {
	if _, ok := l.settings[file]; !ok {
		if LanguageOf(file) == JavaScript {
			l.settings[file], _ = l.exports(file)
		} else {
			l.settings[file], _ = document.Read(l.fsys, file)
		}
	}
	return l.settings[file]
}

// webpackEntry returns the source that webpack is told to build the module from. Of several files the last one is exported.
func (l *Locator) webpackEntry(home, module string, language Language) string {
	config := l.file(path.Join(home, "webpack.config"), JavaScript)
	if config == "" || language != JavaScript {
		return ""
	}
	entries := l.settingsIn(config).Get("entry")
	for _, file := range slices.Backward(document.First(entries.Get(module), entries.Get(path.Base(module))).Items()) {
		// The interpreter starts an absolute path at the folder.
		return l.file(strings.TrimPrefix(folder.Join(home, file.Text()), "/"), language)
	}
	return ""
}

// lookalike searches by name for a module that is deployed from an archive, a bucket or a
// bundle. A plain path that leads nowhere is a mistake, and must not find some other function's file.
func (l *Locator) lookalike(function *declared.Function, module string, language Language) string {
	code := function.Code
	packaged := code.Path == "" || code.Image || code.Artifact != "" || path.Ext(code.Path) == ".zip" || isOutput(path.Join(code.Path, module))
	if !packaged || code.Path != "" && !fs.ValidPath(code.Path) && path.Ext(code.Path) != ".zip" {
		return ""
	}
	names := packageNames(function, path.Dir(module))
	candidates := l.named(path.Base(module), language)
	least := 1
	if len(candidates) == 0 || len(candidates) > 1 && plainName.MatchString(path.Base(module)) {
		// The file's name says nothing, so the rest of its path must.
		least = 0
		for _, name := range names {
			candidates = append(candidates, l.named(name, language)...)
		}
	}
	return best(slices.Compact(slices.Sorted(slices.Values(candidates))), func(file string) int {
		// A service packages its own folder, so a like-named file elsewhere is another service's.
		if function.Format == "serverless" && fs.ValidPath(module) && code.Artifact == "" && !folder.Within(code.Home, file) {
			return 0
		}
		score := least + resemblance(file, names)
		for _, tieBreak := range []bool{folder.Within(code.Home, file), stem(file) == path.Base(module)} {
			if score *= 2; score > 0 && tieBreak {
				score++
			}
		}
		return score
	})
}

// named returns the source files of the modules of that name, leaving out build output.
func (l *Locator) named(name string, language Language) []string {
	files := slices.Clone(l.byStem[name])
	for _, index := range l.byStem["index"] {
		if path.Base(path.Dir(index)) == name {
			files = append(files, index)
		}
	}
	return slices.DeleteFunc(files, func(file string) bool {
		return LanguageOf(file) != language || isOutput(path.Dir(file)) || inTestFolder(file) ||
			language == JavaScript && l.compiledFrom(file) != ""
	})
}

// packageNames returns the names by which a function's package may be known, the most telling first.
func packageNames(function *declared.Function, paths ...string) []string {
	var names []string
	for _, name := range append(paths, function.Code.Artifact, function.Code.Path) {
		if name != function.Code.Home && name != "" {
			name = strings.TrimSuffix(name, ".zip")
			for _, dir := range folder.Ancestors(strings.TrimLeft(name, "./")) {
				if base := path.Base(dir); !plainName.MatchString(base) && !outputFolder.MatchString(base) {
					names = append(names, base)
					break
				}
			}
		}
	}
	deployed, _ := function.Deployed.Text()
	return append(names, function.Name, deployed)
}
