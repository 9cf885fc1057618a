package interp

import (
	"context"

	"github.com/gsl-sim/gsl/interp/internal/gocode"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// Reload reads the Go sources again and swaps their functions into the run. If they are
// refused, the old ones stay. It reports whether a script has changed too, which takes a Reset.
func (s *Session) Reload(ctx context.Context) (scriptChanged bool, err error) {
	return s.reloadFiles(ctx, s.goCode().Handover(false))
}

// ReloadWith is Reload with a choice: the package variables whose name and type are unchanged may keep their values.
// It returns what there is to show: which variables were kept or reset, and whether a script has changed.
func (s *Session) ReloadWith(ctx context.Context, keepVariables bool) (notes []string, err error) {
	handover := s.goCode().Handover(keepVariables)
	scriptChanged, err := s.reloadFiles(ctx, handover)
	if err != nil {
		return nil, err
	}
	if scriptChanged {
		return append(handover.Notes, "The script has changed outside its Go too, which takes a :reset."), nil
	}
	return handover.Notes, nil
}

func (s *Session) reloadFiles(ctx context.Context, handover *gocode.Handover) (scriptChanged bool, err error) {
	m := s.clone()
	if s.begun() {
		return s.reload(ctx, m, handover)
	}

	clear(m.files)
	err = s.rebuild(ctx, m)
	if err != nil {
		return false, err
	}
	instance := s.goCode()
	if len(m.late) == 0 {
		return false, instance.Receive(handover)
	}
	return false, instance.Swap(ctx, instance.Code, handover) // the statements that were repeated may have changed its variables
}

func (s *Session) reload(ctx context.Context, m model, handover *gocode.Handover) (scriptChanged bool, err error) {
	fresh := m.clone()
	clear(fresh.files)
	var code *gocode.Code
	_, err = s.checkWith(ctx, fresh, func(sources []lang.GoSource) (_ *gocode.Code, faults source.Errors) {
		code, faults = gocode.Compile(sources, s.loader.Functions)
		return code, faults
	})
	if code == nil { // once the Go has compiled, an error in the new script is of no account
		return false, err
	}

	for path, file := range fresh.files {
		if m.files[path] == nil {
			m.files[path] = file
		}
	}
	scenario, err := s.check(ctx, m, code)
	if err != nil {
		return false, err
	}
	err = s.goCode().Swap(ctx, code, handover)
	if err != nil {
		return false, err
	}

	for path, old := range m.files {
		now := fresh.files[path]
		scriptChanged = scriptChanged || now != nil && s.loaded.Without(old) != code.Without(now)
	}
	s.model = m
	s.scenario = scenario
	s.changes++
	return scriptChanged, nil
}
