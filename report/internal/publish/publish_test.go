package publish

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect compares everything under dir with want, in which an empty folder has the content "/".
func expect(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if data, _ := os.ReadFile(filepath.Join(dir, name)); err == nil && !entry.IsDir() {
			got[name] = string(data)
		} else if entries, _ := os.ReadDir(filepath.Join(dir, name)); len(entries) == 0 {
			got[name] = "/"
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("%s holds %q, want %q", dir, got, want)
	}
}

func replace(t *testing.T, dir string, files Files, previous ...string) *Staged {
	t.Helper()
	s, err := Stage(dir, files, previous)
	must(t, err)
	defer s.Discard()
	must(t, s.Commit())
	return s
}

var (
	first  = Files{"index": []byte("1"), "same": []byte("s"), "gone/f": []byte("g")}
	second = Files{"index": []byte("2"), "same": []byte("s"), "new/f": []byte("n")}
)

func TestOwnFolderIsSwappedWhole(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "a", "out")
	replace(t, dir, first)
	if s := replace(t, dir, second, "index", "same", "gone/f"); !s.swap {
		t.Error("replaced file by file")
	}
	expect(t, root, map[string]string{"a/out/index": "2", "a/out/same": "s", "a/out/new/f": "n"})
	if s := replace(t, dir, second); s.scratch != nil {
		t.Error("rewrote a folder that had not changed")
	}
}

func TestOtherFilesSurvive(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "out")
	replace(t, dir, first)
	must(t, os.WriteFile(filepath.Join(dir, "notes"), []byte("mine"), 0o666))
	must(t, os.WriteFile(filepath.Join(root, "outside"), []byte("mine"), 0o666))
	must(t, os.Mkdir(filepath.Join(dir, "empty"), 0o777))
	replace(t, dir, second, "index", "same", "gone/f", "../outside")
	expect(t, root, map[string]string{"out/index": "2", "out/same": "s", "out/new/f": "n", "out/notes": "mine", "out/empty": "/", "outside": "mine"})
}

func TestNothingChangesBeforeCommit(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "out")
	replace(t, dir, first)
	old := map[string]string{"out/index": "1", "out/same": "s", "out/gone/f": "g"}

	// A process that is killed after Stage leaves its scratch folder, but not its lock.
	s, err := Stage(dir, second, []string{"gone/f"})
	must(t, err)
	sweep(root)
	if _, err := os.Stat(s.stagedPath("index")); err != nil {
		t.Errorf("swept the work of a live process: %v", err)
	}
	must(t, s.scratch.lock.Close())
	replace(t, dir, first)
	expect(t, root, old)

	for _, files := range []Files{{"../escape": nil}, {"index": nil, "index/under a file": nil}, {"index": nil, "gone": nil}, {"index": nil, "same/f": nil}} {
		if _, err := Stage(dir, files, nil); err == nil {
			t.Errorf("staged %q", files)
		}
		expect(t, root, old)
	}
}

func TestLinksAndModesAreKept(t *testing.T) {
	root := t.TempDir()
	must(t, os.WriteFile(filepath.Join(root, "real"), nil, 0o600))
	must(t, os.Symlink("real", filepath.Join(root, "link")))
	must(t, File(filepath.Join(root, "link"), []byte("new")))
	expect(t, root, map[string]string{"real": "new", "link": "new"})
	if info, err := os.Stat(filepath.Join(root, "real")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v; want a private file", info, err)
	}
}

func TestLockExcludesWritersOnly(t *testing.T) {
	dir := t.TempDir()
	free := func() { t.Error("had to wait") }
	unlock, err := Lock(t.Context(), dir, true, free)
	must(t, err)
	unlockSecond, err := Lock(t.Context(), dir, true, free)
	must(t, err)
	unlockSecond()

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Lock(ctx, dir, false, cancel); !errors.Is(err, context.Canceled) {
		t.Errorf("a writer beside a reader got %v", err)
	}
	unlock, err = Lock(t.Context(), dir, false, unlock)
	must(t, err)
	unlock()
}
