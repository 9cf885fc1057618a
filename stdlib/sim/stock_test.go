package sim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func checkPrinted(t *testing.T, value any, want string) {
	t.Helper()
	got := fmt.Sprint(value)
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func ignore(grid.Failure) {}

func TestStockBrokers(t *testing.T) {
	for name, c := range map[string]struct {
		broker sim.Broker
		want   string
	}{
		"Local keeps all":                         {sim.Local, "[home home home home home]"},
		"Distributed keeps them below a 75% load": {sim.Distributed, "[home home home idle data]"},
		"Central evens the loads out":             {sim.Central, "[home idle data home home]"},
		"NearestData follows the input":           {sim.NearestData, "[data data data data data]"},
	} {
		t.Run(name, func(t *testing.T) {
			w := gridtest.New()
			home := w.AddSite("home")
			home.Broker.Decide = c.broker
			home.ExportAbove = 0.75
			w.AddFarm(home, 4, 1)
			w.AddFarm(w.AddSite("idle"), 1, 1)
			data := w.AddSite("data")
			w.AddFarm(data, 1, 1)
			input := w.AddFile("input", 1, w.AddDisk(data, 1, 1))
			w.Connect(netmodels.Config{})

			var sites []string
			for range 5 {
				job := w.Submit(grid.JobSpec{Site: home, Work: 1, Inputs: []*grid.File{input}})
				sites = append(sites, job.Site().Name)
			}
			checkPrinted(t, sites, c.want)
		})
	}
}

func TestStockSources(t *testing.T) {
	w := gridtest.New()
	reader := w.AddSite("reader")
	near := w.AddSite("near")
	far := w.AddSite("far")
	w.AddLink(reader, near, 1, 1)
	w.AddLink(reader, far, 10, 5)
	stores := []*grid.Store{w.AddTape(reader, 60, 100), w.AddDisk(near, math.Inf(1), 100), w.AddDisk(far, math.Inf(1), 100)}
	small := w.AddFile("small", 1, stores...)
	medium := w.AddFile("medium", 100, stores...)
	large := w.AddFile("large", 1000, stores...)
	w.Connect(netmodels.Config{})

	holders := func(source sim.Source) (names []string) {
		for _, file := range []*grid.File{small, medium, large} {
			names = append(names, w.Grid.Holder(grid.Cause{}, file, reader.Gateway, source).Name)
		}
		return names
	}

	// A read takes 1 + size from near, 5 + size / 10 from far, and 60 + size / 100 from the tape.
	checkPrinted(t, holders(sim.Best), "[near.disk far.disk reader.tape]")
	checkPrinted(t, holders(sim.Closest), "[near.disk near.disk near.disk]")
	checkPrinted(t, sim.Nearest([]*sim.Site{&far.Public, &near.Public}, reader.Front()), "near")
}

func TestStockReplications(t *testing.T) {
	for name, c := range map[string]struct {
		replication sim.Replication
		want        string
	}{
		"NoReplication": {sim.NoReplication, "[[a.disk] [a.disk] [a.disk]]"},
		"RoundRobin":    {sim.RoundRobin, "[[a.disk b.disk] [a.disk c.disk] [a.disk b.disk]]"},
		"Everywhere":    {sim.Everywhere, "[[a.disk b.disk c.disk] [a.disk b.disk c.disk] [a.disk b.disk c.disk]]"},
		"OnAccess":      {sim.OnAccess, "[[a.disk c.disk] [a.disk] [a.disk]]"},
	} {
		t.Run(name, func(t *testing.T) {
			w := gridtest.New()
			w.Grid.Loose.Replication.Decide = c.replication
			for _, name := range []string{"a", "b", "c"} {
				w.AddDisk(w.AddSite(name), math.Inf(1), 1)
			}
			sites := w.Grid.Sites
			w.AddLink(sites[0], sites[1], 1, 0)
			w.AddLink(sites[0], sites[2], 1, 0)
			files := []*grid.File{w.AddFile("x", 1), w.AddFile("y", 1), w.AddFile("z", 1)}
			w.Connect(netmodels.Config{})

			// Site a writes three files, and later c reads the first.
			for _, file := range files {
				w.Grid.Store(grid.Cause{}, file, sites[0].Gateway, grid.Place{Site: sites[0]}, ignore)
			}
			w.At(100, func() { w.Grid.Fetch(grid.Cause{}, files[0], sites[2].Gateway, ignore) })
			mustRun(w)

			var holders [][]string
			for _, file := range files {
				holders = append(holders, gridtest.Holders(file))
			}
			checkPrinted(t, holders, c.want)
		})
	}
}

func TestStockEvictions(t *testing.T) {
	for name, c := range map[string]struct {
		eviction sim.Eviction
		want     string
	}{
		"Oldest": {sim.Oldest, "[first]"},
		"LRU":    {sim.LRU, "[stale]"},
		"LFU":    {sim.LFU, "[rare]"},
	} {
		t.Run(name, func(t *testing.T) {
			w := gridtest.New()
			site := w.AddSite("s")
			disk := w.AddDisk(site, 3, 1)
			disk.SetEviction(grid.Policy[sim.Eviction]{Decide: c.eviction})
			w.AddTape(site, 0, 1)
			first := w.AddFile("first", 1)
			stale := w.AddFile("stale", 1)
			rare := w.AddFile("rare", 1)
			w.Connect(netmodels.Config{})

			write := func(file *grid.File) {
				w.Grid.Store(grid.Cause{}, file, site.Gateway, grid.Place{Store: disk}, ignore)
				mustRun(w)
			}
			for _, file := range []*grid.File{first, stale, rare} {
				write(file)
			}
			for _, file := range []*grid.File{stale, stale, rare, first, first} {
				w.Grid.Fetch(grid.Cause{}, file, site.Gateway, ignore)
				mustRun(w)
			}
			write(w.AddFile("one too many", 1))

			var evicted []string
			for _, file := range w.Grid.Loose.Files {
				onDisk := file.Public().OnDiskAt(&site.Public)
				if !onDisk {
					evicted = append(evicted, file.Name)
				}
			}
			checkPrinted(t, evicted, c.want)
		})
	}
}

func TestIfFitsAdmitsUntilTheLinkIsBooked(t *testing.T) {
	var seen []string
	watched := func(b *sim.Booking) bool {
		admitted := sim.IfFits(b)
		seen = append(seen, fmt.Sprintf("%v of %v until %v: %v;", b.Rate(), b.Spare(), b.End(), admitted))
		return admitted
	}

	w := gridtest.New()
	a := w.AddSite("a")
	b := w.AddSite("b")
	w.AddLink(a, b, 10, 0)
	w.Connect(netmodels.Config{Admit: w.Grid.AdmissionPolicy(grid.Policy[sim.Admission]{Decide: watched})})

	services := []netmodels.Service{{Rate: 6}, {Rate: 5}, {Deadline: 15, Timed: true}}
	outcomes := make([]gridtest.Outcome, len(services))
	for i, service := range services {
		w.Grid.Move(grid.Cause{}, 60, 1, service, grid.Place{Site: a}, grid.Place{Site: b}, w.Note(&outcomes[i]))
	}
	mustRun(w)

	checkPrinted(t, seen, "[6 of 10 until 10: true; 5 of 4 until 12: false; 4 of 4 until 15: true;]")
	checkPrinted(t, outcomes[1].Failure, "no bandwidth")
	// The last has moved 40 bytes when the first ends, and then has the whole link.
	checkPrinted(t, []float32{float32(outcomes[0].Time), float32(outcomes[2].Time)}, "[10 12]")
}
