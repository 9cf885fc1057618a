package joblog

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
)

// An identity is a job's id in Slurm, as one number. The key is 0 if there is none.
type identity struct {
	key int64
	// exact says that no two jobs of one cluster and time have it. Some dumps give a plain JobID to all the tasks of an array.
	exact bool
}

// identify reads 12, the 12_3 of an array, and the 12+1 of a heterogeneous job.
func identify(id string) identity {
	const indexBits = 24
	n, isPlain := wholeNumber(id)
	mark := strings.IndexAny(id, "_+")
	if isPlain || mark < 0 {
		return identity{key: n}
	}
	job, okJob := wholeNumber(id[:mark])
	index, okIndex := wholeNumber(id[mark+1:])
	if strings.HasPrefix(id[mark+1:], "[") { // the tasks that still wait
		index, okIndex = 1<<indexBits-1, true
	}
	if !okJob || !okIndex || job >= 1<<32 || index >= 1<<indexBits {
		return identity{}
	}
	return identity{key: -(job<<indexBits | index) - 1, exact: true}
}

// An attempt is a record whose id another has too.
type attempt struct {
	key                int64
	owner              uint64 // a hash of its cluster and user, since ids are used again
	submit, start, end float64
	place              int64
	part               int32
	state              state
	exact, unfinished  bool
}

// findSuperseded marks the earlier attempts of requeued jobs, and the copies in dumps that overlap.
func (l *Log) findSuperseded() error {
	var all []attempt
	seed := maphash.MakeSeed()
	err := l.scan(func(r *record, place int64) {
		if !l.survey.repeated.has(r.identity.key) {
			return
		}
		all = append(all, attempt{
			key: r.identity.key, owner: maphash.Comparable(seed, [2]string{r.cluster, r.who.user}),
			submit: r.submit, start: r.start, end: r.end, place: place, part: int32(r.part), state: r.state,
			exact: r.identity.exact, unfinished: r.unrun == StillRunning || r.unrun == StillPending,
		})
	})
	slices.SortFunc(all, func(a, b attempt) int {
		return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.owner, b.owner), cmp.Compare(a.submit, b.submit), cmp.Compare(a.place, b.place))
	})

	l.superseded = numberSet{}
	for len(all) > 0 {
		size := 1
		for size < len(all) && all[size].key == all[0].key && all[size].owner == all[0].owner {
			size++
		}
		l.supersede(all[:size])
		all = all[size:]
	}
	return err
}

// supersede takes the records of one id, by submit time.
func (l *Log) supersede(records []attempt) {
	distinct := records[:1]
	isArray := false
	for _, next := range records[1:] {
		last := &distinct[len(distinct)-1]
		switch {
		case !last.isCopyOf(&next):
			isArray = isArray || last.submit == next.submit && !next.exact && last.state != requeued && last.state != interrupted
			distinct = append(distinct, next)
		case next.unfinished && !last.unfinished:
			l.superseded.add(next.place)
		default:
			l.superseded.add(last.place)
			*last = next
		}
	}

	for i, a := range distinct[:len(distinct)-1] {
		if a.state == requeued || !isArray && a.leadsTo(&distinct[i+1]) {
			l.superseded.add(a.place)
		}
	}
}

func (a *attempt) isCopyOf(b *attempt) bool {
	sameRun := cmp.Compare(a.start, b.start) == 0 || a.unfinished || b.unfinished
	return (a.exact || a.part != b.part) && a.submit == b.submit && sameRun
}

// leadsTo allows for a job that is requeued after it has ended, which Slurm permits for a short while.
func (a *attempt) leadsTo(next *attempt) bool {
	ended := firstPositive(a.end, a.start, a.submit)
	return a.state == interrupted || a.unfinished || next.submit > a.submit && next.submit-ended < day
}
