// Package policy holds the slots of a run: the keys of its objects that name a policy, stock or in Go.
// A process may assign a slot, and a reload of the Go code fills it anew.
package policy

import (
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Key lets a key that takes a choice take Go functions too, of a type in package sim.
func Key(key vocab.Param, simType, signature string) vocab.Param {
	key.Policy = simType
	key.Signature = signature
	key.Help += "; or a Go `" + signature + "`"
	return key
}

// Code is the Go code of a run.
type Code interface {
	// Entry describes a function, or is nil if there is none of that name.
	Entry(name string) *vocab.Entry
	Function(name string) reflect.Value
	Functions() int
	// OnlyReads reports whether a function surely neither changes nor keeps a slice that it is given.
	OnlyReads(name string) bool
	// Guard returns the way to call a function as the policy of a key.
	Guard(key, name string, at source.Span) Guard
	// Mentions reports whether its text has any of some words.
	Mentions(words ...string) bool
}

// A Guard runs one call of a Go policy. If that fails, so does the run, and the policy's answer is nothing.
type Guard func(call func())

// Slots are all those of a run.
type Slots struct {
	Code Code // nil until Go code has been started
	all  []*Slot
}

// A Slot is one key of one object.
type Slot struct {
	// Refuse, if set, says why a process cannot assign a policy to this object.
	Refuse  func(name string) error
	slots   *Slots
	key     string
	name    value.Value
	written source.Span
	install func(*Slot)
}

// New returns a slot with no policy yet. Install gives the object what the slot names, each time that this changes.
func (s *Slots) New(key string, install func(*Slot)) *Slot {
	slot := &Slot{slots: s, key: key, install: install}
	s.all = append(s.all, slot)
	return slot
}

// Check refuses a name that is neither one of a parameter's choices nor a Go function that fits it.
func (s *Slots) Check(param *vocab.Param, name string, at source.Span) error {
	var function *vocab.Entry
	if s.Code != nil {
		function = s.Code.Entry(name)
	}
	refusal := param.Allow(name, function)
	if refusal != nil {
		return source.Place(refusal, at)
	}
	return nil
}

// HasGo reports whether the run has any Go function.
func (s *Slots) HasGo() bool { return s.Code != nil && s.Code.Functions() > 0 }

// Uses reports whether any slot has a policy.
func (s *Slots) Uses(name string) bool {
	return slices.ContainsFunc(s.all, func(slot *Slot) bool { return slot.Name() == name })
}

// Reinstall is for when the Go code has been replaced.
func (s *Slots) Reinstall() {
	for _, slot := range s.all {
		if slot.InGo() {
			slot.install(slot)
		}
	}
}

// Set gives a slot a policy, whose name has been checked.
func (s *Slot) Set(name value.Value, written source.Span) {
	s.name = name
	s.written = written
	s.install(s)
}

// Assign is Set as a process does it.
func (s *Slot) Assign(name value.Value, written source.Span) error {
	if s.Refuse != nil {
		err := s.Refuse(name.Ref.Text)
		if err != nil {
			return err
		}
	}
	s.Set(name, written)
	return nil
}

// Value returns the policy as scripts see it.
func (s *Slot) Value() value.Value { return s.name }

// Name returns that of the policy.
func (s *Slot) Name() string { return s.name.Ref.Text }

// InGo reports whether the policy is a Go function.
func (s *Slot) InGo() bool { return s.slots.Code != nil && s.slots.Code.Entry(s.Name()) != nil }

// OnlyReads reports whether the policy is a Go function that needs no copies of its slices.
func (s *Slot) OnlyReads() bool { return s.InGo() && s.slots.Code.OnlyReads(s.Name()) }

// A Policy is a function that a slot names.
// It is a plain struct, so that it can be given wherever one with these fields is taken.
type Policy[Func any] = struct {
	Decide Func
	Custom bool        // it is not a stock one
	At     source.Span // what to blame for an impossible answer
}

// Resolve returns the stock policy that a slot names, or else the Go function, which guarded wraps.
func Resolve[Func any](slot *Slot, stock map[string]Func, guarded func(Func, Guard) Func) Policy[Func] {
	name := slot.Name()
	decide, isStock := stock[name]
	if isStock {
		return Policy[Func]{Decide: decide, At: slot.written}
	}

	code := slot.slots.Code
	at := code.Entry(name).Span
	if at.File == nil { // it is compiled in
		at = slot.written
	}
	decide, _ = reflect.TypeAssert[Func](code.Function(name).Convert(reflect.TypeFor[Func]()))
	return Policy[Func]{Decide: guarded(decide, code.Guard(slot.key, name, at)), Custom: true, At: at}
}

// GuardedChoice is guarded for the policies that choose one of some options for a subject.
func GuardedChoice[Func ~func(*For, []*Among) *Among, For, Among any](decide Func, guard Guard) Func {
	return func(subject *For, options []*Among) (chosen *Among) {
		guard(func() { chosen = decide(subject, options) })
		return chosen
	}
}
