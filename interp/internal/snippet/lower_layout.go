package snippet

import (
	"fmt"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// yaegi takes a step for each label, goto and end of an if that it passes, but none to enter an else.
// So a block with one way in is written where that jumps, and what follows a guard is the guard's else.

const (
	// endGuard is the line that ends an if whose last statement is a jump or a return.
	endGuard = "} // else"
	// maxElses keeps a long function flat enough for parsers.
	maxElses = 40
)

// A layout joins the blocks of a function.
type layout struct {
	text     strings.Builder
	blocks   map[*ssa.BasicBlock]string // those that are yet to be written
	labelled []*ssa.BasicBlock
}

func gotoLine(to *ssa.BasicBlock) string { return fmt.Sprint("goto L", to.Index) }

func layOut(entry *ssa.BasicBlock, blocks map[*ssa.BasicBlock]string) string {
	l := &layout{blocks: blocks}
	l.write(entry, 0)
	for i := 0; i < len(l.labelled); i++ {
		block := l.labelled[i]
		if l.blocks[block] != "" {
			fmt.Fprintf(&l.text, "L%d:\n", block.Index)
			l.write(block, 0)
		}
	}
	return l.text.String()
}

func (l *layout) write(block *ssa.BasicBlock, depth int) {
	text := l.blocks[block]
	delete(l.blocks, block)

	elses := 0
	for line := range strings.Lines(text) {
		next := jumpedTo(block, line)
		hasRoom := depth+elses < maxElses
		switch {
		case line == endGuard+"\n" && hasRoom:
			l.text.WriteString("} else {\n")
			elses++
		case next == nil:
			l.text.WriteString(line)
		case len(next.Preds) == 1 && hasRoom:
			l.write(next, depth+elses+1)
		default:
			l.text.WriteString(line)
			l.labelled = append(l.labelled, next)
		}
	}
	l.text.WriteString(strings.Repeat("}\n", elses))
}

// jumpedTo returns the block that a line goes to, or nil if it is no goto.
func jumpedTo(from *ssa.BasicBlock, line string) *ssa.BasicBlock {
	for _, next := range from.Succs {
		if strings.HasPrefix(line, "goto ") && line == gotoLine(next)+"\n" {
			return next
		}
	}
	return nil
}
