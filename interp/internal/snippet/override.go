package snippet

import (
	"go/ast"
	"path"
	"slices"
	"strconv"
)

// declaredNames visits the names that a file declares. That of a method starts with its type's.
func declaredNames(tree *ast.File, visit func(key string, name *ast.Ident)) {
	for _, declaration := range tree.Decls {
		if f, is := declaration.(*ast.FuncDecl); is && f.Name.Name != "init" {
			visit(receiverName(f)+f.Name.Name, f.Name)
		}
		group, _ := declaration.(*ast.GenDecl)
		for i := 0; group != nil && i < len(group.Specs); i++ {
			switch spec := group.Specs[i].(type) {
			case *ast.TypeSpec:
				visit(spec.Name.Name, spec.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					visit(name.Name, name)
				}
			}
		}
	}
}

func receiverName(f *ast.FuncDecl) string {
	if f.Recv == nil || len(f.Recv.List) == 0 {
		return ""
	}
	for n := range ast.Preorder(f.Recv.List[0].Type) {
		if name, is := n.(*ast.Ident); is {
			return name.Name + "."
		}
	}
	return ""
}

// override takes out of an earlier file what a later one declares again, and the imports that only that needed.
func override(earlier, later *ast.File) {
	again, dropped := map[string]bool{}, map[*ast.Ident]bool{}
	declaredNames(later, func(key string, _ *ast.Ident) { again[key] = key != "_" })
	declaredNames(earlier, func(key string, name *ast.Ident) {
		if again[key] {
			name.Name, dropped[name] = "_", true
		}
	})
	earlier.Decls = slices.DeleteFunc(earlier.Decls, func(declaration ast.Decl) bool {
		f, is := declaration.(*ast.FuncDecl)
		return is && dropped[f.Name]
	})
	used := map[string]bool{}
	for n := range ast.Preorder(earlier) {
		if selector, is := n.(*ast.SelectorExpr); is {
			if name, is := selector.X.(*ast.Ident); is {
				used[name.Name] = true
			}
		}
	}
	for _, spec := range earlier.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if len(dropped) > 0 && !used[name] && name != "." {
			spec.Name = &ast.Ident{NamePos: spec.Pos(), Name: "_"}
		}
	}
}
