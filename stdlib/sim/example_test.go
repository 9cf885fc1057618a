package sim_test

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Each example starts with a policy, as a script's go block or a Go program would write it. The rest stands in for the script.

func mustRun(w *gridtest.World) {
	err := w.Run()
	if err != nil {
		panic(err)
	}
}

// A scheduler may reorder the queue, and then leave the rest to a stock one.
func ExampleScheduler() {
	newestFirst := func(farm *sim.Farm, queue []*sim.Job) {
		sim.SortJobs(queue, func(job *sim.Job) float64 { return -float64(job.ID()) })
		sim.FCFS(farm, queue)
	}

	w := gridtest.New()
	site := w.AddSite("lab")
	farm := w.AddFarm(site, 1, 1)
	farm.SetScheduler(grid.Policy[sim.Scheduler]{Decide: newestFirst, Custom: true})
	w.Connect(netmodels.Config{})
	for range 3 {
		w.Submit(grid.JobSpec{Site: site, Work: 10})
	}
	mustRun(w)

	for _, job := range w.Ended {
		fmt.Println(job.Public(), "ends at", job.Finished)
	}
	// Output:
	// job 3 ends at 10
	// job 2 ends at 20
	// job 1 ends at 30
}

// This placement takes the host that a job leaves least room on.
func ExamplePlacement() {
	tightest := func(job *sim.Job, hosts []*sim.Host) (best *sim.Host) {
		for _, host := range hosts {
			if host.Fits(job) && (best == nil || host.FreeCores() < best.FreeCores()) {
				best = host
			}
		}
		return best
	}

	w := gridtest.New()
	site := w.AddSite("lab")
	farm := w.AddFarm(site, 4, 1, 1)
	farm.SetPlacement(grid.Policy[sim.Placement]{Decide: tightest, Custom: true})
	w.Connect(netmodels.Config{})
	var jobs []*grid.Job
	for _, cores := range []int{2, 3, 1} {
		jobs = append(jobs, w.Submit(grid.JobSpec{Site: site, Work: 10, Cores: cores}))
	}
	mustRun(w)

	for _, job := range jobs {
		fmt.Println(job.Public(), "runs on", w.Grid.Host(job.Host))
	}
	// Output:
	// job 1 runs on lab.0
	// job 2 runs on lab.1
	// job 3 runs on lab.1
}

// This broker sends urgent jobs to the largest site, and keeps the rest.
func ExampleBroker() {
	urgentToLargest := func(job *sim.Job, sites []*sim.Site) *sim.Site {
		if job.Priority() <= 0 {
			return sim.Local(job, sites)
		}
		return slices.MaxFunc(sites, func(a, b *sim.Site) int { return a.Cores() - b.Cores() })
	}

	w := gridtest.New()
	lab := w.AddSite("lab")
	lab.Broker = grid.Policy[sim.Broker]{Decide: urgentToLargest, Custom: true}
	w.AddFarm(lab, 1, 1)
	w.AddFarm(w.AddSite("centre"), 8, 1)
	w.Connect(netmodels.Config{})

	for _, priority := range []float64{0, 1} {
		job := w.Submit(grid.JobSpec{Site: lab, Work: 10, Priority: priority})
		fmt.Println(job.Public(), "goes to", job.Site().Name)
	}
	// Output:
	// job 1 goes to lab
	// job 2 goes to centre
}

// This source looks at each offer, and then chooses as the stock one does.
func ExampleSource() {
	talkative := func(file *sim.File, offers []*sim.Offer) *sim.Offer {
		for _, offer := range offers {
			fmt.Println(offer, "would take", offer.Forecast())
		}
		return sim.Best(file, offers)
	}

	w := gridtest.New()
	w.Grid.Source = grid.Policy[sim.Source]{Decide: talkative, Custom: true}
	lab := w.AddSite("lab")
	centre := w.AddSite("centre")
	w.AddLink(lab, centre, 5, 1)
	file := w.AddFile("events", 10, w.AddDisk(lab, 10, 1), w.AddDisk(centre, 10, 10))
	w.Connect(netmodels.Config{})
	var read gridtest.Outcome
	w.Grid.Fetch(grid.Cause{}, file, lab.Gateway, w.Note(&read))
	mustRun(w)

	fmt.Println("the read takes", read.Time)
	// Output:
	// events on lab.disk would take 10
	// events on centre.disk would take 3
	// the read takes 3
}

// This replication keeps a second copy of each new file, at the other site with the most room.
func ExampleReplication() {
	backUp := func(event sim.Event, _ *sim.File, at *sim.Site, sites []*sim.Site) []*sim.Site {
		var roomiest *sim.Site
		for _, site := range sites {
			if site != at && (roomiest == nil || site.DiskRoom() > roomiest.DiskRoom()) {
				roomiest = site
			}
		}
		if event != sim.Stored || roomiest == nil {
			return nil
		}
		return []*sim.Site{roomiest}
	}

	w := gridtest.New()
	w.Grid.Loose.Replication = grid.Policy[sim.Replication]{Decide: backUp, Custom: true}
	lab := w.AddSite("lab")
	w.AddDisk(lab, 1000, 1)
	for i, name := range []string{"small", "large"} {
		site := w.AddSite(name)
		w.AddDisk(site, 100*float64(i+1), 1)
		w.AddLink(lab, site, 1, 0)
	}
	file := w.AddFile("events", 10)
	w.Connect(netmodels.Config{})
	w.Grid.Store(grid.Cause{}, file, lab.Gateway, grid.Place{Site: lab}, func(grid.Failure) {})
	mustRun(w)

	for _, replica := range file.Public().Replicas() {
		fmt.Println(replica, "since", replica.Made())
	}
	// Output:
	// events on lab.disk since 10
	// events on large.disk since 20
}

// The lowest worth goes first, so this eviction gives up the largest file.
func ExampleEviction() {
	largestFirst := func(replica *sim.Replica) float64 { return -float64(replica.File().Size()) }

	w := gridtest.New()
	lab := w.AddSite("lab")
	disk := w.AddDisk(lab, 10, 1)
	disk.SetEviction(grid.Policy[sim.Eviction]{Decide: largestFirst, Custom: true})
	w.AddTape(lab, 0, 1)
	files := []*grid.File{w.AddFile("small", 3, disk), w.AddFile("large", 7, disk), w.AddFile("new", 2)}
	w.Connect(netmodels.Config{})
	w.Grid.Store(grid.Cause{}, files[2], lab.Gateway, grid.Place{Store: disk}, func(grid.Failure) {})
	mustRun(w)

	for _, file := range files {
		fmt.Println(file.Public().Replicas())
	}
	// Output:
	// [small on lab.disk]
	// [large on lab.tape]
	// [new on lab.disk]
}

// This admission keeps half of a route for the class "gold".
func ExampleAdmission() {
	halfForGold := func(booking *sim.Booking) bool {
		if booking.Class() == "gold" {
			return booking.Fits()
		}
		return booking.Spare()-booking.Rate() >= booking.Capacity()/2
	}

	w := gridtest.New()
	lab := w.AddSite("lab")
	centre := w.AddSite("centre")
	w.AddLink(lab, centre, 10, 0)
	w.Connect(netmodels.Config{Admit: w.Grid.AdmissionPolicy(grid.Policy[sim.Admission]{Decide: halfForGold})})
	for _, class := range []string{"tin", "lead", "gold"} {
		service := netmodels.Service{Class: class, Rate: 4}
		w.Grid.Move(grid.Cause{}, 20, 1, service, grid.Place{Site: lab}, grid.Place{Site: centre}, func(failure grid.Failure) {
			if failure != grid.NoFailure {
				fmt.Println(class, "is", failure)
			}
		})
	}
	mustRun(w)

	fmt.Println("the others end at", w.Clock.Now())
	// Output:
	// lead is refused
	// the others end at 4
}

// The outer function is called once for each queue, so each has its own count.
func ExampleBuffer() {
	everyThird := func(queue *sim.Queue) func(*sim.Packet) sim.Verdict {
		seen := 0
		return func(packet *sim.Packet) sim.Verdict {
			seen++
			if seen%3 != 0 {
				return sim.Accept
			}
			fmt.Println(queue, "drops", packet.Class(), "with", queue.Len(), "waiting")
			return sim.Drop
		}
	}

	w := gridtest.New()
	lab := w.AddSite("lab")
	centre := w.AddSite("centre")
	w.AddLink(lab, centre, 1000, 0)
	buffer := &netmodels.Buffer{Limit: 10}
	buffer.SetPolicy(netmodels.CustomPolicy, w.Grid.BufferPolicy(grid.Policy[sim.Buffer]{Decide: everyThird}))
	w.Connect(netmodels.Config{
		Model:   netmodels.Packet,
		Packets: netmodels.PacketConfig{MTU: 1500, Transport: netmodels.UDP},
		Buffers: func(*netmodels.Link) [2]*netmodels.Buffer { return [2]*netmodels.Buffer{buffer, buffer} },
	})
	for _, class := range []string{"a", "b", "c", "d", "e", "f"} {
		w.Grid.Move(grid.Cause{}, 1000, 1, netmodels.Service{Class: class}, grid.Place{Site: lab}, grid.Place{Site: centre}, func(grid.Failure) {})
	}
	mustRun(w)
	// Output:
	// lab--centre.forward drops c with 1 waiting
	// lab--centre.forward drops f with 3 waiting
}

// Every object that a policy is given leads to the world.
func ExampleWorld() {
	inquisitive := func(job *sim.Job, sites []*sim.Site) *sim.Site {
		world := job.World()
		from := job.Origin().Front()
		to := world.Host("centre")
		fmt.Println("at", world.Now(), "the route is", world.Route(from, to))
		fmt.Println("20 bytes would take", world.TransferTime(20, from, to))
		world.Record("sites", float64(len(world.Sites())))
		return sim.Local(job, sites)
	}

	w := gridtest.New()
	lab := w.AddSite("lab")
	lab.Broker = grid.Policy[sim.Broker]{Decide: inquisitive, Custom: true}
	w.AddFarm(lab, 1, 1)
	w.AddLink(lab, w.AddSite("centre"), 10, 1)
	w.Connect(netmodels.Config{})
	w.At(5, func() { w.Submit(grid.JobSpec{Site: lab, Work: 1}) })
	mustRun(w)

	fmt.Println("recorded:", w.Metrics)
	// Output:
	// at 5 the route is [lab--centre]
	// 20 bytes would take 3
	// recorded: map[sites:[2]]
}
