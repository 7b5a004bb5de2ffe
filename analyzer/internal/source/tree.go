// Package source finds, reads and lowers the files of a project, each at most once.
// It resolves imports as each language's runtime or usual bundler would, from the project's own files alone.
package source

import (
	"errors"
	"io/fs"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/alps-project/alps/analyzer/internal/folder"
	"github.com/alps-project/alps/analyzer/internal/frontend/golang"
	"github.com/alps-project/alps/analyzer/internal/frontend/javascript"
	"github.com/alps-project/alps/analyzer/internal/frontend/python"
	"github.com/alps-project/alps/analyzer/internal/ir"
)

// ErrUnsupportedLanguage says that no front end reads a file.
var ErrUnsupportedLanguage = errors.New("not JavaScript, TypeScript, Python or Go source")

// maxFolders bounds a search of the whole project.
const maxFolders = 20_000

// Tree is a project's files. It is safe for concurrent use.
type Tree struct {
	fsys        fs.FS
	files       cache[lowered]
	listings    cache[map[string]bool]
	manifests   cache[*manifest]
	configs     cache[*compilerOptions]
	goFiles     cache[[]string]
	goModules   cache[string]
	goPackages  cache[goPackage]
	installed   cache[string]
	goTexts     cache[[]byte]
	scripts     cache[string]
	pythonRoots cache[string]
	// folders lists every folder that is not hidden or installed, shallowest first.
	folders func() []string
	// holders lists those folders by the names in them, without ".py".
	holders func() map[string][]string
}

type lowered struct {
	file *ir.File
	err  error
}

// cache computes each key's value once, without holding up other keys.
type cache[V any] struct{ entries sync.Map }

func (c *cache[V]) get(key string, compute func() V) V {
	entry, ok := c.entries.Load(key)
	if !ok {
		entry, _ = c.entries.LoadOrStore(key, sync.OnceValue(compute))
	}
	return entry.(func() V)()
}

func importKey(from, specifier string, roots []string) string {
	return from + "\x00" + specifier + "\x00" + strings.Join(roots, "\x00")
}

// NewTree returns a tree that reads nothing but fsys.
func NewTree(fsys fs.FS) *Tree {
	t := &Tree{fsys: fsys}
	t.folders, t.holders = sync.OnceValue(t.walk), sync.OnceValue(t.indexNames)
	return t
}

// LanguageOf returns the language of a file by its name, or "".
func LanguageOf(name string) ir.Language {
	switch extension := path.Ext(name); {
	case extension == ".py":
		return ir.Python
	case extension == ".go":
		return ir.Go
	case slices.Contains(scriptExtensions, extension):
		return ir.JavaScript
	}
	return ""
}

// Text returns a file's decoded text.
func (t *Tree) Text(name string) ([]byte, error) { return folder.ReadText(t.fsys, name) }

// File returns a source file's intermediate form.
func (t *Tree) File(name string) (*ir.File, error) {
	result := t.files.get(name, func() lowered {
		file, err := t.lower(name)
		return lowered{file, err}
	})
	return result.file, result.err
}

// ForgetProgram frees the files of a Go main package, which nothing can import. They are read again if they are asked for.
func (t *Tree) ForgetProgram(dir string) {
	for _, name := range t.GoFiles(dir) {
		if entry, ok := t.files.entries.Load(name); ok {
			if file := entry.(func() lowered)().file; file != nil && file.Package == "main" {
				t.files.entries.Delete(name)
			}
		}
	}
}

func (t *Tree) lower(name string) (*ir.File, error) {
	text, err := t.Text(name)
	if err != nil {
		return nil, err
	}
	switch LanguageOf(name) {
	case ir.JavaScript:
		return javascript.Lower(name, text)
	case ir.Python:
		return python.Lower(name, text)
	case ir.Go:
		return golang.Lower(name, text)
	}
	return nil, ErrUnsupportedLanguage
}

// InHookLibrary reports whether an import leads into a copy of the hook library.
func InHookLibrary(specifier string) bool {
	for step := range strings.FieldsFuncSeq(specifier, func(r rune) bool { return r == '/' || r == '.' }) {
		if folder.IsHookLibrary(step) {
			return true
		}
	}
	return false
}

// listing maps the names in a folder to whether each is a folder.
func (t *Tree) listing(dir string) map[string]bool {
	return t.listings.get(dir, func() map[string]bool {
		if !fs.ValidPath(dir) || dir != "." && !t.IsDir(dir) {
			return nil
		}
		entries, _ := fs.ReadDir(t.fsys, dir)
		names := make(map[string]bool, len(entries))
		for _, entry := range entries {
			if folder.IsHookLibrary(entry.Name()) {
				continue
			} else if entry.Type()&fs.ModeSymlink == 0 {
				names[entry.Name()] = entry.IsDir()
			} else if info, err := fs.Stat(t.fsys, path.Join(dir, entry.Name())); err == nil {
				names[entry.Name()] = info.IsDir()
			}
		}
		return names
	})
}

// IsFile reports whether name is a file.
func (t *Tree) IsFile(name string) bool {
	isDir, found := t.listing(path.Dir(name))[path.Base(name)]
	return found && !isDir
}

// IsDir reports whether name is a folder.
func (t *Tree) IsDir(name string) bool {
	return name == "." || t.listing(path.Dir(name))[path.Base(name)]
}

// Names returns what a folder holds, sorted.
func (t *Tree) Names(dir string) []string { return slices.Sorted(maps.Keys(t.listing(dir))) }

var installedFolders = []string{"node_modules", "site-packages", "vendor", "venv", "__pycache__", "cdk.out"}

// walk does not follow links, which may form a loop.
func (t *Tree) walk() []string {
	folders := []string{"."}
	for i := 0; i < len(folders) && len(folders) < maxFolders; i++ {
		entries, _ := fs.ReadDir(t.fsys, folders[i])
		for _, entry := range entries {
			if name := entry.Name(); entry.IsDir() && !strings.HasPrefix(name, ".") && !slices.Contains(installedFolders, name) {
				folders = append(folders, path.Join(folders[i], name))
			}
		}
	}
	return folders
}

func (t *Tree) indexNames() map[string][]string {
	holders := map[string][]string{}
	for _, dir := range t.folders() {
		for name := range t.listing(dir) {
			name = strings.TrimSuffix(name, ".py")
			holders[name] = append(holders[name], dir)
		}
	}
	return holders
}

// Upward yields dir and each folder above it, ending with ".".
func Upward(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(dir) && dir != path.Dir(dir) {
			dir = path.Dir(dir)
		}
	}
}

// nearest returns the candidate that shares the most folders with from, or "".
func nearest(from string, candidates []string) string {
	for dir := range Upward(path.Dir(from)) {
		for _, candidate := range candidates {
			if folder.Within(dir, candidate) {
				return candidate
			}
		}
	}
	return ""
}
