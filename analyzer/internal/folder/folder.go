// Package folder reads the user's folder, and nothing outside it.
package folder

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/alps-project/alps/internal/textfile"
)

// MaxFileSize is the most that [ReadText] takes.
const MaxFileSize = 8 << 20

// ErrTooLarge is wrapped by the error for a file of more than [MaxFileSize] bytes.
var ErrTooLarge = fmt.Errorf("larger than the limit of %d MiB", MaxFileSize>>20)

var errSpecial = errors.New("not a regular file")

// Folder is a file system that follows a symbolic link only while it stays inside.
type Folder struct {
	root *os.Root
	fsys fs.FS
	// texts holds the first files that were read, up to maxKept bytes in all: discovery, analysis and digests each read them.
	texts sync.Map
	kept  atomic.Int64
	// directories holds each folder that was listed.
	directories sync.Map
}

const maxKept = 64 << 20

// Open opens dir. The caller closes it.
func Open(dir string) (*Folder, error) {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("folder %s: %w", dir, fs.ErrNotExist)
	case err == nil && !info.IsDir():
		return nil, fmt.Errorf("%s is not a folder: give the folder that holds it, and the file as --entry", dir)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	return &Folder{root: root, fsys: root.FS()}, nil
}

// Close releases the folder.
func (f *Folder) Close() error { return f.root.Close() }

// Open implements [fs.FS]. It refuses pipes and devices, which could block for ever.
func (f *Folder) Open(name string) (fs.File, error) {
	info, err := f.Stat(name)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() && !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "open", Path: name, Err: errSpecial}
	}
	// The flag keeps a pipe that has taken the file's place from blocking, and spares the runtime setting it.
	file, err := f.root.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	return file, nil
}

// ReadText returns a file's decoded text, which other callers share and none may change.
func ReadText(fsys fs.FS, name string) ([]byte, error) {
	f, ok := fsys.(*Folder)
	if !ok {
		return readText(fsys, name)
	}
	if text, ok := f.texts.Load(name); ok {
		return text.([]byte), nil
	}
	text, err := readText(f, name)
	if err == nil && f.kept.Add(int64(len(text))) <= maxKept {
		f.texts.Store(name, text)
	}
	return text, err
}

func readText(fsys fs.FS, name string) ([]byte, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var content bytes.Buffer
	if info, err := file.Stat(); err == nil {
		content.Grow(int(min(info.Size(), MaxFileSize)) + bytes.MinRead)
	}
	if _, err := content.ReadFrom(io.LimitReader(file, MaxFileSize+1)); err != nil {
		return nil, err
	}
	data := content.Bytes()
	if len(data) > MaxFileSize {
		return nil, &fs.PathError{Op: "read", Path: name, Err: ErrTooLarge}
	}
	return slices.Clip(textfile.Text(data)), nil
}

// IsFile reports whether name is a regular file, or a link to one.
func IsFile(fsys fs.FS, name string) bool {
	info, err := fs.Stat(fsys, name)
	return err == nil && info.Mode().IsRegular()
}

// IsDir reports whether name is a folder, or a link to one.
func IsDir(fsys fs.FS, name string) bool {
	info, err := fs.Stat(fsys, name)
	return err == nil && info.IsDir()
}

// Join resolves a path that a file in dir gives, which may use backslashes.
// The result is not a valid [fs.FS] path if it leaves the folder.
func Join(dir, relative string) string {
	relative = strings.ReplaceAll(strings.TrimSpace(relative), `\`, "/")
	if path.IsAbs(relative) {
		return relative
	}
	return path.Join(dir, relative)
}

// Within reports whether name is dir or lies under it.
func Within(dir, name string) bool {
	return dir == "." || name == dir || strings.HasPrefix(name, dir+"/")
}

// Ancestors returns dir and each folder above it, nearest first and "." last. It is empty for a path outside.
func Ancestors(dir string) []string {
	if !fs.ValidPath(dir) {
		return nil
	}
	dirs := []string{dir}
	for dir != "." {
		dir = path.Dir(dir)
		dirs = append(dirs, dir)
	}
	return dirs
}
