package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rederive/rederive/internal/testpeer"
)

// TestInstalledBinaryNeedsNoCheckout installs from a clone of the last commit, both ways, and deletes the clone.
func TestInstalledBinaryNeedsNoCheckout(t *testing.T) {
	if testing.Short() {
		t.Skip("builds rederive twice")
	}
	if _, err := os.Stat(".git"); err != nil {
		t.Skip("not a git checkout")
	}
	t.Parallel()
	git, mk, tar := testpeer.Program(t, "git"), testpeer.Program(t, "make"), testpeer.Program(t, "tar")
	checkout, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	clone := filepath.Join(dir, "clone")
	run(t, dir, git, "clone", "--quiet", "--depth=1", "file://"+checkout, clone)
	run(t, clone, mk, "install", "GOBIN="+filepath.Join(dir, "bin"))
	run(t, clone, mk, "dist")
	run(t, dir, tar, "-xzf", only(t, clone, "dist", "rederive-*.tar.gz"))
	shipped := strings.Fields(run(t, clone, git, "ls-files", "notebooks", "figures", "lib", "LICENSE", ":!*_test.go", ":!*/testdata/*"))
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}

	for name, rederive := range map[string]string{"make install": only(t, dir, "bin", "rederive"), "make dist": only(t, dir, "rederive-*", "rederive")} {
		t.Run(name, func(t *testing.T) {
			work := t.TempDir()
			run(t, work, rederive, "init", "моя статья")
			if out := run(t, work, rederive, "report", "моя статья"); !strings.Contains(out, "1 claim: 1 reproduced") {
				t.Errorf("got\n%s", out)
			}
			only(t, work, "моя статья", "build", "report", "figures", "paper", "fig01.png")

			run(t, work, rederive, "init", "--papers", "papers")
			for _, file := range shipped {
				only(t, work, "papers", file)
			}
			run(t, filepath.Join(work, "papers"), "go", "build", "./lib/...")
			run(t, work, rederive, "report", "papers", "--only", "reserve")
			only(t, work, "papers", "build", "report", "figures", "reserve", "fig01.png")
		})
	}
}

// only returns the one file that matches a pattern.
func only(t *testing.T, pattern ...string) string {
	t.Helper()
	matches, err := filepath.Glob(filepath.Join(pattern...))
	if err != nil || len(matches) != 1 {
		t.Fatalf("%s matches %q, want one file (%v)", filepath.Join(pattern...), matches, err)
	}
	return matches[0]
}
