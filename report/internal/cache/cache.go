// Package cache keeps executed notebooks under a digest of all that decided them.
// Whatever is damaged counts as absent.
package cache

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rederive/rederive/report/internal/publish"
)

// keep is how many results a notebook has at most, so that undoing an edit or a -p costs no run.
const keep = 4

// Cache is a folder with a subfolder for each notebook.
type Cache string

// Entry is the result of one run.
type Entry struct {
	Key      string        `json:"key"`
	Source   string        `json:"source"` // a digest of the whole notebook file, prose included
	Kernel   string        `json:"kernel"`
	Duration time.Duration `json:"duration"`
	Notebook []byte        `json:"-"` // the executed .ipynb
}

// An entry's file holds a line with the checksum of the rest, a line of JSON, and the notebook.
func checksum(data []byte) []byte { return fmt.Appendf(nil, "%08x", crc32.ChecksumIEEE(data)) }

// Load returns a notebook's entry for a key.
func (c Cache) Load(name, key string) (e Entry, ok bool) {
	path := filepath.Join(string(c), name, key)
	data, _ := os.ReadFile(path)
	sum, rest, _ := bytes.Cut(data, []byte("\n"))
	header, body, _ := bytes.Cut(rest, []byte("\n"))
	if !bytes.Equal(sum, checksum(rest)) || json.Unmarshal(header, &e) != nil || e.Key != key {
		return Entry{}, false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // only orders the pruning
	e.Notebook = body
	return e, true
}

// Store saves an entry, and drops those of the notebook that were used least recently.
func (c Cache) Store(name string, e Entry) error {
	header, err := json.Marshal(e)
	if err != nil {
		return err
	}
	dir := filepath.Join(string(c), name)
	for _, path := range []string{string(c), dir} {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			os.Remove(path)
		}
	}
	rest := slices.Concat(header, []byte("\n"), e.Notebook)
	if err := publish.File(filepath.Join(dir, e.Key), slices.Concat(checksum(rest), []byte("\n"), rest)); err != nil {
		return err
	}
	entries := c.newestFirst(name)
	for _, path := range entries[min(keep, len(entries)):] {
		os.Remove(path)
	}
	return nil
}

// Duration returns how long a notebook's latest run took, or 0.
func (c Cache) Duration(name string) time.Duration {
	for _, path := range c.newestFirst(name) {
		if e, ok := c.Load(name, filepath.Base(path)); ok {
			return e.Duration
		}
	}
	return 0
}

func (c Cache) newestFirst(name string) []string {
	dir := filepath.Join(string(c), name)
	entries, _ := os.ReadDir(dir)
	var paths []string
	used := map[string]time.Time{}
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
			path := filepath.Join(dir, entry.Name())
			paths, used[path] = append(paths, path), info.ModTime()
		}
	}
	slices.SortFunc(paths, func(a, b string) int { return used[b].Compare(used[a]) })
	return paths
}
