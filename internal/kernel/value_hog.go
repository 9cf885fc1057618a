package kernel

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
)

// heavyItem is the bytes from which the items of a list say less than its weight does.
const heavyItem = 1000

// valueHog weighs the script's lists and maps.
func (r *Run) valueHog() quota.Hog {
	var hoard value.Hoard
	var at source.Span
	var whose string
	for declared, v := range r.Machine.Globals() {
		largest := hoard.Add(v)
		if largest {
			at = declared
		}
	}
	for _, p := range r.Processes.All() {
		for _, v := range p.Registers() {
			largest := p.Alive() && hoard.Add(v)
			if largest {
				at = p.Origin().Node.Span
				whose = p.Name()
			}
		}
	}
	if hoard.Largest == nil {
		return quota.Hog{}
	}

	kind := [...]string{value.List: "list", value.Map: "map", value.Record: "record"}[hoard.Largest.Kind]
	name := "a " + kind + " of " + whose
	if whose == "" {
		name = "the " + kind + " " + at.Text()
	}
	what := name + " has " + say.Rounded(hoard.Largest.Len()) + " items"
	if hoard.Largest.Kind == value.Record || hoard.LargestBytes > heavyItem*hoard.Largest.Len() {
		what = name + " holds about " + memory.Size(float64(hoard.LargestBytes))
	}
	if hoard.Bytes > 2*hoard.LargestBytes {
		what = fmt.Sprintf("the script's lists and maps hold about %s; %s", memory.Size(float64(hoard.Bytes)), what)
	}
	return quota.Hog{Bytes: hoard.Bytes, What: what, Mend: "keep less: record summarises values in constant space", At: at}
}
