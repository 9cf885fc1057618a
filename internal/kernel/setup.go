package kernel

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	// maxDeclared is the most links, resources and processes that a script may declare. It may have as many nodes.
	maxDeclared = 50_000_000
	// ObjectBytes is roughly what a declared object takes.
	ObjectBytes = 300
	// SummaryBytes is the same for its part of a summary.
	SummaryBytes = 400
)

// A Stage is a part of the set-up that follows the declarations. Each can count on those before it.
type Stage uint8

// The stages, in order.
const (
	Declaring Stage = iota
	Settling        // all objects exist, and all settings are known
	Joining         // objects are joined to those that they name
	Routing         // and to those that lie further off
	Building        // the models are made
	Loading         // and given their work
	Reviewing       // all is there, to be warned of
	Running
)

// A Setup is what a run knows while its declarations are being made.
type Setup struct {
	// Nodes, if set, counts the objects that have a limit of their own.
	Nodes func() int

	stage    Stage
	steps    [Running][]func() error
	scopes   []Scope
	singles  map[string]source.Span
	declared int
}

// A Scope is the body of a kind that nests.
type Scope struct {
	// Prefix comes before the names that are declared in it.
	Prefix string
	// Admit, if set, refuses a declaration that has no place in it.
	Admit func(declared *ir.Node) error
	// Close is called at its end.
	Close func() error
}

// At adds a step to a stage.
func (s *Setup) At(stage Stage, step func() error) { s.steps[stage] = append(s.steps[stage], step) }

// Stage returns the present one.
func (s *Setup) Stage() Stage { return s.stage }

// Enter starts a scope, which takes all that is declared until Leave.
func (s *Setup) Enter(scope Scope) { s.scopes = append(s.scopes, scope) }

// Leave ends the innermost scope. The kernel does so at the end of a body.
func (s *Setup) Leave() error {
	scope := s.scope()
	s.scopes = s.scopes[:len(s.scopes)-1]
	return scope.Close()
}

func (s *Setup) scope() Scope {
	if len(s.scopes) == 0 {
		return Scope{}
	}
	return s.scopes[len(s.scopes)-1]
}

// Prefix returns that of the innermost scope.
func (s *Setup) Prefix() string { return s.scope().Prefix }

func (s *Setup) admit(declared *ir.Node) error {
	admit := s.scope().Admit
	if admit == nil {
		return nil
	}
	return admit(declared)
}

// Once refuses a second declaration of a kind that a scenario has one of.
func (s *Setup) Once(d entry.Declaration) error {
	kind := d.Use().Entry.Name
	first, found := s.singles[kind]
	if found {
		return say.Errorf("%s is declared twice", kind).Relate(first, "first declared here").Mendf("join the two, or choose between them with if")
	}
	if s.singles == nil {
		s.singles = map[string]source.Span{}
	}
	s.singles[kind] = d.Span()
	return nil
}

// Count counts one more object. The kernel does so for the kinds that have names.
func (s *Setup) Count() error {
	s.declared++
	if s.declared > maxDeclared {
		return tooManyDeclared()
	}
	return nil
}

// Size returns how much has been declared.
func (s *Setup) Size() (nodes, objects int) {
	if s.Nodes != nil {
		nodes = s.Nodes()
	}
	return nodes, s.declared
}

func tooManyDeclared() error {
	return say.Errorf("the script declares more than %d links, resources and processes", maxDeclared).Mendf("model a smaller system")
}

// hog blames the declarations so far.
func (s *Setup) hog() quota.Hog {
	nodes, objects := s.Size()
	what := fmt.Sprintf("the script has declared %s nodes and %s other objects so far", say.Rounded(nodes), say.Rounded(objects))
	return quota.Hog{What: what, Mend: "model a smaller system"}
}

// Declare runs the declarations of a draft, as a program.
func (r *Run) Declare() error {
	var main vm.Thread
	main.Start(r.Machine.Main(), nil)
	_, err := r.Machine.Run(&main)

	var d *source.Diagnostic
	zone := strings.TrimSuffix(r.Setup.Prefix(), ".")
	if zone != "" && errors.As(err, &d) {
		d.Message += " (in " + zone + ")"
	}
	return err
}

func (r *Run) setUp() error {
	r.Memory.Unnamed = r.Setup.hog
	r.Memory.Weigh(r.declaredHog)
	if r.Options.Prepare != nil {
		err := r.Options.Prepare(r)
		if err != nil {
			return err
		}
	}
	err := r.Declare()
	if err != nil {
		return cmp.Or(r.failure, err)
	}

	for stage := Settling; stage < Running; stage++ {
		err = r.runStage(stage)
		if err != nil {
			return err
		}
	}
	r.Setup.stage = Running

	if r.Warmup > 0 {
		r.Clock.Set(new(engine.Timer), r.Warmup, engine.Release, &r.Hooks.WarmedUp)
	}
	r.endless = r.Processes.Foreground == 0 && !math.IsInf(r.Until, 1)
	r.NewInstant()
	return r.failure
}

func (r *Run) runStage(stage Stage) error {
	r.Setup.stage = stage
	if stage == Loading {
		r.Memory.Unnamed = nil
	}
	for _, step := range r.Setup.steps[stage] {
		err := cmp.Or(step(), r.Memory.Afford(ObjectBytes))
		if err != nil {
			return err
		}
	}
	r.Setup.steps[stage] = nil
	return nil
}

func (r *Run) declaredHog() quota.Hog {
	if r.Setup.stage >= Loading {
		return quota.Hog{}
	}
	hog := r.Setup.hog()
	hog.Bytes = r.Setup.declared*ObjectBytes - 1 // a feature that has made them all can say what they are
	return hog
}
