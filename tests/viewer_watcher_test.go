package tests

import (
	"encoding/xml"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A watcher uses the viewer of a trace as a person does.
type watcher struct {
	reader
	bytes int // of the page
}

// drawn works out an expression once the page has drawn what it was asked to. In it, find looks for a part of the viewer.
func drawn[T any](w watcher, expression string) T {
	w.t.Helper()
	script := `(async () => {
		const find = selector => document.querySelector("#viewer " + selector);
		const frame = () => new Promise(requestAnimationFrame);
		await frame();
		await frame();
		return ` + expression + `})()`
	result, err := chromedp.Run(w.tab, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	w.check(err)
	return result
}

func (w watcher) await(condition string) {
	w.t.Helper()
	const mostTries = 600
	for range mostTries {
		if drawn[bool](w, "Boolean("+condition+")") {
			return
		}
	}
	w.t.Fatalf("it never came true that %s", condition)
}

func (w watcher) text(selector string) string {
	return drawn[string](w, fmt.Sprintf("find(%q).innerText", selector))
}

func (w watcher) mustSay(selector string, wanted ...string) {
	w.t.Helper()
	said := w.text(selector)
	for _, want := range wanted {
		if !strings.Contains(said, want) {
			w.t.Errorf("%s says %q, want %q", selector, said, want)
		}
	}
}

type screenBox struct{ X, Y, Width, Height float64 }

// box brings a part into sight.
func (w watcher) box(selector string) screenBox {
	return drawn[screenBox](w, fmt.Sprintf(`find(%q).scrollIntoView({block: "center"}), find(%[1]q).getBoundingClientRect().toJSON()`, selector))
}

func (w watcher) click(selector string) {
	box := w.box(selector)
	w.do(chromedp.MouseClickXY(box.X+box.Width/2, box.Y+box.Height/2))
}

func (w watcher) press(selector, keys string) {
	evaluate[bool](w.reader, fmt.Sprintf(`!document.querySelector("#viewer " + %q).focus({preventScroll: true})`, selector))
	w.do(chromedp.KeyEvent(keys))
}

func (w watcher) drag(from, to, y float64) {
	held := func(p *input.DispatchMouseEventParams) { p.Buttons = 1 }
	left := chromedp.ButtonLeft
	w.do(chromedp.MouseEvent(chromedp.MousePressed, from, y, left), chromedp.MouseEvent(chromedp.MouseMoved, to, y, left, held), chromedp.MouseEvent(chromedp.MouseReleased, to, y, left))
}

func (w watcher) turnWheel(x, y, down float64, modifier chromedp.Modifier) {
	turn := func(p *input.DispatchMouseEventParams) {
		p.DeltaX = 1e-3 // Chromium wants one, and 0 is not sent
		p.DeltaY = down
	}
	w.do(chromedp.MouseEvent("mouseWheel", x, y, turn, chromedp.ButtonModifiers(modifier)))
}

func (w watcher) touch(kind input.DispatchTouchEventType, y float64, xs ...float64) {
	points := []*input.TouchPoint{}
	for i, x := range xs {
		points = append(points, &input.TouchPoint{X: x, Y: y, ID: new(float64(i + 1))})
	}
	_, err := chromedp.Call(w.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
	w.check(err)
}

// saved returns the file that a link gives, without storing it.
func (w watcher) saved(name string) string {
	return drawn[string](w, fmt.Sprintf(`new Promise(resolve => {
		const link = find("[download='%s']");
		URL.createObjectURL = file => resolve(file.text());
		link.addEventListener("click", event => event.preventDefault());
		link.click();
	})`, name))
}

type drawnText struct {
	X    float64 `xml:"x,attr"`
	Y    float64 `xml:"y,attr"`
	Text string  `xml:",chardata"`
}

// texts are those of the "timeline" or the "moment", which the same code draws on the screen and into a file.
func (w watcher) texts(picture string) []drawnText {
	var svg struct {
		Texts []drawnText `xml:"text"`
	}
	w.check(xml.Unmarshal([]byte(w.saved(picture+".svg")), &svg))
	return svg.Texts
}

func (w watcher) mustDraw(picture string, wanted ...string) {
	w.t.Helper()
	texts := w.texts(picture)
	for _, want := range wanted {
		if !slices.ContainsFunc(texts, func(t drawnText) bool { return t.Text == want }) {
			w.t.Errorf("the %s has %v, want %q", picture, texts, want)
		}
	}
}

// A timelineChart is where the 10 s of viewedScript and its rows are on the screen.
type timelineChart struct {
	left, right float64
	rows        map[string]float64
}

func (c timelineChart) x(time float64) float64 { return c.left + (c.right-c.left)*time/10 }

// chart finds the ends by sending the cursor there, so the whole run must be shown.
func (w watcher) chart() timelineChart {
	const baseline = 4 // below the middle of a text
	w.press("[name=time]", kb.End)
	end := w.box(".cursor")
	w.press("[name=time]", kb.Home)
	start := w.box(".cursor")
	canvas := w.box(".timeline canvas")

	c := timelineChart{left: start.X + start.Width/2, right: end.X + end.Width/2, rows: map[string]float64{}}
	for _, t := range w.texts("timeline") {
		isName := canvas.X+t.X < c.left && t.Y > start.Y-canvas.Y && t.Y < canvas.Height && !strings.HasSuffix(t.Text, " s")
		if isName {
			c.rows[t.Text] = canvas.Y + t.Y - baseline
		}
	}
	return c
}

func (w watcher) mustHaveRows(wanted ...string) {
	w.t.Helper()
	got := slices.Sorted(maps.Keys(w.chart().rows))
	if !slices.Equal(got, wanted) {
		w.t.Errorf("the rows are %q, want %q", got, wanted)
	}
}
