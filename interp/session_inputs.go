package interp

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Enter takes declarations, statements or an expression, and returns what there is to show.
func (s *Session) Enter(ctx context.Context, text string) (string, error) {
	input := s.newInput(text)
	kind, m := lang.Inspect(input), s.clone()
	sameSubject := func(f *source.File) bool { return kind.Subject != "" && m.subjects[f] == kind.Subject }
	switch {
	case kind.Go && s.begun():
		m.early = append(m.early, input)
		handover := s.goCode().Handover(false)
		_, err := s.reload(ctx, m, handover)
		return strings.Join(handover.Notes, " "), err
	// A let must see what statements have done.
	case !kind.Declares || s.begun() || kind.Reads && len(m.late) > 0 || kind.Let && slices.ContainsFunc(m.late, sameSubject):
		return s.enterLate(ctx, input, kind)
	}

	replaced := slices.IndexFunc(m.early, sameSubject)
	m.subjects[input] = kind.Subject
	var err error
	if replaced >= 0 {
		m.early[replaced] = input
		err = s.rebuild(ctx, m)
	} else {
		m.early = append(m.early, input)
		err = s.declare(ctx, m)
	}
	if err == nil && replaced >= 0 && len(m.late) > 0 {
		return "The statements so far have been repeated after this declaration; :reset drops them.", nil
	}

	// What needs the run, or a name that only the run has, can still be made in it.
	if err != nil && (kind.Let || len(m.late) > 0 && !kind.Go) {
		shown, lateErr := s.enterLate(ctx, input, kind)
		if kind.Let || lateErr == nil {
			return shown, lateErr
		}
	}
	return "", err
}

func (s *Session) newInput(text string) *source.File {
	s.inputs++
	return &source.File{Path: "input " + strconv.Itoa(s.inputs), Text: text}
}

// checkLate checks one more input against the run, and returns its code.
func (s *Session) checkLate(ctx context.Context, m model) (*Scenario, *ir.Func, error) {
	last := len(m.late) - 1
	scenario := s.extend(m.late[last], true)
	if scenario != nil {
		return scenario, scenario.script.Program.Late[last], nil
	}

	scenario, err := s.check(ctx, m, s.goCode().Code)
	if err != nil {
		return nil, nil, err
	}
	program := scenario.script.Program
	input := program.Late[last]
	return scenario, input, keepsLayouts(s.scenario.script.Program.Globals, program.Globals, input.Span)
}

// extend checks an input by itself, where the checker can go on from the one before. Otherwise it returns nil.
func (s *Session) extend(input *source.File, late bool) *Scenario {
	old := s.scenario.script
	extend := hidden.Of(old.Program).Extend
	if extend == nil || s.scenario.code != s.goCode().Code {
		return nil
	}
	program := extend(input, late)
	if program == nil {
		return nil
	}
	return &Scenario{script: &kernel.Script{Registry: old.Registry, Program: program, Loading: old.Loading}, code: s.scenario.code}
}

func (s *Session) enterLate(ctx context.Context, text *source.File, kind lang.Input) (string, error) {
	m := s.clone()
	m.late = append(m.late, text)
	m.subjects[text] = kind.Subject
	scenario, input, err := s.checkLate(ctx, m)
	if err != nil {
		return "", err
	}

	run, latest := s.run.core(), scenario.script.Program
	s.changes++
	s.settleTypes(latest)
	result, err := run.Prompt(ctx, input)
	shown, blocked := kernel.ResultOf(input), vm.Blocked(err)

	// What only reads need not be checked again, and a failed let has declared nothing.
	if (shown == nil || !onlyReads(shown)) && (err == nil || blocked || !kind.Let) {
		s.model = m
		s.scenario = scenario
		s.noteCompiled(latest)
	}
	switch {
	case blocked && run.Halted():
		return "The run is over, so this cannot go on.", nil
	case blocked:
		return "This takes time, so it goes on with the run.", nil
	case err != nil || shown == nil:
		return "", err
	}
	return run.ShowQuoted(result, shown.Type), nil
}

func onlyReads(n *ir.Node) bool {
	switch {
	case n == nil:
		return true
	case n.Op == ir.Call || n.Op == ir.Spawn:
		return false
	case n.Op == ir.Invoke && n.Entry.Effects&(vocab.Alters|vocab.NeedsProcess) != 0:
		return false
	}
	return !slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return !onlyReads(arg) })
}
