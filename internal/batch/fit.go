package batch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/units"
)

// An Ask is the size of a job.
type Ask struct {
	Cores  int
	Memory float64
	Spans  bool
	*Terms
}

// Fit cuts a job into like pieces, each for one host of a partition. It reports whether the job could run there if that were empty.
func (p *Partition) Fit(ask Ask) (need backfill.Need, fits bool) {
	need, hosts := p.firstCut(ask)
	fits = hosts > 0 && (p.MaxHosts == 0 || hosts <= p.MaxHosts)
	if fits && p.maySpreadTooFar(need) {
		need, fits = p.coarsen(ask, need)
	}
	return need, fits && p.allowsLimit(ask)
}

func (p *Partition) allowsLimit(ask Ask) bool { return p.MaxTime == 0 || ask.Limit <= p.MaxTime }

// firstCut returns the first that the hosts could hold, and the fewest of them that it needs, which is 0 if there is none.
func (p *Partition) firstCut(ask Ask) (need backfill.Need, hosts int) {
	for _, pieces := range p.cuts(ask) {
		if pieces == 0 {
			continue
		}
		need = p.cut(ask, pieces)
		hosts = p.LeastHosts(need)
		if hosts > 0 {
			break
		}
	}
	return need, hosts
}

// maySpreadTooFar reports whether a placement could give a need more than MaxHosts. Whole hosts are filled one by one.
func (p *Partition) maySpreadTooFar(need backfill.Need) bool {
	if p.MaxHosts == 0 || min(need.Pieces, p.count) <= p.MaxHosts {
		return false
	}
	return !need.Whole || p.IsMixed()
}

// coarsen cuts a job into no more pieces than it may have hosts: as many as come out even, or else with some cores to spare.
func (p *Partition) coarsen(ask Ask, fine backfill.Need) (need backfill.Need, fits bool) {
	for _, evenly := range [...]bool{true, false} {
		for pieces := p.MaxHosts; pieces > 0; pieces-- {
			if evenly != (fine.Pieces%pieces == 0) {
				continue
			}
			need = p.cut(ask, pieces)
			if p.LeastHosts(need) > 0 {
				return need, true
			}
		}
	}
	return fine, false
}

// cuts returns the numbers of pieces to try, with 0 for none.
func (p *Partition) cuts(ask Ask) [4]int {
	if !ask.Spans {
		return [4]int{1}
	}

	asLogged := 0
	if ask.Hosts > 0 && ask.Cores%ask.Hosts == 0 && ask.GPUs%ask.Hosts == 0 {
		asLogged = ask.Hosts
	}
	if ask.GPUs > 0 {
		return [4]int{asLogged, commonDivisor(ask.Cores, ask.GPUs), ask.Hosts, ask.GPUs}
	}

	// A log does not say who asked for whole hosts. A job that filled its hosts is taken to have.
	fillsHost := func(s shape) bool { return s.Cores*asLogged == ask.Cores }
	if !slices.ContainsFunc(p.shapes, fillsHost) {
		asLogged = 0
	}
	return [4]int{asLogged, ask.Cores}
}

func commonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// cut rounds each piece's cores and GPUs up.
func (p *Partition) cut(ask Ask, pieces int) backfill.Need {
	piece := backfill.Amount{Cores: (ask.Cores + pieces - 1) / pieces, GPUs: (ask.GPUs + pieces - 1) / pieces, Memory: ask.Memory / float64(pieces)}
	return backfill.Need{Piece: piece, Pieces: pieces, Whole: ask.Exclusive || p.Exclusive, Hosts: p.Hosts}
}

// Lack says what keeps a job that does not fit from running in a partition, which it calls by a name.
func (p *Partition) Lack(ask Ask, name string) string {
	_, hosts := p.firstCut(ask)
	switch {
	case len(p.shapes) == 0:
		return name + " has no hosts"
	case hosts == 0 && ask.Spans:
		return p.lackInAll(ask, name)
	case hosts == 0:
		return p.lackOnOne(ask, name)
	case p.MaxHosts > 0 && hosts > p.MaxHosts:
		return fmt.Sprintf("it needs %d hosts, and %s allows a job %d", hosts, name, p.MaxHosts)
	case p.allowsLimit(ask):
		return fmt.Sprintf("it needs %s in equal parts on at most %d hosts, and those of %s are too small for that", all(ask), p.MaxHosts, name)
	}
	return fmt.Sprintf("its limit is %s, and %s allows %s", say.Time(ask.Limit), name, say.Time(p.MaxTime))
}

func (p *Partition) lackOnOne(ask Ask, name string) string {
	most, have := p.Most(), "have"
	if p.IsMixed() {
		have = "have at most"
	}
	switch {
	case ask.Cores > most.Cores:
		return fmt.Sprintf("it needs %d cores on one host, and those of %s %s %d", ask.Cores, name, have, most.Cores)
	case ask.Memory > most.Memory:
		return fmt.Sprintf("it needs %s of memory on one host, and those of %s %s %s", size(ask.Memory), name, have, size(most.Memory))
	case ask.GPUs > most.GPUs:
		return fmt.Sprintf("it needs %s on one host, and those of %s %s %d", gpus(ask.GPUs), name, have, most.GPUs)
	}
	return fmt.Sprintf("it needs %s on one host, and no host of %s has all of that", all(ask), name)
}

func (p *Partition) lackInAll(ask Ask, name string) string {
	total := 0
	for _, s := range p.shapes {
		total += s.GPUs * s.count
	}
	switch {
	case ask.Cores > p.cores:
		return fmt.Sprintf("it needs %d cores, and %s has %d", ask.Cores, name, p.cores)
	case ask.GPUs > total:
		return fmt.Sprintf("it needs %s, and %s has %d", gpus(ask.GPUs), name, total)
	case ask.GPUs > 0:
		return fmt.Sprintf("it needs %s, more than the hosts of %s that have GPUs can give", all(ask), name)
	}
	return fmt.Sprintf("it needs %s of memory, more than the hosts of %s have for its cores", size(ask.Memory), name)
}

func all(ask Ask) string {
	parts := []string{say.Count(ask.Cores, "core", "cores")}
	if ask.GPUs > 0 {
		parts = append(parts, gpus(ask.GPUs))
	}
	if ask.Memory > 0 {
		parts = append(parts, size(ask.Memory)+" of memory")
	}
	return strings.Join(parts, " and ")
}

func gpus(count int) string { return say.Count(count, "GPU", "GPUs") }

func size(bytes float64) string { return units.Format(bytes, units.Dim{Data: 1}, 6) }
