package slurmconf

import (
	"cmp"
	"maps"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// A pair is one Key=value. One that the file lacks is the zero value.
type pair struct {
	key, value string
	span       source.Span
	order      int // among the pairs of all files
}

func (p pair) given() bool { return p.value != "" }

// name is the key in lower case, and the same for all of Slurm's names for it.
func (p pair) name() string {
	name := strings.ToLower(p.key)
	switch name {
	case "procs":
		return "cpus"
	case "feature":
		return "features"
	case "shared":
		return "oversubscribe"
	}
	return name
}

// items are the parts of a list with commas.
func (p pair) items() []string {
	return strings.FieldsFunc(p.value, func(r rune) bool { return r == ',' || r == ' ' })
}

// A record is a line of nodes, a partition or the like.
type record struct {
	head   pair
	values map[string]pair // by name; the last of several counts
}

func (c record) get(key string) pair { return c.values[strings.ToLower(key)] }

const (
	recordKeys = "NodeName PartitionName NodeSet DownNodes FrontendName"
	// innerKeys mean nothing outside a record, so one there is from a line that was broken in two.
	innerKeys = `CPUs Procs Boards Sockets SocketsPerBoard CoresPerSocket ThreadsPerCore CoreSpecCount CpuSpecList RealMemory MemSpecLimit
		Gres Feature Features Weight State Nodes Default MaxTime DefaultTime MaxNodes OverSubscribe Shared PriorityTier PriorityJobFactor`
	maxKeys = 100 // of a record, which bounds the cost of a DEFAULT
)

func (r *reader) readFile(file *source.File) {
	for l := range lines(file) {
		path, at, isInclude := l.included()
		if isInclude {
			r.include(path, at)
		} else {
			r.readLine(l)
		}
		if r.failure != nil {
			return
		}
	}
}

func (r *reader) readLine(l line) {
	pairs, err := l.pairs()
	if err != nil {
		r.fail(err)
		return
	}

	current := r.cluster
	for _, p := range pairs {
		r.files.pairs++
		p.order = r.files.pairs
		switch {
		case oneOf(p.key, recordKeys):
			current = record{head: p, values: map[string]pair{}}
			r.records[p.name()] = append(r.records[p.name()], current)
			if !p.given() {
				r.fail(source.Errorf(p.span, "%s has no name after it", p.key).Mendf("write one, or take the line out"))
			}
		case !current.head.given() && oneOf(p.key, innerKeys):
			r.fail(source.Errorf(p.span, "%s belongs on a line that starts with NodeName or PartitionName", p.key).
				Mendf(`check that this is a slurm.conf; if the line goes on from the one above, end that with \`))
		default:
			current.values[p.name()] = p
		}
	}
}

// eachWithDefaults visits the records that a key opens, each filled in from the DEFAULT lines before it.
func (r *reader) eachWithDefaults(key string, visit func(record)) {
	defaults := map[string]pair{}
	for _, own := range r.records[strings.ToLower(key)] {
		whole := record{head: own.head, values: maps.Clone(defaults)}
		maps.Copy(whole.values, own.values)
		if len(whole.values) > maxKeys {
			r.fail(source.Errorf(own.head.span, "this line has more than the limit of %d keys", maxKeys).Mendf("check that this is a slurm.conf"))
		}

		switch {
		case r.failure != nil:
			return
		case strings.EqualFold(own.head.value, "DEFAULT"):
			defaults = whole.values
		default:
			visit(whole)
		}
	}
}

func byOrder(a, b pair) int {
	return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.key, b.key))
}
