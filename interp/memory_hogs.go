package interp

import (
	"fmt"
	"strconv"

	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A hog is something that may have filled the memory. Looking for one must take next to none itself.
type hog struct {
	bytes      int // roughly
	what, mend string
	at         source.Span // if there is a place to show
}

// plainShare of the memory must be in one thing for it to be named.
const plainShare = 0.1

func (g *hog) keepLarger(other hog) {
	if other.bytes > g.bytes {
		*g = other
	}
}

// largestHog says what holds most of some bytes, or else what wants a block more.
func (r *Run) largestHog(used float64, block int) hog {
	largest := r.unnamedHog(used)
	largest.keepLarger(r.declaredHog())
	largest.keepLarger(r.valueHog())
	largest.keepLarger(r.fileHog())
	if r.network != nil {
		largest.keepLarger(r.processHog())
		largest.keepLarger(r.mailHog())
		largest.keepLarger(r.jobHog())
		largest.keepLarger(r.transferHog())
	}

	// What merely doubles is better known by its name.
	const mostGrowth = 2.5
	if float64(block) > mostGrowth*used {
		return hog{what: "this needs about " + memory.Size(float64(block)) + " at once", mend: "make it smaller"}
	}
	return largest
}

func (r *Run) unnamedHog(used float64) hog {
	g := hog{bytes: int(plainShare * used), what: "the run holds " + memory.Size(used), mend: "model a smaller system, or a shorter time"}
	switch {
	case r.network == nil:
		g.what = r.declaredSoFar()
		g.mend = "model a smaller system"
	case r.snippets != nil:
		g.what += ", likely in the data of its Go code"
		g.mend = "look for a slice or a map that only grows"
	case r.config.Model == netmodels.Packet:
		g.what += ", likely in packets"
		g.mend = "lower the limits of the buffers, raise the mtu, or use network flow"
	case r.explainer != nil:
		g.what += ", likely in the history that explains it"
		g.mend = "explain a shorter run"
	}
	return g
}

func (r *Run) declaredHog() hog {
	hosts := 0
	for _, farm := range r.grid.Farms {
		hosts += len(farm.Hosts)
	}
	g := hog{bytes: hosts * farmHostBytes, what: "the farms have " + rounded(hosts) + " hosts", mend: "model a smaller system"}

	links := len(r.model.Links())
	g.keepLarger(hog{bytes: links * linkBytes, what: rounded(links) + " links are in use", mend: g.mend})
	resources := len(r.resources)
	g.keepLarger(hog{bytes: resources * declaredBytes, what: "the script has " + rounded(resources) + " resources", mend: g.mend})
	metrics := len(r.metricList)
	g.keepLarger(hog{bytes: metrics * metricBytes, what: "the script records " + rounded(metrics) + " metrics", mend: "record under fewer names"})

	if r.network == nil {
		g.keepLarger(hog{bytes: r.declared * declaredBytes, what: r.declaredSoFar(), mend: g.mend})
	}
	return g
}

func (r *Run) declaredSoFar() string {
	return fmt.Sprintf("the script has declared %s nodes and %s other objects so far", rounded(r.model.Nodes()), rounded(r.declared))
}

// A crowd is the processes that do one thing.
type crowd struct {
	origin   *origin
	resource *resource
	blocked  blockage
	inGo     bool
}

func crowdOf(p *process) crowd {
	wanted, acquires := p.task.(*resource)
	switch {
	case p.more != nil && p.more.routine != nil:
		return crowd{inGo: true}
	case acquires:
		return crowd{resource: wanted, blocked: acquiring}
	}
	return crowd{origin: p.origin, blocked: p.blocked}
}

func (r *Run) processHog() hog {
	sizes := map[crowd]int{}
	var member *process
	var largest crowd
	most := 0
	for _, p := range r.table {
		if !p.alive() || p.origin == nil {
			continue
		}
		c := crowdOf(p)
		sizes[c]++
		bytes := sizes[c] * (processBytes + p.thread.Bytes())
		if c.inGo {
			bytes += sizes[c] * routineBytes
		}
		if bytes > most {
			most, largest, member = bytes, c, p
		}
	}
	if member == nil {
		return hog{}
	}

	g := hog{bytes: most, what: rounded(sizes[largest]) + " processes " + largest.doing(), mend: "start them no faster than they end"}
	if largest.inGo {
		g.mend = "write their loop in the script, and call Go for its steps"
	}
	if member.thread.Bytes() > routineBytes {
		g.what += ", each deep in calls"
		g.mend = "use a loop in place of a func that calls itself"
	}
	if member.blocked != ready {
		g.at = r.whereIs(member)
	}
	return g
}

func (c crowd) doing() string {
	switch {
	case c.inGo:
		return "are in Go code"
	case c.resource != nil:
		return "wait for " + c.resource.name
	}
	return [...]string{
		ready: "are ready to run", sleeping: "wait for time to pass", computing: "wait for their computations", transferring: "wait for their transfers",
		submitting: "wait for their jobs", receiving: "wait for a message", joining: "wait for others to end", acquiring: "wait for a resource",
	}[c.blocked]
}

func (r *Run) mailHog() hog {
	var fullest *process
	messages, bytes := 0, 0
	for _, p := range r.table {
		if p.messages() == 0 {
			continue
		}
		messages += p.messages()
		bytes += value.Weigh(p.more.mail)
		if fullest == nil || p.messages() > fullest.messages() {
			fullest = p
		}
	}
	if fullest == nil {
		return hog{}
	}

	what := rounded(fullest.messages()) + " messages wait in the mailbox of " + fullest.name()
	if others := messages - fullest.messages(); others > 0 {
		what += ", and " + rounded(others) + " in others"
	}
	return hog{bytes: bytes, what: what, mend: "receive them as fast as they are sent", at: fullest.origin.node.Span}
}

func (r *Run) jobHog() hog {
	jobs := len(r.grid.LiveJobs())
	g := hog{bytes: jobs * jobBytes, what: rounded(jobs) + " jobs have not ended", mend: "submit them no faster than they end"}
	for _, farm := range r.grid.Farms {
		if 2*farm.Queued() > jobs {
			g.what = rounded(farm.Queued()) + " jobs wait in the queue of " + farm.Name
		}
	}
	return g
}

func (r *Run) transferHog() hog {
	transfers := len(r.network.Live())
	return hog{bytes: transfers * transferBytes, what: rounded(transfers) + " transfers are under way", mend: "start them no faster than their links can carry them"}
}

func (r *Run) fileHog() hog {
	files := len(r.grid.Loose.Files)
	for _, set := range r.grid.Datasets {
		files += len(set.Files)
	}
	return hog{bytes: files * fileBytes, what: "the catalogue has " + rounded(files) + " files", mend: "make fewer and larger ones"}
}

// valueHog weighs the script's lists and maps.
func (r *Run) valueHog() hog {
	var hoard value.Hoard
	var at source.Span
	var global string
	var owner *process
	for declared, v := range r.machine.Globals() {
		if hoard.Add(v) {
			at, global = declared, declared.Text()
		}
	}
	for _, p := range r.table {
		for _, v := range p.thread.Registers() {
			if p.alive() && hoard.Add(v) {
				at, owner = p.origin.node.Span, p
			}
		}
	}
	if hoard.Largest == nil {
		return hog{}
	}

	kind := [...]string{value.List: "list", value.Map: "map", value.Record: "record"}[hoard.Largest.Kind]
	name := "the " + kind + " " + global
	if owner != nil {
		name = "a " + kind + " of " + owner.name()
	}
	what := name + " has " + rounded(hoard.Largest.Len()) + " items"
	const heavyItem = 1000 // bytes
	if hoard.Largest.Kind == value.Record || hoard.LargestBytes > heavyItem*hoard.Largest.Len() {
		what = name + " holds about " + memory.Size(float64(hoard.LargestBytes))
	}
	if hoard.Bytes > 2*hoard.LargestBytes {
		what = fmt.Sprintf("the script's lists and maps hold about %s; %s", memory.Size(float64(hoard.Bytes)), what)
	}
	return hog{bytes: hoard.Bytes, what: what, mend: "keep less: record summarises values in constant space", at: at}
}

// rounded writes a count as 950, 21,000 or 2.1 million.
func rounded(count int) string {
	switch {
	case count < 10_000:
		return strconv.Itoa(count)
	case count < 999_500:
		return fmt.Sprintf("%d,000", (count+500)/1000)
	}
	return fmt.Sprintf("%.1f million", float64(count)/1e6)
}
