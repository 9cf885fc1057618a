package snippet

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// What can be told from SSA alone, so that a check or a copy can be left out.

// builtinArgs returns the arguments if v is a call of a builtin, or else nil.
func builtinArgs(v ssa.Value, name string) []ssa.Value {
	call, is := v.(*ssa.Call)
	if !is {
		return nil
	}
	builtin, is := call.Call.Value.(*ssa.Builtin)
	if is && builtin.Name() == name {
		return call.Call.Args
	}
	return nil
}

func isLengthOf(v, x ssa.Value) bool { return slices.Equal(builtinArgs(v, "len"), []ssa.Value{x}) }

func areSame(a, b ssa.Value) bool {
	first, isFixed := a.(*ssa.Const)
	second, isAlsoFixed := b.(*ssa.Const)
	return a == b || isFixed && isAlsoFixed && first.Int64() == second.Int64()
}

// isBelowLength reports whether the only way to a block is through a branch on i < len(x).
func isBelowLength(i, x ssa.Value, block *ssa.BasicBlock) bool {
	for range maxNesting {
		if block == nil {
			break
		}
		test := testBefore(block)
		if test != nil && test.Op == token.LSS && isLengthOf(test.Y, x) && areSame(test.X, i) {
			return true
		}
		if test != nil && test.Op == token.GTR && isLengthOf(test.X, x) && areSame(test.Y, i) {
			return true
		}
		block = block.Idom()
	}
	return false
}

// testBefore returns the comparison that has just held when a block starts, or nil.
func testBefore(block *ssa.BasicBlock) *ssa.BinOp {
	if len(block.Preds) != 1 || block.Preds[0].Succs[0] != block {
		return nil
	}
	before := block.Preds[0].Instrs
	branch, is := before[len(before)-1].(*ssa.If)
	if !is {
		return nil
	}
	test, _ := branch.Cond.(*ssa.BinOp)
	return test
}

// isWithinLength reports whether a bound is at most len(x) in a block.
func isWithinLength(bound, x ssa.Value, block *ssa.BasicBlock) bool {
	isLength := func(v ssa.Value) bool { return isLengthOf(v, x) }
	return isLength(bound) || slices.ContainsFunc(builtinArgs(bound, "min"), isLength) || isBelowLength(bound, x, block)
}

// A reading follows a slice through the functions that it is passed to. It holds the values that it has seen.
type reading map[ssa.Value]bool

// onlyReads reports whether a slice is surely not written to, kept or looked at beyond its length.
func (seen reading) onlyReads(slice ssa.Value) bool {
	if seen[slice] {
		return true
	}
	seen[slice] = true
	return !slices.ContainsFunc(*slice.Referrers(), func(user ssa.Instruction) bool { return !seen.isRead(slice, user) })
}

func (seen reading) isRead(slice ssa.Value, user ssa.Instruction) bool {
	switch n := user.(type) {
	case *ssa.IndexAddr:
		return !slices.ContainsFunc(*n.Referrers(), func(use ssa.Instruction) bool {
			_, loads := use.(*ssa.UnOp)
			return !loads
		})
	case *ssa.Slice:
		return n.Max == nil && (n.High == nil || isWithinLength(n.High, slice, n.Block())) && seen.onlyReads(n)
	case *ssa.BinOp: // with nil
		return true
	case *ssa.Phi:
		return seen.onlyReads(n)
	case *ssa.ChangeType:
		return seen.onlyReads(n)
	case *ssa.Call:
		return seen.isReadByCall(slice, &n.Call)
	}
	return false
}

func (seen reading) isReadByCall(slice ssa.Value, call *ssa.CallCommon) bool {
	switch callee := call.Value.(type) {
	case *ssa.Builtin:
		isSource := (callee.Name() == "append" || callee.Name() == "copy") && call.Args[0] != slice
		return isSource || callee.Name() == "len"
	case *ssa.Function:
		if len(callee.Blocks) == 0 {
			return callee.String() == simPath+".FCFS"
		}
		for i, arg := range call.Args {
			if arg == slice && !seen.onlyReads(callee.Params[i]) {
				return false
			}
		}
		return true
	}
	return false
}

// onlyReadsSlices reports whether a function may be lent slices that it must not change or keep.
func onlyReadsSlices(fn *ssa.Function) bool {
	return !slices.ContainsFunc(fn.Params, func(param *ssa.Parameter) bool {
		_, isSlice := param.Type().Underlying().(*types.Slice)
		return isSlice && !reading{}.onlyReads(param)
	})
}
