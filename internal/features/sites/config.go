package sites

import (
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/slurmconf"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// configure lays a farm out as its slurm.conf says, but for the keys that the script gives.
func (s *Sites) configure(made *layout, d entry.Declaration, keys shapeKeys) error {
	at := d.Node(keys.config)
	config, err := slurmconf.Read(s.run.Path(d.Value(keys.config), at), s.run.Options.OnRead)
	if err != nil {
		return source.Place(err, at.Span)
	}
	made.config = config

	nodes := workingNodes(config)
	if len(nodes) == 0 {
		return source.Errorf(at.Span, "all the nodes of this config are down").Mendf("remove State=DOWN from those that are to run jobs")
	}
	if d.LeavesToDefault(keys.count) {
		made.Hosts = len(nodes)
	}
	err = s.run.Memory.Afford(made.Hosts * farmHostBytes)
	if err != nil {
		return err
	}

	nodes = nodes[:min(len(nodes), made.Hosts)]
	for _, index := range nodes {
		made.names = append(made.names, config.Nodes[index].Name)
	}
	nodes = append(nodes, slices.Repeat([]int{usualNode(config, nodes)}, made.Hosts-len(nodes))...)

	cluster := made.cluster
	for _, index := range nodes {
		cluster.Hosts = append(cluster.Hosts, overridden(config.Nodes[index], d, keys))
		cluster.Weights = append(cluster.Weights, config.Nodes[index].Weight)
	}
	cluster.Partitions = partitionsOf(config, nodes)
	cluster.WholeHosts = config.Scheduling.WholeNodes
	cluster.Slurm = rulesOf(&config.Scheduling)
	return nil
}

func workingNodes(config *slurmconf.Config) (indexes []int) {
	for i, node := range config.Nodes {
		if !node.Down {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// usualNode returns the one that further hosts are like: the last of the commonest shape in the default partition.
func usualNode(config *slurmconf.Config, nodes []int) int {
	candidates := nodes
	for _, partition := range config.Partitions {
		if partition.Default {
			candidates = slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { return !isIn(partition, node) })
		}
	}
	if len(candidates) == 0 {
		candidates = nodes
	}

	counts := map[backfill.Amount]int{}
	usual, most := 0, 0
	for _, index := range candidates {
		shape := amountOf(config.Nodes[index])
		counts[shape]++
		if counts[shape] >= most {
			usual = index
			most = counts[shape]
		}
	}
	return usual
}

func isIn(partition slurmconf.Partition, node int) bool {
	_, found := slices.BinarySearch(partition.Nodes, node)
	return found
}

func amountOf(node slurmconf.Node) backfill.Amount {
	return backfill.Amount{Cores: node.CPUs, GPUs: node.GPUs, Memory: node.Memory}
}

func overridden(node slurmconf.Node, d entry.Declaration, keys shapeKeys) backfill.Amount {
	host := amountOf(node)
	if !d.LeavesToDefault(keys.cores) {
		host.Cores = d.Int(keys.cores)
	}
	if !d.LeavesToDefault(keys.gpus) {
		host.GPUs = d.Int(keys.gpus)
	}
	host.Memory = d.Or(keys.memory, host.Memory)
	return host
}

// partitionsOf is given the config's node for each host.
func partitionsOf(config *slurmconf.Config, nodes []int) []*batch.Partition {
	mostFactor := 1
	for _, partition := range config.Partitions {
		mostFactor = max(mostFactor, partition.JobFactor)
	}
	finite := func(time float64) float64 {
		if math.IsInf(time, 1) {
			return 0
		}
		return time
	}

	var all []*batch.Partition
	for _, p := range config.Partitions {
		all = append(all, &batch.Partition{
			Name: p.Name, Hosts: hostsOf(p, nodes), Default: p.Default, Exclusive: p.Exclusive,
			MaxTime: finite(p.MaxTime), DefaultTime: finite(p.DefaultTime), MaxHosts: p.MaxNodes,
			Tier: p.Tier, Factor: float64(p.JobFactor) / float64(mostFactor),
		})
	}
	return all
}

// hostsOf returns nil for all.
func hostsOf(partition slurmconf.Partition, nodes []int) *backfill.HostSet {
	set := backfill.NoHosts(len(nodes))
	for host, node := range nodes {
		if isIn(partition, node) {
			set.Add(host)
		}
	}
	if set.Count() == len(nodes) {
		return nil
	}
	return &set
}

func (s *Sites) warnOfUnmodelled(config *slurmconf.Config, at *ir.Node) {
	if config == nil || len(config.Unmodelled) == 0 {
		return
	}

	const longestShown = 48 // with its value
	var settings []string
	for _, setting := range config.Unmodelled {
		text := setting.Text
		if len(text) > longestShown {
			text, _, _ = strings.Cut(text, "=")
		}
		settings = append(settings, text)
	}
	s.run.Warnings.Add(warning.At(at.Span, warning.Unmodelled, "this config has settings that bear on scheduling and are not modelled: %s", strings.Join(settings, ", ")).
		Mendf("see from the log's real waits how much they matter; spec/slurm.md lists what is modelled"))
}
