package folder

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"
)

// directory is a folder's listing. Listing, discovery and import resolution all ask about the same folders.
type directory struct {
	entries []fs.DirEntry
	// folded holds the names in lower case, sorted.
	folded []string
}

// ReadDir implements [fs.ReadDirFS].
func (f *Folder) ReadDir(name string) ([]fs.DirEntry, error) {
	if listed, ok := f.directories.Load(name); ok {
		return slices.Clone(listed.(*directory).entries), nil
	}
	entries, err := fs.ReadDir(struct{ fs.FS }{f}, name)
	if err != nil {
		return entries, err
	}
	listed := &directory{entries: slices.Clone(entries), folded: make([]string, len(entries))}
	for i, entry := range entries {
		listed.folded[i] = strings.ToLower(entry.Name())
	}
	slices.Sort(listed.folded)
	f.directories.Store(name, listed)
	return entries, nil
}

// Stat implements [fs.StatFS].
func (f *Folder) Stat(name string) (fs.FileInfo, error) {
	if listed, ok := f.directories.Load(path.Dir(name)); ok && name != "." && fs.ValidPath(name) {
		switch entry, sure := listed.(*directory).find(path.Base(name)); {
		case entry == nil && sure:
			return nil, &fs.PathError{Op: "stat", Path: name, Err: fs.ErrNotExist}
		case entry != nil && entry.Type()&fs.ModeSymlink == 0:
			return entry.Info()
		}
	}
	return fs.Stat(f.fsys, name)
}

// find is not sure of a name that the file system may take for another spelling of an entry.
func (d *directory) find(name string) (entry fs.DirEntry, sure bool) {
	if at, found := slices.BinarySearchFunc(d.entries, name, func(entry fs.DirEntry, name string) int {
		return strings.Compare(entry.Name(), name)
	}); found {
		return d.entries[at], true
	}
	_, alike := slices.BinarySearch(d.folded, strings.ToLower(name))
	return nil, !alike && utf8.RuneCountInString(name) == len(name)
}
