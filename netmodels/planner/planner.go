// Package planner solves the M/M(nc)/1/k(s)-RPS queue of Munir et al.: one path that
// admits a transfer if its minimum rate is still unreserved, and shares what is
// left equally. Figures are in bytes and seconds.
package planner

import (
	"context"
	"fmt"
	"iter"

	"github.com/gsl-sim/gsl/internal/memory"
)

const (
	// maxStates is the size of the largest chain that is solved.
	maxStates = 30_000_000
	// MaxClasses is the most that a path may have.
	MaxClasses = 100
	// Slack is the share by which reservations may pass a capacity, so that 25 of 0.1 fit into 2.5.
	Slack = 1e-9

	directStates = 400
)

// A Class is a Poisson stream of transfers with exponential volumes. Its first three figures are positive.
type Class struct {
	Rate     float64 // guaranteed to each
	Volume   float64 // on average
	Arrivals float64 // per second
	Target   float64 // for its blocking; 0 for none
}

// A Path is what is planned. It has at least one class.
type Path struct {
	Capacity float64
	Classes  []Class
	Target   float64 // for the overall blocking; 0 for none
	// TCP applies the paper's correction, which rounds its capacities to TCPStep unless that is 0.
	TCP     bool
	TCPStep float64
	// Progress, if set, is called during long solutions.
	Progress func(Progress)
}

// Progress says how far the solution of one chain has come.
type Progress struct {
	Capacity float64
	States   int
	Done     float64 // from 0 to 1
}

// A Solution is the steady state of a path. Its slices go by class.
type Solution struct {
	Capacity        float64 // that it was solved for, which the TCP correction lowers
	States          int
	Blocking        float64
	BlockingByClass []float64
	Jobs            float64 // the transfers under way, on average
	JobsByClass     []float64
	Empty           float64 // the share of time with none
	// Residual is by how much the balance equations are missed, as a share of all transitions.
	Residual   float64
	Iterations int // 0 for a direct solution
	// Rounds lists the solutions that the TCP correction went through, and Cycles says that they did not settle.
	Rounds []Round
	Cycles bool

	chain *chain
	p     []float64
}

// A Round is one step of the TCP correction.
type Round struct{ Capacity, Jobs, Blocking float64 }

// A TooLargeError refuses a chain with more than maxStates, or than the memory holds.
type TooLargeError struct {
	Capacity float64
	states   float64
	exact    bool
	limit    string // of the memory, if that is what it passes
}

func (e *TooLargeError) Error() string {
	if e.limit != "" {
		return fmt.Sprintf("the chain has %.0f states, and gsl may have only %s", e.states, e.limit)
	}
	if e.exact {
		return fmt.Sprintf("the chain has %.0f states, and at most %d are solved", e.states, maxStates)
	}
	return fmt.Sprintf("the chain has about %.2g states, and at most %d are solved", e.states, maxStates)
}

// Solve returns the steady state. The result is the same on any number of cores.
func (p Path) Solve(ctx context.Context) (*Solution, error) {
	if p.TCP {
		return p.correctForTCP(ctx)
	}
	c, err := newChain(p.Capacity, p.Classes, memory.From(ctx))
	if err != nil {
		return nil, err
	}
	s := &Solution{Capacity: p.Capacity, States: c.states, chain: c, p: c.guess()}
	switch {
	case len(c.halves[1].runs) == 0: // one class at most fits, and for that the guess is exact
	case c.states <= directStates && c.solveDirectly(s.p):
	default:
		s.Iterations, err = c.iterate(ctx, s.p, func(done float64) {
			if p.Progress != nil {
				p.Progress(Progress{p.Capacity, c.states, done})
			}
		})
	}
	if err != nil {
		return nil, err
	}
	s.measure(p.Classes)
	return s, nil
}

// States returns the size of the chain, or a bound if it is larger than that.
func (p Path) States(bound int) (states int) {
	for at := range sortedChain(p.Capacity, p.Classes).walk() {
		states += at.length
		if states >= bound {
			return bound
		}
	}
	return states
}

func (s *Solution) measure(classes []Class) {
	c := s.chain
	c.normalise(s.p)
	blocking, jobs := c.figures(s.p)
	s.BlockingByClass, s.JobsByClass = make([]float64, len(classes)), make([]float64, len(classes))
	arrivals := 0.0
	for i, class := range c.classes {
		s.BlockingByClass[class.declared], s.JobsByClass[class.declared] = blocking[i], jobs[i]
		s.Blocking, s.Jobs, arrivals = s.Blocking+blocking[i]*class.Arrivals, s.Jobs+jobs[i], arrivals+class.Arrivals
	}
	s.Blocking, s.Empty, s.Residual = s.Blocking/arrivals, s.p[0], c.residual(s.p)
}

// Distribution gives each state, as the transfers of each class, with its probability. It reuses the slice.
func (s *Solution) Distribution() iter.Seq2[[]int, float64] {
	return func(yield func([]int, float64) bool) {
		c, state := s.chain, make([]int, len(s.chain.classes))
		for counts, probabilities := range c.byRun(s.p) {
			for i, class := range c.classes {
				state[class.declared] = counts[i]
			}
			for k, p := range probabilities {
				state[c.classes[0].declared] = k
				if !yield(state, p) {
					return
				}
			}
		}
	}
}
