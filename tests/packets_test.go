package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
)

type queueFigures struct {
	Utilisation, Loss struct{ Mean float64 }
	MeanQueue         struct{ Mean float64 } `json:"mean_queue"`
}

// meanQueueFigures runs a dumbbell with some seeds.
func meanQueueFigures(t *testing.T, seeds float64, script string, flags ...string) (use, loss, queue float64) {
	t.Helper()
	for seed := 1; seed <= int(seeds); seed++ {
		core := run(t, script, append(flags, "--seed", fmt.Sprint(seed))...).Links["core"].Forward
		use, loss, queue = use+core.Utilization/seeds, loss+float64(core.Dropped)/float64(core.Dropped+core.Packets)/seeds, queue+core.QueueMean/seeds
	}
	return use, loss, queue
}

func TestDumbbellsMatchNS2(t *testing.T) {
	t.Parallel()
	var reference struct {
		Cases []struct {
			Traffic, Queue string
			NS2, Textbook  queueFigures
		}
	}

	err := json.Unmarshal([]byte(read(t, shared(t, "reference/packet.json"))), &reference)
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range reference.Cases {
		flags := map[string][]string{
			"tcp": {}, "poisson_0.9": {"--set", "transport=udp", "--set", "load=0.9"}, "poisson_1.2": {"--set", "transport=udp"},
		}[c.Traffic]
		if flags == nil {
			continue // gsl adds no jitter
		}
		t.Run(c.Traffic+"/"+c.Queue, func(t *testing.T) {
			t.Parallel()
			script, queue := "scenarios/queues.gsl", c.Queue
			if short := map[string]string{"droptail": "droptail", "red_wq0.002": "red", "ared": "ared"}[queue]; short != "" {
				script, queue = shared(t, "scenarios/dumbbell.gsl"), short
			}
			use, loss, waiting := meanQueueFigures(t, testsize.Pick(1.0, 3), script, append(flags, "--set", "queue="+queue)...)
			peer, book := c.NS2, c.Textbook
			t.Logf("utilisation %.4f (ns-2 %.4f), loss %.5f (%.5f), queue %.2f (%.2f)", use, peer.Utilisation.Mean, loss, peer.Loss.Mean, waiting, peer.MeanQueue.Mean)
			if math.Abs(use-peer.Utilisation.Mean) > 0.03 || math.Abs(loss-peer.Loss.Mean) > max(0.001, 0.25*peer.Loss.Mean) || !near(waiting, peer.MeanQueue.Mean, 0.12) {
				t.Error("too far from ns-2")
			}
			if c.Traffic == "poisson_1.2" && !(near(use, book.Utilisation.Mean, 0.03) && near(loss, book.Loss.Mean, 0.03) && near(waiting, book.MeanQueue.Mean, 0.03)) {
				t.Errorf("too far from the textbook's %+v", book)
			}
		})
	}
}

func TestLightLoadMatchesMD1(t *testing.T) {
	t.Parallel()
	const load = 0.9
	use, loss, queue := meanQueueFigures(t, 3, "scenarios/dumbbell.gsl", "--set", "transport=udp", "--set", "load=0.9", "--set", "measure=1000s")
	if want := load * load / (2 * (1 - load)); !near(use, load, 0.003) || loss != 0 || !near(queue, want, 0.03) {
		t.Errorf("utilisation %v, loss %v and queue %v; want %v, 0 and %v", use, loss, queue, load, want)
	}
}

func TestDataGridFindings(t *testing.T) {
	t.Parallel()
	seeds := testsize.Pick(3.0, 10)
	drops, together := map[string]float64{}, map[string]float64{}
	for _, policy := range []string{"fifo", "red", "ared"} {
		for seed := 1; seed <= int(seeds); seed++ {
			// Its expects hold the shapes of the queues.
			result := run(t, "../examples/datagrid/datagrid.gsl", "--set", "policy="+policy, "--seed", fmt.Sprint(seed))
			drops[policy] += float64(result.Links["to_cern"].Forward.Dropped) / seeds
			together[policy] += float64(result.Metrics["users at once"].Mean) / seeds
		}
	}
	t.Logf("drops %v, users who lose at once %v", drops, together)
	if together["red"] >= together["fifo"] || together["ared"] >= together["fifo"] {
		t.Error("fewer users should lose packets at once under RED and ARED")
	}
	if !near(drops["red"], drops["fifo"], 0.05) || !near(drops["ared"], drops["fifo"], 0.05) {
		t.Error("docs/studies.md says that the three drop about as many")
	}
}

// withModel returns a copy of an example that runs under another model.
func withModel(t *testing.T, example, model string) *interp.Result {
	t.Helper()
	var kept []string
	for line := range strings.Lines(read(t, "../examples/"+example)) {
		if !strings.Contains(line, "expect ") && !strings.HasPrefix(line, "network ") {
			kept = append(kept, line)
		}
	}
	return new(run(t, write(t, filepath.Join(t.TempDir(), "s.gsl"), "network "+model+"\n"+strings.Join(kept, ""))))
}

func TestSitesAndJobsRunAsPackets(t *testing.T) {
	t.Parallel()
	flows, packets := withModel(t, "gridlets/gridlets.gsl", "flow"), withModel(t, "gridlets/gridlets.gsl", "packet")
	if packets.Jobs.Done == 0 || packets.Jobs.Done != flows.Jobs.Done || packets.Transfers != flows.Transfers || packets.End < flows.End {
		t.Errorf("as flows, %+v and %+v until %v; as packets, %+v and %+v until %v", flows.Jobs, flows.Transfers, flows.End, packets.Jobs, packets.Transfers, packets.End)
	}
}

func TestSeriesChangeNothing(t *testing.T) {
	t.Parallel()
	for _, model := range []string{"flow", "packet"} {
		out := t.TempDir()
		script := write(t, filepath.Join(out, "s.gsl"), "network "+model+`
			run { series = 300ms }
			buffer q { policy = ared, limit = 50 }
			host a, b
			link l: a -- b { bandwidth = 1MB/s, latency = 7ms, forward_buffer = q }
			activity p[i in 1..3] on a { transfer(i * 1MB, to = b) }`)
		if gsl(t, "run", script, "--json") != gsl(t, "run", script, "--json", "--out", out) {
			t.Errorf("%s: the results differ with --out", model)
		}
		most := map[string]float64{}
		for _, row := range rows(t, filepath.Join(out, "series.csv")) {
			most[row[1]+" "+row[2]] = max(most[row[1]+" "+row[2]], number(t, row[3]))
		}
		if !near(most["l.forward utilization"], 1, 1e-9) {
			t.Errorf("%s: the link is never full: %v", model, most)
		}
		for _, name := range []string{"l.forward queue", "l.forward average", "l.forward maxp", "transfer 2 window"} {
			if most[name] > 0 != (model == "packet") {
				t.Errorf("%s: %s reaches %v", model, name, most[name])
			}
		}
	}
}
