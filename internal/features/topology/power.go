package topology

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

const powerExample = "power = {0: 100W, 1: 200W}"

// PowerKeys say what the hosts of a declaration draw.
type PowerKeys struct{ table, off entry.Param }

// AddPowerKeys adds power and power_off.
func AddPowerKeys(keys *entry.Params) PowerKeys {
	return PowerKeys{
		table: keys.Optional("power", "map of number to power", vocab.Unbounded, "what a host draws by the share of its cores that compute, from 0 to 1, and straight in between"),
		off:   keys.Default("power_off", "power", "0W", vocab.NotNegative, "what a host draws while it has failed or is switched off"),
	}
}

// NotePower gives the nodes from first on, which a declaration has just added, the power that it states.
func (t *Topology) NotePower(first netmodels.Node, group power.Group, d entry.Declaration, keys PowerKeys) error {
	if !d.Given(keys.table) {
		if d.Number(keys.off) > 0 {
			return d.Arg(keys.off).Errorf("there is a power_off, but no power for when the host is on").Mendf("add one such as %s", powerExample)
		}
		return nil
	}
	points, err := powerPoints(d.Arg(keys.table))
	if err != nil {
		return err
	}

	// The routers of a cluster come after its hosts.
	end := t.End()
	for end > first && t.Model.Hosts.At(end-1).Cores == 0 {
		end--
	}
	hidden.Of(t.Model).Power.Add(first, int(end-first), &power.Curve{Idle: points[0].Watts, Off: d.Number(keys.off), Points: points}, group)
	return nil
}

func powerPoints(table entry.Arg) ([]power.Point, error) {
	var points []power.Point
	for _, load := range table.Ref.Keys() {
		watts := table.Ref.Items[table.Ref.Find(load)]
		err := checkPowerPoint(table, load, watts)
		if err != nil {
			return nil, err
		}
		points = append(points, power.Point{Load: load.Num, Watts: watts.Num})
	}
	slices.SortFunc(points, func(a, b power.Point) int { return cmp.Compare(a.Load, b.Load) })

	switch {
	case len(points) == 0 || points[0].Load != 0:
		return nil, table.Errorf("this table has no power for an idle host").Mendf("give it the load 0, as in %s", powerExample)
	case points[len(points)-1].Load != 1:
		return nil, table.Errorf("this table has no power for a fully loaded host").Mendf("give it the load 1, as in %s", powerExample)
	}
	return points, nil
}

func checkPowerPoint(table entry.Arg, load, watts value.Value) error {
	if load.Missing() || watts.Missing() {
		return table.Errorf("this table holds nil").Mendf("leave those entries out")
	}
	shown := units.Format(load.Num, units.Dim{}, 10)
	switch {
	case !(load.Num >= 0 && load.Num <= 1):
		return table.Errorf("a load must be from 0 to 1, but this table has %s", shown).Mendf("write it as a share of the cores, such as 0.5 or 50%%")
	case !vocab.NotNegative.Holds(watts.Num):
		return table.Errorf("the power at the load %s must be %v, but it is %s", shown, vocab.NotNegative, say.Power(watts.Num)).Mendf("write it like %s", powerExample)
	}
	return nil
}
