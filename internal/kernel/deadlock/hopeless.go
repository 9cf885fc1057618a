package deadlock

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Hopeless reports whether a live process can never have another turn. It errs towards false.
func (d *Detector) Hopeless(p *process.Process) bool {
	if advances(p) || d.MayFail(p.Host()) {
		return false
	}
	live, effects := d.hopefulLiveness()
	if effects&vocab.Controls != 0 {
		return false
	}
	return live.isStuck(p) || p.Status() == process.Suspended || p.Task() == nil
}
