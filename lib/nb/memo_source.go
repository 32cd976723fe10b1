package nb

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// cellSource is the running program, as far as its text shows what depends on what.
type cellSource struct {
	declarations []*declaration
	// byName lists a type's methods under its name.
	byName  map[string][]*declaration
	imports []*ast.ImportSpec
	// calls holds, by "file:line", the functions that are passed to Memo there.
	calls map[string][]*declaration
}

// declaration is a top-level declaration, or the function in a call of Memo.
type declaration struct {
	names []string
	text  string
	// uses are the top-level names that it mentions; writes are those that it assigns or takes the address of.
	uses, writes []string
	// setUp are the x of its calls such as x.SetRate(2).
	setUp              []string
	dataFiles, strings []string
	isType, isVariable bool
	// isScalar marks a variable that only a write can change.
	isScalar bool
	// unsafeToKeep tells why no result that depends on it can be kept, or is nil.
	unsafeToKeep error
}

// unknownFile stands for a data file whose name is no literal.
const unknownFile = ""

var cellSources sync.Map

func readCellSource(dir string) (*cellSource, error) {
	read, _ := cellSources.LoadOrStore(dir, sync.OnceValues(func() (*cellSource, error) {
		source := &cellSource{byName: map[string][]*declaration{}, calls: map[string][]*declaration{}}
		entries, err := os.ReadDir(dir)
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), ".go") {
				err = errors.Join(err, source.readFile(filepath.Join(dir, entry.Name())))
			}
		}
		return source, err
	}))
	return read.(func() (*cellSource, error))()
}

// sourceFile adds one file's declarations to a cellSource.
type sourceFile struct {
	*cellSource
	text   []byte
	files  *token.FileSet
	syntax *ast.File
	// inGeneric is set within a method of a generic type, whose type parameters the parser does not resolve.
	inGeneric bool
}

func (s *cellSource) readFile(path string) (err error) {
	f := &sourceFile{cellSource: s, files: token.NewFileSet()}
	if f.text, err = os.ReadFile(path); err != nil {
		return err
	}
	if f.syntax, err = parser.ParseFile(f.files, filepath.Base(path), f.text, 0); err != nil {
		return err
	}
	s.imports = append(s.imports, f.syntax.Imports...)
	for _, node := range f.syntax.Decls {
		f.inGeneric = false
		switch node := node.(type) {
		case *ast.FuncDecl:
			name := node.Name
			if node.Recv != nil {
				name = rootName(node.Recv.List[0].Type)
				f.inGeneric = strings.Contains(f.textOf(node.Recv), "[")
			}
			f.add(node, name)
		case *ast.GenDecl:
			f.addGroup(node)
		}
	}
	return nil
}

func (f *sourceFile) addGroup(group *ast.GenDecl) {
	var constants []*ast.Ident
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			names := []*ast.Ident{spec.Name}
			if target := rootName(spec.Type); spec.Assign.IsValid() && target != nil {
				names = append(names, target) // Methods declared on an alias are its target's.
			}
			f.add(spec, names...).isType = true
		case *ast.ValueSpec:
			if group.Tok == token.CONST {
				constants = append(constants, spec.Names...)
				continue
			}
			d := f.add(spec, spec.Names...)
			d.isVariable, d.isScalar = true, declaresScalars(spec)
			if spec.Values == nil && strings.Contains(string(f.text), "//go:embed") {
				d.unsafeToKeep = errors.New("its function may use an embedded file; pass that in the argument")
			}
		}
	}
	if constants != nil {
		f.add(group, constants...)
	}
}

func (f *sourceFile) textOf(node ast.Node) string {
	return string(f.text[node.Pos()-f.syntax.FileStart : node.End()-f.syntax.FileStart])
}

func (f *sourceFile) add(node ast.Node, names ...*ast.Ident) *declaration {
	d := &declaration{text: f.textOf(node)}
	for _, name := range names {
		d.names = append(d.names, name.Name)
		f.byName[name.Name] = append(f.byName[name.Name], d)
	}
	f.declarations = append(f.declarations, d)
	f.scan(d, node, node)
	return d
}

// scan notes in d what node mentions. The whole of d is outer.
func (f *sourceFile) scan(d *declaration, outer, node ast.Node) {
	write := func(targets ...ast.Expr) {
		for _, target := range targets {
			if name := rootName(target); name != nil && f.isTopLevel(name) {
				d.writes = append(d.writes, name.Name)
			}
		}
	}
	ast.Inspect(node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			if f.isTopLevel(node) {
				d.uses = append(d.uses, node.Name)
			} else if at := node.Obj.Pos(); at.IsValid() && (at < outer.Pos() || at >= outer.End()) {
				d.unsafeToKeep = errors.New("its function uses the local " + node.Name + "; pass that in the argument")
			}
		case *ast.SelectorExpr:
			f.scan(d, outer, node.X)
			return false
		case *ast.BasicLit:
			if text, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.STRING {
				d.strings = append(d.strings, text)
			}
		case *ast.AssignStmt:
			write(node.Lhs...)
		case *ast.IncDecStmt:
			write(node.X)
		case *ast.RangeStmt:
			write(node.Key, node.Value)
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				write(node.X)
			}
		case *ast.CallExpr:
			return f.scanCall(d, outer, node)
		}
		return true
	})
}

// scanCall reports whether the call's parts are still to be scanned.
func (f *sourceFile) scanCall(d *declaration, outer ast.Node, call *ast.CallExpr) bool {
	switch name, root := calledName(call.Fun), rootName(call.Fun); {
	case root != nil && root.Obj == nil && isSetter(name):
		d.setUp = append(d.setUp, root.Name)
	case name == "DataFile" && len(call.Args) == 1:
		if literal, ok := call.Args[0].(*ast.BasicLit); ok {
			path, _ := strconv.Unquote(literal.Value)
			d.dataFiles = append(d.dataFiles, path)
		} else {
			d.dataFiles = append(d.dataFiles, unknownFile)
		}
	case name == "Memo" && len(call.Args) == 2:
		at := f.files.Position(call.Lparen)
		place := at.Filename + ":" + strconv.Itoa(at.Line)
		function := f.add(call.Args[0], ast.NewIdent(at.String()))
		if _, isLiteral := call.Args[0].(*ast.FuncLit); f.inGeneric || !isLiteral && calledName(call.Args[0]) == "" {
			function.unsafeToKeep = errors.New("its function must be named or written out, outside a generic type's method")
		}
		f.calls[place] = append(f.calls[place], function)
		d.uses = append(d.uses, at.String())
		f.scan(d, outer, call.Fun)
		f.scan(d, outer, call.Args[1])
		return false
	}
	return true
}

// isSetter goes by the name, as the source of other packages is not read.
func isSetter(name string) bool {
	verbs := []string{"Set", "Setup", "Reset", "Seed", "Init", "Configure", "Register", "Use", "Enable", "Disable"}
	return slices.ContainsFunc(verbs, func(verb string) bool {
		object, found := strings.CutPrefix(name, verb)
		return found && (object == "" || token.IsExported(object))
	})
}

func (f *sourceFile) isTopLevel(name *ast.Ident) bool {
	return name.Obj == nil || name.Obj == f.syntax.Scope.Lookup(name.Name)
}

// rootName returns x in such as x, *x, x[i].field and x[T], or nil.
func rootName(expr ast.Expr) *ast.Ident {
	switch expr := expr.(type) {
	case *ast.Ident:
		return expr
	case *ast.SelectorExpr:
		return rootName(expr.X)
	case *ast.IndexExpr:
		return rootName(expr.X)
	case *ast.IndexListExpr:
		return rootName(expr.X)
	case *ast.StarExpr:
		return rootName(expr.X)
	case *ast.ParenExpr:
		return rootName(expr.X)
	}
	return nil
}

// calledName returns F in such as F, pkg.F and pkg.F[T], or "".
func calledName(function ast.Expr) string {
	switch function := function.(type) {
	case *ast.Ident:
		return function.Name
	case *ast.SelectorExpr:
		return function.Sel.Name
	case *ast.IndexExpr:
		return calledName(function.X)
	case *ast.IndexListExpr:
		return calledName(function.X)
	}
	return ""
}

var scalarTypes = []string{"bool", "string", "int", "int32", "int64", "uint", "uint32", "uint64", "float32", "float64", "complex128"}

func declaresScalars(spec *ast.ValueSpec) bool {
	if spec.Type != nil {
		name, ok := spec.Type.(*ast.Ident)
		return ok && slices.Contains(scalarTypes, name.Name)
	}
	return !slices.ContainsFunc(spec.Values, func(value ast.Expr) bool { return !isScalar(value) })
}

func isScalar(value ast.Expr) bool {
	switch value := value.(type) {
	case *ast.BasicLit:
		return true
	case *ast.Ident:
		return value.Name == "true" || value.Name == "false"
	case *ast.ParenExpr:
		return isScalar(value.X)
	case *ast.UnaryExpr:
		return isScalar(value.X)
	case *ast.BinaryExpr:
		return isScalar(value.X) && isScalar(value.Y)
	case *ast.CallExpr:
		name := calledName(value.Fun)
		return name == "Param" || name == "DataFile" || slices.Contains(scalarTypes, name)
	}
	return false
}
