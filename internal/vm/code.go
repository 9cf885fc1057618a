// Package vm compiles a checked tree to register bytecode and runs it. A thread
// is a small stack of values that is resumed by a call, so blocking costs no
// more than a return. Verbs are natives that the caller supplies.
package vm

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// An operand is a register of the current frame or, if negative, the complement
// of an index among the statics: the constants and the global variables.
type operand = int32

type instruction struct {
	op      opcode
	a, b, c int32
}

type opcode uint8

// In the comments, r[a] is a register, and b and c are operands unless they say otherwise.
const (
	opMove      opcode = iota // r[a] = b
	opSetStatic               // static a = b
	opNegate                  // r[a] = -b
	opAdd                     // r[a] = b + c
	opSubtract
	opMultiply
	opDivide
	opModulo
	opLength // r[a] = the number of items in b

	opJump       // go to a; a jump backwards counts the steps that it closes
	opJumpIf     // go to a if b
	opJumpUnless // go to a unless b
	opJumpIfLess // go to a if b < c
	opJumpUnlessLess
	opJumpIfAtMost // go to a if b <= c
	opJumpUnlessAtMost
	opJumpIfEqual // go to a if b and c are the same number
	opJumpUnlessEqual
	opJumpIfNil // go to a if b is nil
	opJumpUnlessNil

	// A loop has three registers from b: the position, the last position, and the current item.
	opRangeStart // go to a if the range is empty; c is 1 if it makes declarations
	opRangeNext  // go back to a with the next number, if there is one
	opListStart  // the same for the list in c
	opListNext

	opPresent // fail if b is missing
	opBound   // fail unless b is within the bound c

	opItem     // r[a] = b[c], in a list
	opSetItem  // b[c] = the operand a
	opLookup   // r[a] = b[c], in a map
	opField    // r[a] = field number c of b
	opSetField // field number c of b = the operand a

	opFormula // r[a] = what formula b gives, which must be within the bound c
	// Those from here on must stay last: after a formula, Run takes them without going through compute.
	opWait   // block for the time in b, with r[a] = true
	opNative // r[a] = what site b returns
	opCall   // r[a] = what code b returns, in a frame that starts at register c
	opReturn // return b
)

// A Code is a compiled function.
type Code struct {
	Func *ir.Func
	// Receives is the type of the messages of a process that runs it, or nil if it is no body of one.
	Receives  *ir.Type
	lifetimes []lifetime
	index     int32
	entry     int32
	registers int32
}

// A Site is one use of a native.
type Site struct {
	Node *ir.Node
	// Code is the body of a spawn, an activity or a service, whose captured values end the arguments.
	Code     *Code
	operands []operand
	inRow    bool // the operands are temporary registers in a row, which serve as the arguments as they are
	native   Native
}

// A Native carries out a verb. The arguments are valid only until it returns.
// An error without a position is given that of the site.
type Native func(site *Site, args []value.Value) (value.Value, error)

// A Linker returns the native for a node: an Invoke, an Assign to one, or one
// of the operations that only the simulation can carry out.
type Linker func(*ir.Node) Native

// A Thread is the state of one process's code.
type Thread struct {
	stack    []value.Value
	pc, base int32
}

// Touch reads the start of t's frame, to have it in the cache.
func (t *Thread) Touch() float64 {
	if frame := t.stack[t.base:]; len(frame) > 0 {
		last := min(len(frame)-1, 8)
		return frame[0].Num + frame[last/2].Num + frame[last].Num
	}
	return 0
}

// Start makes t ready to run code with some arguments, reusing its memory.
func (t *Thread) Start(code *Code, args []value.Value) {
	if cap(t.stack) < int(code.registers) {
		t.stack = make([]value.Value, code.registers)
	}
	t.stack = t.stack[:cap(t.stack)]
	clear(t.stack[copy(t.stack, args):])
	t.pc, t.base = code.entry, 0
}
