package interp

import (
	"context"
	"errors"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// checkLate checks one more input against the run, and returns its code.
func (s *Session) checkLate(ctx context.Context, m model) (*Scenario, *ir.Func, error) {
	scenario, err := s.check(ctx, m, s.run.code)
	if err != nil {
		return nil, nil, err
	}
	input := scenario.program.Late[len(m.late)-1]
	return scenario, input, keepsLayouts(s.scenario.program.Globals, scenario.program.Globals, input.Span)
}

func (s *Session) enterLate(ctx context.Context, input *source.File, kind lang.Input) (string, error) {
	m := s.clone()
	m.late, m.subjects[input] = append(m.late, input), kind.Subject
	scenario, fn, err := s.checkLate(ctx, m)
	if err != nil {
		return "", err
	}
	s.changes++
	s.settleTypes(scenario.program.Globals)
	result, err := s.run.prompt(ctx, fn)
	shown := resultOf(fn)
	// What only reads need not be checked again, and a failed let has declared nothing.
	if blocked := errors.Is(err, vm.ErrBlocked); (shown == nil || !onlyReads(shown)) && (err == nil || blocked || !kind.Let) {
		s.model, s.scenario, s.compiled = m, scenario, append(s.compiled, scenario.program.Globals)
	}
	switch {
	case errors.Is(err, vm.ErrBlocked) && s.run.halted:
		return "The run is over, so this cannot go on.", nil
	case errors.Is(err, vm.ErrBlocked):
		return "This takes time, so it goes on with the run.", nil
	case err != nil || shown == nil:
		return "", err
	}
	return s.run.showQuoted(result, shown.Type), nil
}

// resultOf returns the expression that an input ends with, or nil.
func resultOf(input *ir.Func) *ir.Node {
	if all := input.Body.Args; len(all) > 0 && all[len(all)-1].Op == ir.Return {
		if len(all) > 1 {
			return &ir.Node{Op: ir.Call, Type: all[len(all)-1].Args[0].Type}
		}
		return all[0].Args[0]
	}
	return nil
}

func onlyReads(n *ir.Node) bool {
	return n == nil || n.Op != ir.Call && n.Op != ir.Spawn && (n.Op != ir.Invoke || n.Entry.Effects&(vocab.Alters|vocab.NeedsProcess) == 0) &&
		!slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return !onlyReads(arg) })
}

// prompt runs an input at once, as an activity with no host. If it blocks, it stays in the run.
func (r *Run) prompt(ctx context.Context, input *ir.Func) (value.Value, error) {
	code := r.machine.Compile(input, r.linker())
	p := r.newProcess()
	p.origin = r.newOrigin(&vm.Site{Node: &ir.Node{Op: ir.Activity, Text: "the prompt", Span: input.Span}, Code: code})
	p.index, p.host, p.spawned, p.stream = value.Absent(), netmodels.NoNode, false, p.origin.stream.Numbered(uint64(p.origin.number))
	r.start(p, code, nil)
	r.clock.Cancel(&p.timer)
	earlier := r.failure
	r.ctx, r.failure, r.instant = ctx, nil, r.machine.Steps
	result, err := r.turn(p)
	if !errors.Is(err, vm.ErrBlocked) {
		r.end(p, done)
		r.endings[done]--
	}
	if r.failure != nil {
		err = r.failure
	}
	if earlier != nil {
		r.failure = earlier
	}
	return result, err
}
