package tests

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// The level is 2 until 400 s, and then 8 but for one second at 100. Job 1 runs for the first 500 s.
const zoomScript = `site lab { farm nodes { hosts = 1, speed = 1Gflops } }
activity { submit(500Gflop, user = "<i>ann") }
activity {
  gauge("level", 2); wait(400s)
  gauge("level", 8); wait(200s)
  gauge("level", 100); wait(1s)
  gauge("level", 8); wait(399s)
}
activity { for i in 1..4 { wait(200s); record("size", i * 1MB) } }
activity { for _ in 1..2000 { record("pairs", 10); record("pairs", 20); wait(0.25s) } }`

// A reader uses one report as a person does.
type reader struct {
	t   *testing.T
	tab context.Context
}

func evaluate[T any](r reader, script string) T {
	r.t.Helper()
	result, err := chromedp.Run(r.tab, chromedp.Evaluate[T](script))
	r.check(err)
	return result
}

func (r reader) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r reader) do(steps ...chromedp.Action[chromedp.Void]) {
	r.t.Helper()
	r.check(chromedp.Do(r.tab, steps...))
}

func partOf(title, selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll("figure")].find(f => f.querySelector("b").textContent == %q).querySelector(%q)`, title, selector)
}

// spot brings a chart into view, and returns the place at a share of its width, half way up.
func (r reader) spot(title string, share float64) (x, y float64) {
	frame := partOf(title, ".frame")
	box := evaluate[struct{ X, Y, Width, Height float64 }](r, frame+`.scrollIntoView({block: "center"});`+frame+".getBoundingClientRect().toJSON()")
	return box.X + share*box.Width, box.Y + box.Height/2
}

func (r reader) point(title string, share float64) {
	x, y := r.spot(title, share)
	r.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
}

func (r reader) drag(title string, from, to float64) {
	start, y := r.spot(title, from)
	end, _ := r.spot(title, to)
	left := chromedp.ButtonLeft
	r.do(chromedp.MouseEvent(chromedp.MousePressed, start, y, left), chromedp.MouseEvent(chromedp.MouseMoved, end, y, left), chromedp.MouseEvent(chromedp.MouseReleased, end, y, left))
}

func (r reader) tap(title string, share float64) {
	x, y := r.spot(title, share)
	for _, touch := range []input.DispatchTouchEventParams{
		{Type: "touchStart", TouchPoints: []*input.TouchPoint{{X: x, Y: y}}}, {Type: "touchEnd", TouchPoints: []*input.TouchPoint{}},
	} {
		_, err := chromedp.Call(r.tab, input.DispatchTouchEvent, touch)
		r.check(err)
	}
}

func (r reader) mustRead(title, want string) {
	r.t.Helper()
	got := evaluate[string](r, partOf(title, ".readout")+".innerText")
	if !strings.Contains(got+"\n", want+"\n") {
		r.t.Errorf("%s reads %q, want %q", title, got, want)
	}
}

// mustZoom holds both what the page says and what it has told other sections.
func (r reader) mustZoom(want string) {
	r.t.Helper()
	said := evaluate[string](r, `document.querySelector("#zoom output").value`)
	told := evaluate[string](r, `told.from === null ? "No zoom" : Math.round(told.from) + " s to " + Math.round(told.until) + " s"`)
	if told != want || (said == "No zoom") != (want == "No zoom") {
		r.t.Errorf("the page tells of %q and says %q, want %q", told, said, want)
	}
}

func testZoomAndPointer(browser context.Context, t *testing.T) {
	out := t.TempDir()
	gsl(t, "run", write(t, filepath.Join(t.TempDir(), "s.gsl"), zoomScript), "--out", out)
	url := "file://" + filepath.ToSlash(filepath.Join(out, "report.html"))
	tab, heard, closeTab := listeningTab(browser)
	defer closeTab()

	r := reader{t, tab}
	r.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate(url))
	evaluate[bool](r, `document.addEventListener("gsl:zoom", event => window.told = event.detail); true`)
	r.useTheMouse()
	r.useTheKeys()
	r.useAPhoneInTheDark()

	if !slices.Equal(heard(), []string{url, url}) {
		t.Errorf("the page asked for or said %q", heard())
	}
}

func (r reader) useTheMouse() {
	r.point("level", 0.2)
	r.mustRead("level", "level: 2")
	r.point("size over time", 0.6)
	r.mustRead("size over time", "time: 10 min\nsize: 3 MB")
	r.point("size", 0.6)
	r.mustRead("size", "samples at or below: 50%")
	r.point("pairs over time", 0.25)
	r.mustRead("pairs over time", "highest: 20\nmean: 15")
	r.point("Jobs on the hosts of lab.nodes", 0.3)
	r.mustRead("Jobs on the hosts of lab.nodes", "job 1, user <i>ann")

	// One zoom moves the other charts too, and brings out a peak that the whole run's steps flatten.
	r.drag("level", 0.4, 0.8)
	r.mustZoom("400 s to 800 s")
	r.point("Cores in use on lab.nodes", 0.2)
	r.mustRead("Cores in use on lab.nodes", "in use: 1")
	r.point("Cores in use on lab.nodes", 0.3)
	r.mustRead("Cores in use on lab.nodes", "in use: 0")
	r.do(chromedp.Click("#zoom [name=in]"), chromedp.Click("#zoom [name=in]"))
	r.mustZoom("550 s to 650 s")
	r.point("level", 0.505)
	r.mustRead("level", "level: 100")
	r.do(chromedp.Click("#zoom [name=reset]"))
	r.mustZoom("No zoom")

	evaluate[bool](r, `document.dispatchEvent(new CustomEvent("gsl:zoom", {detail: {from: 700, until: 900, source: "another"}}))`)
	r.point("level", 0.1)
	r.mustRead("level", "level: 8")
	r.do(chromedp.MouseEvent(chromedp.MouseMoved, 0, 0))
}

func (r reader) useTheKeys() {
	evaluate[bool](r, partOf("level", ".plot")+".focus(); true")
	r.do(chromedp.KeyEvent("0+"))
	r.mustZoom("250 s to 750 s")
	r.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(chromedp.ModifierShift)))
	r.mustZoom("125 s to 625 s")
	r.do(chromedp.KeyEvent(kb.ArrowRight))
	r.mustRead("level", "level: 2") // at 385 s
	r.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight))
	r.mustRead("level", "level: 8")
	r.do(chromedp.KeyEvent("--"))
	r.mustZoom("0 s to 1000 s")

	evaluate[bool](r, partOf("size over time", ".plot")+".focus(); true")
	r.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight))
	r.mustRead("size over time", "size: 2 MB")
}

func (r reader) useAPhoneInTheDark() {
	dark := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}}
	_, err := chromedp.Call(r.tab, emulation.SetEmulatedMedia, dark)
	r.check(err)
	r.do(chromedp.EmulateViewport(390, 800, chromedp.EmulateTouch), chromedp.Reload())
	r.tap("level", 0.8)
	r.mustRead("level", "level: 8")

	looks := evaluate[struct {
		Width, SmallestText float64
		Paper, Line         string
	}](r, `({Width: document.documentElement.scrollWidth, Paper: getComputedStyle(document.body).backgroundColor,
		SmallestText: Math.min(...[...document.querySelectorAll(".plot text")].filter(t => t.textContent).map(t => t.getBoundingClientRect().height)),
		Line: getComputedStyle(`+partOf("level", ".line")+`).stroke})`)
	if looks.Width > 390 || looks.SmallestText < 11 || looks.Paper != "rgb(20, 24, 30)" || looks.Line != "rgb(61, 155, 224)" {
		r.t.Errorf("on a dark phone: %+v", looks)
	}
}
