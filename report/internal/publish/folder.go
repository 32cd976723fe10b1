package publish

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// Files maps slash-separated paths inside a folder to their content.
type Files map[string][]byte

// Staged is the new content of a folder, wholly on disk but not yet in place.
type Staged struct {
	dir      string
	scratch  *scratch // nil if nothing changes
	swap     bool     // the scratch holds a whole folder, to be swapped with dir
	changed  []string
	obsolete []string
}

// Stage prepares to make dir hold files. Of what is there now, only the paths
// in previous may be deleted. Whatever can run out of space happens here.
// Call Discard afterwards, with or without Commit.
func Stage(dir string, files Files, previous []string) (*Staged, error) {
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	s := &Staged{dir: dir}
	sweep(dir)
	sweep(filepath.Dir(dir))
	var same []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !filepath.IsLocal(name) {
			return nil, fmt.Errorf("write %s: %q lies outside it", dir, name)
		}
		// Commit must not be the first to meet a folder in a file's place, or the reverse.
		if info, err := os.Lstat(s.path(name)); err == nil && info.IsDir() {
			return nil, writeError(s.path(name), syscall.EISDIR)
		} else if err != nil && !os.IsNotExist(err) {
			return nil, writeError(s.path(name), err)
		}
		if Holds(s.path(name), files[name]) {
			same = append(same, name)
		} else {
			s.changed = append(s.changed, name)
		}
	}
	for _, name := range previous {
		if _, kept := files[name]; !kept && filepath.IsLocal(name) {
			s.obsolete = append(s.obsolete, name)
		}
	}
	if len(s.changed)+len(s.obsolete) == 0 {
		return s, nil
	}

	var err error
	if s.swap = canSwap(dir, slices.Concat(same, s.changed, s.obsolete)); s.swap {
		s.scratch, err = newScratch(filepath.Dir(dir))
	}
	if !s.swap || err != nil {
		s.swap, same = false, nil
		if s.scratch, err = newScratch(dir); err != nil {
			return nil, writeError(dir, err)
		}
	}
	for i, name := range slices.Concat(same, s.changed) {
		staged := s.stagedPath(name)
		err := os.MkdirAll(filepath.Dir(staged), 0o777)
		if err == nil && (i >= len(same) || os.Link(s.path(name), staged) != nil) {
			err = writeSynced(staged, files[name])
		}
		if err != nil {
			s.Discard()
			return nil, writeError(s.path(name), err)
		}
	}
	return s, nil
}

// Holds reports whether the file at path has exactly this content.
func Holds(path string, content []byte) bool {
	if info, err := os.Stat(path); err != nil || info.Size() != int64(len(content)) {
		return false
	}
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, content)
}

// Commit puts the new content in place: in one step where the folder holds
// nothing else and the system can swap folders, and otherwise one whole file at a time.
func (s *Staged) Commit() error {
	if s.scratch == nil {
		return nil
	}
	if s.swap && s.swapFolders() == nil {
		return nil
	}
	for _, name := range s.obsolete {
		if err := os.Remove(s.path(name)); err != nil && !os.IsNotExist(err) {
			return err
		}
		for parent := path.Dir(name); parent != "."; parent = path.Dir(parent) {
			removeIfEmpty(s.path(parent))
		}
	}
	for _, name := range s.changed {
		err := os.MkdirAll(filepath.Dir(s.path(name)), 0o777)
		if err == nil {
			err = os.Rename(s.stagedPath(name), s.path(name))
		}
		if err != nil {
			return writeError(s.path(name), err)
		}
	}
	return nil
}

// Discard removes what Stage or Commit has left over.
func (s *Staged) Discard() {
	if s.scratch != nil {
		s.scratch.remove()
	}
}

func (s *Staged) path(name string) string { return filepath.Join(s.dir, name) }

func (s *Staged) stagedPath(name string) string { return filepath.Join(s.scratch.dir, "new", name) }

func (s *Staged) swapFolders() error {
	old, err := os.Stat(s.dir)
	if err != nil {
		return os.Rename(s.stagedPath("."), s.dir)
	}
	if err := os.Chmod(s.stagedPath("."), old.Mode()); err != nil {
		return err
	}
	return exchange(s.stagedPath("."), s.dir)
}

// canSwap reports whether dir is absent, or is a folder of our own files that may be replaced whole.
func canSwap(dir string, ours []string) bool {
	info, err := os.Lstat(dir)
	if err != nil {
		return true
	}
	parent, err := os.Stat(filepath.Dir(dir))
	if err != nil || !info.IsDir() || device(info) != device(parent) {
		return false
	}
	if cwd, err := os.Getwd(); err == nil && Contains(dir, cwd) {
		return false // the user's shell would be left in a deleted folder
	}
	known := map[string]bool{".": true}
	for _, name := range ours {
		known[name] = false
		for parent := path.Dir(name); parent != "."; parent = path.Dir(parent) {
			known[parent] = true
		}
	}
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if isDir, ok := known[name]; err == nil && (!ok || isDir != entry.IsDir()) {
			return fs.ErrExist
		}
		return err
	}) == nil
}

// Contains reports whether path is dir or lies inside it, whatever links lead to either.
func Contains(dir, path string) bool {
	dir, path = resolve(dir), resolve(path)
	return path == dir || strings.HasPrefix(path, strings.TrimSuffix(dir, "/")+"/")
}

// resolve returns the real, absolute form of a path that need not exist.
func resolve(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}
