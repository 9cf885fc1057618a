// Package sites is the kinds site and farm: regional centres, with their brokers, schedulers and placements.
package sites

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, choices, siteKind, farmKind, sitesVerb, siteFields, farmFields)
}

type entries = entry.Set[Sites]

// Sites are those of one run. A script refers to one as to its zone, and to a farm by its index.
type Sites struct {
	run      *kernel.Run
	topology *topology.Topology
	buffers  *buffers.Buffers
	grid     *grid.Grid
	byZone   map[*topology.Zone]*site
	values   []value.Value // by the grid's index
	farms    []*farm
	farmOf   map[*grid.Farm]*farm
}

type site struct {
	*grid.Site
	zone    *topology.Zone
	broker  *policy.Slot
	exports bool // its broker, as declared, may send jobs away
}

func start(run *kernel.Run) *Sites {
	s := &Sites{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		buffers:  kernel.State[buffers.Buffers](run),
		grid:     kernel.State[world.World](run).Grid,
		byZone:   map[*topology.Zone]*site{},
		farmOf:   map[*grid.Farm]*farm{},
	}
	run.Hooks.Queues.Add(s.queues)
	run.Memory.Weigh(s.hog)
	return s
}

func siteKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "site", Form: vocab.Named, Result: "site", Nests: true, Effects: vocab.AddsNames,
		Help: "A regional centre: farms, disks, tapes and hosts around a LAN. Links, transfers and on take it for its front node, which has its name. It can be a pattern, as a zone can.",
	})
	lan := topology.AddLinkKeys(&kind.Params, "lan", "of each member's link to the switch; without it the LAN takes no time", "of each such link")
	backbone := topology.AddLinkKeys(&kind.Params, "backbone", "what all traffic on the LAN shares", "of the backbone")
	buffer := buffers.Key(&kind.Params, "buffer", "of each link of the LAN")
	broker := kind.Param(brokerKey())
	exportAbove := kind.Default("export_above", "number", "100%", vocab.NotNegative, "the load from which the distributed broker sends jobs away")

	kind.Opens((*Sites).open)
	kind.Configures(func(s *Sites, d entry.Declaration) error {
		own := s.byZone[s.topology.Zone]
		own.ExportAbove = d.Number(exportAbove)
		own.exports = d.Text(broker) != "local"
		own.broker.Set(d.Value(broker), d.Node(broker).Span)

		spoke, errLAN := lan.Spec(d)
		shared, errBackbone := backbone.Spec(d)
		err := cmp.Or(errLAN, errBackbone)
		if err != nil {
			return err
		}
		spoke.Buffer = s.buffers.Spec(d.Value(buffer))
		own.zone.LAN.Link = spoke
		shared.Buffer = spoke.Buffer
		shared.Duplex = netmodels.Shared
		return s.topology.AddBackbone(shared, d.Span())
	})
	set.Inspects(inspect)
}

// open enters a zone, and makes it a site with a front node that has its name.
func (s *Sites) open(name string, at source.Span) (value.Value, error) {
	made, err := s.topology.EnterZone(name, at)
	if err != nil {
		return value.Value{}, err
	}
	zone := s.topology.Zone
	zone.MakeStar(nil)
	zone.LAN = new(topology.LAN)

	front, err := s.topology.Model.AddHost(zone.Zone, name, &platform.Host{Speed: 1e9, Cores: 1, Fixture: true, Span: at})
	if err != nil {
		return value.Value{}, err
	}
	zone.SetGateway(front)
	made.Ref.Tag = int32(front)

	own := &site{Site: s.grid.AddSite(zone.Zone), zone: zone}
	own.broker = s.run.Policies.New("broker", own.installBroker)
	s.byZone[zone] = own
	s.values = append(s.values, made)
	return made, nil
}

func (s *Sites) at(v value.Value) *site { return s.byZone[s.topology.ZoneAt(v)] }

// Site returns the one that a value stands for.
func (s *Sites) Site(v value.Value) *grid.Site { return s.at(v).Site }

// Value returns a site as scripts have it, or nil.
func (s *Sites) Value(of *grid.Site) value.Value {
	if of == nil {
		return value.Nil()
	}
	return s.values[of.Index]
}

// Exports reports whether a site's broker, as it is declared, may send jobs away.
func (s *Sites) Exports(of *grid.Site) bool { return s.at(s.Value(of)).exports }

// Enclosing returns the site whose body a declaration stands in.
func (s *Sites) Enclosing(d entry.Declaration) (*grid.Site, error) {
	own, kind := s.byZone[s.topology.Zone], d.Use().Entry.Name
	if own == nil {
		return nil, say.Errorf("a %s belongs in the body of a site", kind).Mendf("write site name { %s %s { ... } }", kind, d.Use().Text)
	}
	return own.Site, nil
}

// LANKey adds that of a member of a site.
func LANKey(keys *entry.Params) entry.Param {
	return keys.Optional("lan", "bandwidth", vocab.Positive, "of its own links to the site's switch, in place of the site's lan")
}

func sitesVerb(set *entries) {
	verb := set.Verb("Jobs", vocab.Entry{Name: "sites", Result: "list of site", Effects: vocab.ReadsNames, Help: "The directory: all sites, whose fields give their load."})
	verb.Answers(func(s *Sites, _ entry.Call) value.Value { return value.SharedList(s.values) })
}

func inspect(in *usage.Inspection) {
	for _, declared := range in.Declarations("site") {
		if !in.HasGo {
			broker := usage.Choice{Use: declared, Form: "broker = %s", Name: in.FixedChoice(declared, "broker")}
			in.OnlyUnder(broker, []string{"distributed"}, "export_above")
		}
	}
	for _, declared := range in.Declarations("farm") {
		inspectFarm(in, declared)
	}
}

func inspectFarm(in *usage.Inspection, farm usage.Use) {
	for _, keys := range [][2]string{{"speeds", "speed"}, {"host_cores", "cores"}, {"host_memory", "memory"}, {"host_gpus", "gpus"}} {
		if farm.Gives(keys[0]) {
			in.Ignore(farm, "beside "+keys[0], "remove one of the two", keys[1])
		}
	}
	if in.HasGo {
		return
	}

	in.Ignore(farm, "since only a scheduler in Go switches hosts", "remove it", "boot_time", "shutdown_time")
	scheduler := in.FixedChoice(farm, "scheduler")
	if scheduler == "fcfs" && farm.Gives("config") && !farm.Gives("scheduler") {
		scheduler = "slurm"
	}
	in.OnlyUnder(usage.Choice{Use: farm, Form: "scheduler = %s", Name: scheduler}, []string{"slurm"}, ruleNames()...)
	if scheduler == "slurm" {
		in.Ignore(farm, "since slurm chooses the hosts itself", "remove it", "placement")
	}
}
