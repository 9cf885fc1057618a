package snippet

import (
	"go/token"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// leave ends a block with a jump or a branch.
func (b *body) leave(block *ssa.BasicBlock, condition string) {
	b.bill()
	if slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool { return next.Index <= block.Index }) {
		b.poll()
	}
	if condition == "" {
		b.jump(block, block.Succs[0])
		return
	}

	b.emit("if %s {", condition)
	b.jump(block, block.Succs[0])
	b.emit(endGuard)
	b.jump(block, block.Succs[1])
}

// condition returns what a branch tests.
func (b *body) condition(n *ssa.If) string {
	comparison, isPutOff := b.comparisons[n.Cond]
	if isPutOff {
		return comparison
	}
	return b.value(n.Cond).name
}

// isBranchedOn reports whether a comparison is only for the branch right after it, which can then make it.
func isBranchedOn(n *ssa.BinOp) bool {
	instructions := n.Block().Instrs
	branch, is := instructions[len(instructions)-1].(*ssa.If)
	return is && branch.Cond == n && len(*n.Referrers()) == 1 && instructions[len(instructions)-2] == n
}

// jump goes from one block to another, setting all of its phis at once.
func (b *body) jump(from, to *ssa.BasicBlock) {
	if len(to.Preds) == 1 {
		b.inherited[to] = b.owed
	} else {
		b.writeDebt()
	}

	var targets, sources []variable
	for _, instruction := range to.Instrs {
		phi, is := instruction.(*ssa.Phi)
		if !is {
			break
		}
		edge := phi.Edges[slices.Index(to.Preds, from)]
		if rangeCounter(edge) == phi {
			b.waive(1)
		} else {
			targets, sources = append(targets, b.value(phi)), append(sources, b.value(edge))
		}
	}
	for i, source := range sources {
		if slices.Contains(targets[:i], source) {
			sources[i] = b.temporary(source.t, "%s", source)
		}
	}
	for i, target := range targets {
		if target != sources[i] {
			b.emit("%s = %s", target, sources[i])
		}
	}
	b.emit("%s", gotoLine(to))
}

// rangeCounter returns the phi that SSA adds one to for the index of a range, if v is such an index. The two share a variable.
func rangeCounter(v ssa.Value) *ssa.Phi {
	sum, is := v.(*ssa.BinOp)
	if !is || sum.Op != token.ADD {
		return nil
	}
	phi, is := sum.X.(*ssa.Phi)
	// A variable of the user's may have that name too, but no sum of theirs lacks a position.
	if is && phi.Comment == "rangeindex" && !sum.Pos().IsValid() && sum.Block().Comment == "rangeindex.loop" && len(*phi.Referrers()) == 1 {
		return phi
	}
	return nil
}

// The budget of steps counts statements as if each were written out, whatever the lowering saves.
// A block's steps are billed at its end, and are owed until a call or a poll could tell, or two paths join.

// waive counts statements that need not be written.
func (b *body) waive(statements int) { b.steps += statements * instructionSteps }

func (b *body) bill() {
	b.owed += b.steps
	b.steps = 0
}

func (b *body) writeDebt() {
	if b.owed > 0 {
		b.write("fuel -= %d", b.owed)
	}
}

func (b *body) settle() {
	b.writeDebt()
	b.owed = 0
}

// poll makes sure that the run allows the steps so far.
func (b *body) poll() {
	b.settle()
	fuel := variable{"fuel", reflect.TypeFor[int]()}
	b.emit("if fuel < 0 {")
	b.help([]variable{fuel}, refuel, fuel)
	b.emit("}")
	b.steps = 0
}
