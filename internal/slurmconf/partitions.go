package slurmconf

import (
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

func (r *reader) readPartitions() {
	sets := r.readNodeSets()
	declared := map[string]source.Span{}
	lastDefault := -1
	r.eachWithDefaults("PartitionName", func(c record) {
		first, twice := declared[c.head.value]
		if twice {
			r.fail(source.Errorf(c.head.span, "the partition %s is declared twice", c.head.value).
				Relate(first, "it is first declared here").Mendf("put all its settings on one line"))
		}
		declared[c.head.value] = c.head.span

		if r.flag(c.get("Default")) {
			lastDefault = len(r.config.Partitions)
		}
		r.config.Partitions = append(r.config.Partitions, r.readPartition(c, sets))
		r.noteUnmodelled(c, r.bearsOnPartition)
	})
	if lastDefault >= 0 {
		r.config.Partitions[lastDefault].Default = true
	}
}

func (r *reader) readPartition(c record, sets map[string][]int) Partition {
	priority := r.number(c.get("Priority"), 1, maxShort) // the old key for both
	partition := Partition{
		Name:        c.head.value,
		Nodes:       r.members(c.get("Nodes"), sets),
		Exclusive:   strings.EqualFold(c.get("OverSubscribe").value, "EXCLUSIVE"),
		MaxTime:     r.duration(c.get("MaxTime"), math.Inf(1)),
		DefaultTime: r.duration(c.get("DefaultTime"), math.Inf(1)),
		Tier:        r.number(c.get("PriorityTier"), priority, maxShort),
		JobFactor:   r.number(c.get("PriorityJobFactor"), priority, maxShort),
		Span:        c.head.span,
	}
	if partition.DefaultTime == 0 {
		partition.DefaultTime = math.Inf(1) // Slurm's way to make each job give a limit
	}
	if !oneOf(c.get("MaxNodes").value, endless) {
		partition.MaxNodes = r.number(c.get("MaxNodes"), 0, maxLong)
	}
	return partition
}

func (r *reader) readNodeSets() map[string][]int {
	sets := map[string][]int{}
	for _, c := range r.records["nodeset"] {
		name := c.head.value
		_, twice := sets[name]
		if twice || r.nodes.byName[name] != nil {
			r.fail(source.Errorf(c.head.span, "%s is already the name of a node or a set", name).Mendf("give this set another name"))
		}

		members := r.members(c.get("Nodes"), nil)
		for _, feature := range c.get("Features").items() {
			for _, line := range r.nodes.byFeature[feature] {
				if !r.mention(float64(1+len(line.indexes)), c.head) {
					return nil
				}
				members = append(members, line.indexes...)
			}
		}
		sets[name] = members
	}
	return sets
}

// members returns the indexes of a list of nodes and sets, without those for the future.
func (r *reader) members(p pair, sets map[string][]int) []int {
	var members []int
	for name := range r.mentioned(p).names() {
		node := r.nodes.byName[name]
		set, isSet := sets[name]
		switch {
		case node != nil && node.future:
		case node != nil:
			members = append(members, node.index)
		case isSet:
			if r.mention(float64(len(set)), p) {
				members = append(members, set...)
			}
		case strings.EqualFold(name, "ALL"):
			if r.mention(float64(len(r.config.Nodes)), p) {
				members = appendUpTo(members, len(r.config.Nodes))
			}
		default:
			r.fail(unknownNode(name, p))
		}
		if r.failure != nil {
			return nil
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

func appendUpTo(numbers []int, count int) []int {
	numbers = slices.Grow(numbers, count)
	for i := range count {
		numbers = append(numbers, i)
	}
	return numbers
}
