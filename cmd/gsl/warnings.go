package main

import (
	"fmt"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

// strictFlags is for every command that can warn.
type strictFlags struct {
	Strict strictness `help:"Exit with status 1 if there is any warning."`
}

type strictness bool

// AfterApply is called when the flag is given.
func (s strictness) AfterApply(c *console) error { //nolint:unparam // kong's hook has this form
	c.strict = bool(s)
	return nil
}

// A warningSite stands for a warning whose figures may change as a run goes on.
type warningSite struct{ code, place, message string }

func siteOf(w interp.Warning) warningSite {
	if w.Place == "" {
		return warningSite{code: w.Code, message: w.Message}
	}
	return warningSite{code: w.Code, place: w.Place}
}

// showWarnings leaves out those that an earlier call has shown.
func (c *console) showWarnings(all []interp.Warning) {
	if c.warned == nil {
		c.warned = map[warningSite]bool{}
	}
	for _, w := range all {
		if !c.warned[siteOf(w)] {
			c.warnings++
			c.warn(w.String())
		}
	}
	for _, w := range all {
		c.warned[siteOf(w)] = true
	}
}

// forgetWarnings lets them be shown again.
func (c *console) forgetWarnings() { clear(c.warned) }

// strictFailure returns nil unless --strict is given and there was a warning.
func (c *console) strictFailure() error {
	if !c.strict || c.warnings == 0 {
		return nil
	}
	return failure{fmt.Errorf("--strict fails on %s\n  mend each, or silence its code with run { allow = [...] }", summary.Count(c.warnings, "warning"))}
}

// warned closes every JSON document that has no warnings of its own.
type warned struct {
	Warnings []interp.Warning `json:"warnings"`
}
