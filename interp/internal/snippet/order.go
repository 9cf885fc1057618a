package snippet

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Where SSA's order of evaluation is not the compiler's.

// orderIndexing mends f()[g()], in which SSA calls g first if f gives an array or a string. It reports whether the package must be checked again.
func (c *checking) orderIndexing() (changed bool) {
	info := c.main.info
	calls := func(e ast.Expr) (found bool) {
		for n := range ast.Preorder(e) {
			call, is := n.(*ast.CallExpr)
			found = found || is && !info.Types[call.Fun].IsType() && info.Types[call].Value == nil
		}
		return found
	}
	for _, file := range c.main.files {
		for n := range ast.Preorder(file) {
			e, is := n.(*ast.IndexExpr)
			if !is || info.Types[e].Addressable() || !info.Types[e.X].IsValue() || !calls(e.Index) || !calls(e.X) {
				continue
			}
			through := func(helper string) ast.Expr {
				return &ast.CallExpr{Fun: &ast.Ident{NamePos: e.Pos(), Name: helper}, Lparen: e.Pos(), Args: []ast.Expr{e.X}, Rparen: e.Lbrack}
			}

			t := info.TypeOf(e.X)
			_, isMap := t.Underlying().(*types.Map)
			if types.ConvertibleTo(t, types.NewSlice(types.Typ[types.Byte])) {
				e.X, changed = through("_gslBytes"), true
			} else if !isMap {
				e.X, changed = &ast.StarExpr{Star: e.Pos(), X: through("_gslCopy")}, true
			}
		}
	}
	if changed {
		helpers, _ := parser.ParseFile(c.files, "", "package "+c.main.types.Name()+"; type _gslBytes = []uint8; func _gslCopy[T interface{}](x T) *T { return &x }", 0)
		c.main.files = append(c.main.files, helpers)
	}
	return changed
}

// findStatements notes, for each call, the simple statement or the condition that it is in.
func (c *checking) findStatements() {
	c.statements = map[token.Pos]ast.Node{}
	for _, file := range c.main.files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			call, is := n.(*ast.CallExpr)
			for i := len(stack) - 1; is && i >= 0; i-- {
				switch stack[i].(type) {
				case ast.Expr:
					n = stack[i]
				case *ast.AssignStmt, *ast.ReturnStmt, *ast.ValueSpec, *ast.IncDecStmt:
					c.statements[call.Lparen], is = stack[i], false
				default:
					c.statements[call.Lparen], is = n, false
				}
			}
			return true
		})
	}
}

// inCompilersOrder returns a block's instructions with each statement's reads of variables after its calls, unless those need them.
// The language leaves that open, but code such as nodes[i].left = grow() depends on it.
func (c *checking) inCompilersOrder(block *ssa.BasicBlock) []ssa.Instruction {
	all := slices.Clone(block.Instrs)
	for at := 0; at < len(all); at++ {
		call, is := all[at].(*ssa.Call)
		if !is || c.statements[call.Pos()] == nil {
			continue
		}
		statement, start := c.statements[call.Pos()], at
		for i := at - 1; i >= 0 && at-i < maxNesting; i-- {
			pos := all[i].Pos()
			if pos >= statement.Pos() && pos < statement.End() {
				start = i
			} else if pos.IsValid() {
				break
			}
		}
		var early, late []ssa.Instruction
		needed := map[ssa.Value]bool{}
		for _, instruction := range slices.Backward(all[start : at+1]) {
			if canWait(instruction, needed) {
				late = append(late, instruction)
				continue
			}
			early = append(early, instruction)
			for _, operand := range instruction.Operands(nil) {
				needed[*operand] = true
			}
		}
		reordered := append(late, early...)
		slices.Reverse(reordered)
		copy(all[start:], reordered)
	}
	return all
}

func canWait(instruction ssa.Instruction, needed map[ssa.Value]bool) bool {
	switch n := instruction.(type) {
	case *ssa.Store:
		literal := literalOf(n.Addr)
		return literal != nil && !needed[literal]
	case *ssa.UnOp:
		// The compiler copies such a value for an interface where it stands.
		if slices.ContainsFunc(*n.Referrers(), func(user ssa.Instruction) bool {
			_, boxes := user.(*ssa.MakeInterface)
			return boxes && isCopiedEarly(n.Type())
		}) {
			return false
		}
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Lookup, *ssa.ChangeType, *ssa.BinOp, *ssa.MakeInterface:
	case *ssa.Slice:
		return literalOf(n.X) != nil && !needed[n]
	case *ssa.Convert:
		_, plain := n.X.Type().Underlying().(*types.Basic)
		return plain && !needed[n]
	default:
		return false
	}
	v, _ := instruction.(ssa.Value)
	return !needed[v]
}

// literalOf returns the composite literal that an address is in, or nil.
func literalOf(address ssa.Value) ssa.Value {
	switch v := address.(type) {
	case *ssa.FieldAddr:
		return literalOf(v.X)
	case *ssa.IndexAddr:
		return literalOf(v.X)
	case *ssa.Alloc:
		if v.Comment == "complit" || v.Comment == "slicelit" {
			return v
		}
	}
	return nil
}

func isCopiedEarly(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	case *types.Basic:
		return basicType(t).Size() == 1
	}
	return false
}
