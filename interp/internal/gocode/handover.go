package gocode

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/source"
)

// A Handover is what becomes of the package variables in one reload.
type Handover struct {
	Notes []string // for the user, a sentence or two each

	run  *kernel.Run
	old  *snippet.Machine // nil if there were no snippets
	keep bool
}

// Handover starts one from the code as it is.
func (in *Instance) Handover(keep bool) *Handover {
	return &Handover{run: in.run, old: in.snippets, keep: keep}
}

// Receive ends a handover in a run that has just been made.
func (in *Instance) Receive(h *Handover) error { return h.to(in.run, in.snippets) }

func (h *Handover) to(run *kernel.Run, now *snippet.Machine) (err error) {
	if h.old == nil {
		return nil
	}
	var declared []string
	if now != nil {
		declared = now.Variables()
	}
	var reasons map[string]string
	if h.keep && now != nil {
		reasons, err = now.Keep(h.old, run == h.run)
		if err != nil {
			return err
		}
	}

	var alike, dropped, exceptions []string
	for _, name := range h.old.Variables() {
		switch {
		case !slices.Contains(declared, name):
			dropped = append(dropped, name)
		case reasons[name] != "":
			exceptions = append(exceptions, fmt.Sprintf("Reset %s: %s.", name, reasons[name]))
		default:
			alike = append(alike, name)
		}
	}

	if h.keep {
		h.note("Kept the package %s.", alike)
	} else {
		h.note("Reset the package %s. To keep values, use :reload --keep.", alike)
	}
	h.Notes = append(h.Notes, exceptions...)
	h.note("Dropped the package %s, which the new code lacks.", dropped)
	return nil
}

func (h *Handover) note(format string, names []string) {
	if len(names) == 0 {
		return
	}
	noun := "variables "
	if len(names) == 1 {
		noun = "variable "
	}
	h.Notes = append(h.Notes, fmt.Sprintf(format, noun+source.List(names, "and")))
}
