package report

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/observers/series"
)

func (r recorded) mustHaveCharts(t *testing.T, want ...string) {
	t.Helper()
	var got []string
	for _, match := range regexp.MustCompile(`</div><b>(.*?)</b>`).FindAllStringSubmatch(r.page, -1) {
		got = append(got, match[1])
	}
	if !slices.Equal(got, want) {
		t.Errorf("the charts are %q, want %q", got, want)
	}
}

// opening is all before the first section.
func (r recorded) opening() recorded {
	_, body, _ := strings.Cut(r.page, "<body>")
	r.page, _, _ = strings.Cut(body, "<h2")
	return r
}

// Three come at once to a desk that takes 10 s for each. They wait 0, 10 and 20 s, so one waits on average.
func TestThePageOpensWithTheAnswer(t *testing.T) {
	r := record(t, `resource desk
resource spare
activity guest[i in 1..3] { acquire(desk); record("waited", now); wait(10s) }
expect mean("waited") == 10s`)

	opening := r.opening()
	opening.mustShow(t, `<dt>waited</dt><dd class="value">10 s</dd><dd>mean of 3, from 0 s to 20 s`, "1 passed",
		"The likely bottleneck is resource desk.", "100% in use; a mean queue of 1<")
	if strings.Contains(opening.page, "Seed") || strings.Contains(opening.page, "spare") {
		t.Errorf("the opening has what can wait: %s", opening.page)
	}
	r.mustHaveCharts(t, "waited over time", "waited", "Use of desk", "The queue of desk")
}

func TestTheVerdictClaimsOnlyWhatIsKnown(t *testing.T) {
	const pair = "host a, b\nlink wire: a -- b { bandwidth = 1MB/s, latency = 0s }\n"
	for script, want := range map[string][]string{
		pair + "activity on a { transfer(9MB, to = b); wait(1s) }":     {"The likely bottleneck is link wire.", "90% in use"},
		pair + "activity on a { transfer(2MB, to = b); wait(8s) }":     {"on average, but link wire holds work up at times.", "20% in use; full for about 20% of the time"},
		"resource r\nactivity { wait(1s); acquire(r); wait(1s) }":      {"Nothing measured is near its limit.", "50% in use<"},
		"resource r, s\nactivity { acquire(r); acquire(s); wait(1s) }": {"2 things are near their limits. The fullest is resource r."},
		`site a { tape cellar { mount = 30s, bandwidth = 100MB/s } }
site b { disk shelf }
link a -- b { bandwidth = 100Gbps, latency = 0s }
file raw[1..2] { size = 1GB, at = a.cellar }
activity copier[i in 1..2] { replicate(raw[i], to = b.shelf) }`: {"The likely bottleneck is tape a.cellar.", "100% in use; a mean queue of 0.8<"},
	} {
		record(t, script).opening().mustShow(t, want...)
	}

	unlimited := record(t, pair+"network delay {}\nactivity on a { transfer(9MB, to = b) }")
	if strings.Contains(unlimited.opening().page, "bottleneck") {
		t.Error("a link that nothing competes for is called a bottleneck")
	}
}

func TestWhatSaysNothingIsLeftOut(t *testing.T) {
	r := record(t, `host a, b
link a -- b { bandwidth = 1Gbps }
resource idle
activity on a {
  gauge("zero", 0)
  for _ in 1..5 { wait(10s); transfer(100B, to = b); record("same", 7) }
}`)
	r.mustHaveCharts(t)
	r.opening().mustShow(t, "Nothing measured is near its limit.", `<dd class="value">7</dd><dd>in all 5 samples`)
	if strings.Count(r.page, "<h2") != 1 {
		t.Error("there is a section besides the details")
	}

	oneBox := record(t, "site lab { farm nodes { hosts = 4 } }\nactivity { submit(1Gflop) }")
	oneBox.mustHaveCharts(t, "Cores in use on lab.nodes", "Jobs on the hosts of lab.nodes", "Jobs over time", "The lives of jobs")
}

func TestLikeGaugesShareAChart(t *testing.T) {
	r := record(t, `activity {
  for i in 1..3 { gauge("queue 1", i); gauge("queue 2", 2 * i); gauge("queue 3", i * 1MB); gauge("stock", i); wait(1s) }
}`)
	r.mustHaveCharts(t, "queue", "queue 3", "stock")

	for name, want := range map[string]string{"queue 12": "queue", "t1[EU1].nodes": "t1.nodes", "disk_3 load": "disk load", "jobs waiting": "jobs", "p2p": "p2p"} {
		if stem(name) != want {
			t.Errorf("the stem of %q is %q, want %q", name, stem(name), want)
		}
	}
}

func TestALongTailGetsALogarithmicAxis(t *testing.T) {
	figureOf := func(values ...float64) *figure {
		var tally engine.Tally
		for _, x := range values {
			tally.Add(x, 1)
		}
		return distribution("waits", "wait", "s", &tally)
	}

	long := figureOf(0, 0, 0, 0, 2, 4, 8, 4096)
	x := long.chart.x
	if !x.log || x.low != 1 || x.high != 4096 || !strings.Contains(long.Caption, "0 lies at its left end") {
		t.Errorf("the axis is %+v: %s", x, long.Caption)
	}
	if figureOf(0, 1, 2, 30).chart.x.log || figureOf(-1, 1, 2, 4096).chart.x.log {
		t.Error("a short tail, or a negative value, has a logarithmic axis")
	}
}

// Two of its units are held from 0 to 10 s and from 10 to 20 s, across the warm-up's end. The second user waits 10 s.
func TestResourcesAreFollowedThroughTheWarmUp(t *testing.T) {
	r := record(t, `run { warmup = 4s }
resource desk { capacity = 3 }
activity guest[i in 1..2] { acquire(desk, 2); wait(10s) }`)
	for name, want := range map[string]float64{series.UnitsInUse: 40, series.ProcessesWaiting: 10} {
		got := r.tracks[trackName{"desk", name}].area()
		if math.Abs(got-want) > 1e-9 {
			t.Errorf("the integral of %s is %g, want %g", name, got, want)
		}
	}
}

func TestATrackStaysSmallAndFine(t *testing.T) {
	const end = 1_000_000
	var level track
	for second := range end {
		level.add(float64(second), float64(second+1), float64(second%2+second/(end-1000)*10))
	}
	last := level.means(end-500, end, 1).values[0]
	if len(level.stretches) > mostStretches || math.Abs(level.area()-(end/2+10_000)) > 1e-3 || math.Abs(last-10.5) > 0.01 {
		t.Errorf("%d stretches have an area of %g, and end at %g", len(level.stretches), level.area(), last)
	}
}

func TestPostsAreCountedOnce(t *testing.T) {
	const script = `network delay { delay = uniform(1s, 2s) }
host a, b
service sink on b { while true { recv() } }
activity on a { for _ in 1..3 { post(sink, 1B) }; wait(5s) }
`
	r := record(t, script)
	r.mustShow(t, `<dt>Posts delivered</dt><dd class="value">3</dd><dd>of 3; 0 lost`)
	r.mustHaveCharts(t)
	if strings.Contains(r.opening().page, "Transfers") {
		t.Error("the posts are also counted as transfers")
	}

	mixed := record(t, script+"activity other on a { transfer(1MB, to = b) }")
	mixed.mustShow(t, `<dt>Transfers, with posts</dt><dd class="value">4 done`, ">Transfers</h2>")
}
