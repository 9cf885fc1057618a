// Package backfill plans the use of a farm over time: what its hosts will have
// free if jobs end as estimated, and when each waiting job can start. It knows
// nothing of the run. Times are in seconds, and an infinite start means never.
package backfill

// A Booking is a job's place in a plan. It has shares only if the plan is by host.
type Booking struct {
	Start, End float64
	Shares     []Share
}

// Unbooked returns the booking of a job that has none.
func Unbooked() Booking { return Booking{Start: never(), End: never()} }

// A Plan holds what is free from now on.
type Plan struct {
	now   float64
	cores timeline   // of all hosts together
	hosts []timeline // nil if the plan only counts cores
	empty []Amount   // what each of those has with no job
}

// ByCount returns a plan that only counts cores, which is exact where it does not matter which ones a job gets.
// Unlike a plan by host, it need not say where a job will run, and so finds more gaps.
func ByCount(now float64, cores int) *Plan {
	return &Plan{now: now, cores: timeline{{now, Amount{Cores: cores}}}}
}

// ByHost returns a plan that books each job on hosts. One that is down has nothing.
func ByHost(now float64, hosts []Amount) *Plan {
	const usualSteps = 3
	room := make([]step, usualSteps*len(hosts))
	timelines := make([]timeline, len(hosts))
	cores := 0
	for i, capacity := range hosts {
		own := room[i*usualSteps : i*usualSteps : (i+1)*usualSteps]
		timelines[i] = append(own, step{now, capacity})
		cores += capacity.Cores
	}

	plan := ByCount(now, cores)
	plan.hosts = timelines
	plan.empty = hosts
	return plan
}

// A Running job holds its shares until it is due.
type Running struct {
	Due    float64
	Cores  int
	Shares []Share
}

// Occupy enters the running jobs, in the order that they are due. One that is overdue may end at any moment, but has not yet.
func (p *Plan) Occupy(jobs []Running) {
	for _, job := range jobs {
		p.cores[0].free.Cores -= job.Cores
	}
	for _, job := range jobs {
		due := max(job.Due, justAfter(p.now))
		p.cores.add(due, never(), Amount{Cores: job.Cores})
		p.addShares(Booking{p.now, due, job.Shares}, -1)
	}
}

// Close keeps jobs off some hosts of a plan by host.
func (p *Plan) Close(closure Closure) {
	if closure.End <= p.now {
		return
	}
	for host := range closure.Hosts.All() {
		p.hosts[host].add(max(closure.Start, p.now), closure.End, Amount{Cores: -p.empty[host].Cores})
	}
	p.cores.split(closure.End) // so that Earliest tries that time
}

// Book takes what a booking needs, and reports whether that was all free.
func (p *Plan) Book(need Need, b Booking) bool {
	if b.Start == never() {
		return true
	}
	farmOverbooked := p.cores.add(b.Start, b.End, need.coresOf(b).Times(-1))
	hostOverbooked := p.addShares(b, -1)
	return !farmOverbooked && !hostOverbooked
}

// Cancel gives back what Book took.
func (p *Plan) Cancel(need Need, b Booking) {
	if b.Start < never() {
		p.cores.add(b.Start, b.End, need.coresOf(b))
		p.addShares(b, 1)
	}
}

func (p *Plan) addShares(b Booking, sign int) (overbooked bool) {
	if p.hosts == nil {
		return false
	}
	for _, share := range b.Shares {
		short := p.hosts[share.Host].add(b.Start, b.End, share.Times(sign))
		overbooked = overbooked || short
	}
	return overbooked
}

// Earliest returns the first booking that is free for a need and starts from one time on, but before another.
func (p *Plan) Earliest(need Need, from, before float64) Booking {
	// Cores enough on the whole farm are rare in a full plan, and cheap to look for.
	start := p.cores.earliest(need.cores(), need.Length, from, before)
	if start < before && p.hosts != nil && need.Pieces == 1 {
		return p.earliestOnOneHost(need, start, before)
	}

	for start < before {
		shares, found := p.sharesAt(need, start)
		if found {
			return p.At(need, start, shares)
		}
		next := p.cores.after(start)
		start = p.cores.earliest(need.cores(), need.Length, next, before)
	}
	return Unbooked()
}

func (p *Plan) earliestOnOneHost(need Need, from, before float64) Booking {
	chosen := -1
	for host := 0; host < len(p.hosts) && before > from; host++ {
		if !need.Hosts.Has(host) {
			continue
		}
		start := p.hosts[host].earliest(need.Share(host, 1, p.empty[host]).Amount, need.Length, from, before)
		if start < before {
			chosen, before = host, start
		}
	}
	if chosen < 0 {
		return Unbooked()
	}
	return p.At(need, before, []Share{need.Share(chosen, 1, p.empty[chosen])})
}

// sharesAt fills the hosts in order, with the pieces that each has room for throughout.
func (p *Plan) sharesAt(need Need, start float64) (shares []Share, found bool) {
	if p.hosts == nil {
		return nil, true
	}
	left := need.Pieces
	for host := 0; host < len(p.hosts) && left > 0; host++ {
		pieces := min(left, p.Room(host, need, start))
		if pieces > 0 {
			shares = append(shares, need.Share(host, pieces, p.empty[host]))
			left -= pieces
		}
	}
	return shares, left == 0
}

// EarliestOn is Earliest for a job that is to keep its shares.
func (p *Plan) EarliestOn(shares []Share, need Need, from float64) Booking {
	for agreed := false; !agreed && from < never(); {
		agreed = true
		for _, share := range shares {
			start := p.hosts[share.Host].earliest(share.Amount, need.Length, from, never())
			agreed = agreed && start == from
			from = start
		}
	}
	return p.At(need, from, shares)
}

// At returns a booking from a given start, free or not.
func (p *Plan) At(need Need, start float64, shares []Share) Booking {
	if start == never() {
		return Unbooked()
	}
	return Booking{start, p.cores.end(start, need.Length), shares}
}

// Room returns how many of a need's pieces a host of a plan by host could take from a start on.
func (p *Plan) Room(host int, need Need, start float64) int {
	if !need.Hosts.Has(host) {
		return 0
	}
	return need.Room(p.hosts[host].least(start, need.Length), p.empty[host])
}

// Now returns a booking that is free and starts at once, if there is one.
func (p *Plan) Now(need Need) Booking { return p.Earliest(need, p.now, justAfter(p.now)) }

// IsByHost reports whether the plan books hosts.
func (p *Plan) IsByHost() bool { return p.hosts != nil }
