package platform

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// SimGrid's properties of power. The older of each pair wins there, while it knew both.
const (
	wattage, oldWattage       = "wattage_per_state", "watt_per_state"
	wattageOff, oldWattageOff = "wattage_off", "watt_off"
)

// curve returns what a tag's hosts draw, or nil. A faulty property is only warned of, since SimGrid too reads it only when asked for energy.
func (r *simgridReader) curve(t *tag, host *Host) *power.Curve {
	states := t.property(oldWattage, wattage)
	off := t.property(oldWattageOff, wattageOff)
	if t.err != nil || states == nil && off == nil {
		return nil
	}
	ignore := func(prop *element, fault error, mend string) *power.Curve {
		r.warn(prop.span, fmt.Sprintf("%s %v, so %s has no power", prop.get("id"), fault, t.get("id")), mend)
		return nil
	}
	if states == nil {
		return ignore(off, fmt.Errorf("comes without %s", wattage), "add that")
	}

	watts, err := t.wattsOfLevel(states.get("value"))
	if err != nil {
		return ignore(states, err, `write "idle:full" or "idle:least:full" in watts for each speed, with commas between`)
	}
	curve := curveOf(watts, host, states.get("id") == oldWattage)
	if off != nil {
		curve.Off, err = parseWatts(off.get("value"))
	}
	if err != nil {
		return ignore(off, err, `write one number of watts, as in value="10"`)
	}
	return curve
}

// property returns the last <prop> with the first of some ids that the tag has, or nil.
func (t *tag) property(ids ...string) (found *element) {
	for _, id := range ids {
		for _, child := range t.children {
			if child.name == "prop" && child.get("id") == id {
				found = child
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// wattsOfLevel returns the two or three numbers for the tag's pstate.
func (t *tag) wattsOfLevel(text string) ([]float64, error) {
	levels := strings.Split(text, ",")
	speeds := strings.Count(t.get("speed"), ",") + 1
	if len(levels) != speeds {
		return nil, fmt.Errorf("lists %d levels where speed lists %d", len(levels), speeds)
	}

	level := levels[int(t.quantity("pstate", units.Dim{}, vocab.Whole, 0))]
	parts := strings.Split(level, ":")
	if len(parts) != 2 && len(parts) != 3 {
		return nil, fmt.Errorf("has %q, which is not two or three numbers", strings.TrimSpace(level))
	}
	watts := make([]float64, len(parts))
	for i, part := range parts {
		var err error
		watts[i], err = parseWatts(part)
		if err != nil {
			return nil, err
		}
	}
	return watts, nil
}

func parseWatts(text string) (float64, error) {
	text = strings.TrimSpace(text)
	watts, err := strconv.ParseFloat(text, 64)
	if err != nil || !vocab.NotNegative.Holds(watts) {
		return 0, fmt.Errorf("has %q, which is no number of watts", text)
	}
	return watts, nil
}

// curveOf takes the middle of three numbers for the least load or, under the older name, for one busy core.
func curveOf(watts []float64, host *Host, old bool) *power.Curve {
	idle, full := watts[0], watts[len(watts)-1]
	least := watts[len(watts)-2]
	switch {
	case old && host.Cores == 1:
		least = full
	case old && len(watts) == 3:
		least -= (full - least) / float64(host.Cores-1)
	}
	return &power.Curve{Idle: idle, Points: []power.Point{{Load: 0, Watts: least}, {Load: 1, Watts: full}}, FullSpeed: host.Speed}
}
