package interp

import (
	"context"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// Reload reads the Go sources again and swaps their functions into the run. If they are
// refused, the old ones stay. It reports whether a script has changed too, which takes a Reset.
func (s *Session) Reload(ctx context.Context) (scriptChanged bool, err error) {
	m := s.clone()
	if !s.begun() {
		clear(m.files)
		if err := s.rebuild(ctx, m); err != nil || len(m.late) == 0 {
			return false, err
		}
		return false, s.run.swapGo(ctx, s.run.code) // the statements that were repeated may have changed its variables
	}
	return s.reload(ctx, m)
}

func (s *Session) reload(ctx context.Context, m model) (scriptChanged bool, err error) {
	fresh := m.clone()
	clear(fresh.files)
	var code *goCode
	// Once the Go has compiled, an error in the new script is of no account.
	if _, err := s.checkWith(ctx, fresh, func(sources []lang.GoSource) (_ *goCode, faults source.Errors) {
		code, faults = compileGo(sources, s.loader.Functions)
		return code, faults
	}); code == nil {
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
	if err := s.run.swapGo(ctx, code); err != nil {
		return false, err
	}
	for path, old := range m.files {
		scriptChanged = scriptChanged || fresh.files[path] != nil && s.loaded.without(old) != code.without(fresh.files[path])
	}
	s.model, s.scenario, s.changes = m, scenario, s.changes+1
	return scriptChanged, nil
}

// without returns a file's text, less its Go.
func (c *goCode) without(file *source.File) string {
	text := file.Text
	for _, s := range slices.Backward(c.sources) {
		if s.Span.File == file {
			text = text[:s.Span.Start] + text[s.Span.End:]
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

func (r *Run) swapGo(ctx context.Context, code *goCode) error {
	for _, old := range r.code.entries {
		now := code.functions[old.Name]
		inUse := r.linked[old.Name] || slices.ContainsFunc(r.policies, func(slot *policySlot) bool { return slot.name.Ref.Text == old.Name })
		if inUse && (now == nil || now.Type != r.code.functions[old.Name].Type) {
			return source.Errorf(old.Span, "the run uses %s, so it must stay a %s", old.Name, old.Help).Mendf("keep it as it is, or start again with :reset")
		}
	}
	r.ctx, r.instant = ctx, r.machine.Steps
	failure := r.failure
	r.failure = nil
	err := r.startGo(code)
	for i := 0; err == nil && i < len(r.policies); i++ {
		if code.functions[r.policies[i].name.Ref.Text] != nil {
			r.install(r.policies[i])
		}
	}
	if failure != nil {
		r.failure = failure
	}
	return err
}
