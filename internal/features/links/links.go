// Package links is the kind link, with its directions, failures and figures.
package links

import (
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Links are those of one run. A script refers to one by its id.
type Links struct {
	// Switched is told when a link's state has been set.
	Switched kernel.Hook[func(*netmodels.Link)]

	run      *kernel.Run
	topology *topology.Topology
	profiles *profiles.Profiles
	buffers  *buffers.Buffers
}

const linkBytes = 400 // roughly

func start(run *kernel.Run) *Links {
	l := &Links{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		profiles: kernel.State[profiles.Profiles](run),
		buffers:  kernel.State[buffers.Buffers](run),
	}
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "links", Make: l.table})
	run.Memory.Weigh(l.hog)
	return l
}

// Set changes a link's bandwidth, its latency or its state.
func (l *Links) Set(target platform.Target, x float64) {
	switch target.Property {
	case platform.Bandwidth:
		l.topology.Network.SetBandwidth(target.Link, x)
	case platform.Latency:
		l.topology.Network.SetLatency(target.Link, x)
	default:
		l.setUp(target.Link, x > 0)
	}
}

func (l *Links) setUp(link *netmodels.Link, up bool) {
	l.topology.Network.SetLinkUp(link, up)
	for _, tell := range l.Switched {
		tell(link)
	}
}

// join gives a link its ends when they are known, and a name after them if it has none.
func (l *Links) join(link *netmodels.Link, unnamed bool, at source.Span) {
	model := l.topology.Model
	l.topology.ConnectNodes(kernel.Joining, func(a, b netmodels.Node) error {
		if unnamed {
			err := model.NameAfterEnds(link, a, b, at)
			if err != nil {
				return err
			}
		}
		return model.Join(link, a, b, true)
	})
}

func (l *Links) find(name string) (value.Value, error) {
	link, err := l.topology.Model.FindLink(name)
	switch {
	case err == nil:
		return value.Number(link.ID()), nil
	case l.topology.Network == nil && strings.Contains(name, "--"):
		return value.Value{}, say.Errorf("a link without a name cannot be found among declarations").Mendf("name it: link name: a -- b")
	}
	return value.Value{}, err
}

func (l *Links) table() *kernel.Table {
	row := func(link *netmodels.Link) []string {
		return []string{
			link.Name(),
			say.Bandwidth(link.Spec().Bandwidth),
			say.Time(link.Spec().Latency),
			strconv.Itoa(l.topology.Network.Flows(link)),
			say.Data(l.UseOf(link).bytes()),
			strconv.FormatFloat(100*l.Utilization(link), 'f', 1, 64) + "%",
			say.State(link.Up()),
		}
	}
	return kernel.TableOf(l.topology.Model.Links(), row, "link", "bandwidth", "latency", "flows", "carried", "used", "state")
}

func (l *Links) hog() quota.Hog {
	count := len(l.topology.Model.Links())
	return quota.Hog{Bytes: count * linkBytes, What: say.Rounded(count) + " links are in use", Mend: "model a smaller system"}
}
