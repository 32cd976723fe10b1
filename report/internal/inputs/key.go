package inputs

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// Key is a digest of inputs.
type Key struct{ hash hash.Hash }

// NewKey returns the digest of nothing.
func NewKey() *Key { return &Key{sha256.New()} }

// Add adds a list of values. No two different lists, or series of lists, give the same bytes.
func (k *Key) Add(values ...string) {
	for _, v := range values {
		fmt.Fprintf(k.hash, "%d:%s", len(v), v)
	}
	fmt.Fprintln(k.hash)
}

// AddPath adds the content of a file, or of all files under a folder, following links.
// That it is missing or unreadable is a state like any other.
func (k *Key) AddPath(label, path string) { k.addPath(label, path, nil) }

func (k *Key) addPath(label, path string, ancestors []os.FileInfo) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		k.Add(label, "missing")
	case info.Mode().IsRegular():
		k.Add(label, fileDigest(path))
	case info.IsDir() && !slices.ContainsFunc(ancestors, func(a os.FileInfo) bool { return os.SameFile(a, info) }):
		entries, _ := os.ReadDir(path)
		for _, entry := range entries {
			k.addPath(label+"/"+entry.Name(), filepath.Join(path, entry.Name()), append(ancestors, info))
		}
	}
}

func fileDigest(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return "unreadable"
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "unreadable"
	}
	return string(h.Sum(nil))
}

// String returns the digest in hexadecimal.
func (k *Key) String() string { return fmt.Sprintf("%x", k.hash.Sum(nil)[:16]) }
