package nb

import (
	"errors"
	"fmt"
	"go/ast"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// memoInputs is what a function depends on, each list sorted.
type memoInputs struct {
	texts, packages, dataFiles []string
	// strings may be the paths of files that it reads without declaring them.
	strings []string
}

// inputsOf follows the call's function, and what the call mentions, through the program.
func (s *cellSource) inputsOf(call memoCall, mentioned *mentions) (in memoInputs, err error) {
	function, err := s.functionAt(call)
	if err != nil {
		return in, err
	}
	in.packages, in.strings = mentioned.packages, mentioned.strings
	types := slices.DeleteFunc(mentioned.names, func(name string) bool {
		return !slices.ContainsFunc(s.byName[name], func(d *declaration) bool { return d.isType })
	})
	needed, names := s.reach(slices.Concat(function.names, types))
	running := s.running(call.duringInit)
	if err := s.checkUnchanged(names, running); err != nil {
		return in, err
	}
	for _, d := range needed {
		if d.unsafeToKeep != nil {
			return in, d.unsafeToKeep
		}
		in.texts, in.strings = append(in.texts, d.text), append(in.strings, d.strings...)
	}
	// The name of a data file can reach the function by way of its argument.
	for _, d := range running {
		in.dataFiles = append(in.dataFiles, d.dataFiles...)
	}
	if slices.Contains(in.dataFiles, unknownFile) {
		return in, errors.New("a DataFile is not named by a string literal")
	}
	in.packages = append(in.packages, s.packagesOf(names)...)
	for _, list := range []*[]string{&in.texts, &in.packages, &in.dataFiles, &in.strings} {
		*list = slices.Compact(slices.Sorted(slices.Values(*list)))
	}
	return in, nil
}

func (s *cellSource) functionAt(call memoCall) (*declaration, error) {
	functions := s.calls[filepath.Base(call.file)+":"+strconv.Itoa(call.line)]
	if len(functions) == 0 || filepath.Base(filepath.Dir(call.file)) != filepath.Base(call.dir) {
		return nil, errors.New("it must be called by name, from a cell")
	}
	if slices.ContainsFunc(functions[1:], func(d *declaration) bool { return d.text != functions[0].text || d.unsafeToKeep != nil }) {
		return nil, errors.New("calls with different functions need a line each")
	}
	return functions[0], nil
}

// reach returns the declarations of the names and of all that they use, and every name on the way.
func (s *cellSource) reach(roots []string) (reached []*declaration, names map[string]bool) {
	names = map[string]bool{}
	for queue := slices.Clone(roots); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !names[name] && name != "_" {
			names[name] = true
			for _, d := range s.byName[name] {
				reached, queue = append(reached, d), append(queue, d.uses...)
			}
		}
	}
	return reached, names
}

// running returns the declarations that may have run by now.
func (s *cellSource) running(duringInit bool) []*declaration {
	if !duringInit {
		return s.declarations
	}
	roots := []string{"init"}
	var variables []*declaration
	for _, d := range s.declarations {
		if d.isVariable {
			variables, roots = append(variables, d), append(roots, d.uses...)
		}
	}
	reached, _ := s.reach(roots)
	return append(reached, variables...)
}

// checkUnchanged makes sure that the variables among names, those of packages
// too, still have the values that their declarations gave them.
func (s *cellSource) checkUnchanged(names map[string]bool, running []*declaration) error {
	var memoised []string
	for _, functions := range s.calls {
		for _, function := range functions {
			memoised = append(memoised, function.names...)
		}
	}
	pure, _ := s.reach(memoised) // Their authors promise that they change nothing.
	isNeeded := func(name string) bool { return names[name] }
	// Whoever can name a slice, a map or anything with methods can change it.
	changesByMention := func(d *declaration) bool { return d.isVariable && !d.isScalar }
	for _, d := range running {
		suspects := slices.Clone(d.writes)
		isTrusted := slices.Contains(pure, d) && (!d.isVariable || slices.ContainsFunc(d.names, isNeeded))
		for _, name := range d.uses {
			if !isTrusted && !slices.Contains(d.names, name) && slices.ContainsFunc(s.byName[name], changesByMention) {
				suspects = append(suspects, name)
			}
		}
		for _, name := range d.setUp {
			if !slices.Contains(pure, d) && s.isNonstandard(name) {
				suspects = append(suspects, name)
			}
		}
		if at := slices.IndexFunc(suspects, isNeeded); at >= 0 {
			return fmt.Errorf("its function uses %s, which other code may change; pass that in the argument", suspects[at])
		}
	}
	return nil
}

// isNonstandard reports whether name is a package outside the standard
// library, whose own settings, such as log.SetFlags, change no result.
func (s *cellSource) isNonstandard(name string) bool {
	return slices.ContainsFunc(s.imports, func(spec *ast.ImportSpec) bool {
		importName, importPath := nameAndPath(spec)
		host, _, _ := strings.Cut(importPath, "/")
		return importName == name && (strings.Contains(host, ".") || strings.Contains(" "+os.Getenv(digestsVariable), " "+importPath+"="))
	})
}

// nameAndPath returns an import's likely name, and its path.
func nameAndPath(spec *ast.ImportSpec) (name, importPath string) {
	importPath, _ = strconv.Unquote(spec.Path.Value)
	if spec.Name != nil {
		return spec.Name.Name, importPath
	}
	name = path.Base(importPath)
	if _, err := strconv.Atoi(strings.TrimPrefix(name, "v")); err == nil {
		name = path.Base(path.Dir(importPath))
	}
	return name, importPath
}

// packagesOf returns the imports that names may refer to.
func (s *cellSource) packagesOf(names map[string]bool) (paths []string) {
	for _, spec := range s.imports {
		name, importPath := nameAndPath(spec)
		// Every import is used, so one whose likely name is nowhere in the program goes by another.
		isNamed := name != "_" && s.byName[name] == nil &&
			slices.ContainsFunc(s.declarations, func(d *declaration) bool { return slices.Contains(d.uses, name) })
		if names[name] || !isNamed {
			paths = append(paths, importPath)
		}
	}
	return paths
}
