package sites

import (
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const (
	farmHostBytes = 170 // roughly
	maxCores      = 1 << 40
)

type farm struct {
	*grid.Farm
	topology             *topology.Topology
	cluster              *batch.Cluster
	scheduler, placement *policy.Slot
	hosts                value.Value // once a script has asked for them
}

func farmKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "farm", Form: vocab.Named, Result: "farm", Effects: vocab.AddsNames,
		Help: "Hosts of a site, name.hosts[0] and up, that run jobs from one queue.",
	})
	count := kind.Count("hosts", "1", "how many")
	kind.HasNodes(count)
	cores := kind.Count("cores", "1", "of each host")
	speed := kind.Default("speed", "speed", "1Gflops", vocab.Positive, "of each core")
	speeds := kind.Optional("speeds", "list of speed", vocab.Unbounded, "one for each host, in place of speed")
	ram := kind.Optional("memory", "data", vocab.Positive, "of each host; unlimited without it")
	sharing := kind.Choice("sharing", "space_shared", "whether a job waits for cores of its own, or starts at once and shares them", "space_shared", "time_shared")
	scheduler := kind.Param(schedulerKey())
	placement := kind.Param(placementKey())
	lan := LANKey(&kind.Params)
	draw := topology.AddPowerKeys(&kind.Params)

	shapes := addShapeKeys(&kind.Params, count, cores, ram)
	rules := addRuleKeys(&kind.Params)
	bootTime := kind.Duration("boot_time", "of a host that a scheduler switches on")
	shutdownTime := kind.Duration("shutdown_time", "of one that it switches off")

	kind.Declares(func(s *Sites, d entry.Declaration) (value.Value, error) {
		owner, err := s.Enclosing(d)
		if err != nil {
			return value.Value{}, err
		}
		made, err := s.layOut(d, shapes)
		if err != nil {
			return value.Value{}, err
		}
		rules.apply(d, &made.cluster.Slurm)
		made.cluster.BootTime = d.Number(bootTime)
		made.cluster.ShutdownTime = d.Number(shutdownTime)

		spec, chosen := made.FarmSpec, d.Value(scheduler)
		spec.TimeShared = d.Text(sharing) == "time_shared"
		if made.config != nil && d.LeavesToDefault(scheduler) && !spec.TimeShared {
			chosen = value.String("slurm")
		}
		if spec.TimeShared {
			err = refuseBackfilling(d.Text(scheduler))
		}
		if err != nil {
			return value.Value{}, source.Place(err, d.Node(scheduler).Span)
		}

		spec.First, err = s.addHosts(made, &platform.Host{Speed: d.Number(speed), Cores: spec.Cores, Span: d.Span()})
		if err != nil {
			return value.Value{}, err
		}
		err = s.varySpeeds(spec, d.Arg(speeds))
		if err != nil {
			return value.Value{}, err
		}
		s.topology.Zone.LAN.JoinAll(d.Name, spec.First, spec.Hosts, d.Or(lan, 0))

		added := s.addFarm(owner, spec)
		added.scheduler.Set(chosen, d.Node(scheduler).Span)
		added.setPlacement(d.Arg(placement), d.Span())
		s.warnOfUnmodelled(made.config, d.Node(shapes.config))
		return value.Number(len(s.farms) - 1), s.topology.NotePower(spec.First, power.Group{Kind: power.Farm, Name: d.Name}, d, draw)
	})
}

func (s *Sites) addHosts(made *layout, like *platform.Host) (first netmodels.Node, err error) {
	if float64(made.Hosts)*float64(made.Cores) > maxCores {
		return 0, say.Errorf("this farm has more than 2^40 cores").Mendf("model a smaller one")
	}
	model, zone := s.topology.Model, s.topology.Zone.Zone
	first = netmodels.Node(model.Nodes())
	for _, name := range made.names {
		_, err = model.AddHost(zone, made.Name+"."+name, like)
		if err != nil {
			return 0, err
		}
	}

	named := len(made.names)
	if named < made.Hosts {
		_, err = model.AddHosts(zone, netmodels.Series{Prefix: made.Name + ".hosts[", Suffix: "]", First: named, Count: made.Hosts - named}, like)
	}
	if err != nil {
		return 0, err
	}

	for i, amount := range made.cluster.Hosts {
		if amount.Cores != like.Cores {
			like = &platform.Host{Speed: like.Speed, Cores: amount.Cores, Span: like.Span}
		}
		model.Hosts.Set(first+netmodels.Node(i), like)
	}
	return first, s.run.Memory.Afford(made.Hosts * farmHostBytes)
}

func (s *Sites) varySpeeds(spec grid.FarmSpec, speeds entry.Arg) error {
	if !speeds.Given() {
		return nil
	}
	if len(speeds.Ref.Items) != spec.Hosts {
		return speeds.Errorf("there are %d speeds for %d hosts", len(speeds.Ref.Items), spec.Hosts).Mendf("give one for each host")
	}

	model := s.topology.Model
	for i, speed := range speeds.Ref.Items {
		if !vocab.Positive.Holds(speed.Num) {
			return source.Place(vocab.Positive.Explain("a speed", speed.Num, units.Dim{Time: -1, Work: 1}), speeds.Node.Span)
		}
		own := *model.Hosts.At(spec.First + netmodels.Node(i))
		own.Speed = speed.Num
		model.Hosts.Set(spec.First+netmodels.Node(i), &own)
	}
	return nil
}

func (s *Sites) addFarm(owner *grid.Site, spec grid.FarmSpec) *farm {
	f := &farm{Farm: s.grid.AddFarm(owner, spec), topology: s.topology, cluster: hidden.Of(&spec).Cluster}
	f.scheduler = s.run.Policies.New("scheduler", f.installScheduler)
	f.placement = s.run.Policies.New("placement", f.installPlacement)
	if spec.TimeShared {
		f.scheduler.Refuse = refuseBackfilling
	}
	s.farms = append(s.farms, f)
	s.farmOf[f.Farm] = f
	return f
}

func (f *farm) setPlacement(key entry.Arg, declared source.Span) {
	switch {
	case key.Given():
		f.placement.Set(key.Value, key.Node.Span)
	case f.TimeShared:
		f.placement.Set(value.String("least_loaded"), declared)
	default:
		f.placement.Set(value.String("first_fit"), declared)
	}
}

func (f *farm) hostValues() value.Value {
	if f.hosts.Ref == nil {
		f.hosts = value.Indexed(f.topology.Hosts(f.First, f.First+netmodels.Node(len(f.Hosts))))
	}
	return f.hosts
}

func (s *Sites) farmAt(v value.Value) *farm { return s.farms[int(v.Num)] }

// Farm returns the one that a value stands for.
func (s *Sites) Farm(v value.Value) *grid.Farm { return s.farmAt(v).Farm }

// Scheduler returns a farm's.
func (s *Sites) Scheduler(of *grid.Farm) *policy.Slot { return s.farmOf[of].scheduler }

func (s *Sites) queues() []kernel.Queue {
	var queues []kernel.Queue
	for _, f := range s.farms {
		queues = append(queues, kernel.Queue{Name: f.Name, Kind: "farm", Served: hidden.Of(f.Farm).RunningJobs(), Waiting: f.Queued(), Policies: f.scheduler.Name() + ", " + f.placement.Name()})
	}
	return queues
}

func (s *Sites) hog() quota.Hog {
	count := 0
	for _, f := range s.farms {
		count += len(f.Hosts)
	}
	return quota.Hog{Bytes: count * farmHostBytes, What: "the farms have " + say.Rounded(count) + " hosts", Mend: "model a smaller system"}
}
