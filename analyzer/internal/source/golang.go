package source

import (
	"bytes"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"
)

// GoFiles returns the files of a folder that a build may include. Callers share the list.
func (t *Tree) GoFiles(dir string) []string {
	return t.goFiles.get(dir, func() (files []string) {
		for _, name := range t.Names(dir) {
			if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") && !strings.HasPrefix(name, "_") && !strings.HasPrefix(name, ".") {
				files = append(files, path.Join(dir, name))
			}
		}
		return files
	})
}

func (t *Tree) goModule(dir string) string {
	return t.goModules.get(dir, func() string {
		if !t.IsFile(path.Join(dir, "go.mod")) {
			return ""
		}
		text, _ := t.Text(path.Join(dir, "go.mod"))
		return modfile.ModulePath(text)
	})
}

// GoPackage returns the folder of an imported package, or "" for a dependency.
// Missing says that the package belongs to the importing file's module and is not there.
func (t *Tree) GoPackage(from, importPath string) (dir string, missing bool) {
	found := t.goPackages.get(path.Dir(from)+"\x00"+importPath, func() (found goPackage) {
		found.dir, found.missing = t.findGoPackage(from, importPath)
		return found
	})
	return found.dir, found.missing
}

type goPackage struct {
	dir     string
	missing bool
}

func (t *Tree) findGoPackage(from, importPath string) (dir string, missing bool) {
	if strings.HasPrefix(importPath, ".") {
		dir = path.Join(path.Dir(from), importPath)
		return t.withGoFiles(dir), t.withGoFiles(dir) == ""
	}
	for root := range Upward(path.Dir(from)) {
		if dir, belongs := t.inGoModule(root, importPath); dir != "" {
			return dir, false
		} else if belongs {
			missing = true
		}
	}
	// Workspaces and replace directives point at other modules of the project.
	var candidates []string
	for _, root := range t.holders()["go.mod"] {
		if dir, _ := t.inGoModule(root, importPath); dir != "" {
			candidates = append(candidates, dir)
		}
	}
	if dir = nearest(from, candidates); dir != "" || missing {
		return dir, dir == ""
	}
	return t.bySuffix(from, importPath), false
}

func (t *Tree) inGoModule(root, importPath string) (dir string, belongs bool) {
	module := t.goModule(root)
	rest, belongs := strings.CutPrefix(importPath+"/", module+"/")
	if module == "" || !belongs {
		return "", false
	}
	return t.withGoFiles(path.Join(root, rest)), true
}

// bySuffix serves a project whose go.mod lies above the analysed folder, that has none, or that was
// forked under another name. A folder counts only if it has all that the importing package uses of the package.
func (t *Tree) bySuffix(from, importPath string) string {
	for _, rest, more := strings.Cut(importPath, "/"); more; _, rest, more = strings.Cut(rest, "/") {
		first, _, _ := strings.Cut(rest, "/")
		for root := range Upward(path.Dir(from)) {
			if !t.listing(root)[first] {
				continue
			}
			if dir := t.withGoFiles(path.Join(root, rest)); dir != "" && dir != path.Dir(from) && t.declaresAllUsed(dir, path.Base(dir), from, importPath) {
				return dir
			}
		}
	}
	// The package at the top of a repository has no folder of its own to end the path.
	name := strings.ReplaceAll(path.Base(importPath), "-", "_")
	for root := range Upward(path.Dir(from)) {
		if strings.Contains(importPath, "/") && root != path.Dir(from) &&
			bytes.Contains(t.goText(root), []byte("package "+name+"\n")) && t.declaresAllUsed(root, name, from, importPath) {
			return root
		}
	}
	return ""
}

func (t *Tree) declaresAllUsed(dir, name, from, importPath string) bool {
	quoted := []byte(strconv.Quote(importPath))
	importer, declarations := t.goText(path.Dir(from)), t.goText(dir)
	// A library's package of the same name is often wrapped by the project's own.
	if bytes.Contains(declarations, quoted) {
		return false
	}
	before, code, _ := bytes.Cut(importer, quoted)
	if words := bytes.Fields(before[bytes.LastIndexAny(before, "\n(;")+1:]); len(words) > 0 && string(words[len(words)-1]) != "import" {
		name = string(words[len(words)-1])
	}
	used := 0
	for _, rest := range bytes.Split(code, []byte(name+"."))[1:] {
		if member := exportedName.Find(rest[:min(len(rest), 80)]); member != nil {
			if used++; !bytes.Contains(declarations, member) {
				return false
			}
		}
	}
	return used > 0
}

var exportedName = regexp.MustCompile(`^[A-Z]\w*`)

func (t *Tree) goText(dir string) []byte {
	return t.goTexts.get(dir, func() (all []byte) {
		for _, file := range t.GoFiles(dir) {
			text, _ := t.Text(file)
			all = append(all, text...)
		}
		return all
	})
}

func (t *Tree) withGoFiles(dir string) string {
	if len(t.GoFiles(dir)) == 0 {
		return ""
	}
	return dir
}
