package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestAListedFolderAnswersLikeOneThatWasNotListed(t *testing.T) {
	outside := t.TempDir()
	dir := filepath.Join(outside, "app")
	err := errors.Join(
		os.MkdirAll(filepath.Join(dir, "lib"), 0o755),
		os.WriteFile(filepath.Join(dir, "lib", "Main.py"), []byte("pass\n"), 0o644),
		os.WriteFile(filepath.Join(outside, "secret"), nil, 0o644),
		os.Symlink("lib/Main.py", filepath.Join(dir, "inside")),
		os.Symlink("../secret", filepath.Join(dir, "outside")),
		os.Symlink("nothing", filepath.Join(dir, "dangling")),
	)
	fresh, freshErr := Open(dir)
	listed, listedErr := Open(dir)
	if err := errors.Join(err, freshErr, listedErr); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = fresh.Close(), listed.Close() })
	if _, err := List(t.Context(), listed); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{".", "lib", "lib/Main.py", "lib/main.py", "lib/é", "lib/none", "lib/Main.py/x", "inside", "outside", "dangling", "..", "../secret"} {
		want, wantErr := fresh.Stat(name)
		got, err := listed.Stat(name)
		if (err == nil) != (wantErr == nil) || errors.Is(err, fs.ErrNotExist) != errors.Is(wantErr, fs.ErrNotExist) || err == nil && got.Mode() != want.Mode() {
			t.Errorf("%s: got %v, %v; want %v, %v", name, got, err, want, wantErr)
		}
	}
	if _, err := ReadText(listed, "outside"); err == nil {
		t.Error("a link led out of the folder")
	}
}
