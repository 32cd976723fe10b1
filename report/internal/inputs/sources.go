package inputs

import (
	"go/build"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rederive/rederive/report/internal/notebook"
	"github.com/rederive/rederive/report/internal/result"
)

// Sources finds the Go sources that notebooks use, and reads each package only once.
// It follows imports itself: `go list` would take most of a cached run's time.
// It is safe for concurrent use.
type Sources struct {
	toolchain Toolchain
	mu        sync.Mutex
	names     map[string]map[string][]string // by the module's folder
	packages  map[string]goPackage           // by folder
}

type goPackage struct {
	digest   string
	imports  []string
	declared Declared
}

// Uses is what a notebook's code draws in through its imports.
type Uses struct {
	Modules []result.Module
	Data    []string           // declared by local packages, relative to the notebook's folder
	Opaque  []notebook.Warning // likewise
}

var (
	quotedPath = regexp.MustCompile("[\"`]([\\w.~/-]+)[\"`]")
	qualifier  = regexp.MustCompile(`([\pL_][\pL\pN_]*)\.\p{Lu}`)

	sourceExtensions = strings.Fields(".go .s .S .sx .c .h .cc .cpp .cxx .hh .hpp .hxx .m .f .F .for .f90 .syso")
)

// NewSources returns a finder that has read nothing yet.
func NewSources(t Toolchain) *Sources {
	return &Sources{toolchain: t, names: map[string]map[string][]string{}, packages: map[string]goPackage{}}
}

// Add adds to key the toolchain, the modules, and every local package that code in
// dir uses, directly or not.
func (s *Sources) Add(key *Key, dir, code string) (uses Uses) {
	s.mu.Lock()
	defer s.mu.Unlock()
	key.Add("toolchain", string(s.toolchain.settings))
	key.AddPath("go.work", s.toolchain.goWork)
	modules := localModules(s.toolchain, dir, code)
	for _, m := range modules {
		key.AddPath("go.mod", filepath.Join(m.dir, "go.mod"))
		key.AddPath("go.sum", filepath.Join(m.dir, "go.sum"))
	}

	used := map[string]string{}
	seen := map[string]bool{}
	for queue := s.roots(modules, code); len(queue) > 0; queue = queue[1:] {
		path := queue[0]
		if seen[path] {
			continue
		}
		seen[path] = true
		if module, version := provider(modules, path); module != "" {
			used[module] = version
		}
		for _, m := range modules {
			if rest, ok := cutModule(path, m.path); ok {
				pkg := s.read(filepath.Join(m.dir, rest))
				key.Add("package", path, pkg.digest)
				queue = append(queue, pkg.imports...)
				uses.Data = append(uses.Data, pkg.declared.Data...)
				for _, w := range pkg.declared.Opaque {
					uses.Opaque = append(uses.Opaque, notebook.Warning{Message: "package " + path + ": " + w.Message})
				}
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(used)) {
		uses.Modules = append(uses.Modules, result.Module{Path: path, Version: used[path]})
	}
	return uses
}

// roots errs towards too many packages: all whose path is quoted, and, since the
// kernel adds missing imports, all whose name qualifies an identifier.
func (s *Sources) roots(modules []localModule, code string) []string {
	var paths []string
	for _, m := range quotedPath.FindAllStringSubmatch(code, -1) {
		paths = append(paths, m[1])
	}
	qualifiers := qualifier.FindAllStringSubmatch(code, -1)
	for _, m := range modules {
		if s.names[m.dir] == nil {
			s.names[m.dir] = m.packageNames()
		}
		for _, q := range qualifiers {
			paths = append(paths, s.names[m.dir][q[1]]...)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (s *Sources) read(dir string) goPackage {
	if pkg, ok := s.packages[dir]; ok {
		return pkg
	}
	key := NewKey()
	entries, _ := os.ReadDir(dir) // a missing package fails the build
	for _, entry := range entries {
		if name := entry.Name(); slices.Contains(sourceExtensions, filepath.Ext(name)) && !strings.HasSuffix(name, "_test.go") {
			key.AddPath(name, filepath.Join(dir, name))
		}
	}
	anyTags := build.Default
	anyTags.UseAllFiles, anyTags.CgoEnabled = true, true
	info, _ := anyTags.ImportDir(dir, 0) // likewise a broken one
	for _, pattern := range info.EmbedPatterns {
		matches, _ := filepath.Glob(filepath.Join(globQuoter.Replace(dir), strings.TrimPrefix(pattern, "all:")))
		for _, match := range matches {
			key.AddPath(strings.TrimPrefix(match, dir), match)
		}
	}
	pkg := goPackage{digest: key.String(), imports: info.Imports}
	if slices.Contains(info.Imports, nbPackage) {
		for _, name := range info.GoFiles {
			source, _ := os.ReadFile(filepath.Join(dir, name))
			pkg.declared.readCells([]notebook.Cell{{Type: notebook.Code, Source: string(source)}})
		}
	}
	s.packages[dir] = pkg
	return pkg
}

var globQuoter = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`)

// provider returns the module that holds a package, or "" for the standard library.
func provider(modules []localModule, importPath string) (module, version string) {
	consider := func(path, v string) {
		if _, ok := cutModule(importPath, path); ok && len(path) > len(module) {
			module, version = path, v
		}
	}
	for _, m := range modules {
		consider(m.path, "(local)")
	}
	for _, m := range modules {
		for _, r := range m.file.Require {
			consider(r.Mod.Path, r.Mod.Version)
		}
	}
	return module, version
}

func cutModule(importPath, module string) (rest string, ok bool) {
	return strings.CutPrefix(importPath+"/", module+"/")
}
