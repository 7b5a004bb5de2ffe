package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/alps-project/alps/internal/installed"
)

// The limits of a listing.
const (
	MaxFiles = 200_000
	MaxDepth = 64
)

// Listing is the project's own files: those that are neither installed nor cached.
type Listing struct {
	// Files is sorted.
	Files []string
	// Skipped holds the folders and links that could not be read.
	Skipped []Skipped
}

// Skipped is a path that a listing left out.
type Skipped struct {
	Path  string
	Cause error
}

// IsHookLibrary knows the folders that alps instrument adds. They are left out, so that a function needs the same with them as without.
func IsHookLibrary(name string) bool { return name == "alps_hooks" || name == "alpshooks" }

// List walks the folder. It takes links to files but not links to folders,
// whose targets it meets anyway, so no loop can hold it.
func List(ctx context.Context, fsys fs.FS) (Listing, error) {
	var listing Listing
	skip := func(name string, cause error) {
		if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
			cause = pathErr.Err
		}
		listing.Skipped = append(listing.Skipped, Skipped{name, cause})
	}
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && name == ".":
			return err
		case err != nil:
			skip(name, err)
		case name == ".":
		case isInstalled(fsys, name, entry):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.IsDir() && strings.Count(name, "/") >= MaxDepth:
			skip(name, fmt.Errorf("nested more than %d deep", MaxDepth))
			return fs.SkipDir
		case entry.Type().IsRegular():
			listing.Files = append(listing.Files, name)
		case entry.Type()&fs.ModeSymlink != 0:
			if info, err := fs.Stat(fsys, name); err != nil {
				skip(name, err)
			} else if info.Mode().IsRegular() {
				listing.Files = append(listing.Files, name)
			}
		}
		if len(listing.Files) > MaxFiles {
			return fmt.Errorf("more than %d files: give the folder of one application", MaxFiles)
		}
		return ctx.Err()
	})
	slices.Sort(listing.Files)
	return listing, err
}

func isInstalled(fsys fs.FS, name string, entry fs.DirEntry) bool {
	if entry.Type().IsRegular() {
		return false
	}
	base := path.Base(name)
	hidden := strings.HasPrefix(base, ".") && entry.IsDir()
	if hidden || installed.IsFolder(base) || IsHookLibrary(base) {
		return true
	}
	if entry.IsDir() {
		_, _ = fs.ReadDir(fsys, name) // The walk needs it next, and it answers the questions below.
	}
	// The copy that alps instrument writes would show each function twice.
	return entry.IsDir() && IsFile(fsys, name+"/.alps-instrumented.json") ||
		base == "vendor" && IsFile(fsys, name+"/modules.txt") ||
		strings.Contains(base, "env") && IsFile(fsys, name+"/pyvenv.cfg")
}
