package tests

import (
	"context"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const hostileText = `</script><img src=x onerror=alert()>`

// A ping flies from 1 s to 2 s. The partition lasts from 4 s to 6 s, and stops a pong at 5 s. Host c is down from 7 s to 9 s.
const viewedScript = `host a, b, c
link a -- b { latency = 1s }
link a -- c
service hearer on b { state("deaf"); recv(); state("` + hostileText + `"); recv() }
service idler on c { state("idle"); recv() }
activity caller on a {
  state("calling"); wait(1s)
  post(hearer, 0B, {kind = "ping", note = "` + hostileText + `"})
  wait(3s); partition([a], [b]); wait(1s)
  post(hearer, 0B, {kind = "pong", note = ""})
  wait(1s); heal(); wait(1s); fail(c); wait(2s); restore(c); wait(1s)
}`

// openTrace runs a script, and opens its report in a tab that must ask for nothing else and complain of nothing.
func openTrace(browser context.Context, t *testing.T, args ...string) watcher {
	t.Helper()
	out := t.TempDir()
	gsl(t, append([]string{"run", "--trace", "--out", out}, args...)...)
	path := filepath.Join(out, "report.html")
	url := "file://" + filepath.ToSlash(path)
	tab, heard, closeTab := listeningTab(browser)
	t.Cleanup(func() {
		others := slices.DeleteFunc(heard(), func(event string) bool { return event == url })
		closeTab()
		if len(others) > 0 {
			t.Errorf("the page asked for or said %q", others)
		}
	})

	w := watcher{reader: reader{t, tab}, bytes: len(read(t, path))}
	w.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(url))
	w.await(`find(".shown").textContent`)
	return w
}

func TestTheViewerOfATrace(t *testing.T) {
	t.Parallel()
	browser := openBrowser(t)
	script := write(t, filepath.Join(t.TempDir(), "viewed.gsl"), viewedScript)
	t.Run("a small run", func(t *testing.T) {
		w := openTrace(browser, t, script)
		w.pointAtThings()
		w.saveFiles()
		w.zoomAndPan()
		w.filter()
		w.stepByKeys()
		w.play()
		w.useFingersInTheDark()
	})
	t.Run("a cut trace with no hosts", func(t *testing.T) {
		shop := write(t, filepath.Join(t.TempDir(), "shop.gsl"), `activity clients { for _ in 1..100 { spawn { wait(2500ms) }; wait(1s) } }`)
		w := openTrace(browser, t, shop, "--trace-from", "50s", "--trace-until", "60s")
		w.mustSay(".shown", "Showing 50 s to 60 s")
		w.mustDraw("timeline", "clients", "spawned by clients (3)", "waiting")
		w.mustDraw("moment", "55 s", "clients", "3")
		note := evaluate[string](w.reader, `document.body.innerText`)
		if !strings.Contains(note, "The trace covers 50 s to") {
			t.Errorf("the page does not say where the trace is cut: %s", note)
		}
	})
	t.Run("partitions of indexed hosts", func(t *testing.T) {
		split := write(t, filepath.Join(t.TempDir(), "split.gsl"), `network delay {}
host m[1..4]
activity node[i in 1..4] on m[i] { wait(10s) }
activity { partition([m[1], m[2]], [m[3], m[4]]); wait(7s); heal(); wait(1s); partition([m[1]], [m[2], m[3]]); wait(1.2s); heal() }`)
		openTrace(browser, t, split).mustDraw("timeline", "partition: m[1, 2] | m[3, 4]", "partition")
	})
	t.Run("100,000 messages", func(t *testing.T) {
		w := openTrace(browser, t, "scenarios/gossip.gsl")
		if w.bytes >= 10e6 {
			t.Errorf("the page has %d bytes", w.bytes)
		}
		if strings.Contains(w.text(".shown"), "zoom in") {
			t.Errorf("the first view is crowded: %s", w.text(".shown"))
		}
		w.click("[name=whole]")
		w.mustSay(".shown", "rows 1 to", " of 50, ", " of 100000 messages: zoom in for all")
		w.press("[name=scroll]", kb.End)
		w.mustSay(".shown", " to 50 of 50, ")
	})
}

func (w watcher) pointAtThings() {
	w.mustSay(".shown", "Showing 0 s to 10 s, 2 messages")
	w.mustSay(".legend", "calling", hostileText, "ping", "pong", "lost")
	chart := w.chart()
	a, b, c := chart.rows["a"], chart.rows["b"], chart.rows["c"]
	for _, thing := range []struct {
		time, y float64
		facts   []string
	}{
		{1.5, (a + b) / 2, []string{"caller on a → hearer on b", hostileText, "delivered", "1 s to 2 s (1 s)", "viewed.gsl:8: post(hearer"}},
		{5, (a + b) / 2, []string{`"pong"`, "lost to a partition", "at 5 s", "viewed.gsl:10:"}},
		{3, b, []string{"hearer on b: " + hostileText, "2 s to 10 s (8 s)", "receiving", "viewed.gsl:4:"}},
		{4.5, (a + b) / 2, []string{"partition: a | b", "4 s to 6 s (2 s)"}},
		{8, c, []string{"c is down", "7 s to 9 s (2 s)"}},
	} {
		w.do(chromedp.MouseEvent(chromedp.MouseMoved, chart.x(thing.time), thing.y))
		w.mustSay(".tip", thing.facts...)
	}

	w.press("[name=colour]", kb.ArrowDown)
	w.do(chromedp.MouseEvent(chromedp.MouseMoved, chart.x(3), a))
	w.mustSay(".tip", "caller on a\nwaiting\n1 s to 4 s (3 s)\nviewed.gsl:9:")
	w.press("[name=colour]", kb.ArrowUp)
}

func (w watcher) saveFiles() {
	w.mustDraw("timeline", "calling", hostileText, "ping", "partition: a | b", "down", "lost")
	pdf := w.saved("timeline.pdf")
	_, tail, _ := strings.Cut(pdf, "startxref\n")
	table, err := strconv.Atoi(strings.TrimSuffix(tail, "\n%%EOF\n"))
	w.check(err)
	if !strings.HasPrefix(pdf[table:], "xref\n") || !strings.Contains(pdf, "<"+hex.EncodeToString([]byte(hostileText))+"> Tj") {
		w.t.Errorf("the PDF is %s", pdf)
	}
}

func (w watcher) zoomAndPan() {
	chart := w.chart()
	y := chart.rows["a"]
	w.turnWheel(chart.x(0), y, -100, chromedp.ModifierCtrl)
	w.mustSay(".shown", "Showing 0 s to 5 s of 10 s")
	w.drag(chart.x(8), chart.x(2), y)
	w.mustSay(".shown", "Showing 3 s to 8 s of 10 s, 1 message")
	w.await(`document.querySelector("#zoom output").value.includes("8 s")`)

	evaluate[bool](w.reader, `document.dispatchEvent(new CustomEvent("gsl:zoom", {detail: {from: 6, until: 7, source: "charts"}}))`)
	w.mustSay(".shown", "Showing 6 s to 7 s of 10 s")
	w.press(".timeline canvas", kb.ArrowRight+"-")
	w.mustSay(".shown", "Showing 5.7 s to 7.7 s of 10 s")
	w.click("[name=whole]")
	w.mustSay(".shown", "Showing 0 s to 10 s,")

	// The wheel alone belongs to the page.
	chart = w.chart()
	before := evaluate[float64](w.reader, "scrollY")
	w.turnWheel(chart.x(5), chart.rows["a"], -100, 0)
	w.await(fmt.Sprint("scrollY < ", before))
	w.mustSay(".shown", "Showing 0 s to 10 s,")
}

func (w watcher) filter() {
	w.press("[name=filter]", "IDL")
	w.mustHaveRows("c")
	w.press("[name=rows]", kb.ArrowDown)
	w.mustHaveRows("idler")
	w.press("[name=filter]", ", hear")
	w.mustHaveRows("hearer", "idler")
	w.press("[name=filter]", "x"+kb.Home+"x")
	w.mustDraw("timeline", "No host or process has such a name.")
	w.press("[name=filter]", kb.Escape)
	w.press("[name=rows]", kb.ArrowUp)
	w.mustHaveRows("a", "b", "c")

	w.click(".legend input")
	w.mustSay(".shown", ", 1 message")
	w.click(".legend input")
}

func (w watcher) stepByKeys() {
	w.press("[name=time]", kb.Home)
	w.press(".timeline canvas", kb.ArrowDown+kb.ArrowDown)
	w.mustSay(".tip", "hearer on b: deaf")
	w.press(".timeline canvas", "n")
	w.mustSay(".tip", `"ping"`)
	w.press(".timeline canvas", "nnp")
	w.mustSay(".tip", "hearer on b: "+hostileText)
	w.mustDraw("moment", "2 s")
}

func (w watcher) play() {
	chart := w.chart()
	for time, shown := range map[float64][]string{1.5: {"1.5 s", "deaf", "ping"}, 4.5: {"partition: a | b"}, 8: {"down", "c is down"}} {
		w.do(chromedp.MouseClickXY(chart.x(time), chart.rows["a"]))
		w.mustDraw("moment", shown...)
	}

	w.press("[name=time]", kb.Home)
	w.click("[name=play]")
	w.mustSay("[name=play]", "Pause")
	w.await(`find("[name=time]").value > 0`)
	w.press(".timeline canvas", " ")
	w.mustSay("[name=play]", "Play")

	w.press("[name=speed]", kb.End)
	w.press(".timeline canvas", " ")
	w.await(`find("[name=time]").value == 1000 && find("[name=play]").textContent == "Play"`)
	w.mustDraw("moment", "10 s", "idle")
}

func (w watcher) useFingersInTheDark() {
	dark := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}}
	_, err := chromedp.Call(w.tab, emulation.SetEmulatedMedia, dark)
	w.check(err)
	w.do(chromedp.EmulateViewport(390, 800, chromedp.EmulateTouch))
	w.await(`find("canvas").width < 390 && find("canvas").getContext("2d").getImageData(1, 1, 1, 1).data[0] < 50`)
	w.await(`document.documentElement.scrollWidth <= 390`)

	chart := w.chart()
	y := chart.rows["c"]
	w.touch("touchStart", y, chart.x(8))
	w.touch("touchEnd", y)
	w.mustSay(".tip", "c is down")

	// One finger stays at 1 s, and the other goes twice as far from it.
	w.touch("touchStart", y, chart.x(1), chart.x(5))
	w.touch("touchMove", y, chart.x(1), chart.x(7))
	w.touch("touchMove", y, chart.x(1), chart.x(9))
	w.touch("touchEnd", y)
	w.mustSay(".shown", "Showing 500 ms to 5.5 s of 10 s")
}
