// Package slurmconf reads a cluster's nodes, partitions and rules of scheduling from its slurm.conf.
//
// Where a file is silent, the defaults are those of Slurm since 23.11: select/cons_tres and priority/multifactor.
package slurmconf

import (
	"cmp"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// The limits of a configuration, with all that it includes.
const (
	maxNodes      = 2_000_000
	maxMentions   = 10_000_000 // of nodes, in partitions, sets and DownNodes together
	maxNameLength = 128
	maxText       = 16 << 20
	maxIncludes   = 10_000
	maxDepth      = 32
	maxPath       = 1024
)

// A Config is what a slurm.conf says about scheduling.
type Config struct {
	Nodes      []Node // in Slurm's own order, which is by name, with numbers by their value
	Partitions []Partition
	Scheduling Scheduling
	Unmodelled []Setting // what else bears on scheduling and is in force: each name once, in the order of the file
}

// A Node has what Slurm can give to jobs, without what it keeps for the system.
type Node struct {
	Name               string
	CPUs, GPUs, Weight int
	Memory             float64 // bytes; +Inf where memory is no consumable resource or is not given
	Down               bool
}

// A Partition is a queue over some of the nodes.
type Partition struct {
	Name                 string
	Nodes                []int // rising indexes of Config.Nodes; there may be none
	Default              bool
	Exclusive            bool    // OverSubscribe=EXCLUSIVE
	MaxTime, DefaultTime float64 // seconds; +Inf if none
	MaxNodes             int     // 0 for any
	Tier, JobFactor      int
	Span                 source.Span
}

// Scheduling has Slurm's defaults where the file is silent. Times are in seconds.
type Scheduling struct {
	Backfill, Multifactor bool
	WholeNodes            bool // select/linear
	FavorSmall            bool

	WeightAge, WeightJobSize, WeightFairshare, WeightPartition float64

	MaxAge        float64 // may be 0: every job then has the whole weight of age
	DecayHalfLife float64 // +Inf where usage does not decay
	CalcPeriod    float64

	BackfillInterval, BackfillWindow, BackfillResolution float64

	BackfillLinear float64 // bf_window_linear, 0 if unset
	BackfillDepth  int     // bf_max_job_test
	QueueDepth     int     // default_queue_depth
	ChargesAtEnd   bool    // AccountingStorageEnforce has or implies limits
}

// A Setting is a part of the file, such as "PreemptType=preempt/qos" or "bf_max_job_user=10".
type Setting struct {
	Text string
	Span source.Span
}

// Read reads a slurm.conf. It tells onRead, which may be nil, of each included file. Its error is a [source.Diagnostic].
func Read(path string, onRead func(path string)) (*Config, error) {
	file, err := source.Read(path, maxText)
	if err != nil {
		return nil, err
	}
	return parse(file, onRead)
}

// A reader gathers the lines of all files first, since their order is free, and then works out what they mean.
type reader struct {
	files   includes
	cluster record              // the settings outside all records
	records map[string][]record // by the key that opens them

	config         Config
	consumesMemory bool
	nodes          nodeIndex
	mentions       int
	unmodelled     map[string]pair

	// failure is the first error. After it, values are read as their defaults and loops end early.
	failure *source.Diagnostic
}

func parse(file *source.File, onRead func(path string)) (*Config, error) {
	r := &reader{
		files:      includes{main: file, onRead: onRead, size: len(file.Text)},
		cluster:    record{values: map[string]pair{}},
		records:    map[string][]record{},
		unmodelled: map[string]pair{},
	}
	r.readFile(file)
	r.readScheduling()
	r.readNodes()
	r.readPartitions()
	r.noteUnmodelled(r.cluster, r.bearsOnCluster)
	if r.failure != nil {
		return nil, r.failure
	}

	r.config.Unmodelled = r.listUnmodelled()
	return &r.config, nil
}

func (r *reader) fail(d *source.Diagnostic) { r.failure = cmp.Or(r.failure, d) }

func oneOf(word, words string) bool {
	for candidate := range strings.FieldsSeq(words) {
		if strings.EqualFold(word, candidate) {
			return true
		}
	}
	return false
}
