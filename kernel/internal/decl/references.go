package decl

import (
	"go/ast"
	"go/token"
	"go/types"
)

// references are the names that a declaration takes from outside itself, each
// with the members that it selects from them. Field names in struct literals
// count too, as only types could tell them apart; that costs no more than a
// needless declaration in a program.
type references map[string][]string

func (r *references) collect(file *ast.File, root ast.Node) {
	if *r == nil {
		*r = references{}
	}
	add := func(name *ast.Ident, members ...string) {
		if name.Obj == nil || name.Obj == file.Scope.Lookup(name.Name) {
			(*r)[name.Name] = append((*r)[name.Name], members...)
		}
	}
	var ownName *ast.Ident
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			ownName = node.Name
		case *ast.Ident:
			if node != ownName {
				add(node)
			}
		case *ast.SelectorExpr:
			if name, ok := node.X.(*ast.Ident); ok {
				add(name, node.Sel.Name)
			} else {
				ast.Inspect(node.X, visit)
			}
			return false
		}
		return true
	}
	ast.Inspect(root, visit)
}

// mayAct reports whether evaluating the expressions could have an effect or panic.
func mayAct(exprs ...ast.Expr) (acts bool) {
	for _, expr := range exprs {
		ast.Inspect(expr, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncLit:
				return false
			case *ast.CallExpr:
				name, ok := node.Fun.(*ast.Ident)
				acts = acts || !ok || !isHarmlessBuiltin(name.Name)
			case *ast.UnaryExpr:
				acts = acts || node.Op == token.ARROW
			case *ast.BinaryExpr:
				_, literal := node.Y.(*ast.BasicLit)
				acts = acts || !literal && (node.Op == token.QUO || node.Op == token.REM)
			case *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr:
				acts = true
			}
			return !acts
		})
	}
	return acts
}

func isHarmlessBuiltin(name string) bool {
	_, isConversion := types.Universe.Lookup(name).(*types.TypeName)
	return isConversion || name == "make" || name == "new" || name == "len"
}
