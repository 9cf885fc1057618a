package tests

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// A shownChart is a figure as the browser has it.
type shownChart struct {
	Title, Text, SVG, PDF string
	Width, Paths          float64
}

const listCharts = `document.querySelectorAll("details").forEach(folded => folded.open = true);
[...document.querySelectorAll(".charts > figure")].map(f => ({
	Title: f.querySelector("b").textContent, Text: f.querySelector("svg").textContent,
	Width: Math.max(...[...f.querySelectorAll("svg")].map(svg => svg.getBoundingClientRect().width)),
	Paths: f.querySelectorAll(".picture path").length, SVG: f.querySelector("a.svg").href, PDF: atob(f.querySelector("a[download$=pdf]").href.split(",")[1]).slice(0, 5)}))`

func openBrowser(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		missing(t, "chromium")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(2*time.Minute))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	err = chromedp.Do(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return ctx
}

// listeningTab opens one, and keeps all that its pages ask for or complain of.
func listeningTab(browser context.Context) (tab context.Context, events func() []string, closeTab func()) {
	var mutex sync.Mutex
	var heard []string
	tab, closeTab = chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			heard = append(heard, e.Request.URL)
		case *log.EventEntryAdded:
			heard = append(heard, e.Entry.Text)
		case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown:
			heard = append(heard, fmt.Sprintf("%+v", e))
		}
	}))
	return tab, func() []string {
		mutex.Lock()
		defer mutex.Unlock()
		return slices.Clone(heard)
	}, closeTab
}

// visit returns a page's charts, and all that it asked for or complained of.
func visit(browser context.Context, url string) (charts []shownChart, events []string, err error) {
	tab, heard, closeTab := listeningTab(browser)
	defer closeTab()
	err = chromedp.Do(tab, chromedp.Navigate(url))
	if err == nil {
		charts, err = chromedp.Run(tab, chromedp.Evaluate[[]shownChart](listCharts))
	}
	return charts, heard(), err
}

func TestReportsInABrowser(t *testing.T) {
	t.Parallel()
	const markup = `</text></svg><img src=x onerror=console.log(1)>`
	browser := openBrowser(t)
	t.Run("zoom and pointer", func(t *testing.T) { testZoomAndPointer(browser, t) })
	hostile := write(t, filepath.Join(t.TempDir(), "<b>.gsl"), `param p = "`+markup+`"`+"\nactivity { record(p, uniform(1, 2)); record(p, 5) }")
	for command, wanted := range map[string]map[string]string{
		"run ../examples/t0t1/t0t1.gsl": {
			"The platform, by load": "t0 (32 hosts)", "Link use": "atlantic.forward", "Jobs over time": "time (h)", "The lives of jobs": "staging in",
			"Durations of the transfers that were done": "duration (s)",
		},
		"run ../examples/datagrid/datagrid.gsl":            {"Queue at to_cern.forward": "RED's average", "RED's max_p at to_cern.forward": "max_p (%)"},
		"sweep " + queue + " --vary load=10%,50% --runs 3": {"response": "load (%)"},
		"compare " + queue + " --vary load=10%,50%":        {"Change in response": "difference (ms)"},
		"plan ../examples/deadlines/blocking.gsl":          {"Blocking against capacity": "capacity (Gbps)"},
		"run " + hostile: {markup: "<img src=x"},
		"sweep " + hostile + " --vary p=</text><script>,b --runs 2": {"</text><script>": "</text><script>"},
	} {
		out := t.TempDir()
		gsl(t, append(strings.Fields(command), "--out", out)...)
		url := "file://" + filepath.ToSlash(filepath.Join(out, "report.html"))
		charts, events, err := visit(browser, url)
		if err != nil || !slices.Equal(events, []string{url}) {
			t.Errorf("%s: %v; the page asked for or said %q", command, err, events)
		}
		for _, c := range charts {
			if c.Width < 300 || c.Paths < 5 || !strings.HasPrefix(c.SVG, "blob:") || c.PDF != "%PDF-" {
				t.Errorf("%s: %+v", command, c)
			}
			if strings.Contains(c.Text, wanted[c.Title]) {
				delete(wanted, c.Title)
			}
		}
		if len(wanted) > 0 {
			t.Errorf("%s: found no charts for %q", command, wanted)
		}
	}
}

func TestTheReportOfAMillionJobsIsSmall(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	jobs := testsize.Pick("200000", "1000000")
	script := write(t, filepath.Join(out, "s.gsl"), `site lab { farm nodes { hosts = 64 } }
activity { for _ in 1..`+jobs+` { wait(exponential(1s)); spawn { record("wait", submit(exponential(55Gflop), to = lab).queued) } } }`)
	gsl(t, "run", script, "--out", out)
	page := read(t, filepath.Join(out, "report.html"))
	if len(page) > 5e6 || !strings.Contains(page, jobs+" samples") {
		t.Errorf("the page has %d bytes", len(page))
	}
}
