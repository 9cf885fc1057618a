// Viewer opens the report of a trace in Chromium, and prints its size, the time to open it and that of a frame as a row of a table.
// It is a program apart, since the memory of the bench would count in the peak of each program that the bench starts.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
)

const frames = 60

// opened gives the milliseconds until the first picture.
const opened = `(async () => {
	document.getElementById("viewer").scrollIntoView();
	do {
		await new Promise(requestAnimationFrame);
	} while (!document.querySelector("#viewer .shown").textContent);
	return performance.now();
})()`

// pressed presses some keys on the timeline, one in each frame.
const pressed = `(async () => {
	for (const key of %q.split(" ")) {
		document.querySelector("#viewer canvas").dispatchEvent(new KeyboardEvent("keydown", {key}));
		await new Promise(requestAnimationFrame);
	}
	return performance.now();
})()`

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("give the absolute path of a report.html")
	}
	err := run(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	page, err := os.Stat(path)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	ctx, stop := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.Flag("disable-component-update", true))...)
	defer stop()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	_, err = chromedp.Call(ctx, performance.Enable, performance.EnableParams{TimeDomain: "threadTicks"})
	if err != nil {
		return err
	}
	address := url.URL{Scheme: "file", Path: path}
	err = chromedp.Do(ctx, chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address.String()))
	if err != nil {
		return err
	}

	pan := fmt.Sprintf(pressed, strings.Repeat("ArrowRight ArrowLeft ", frames/2))
	var at []reading
	for _, script := range []string{opened, pan, fmt.Sprintf(pressed, "0 +"), pan} {
		r, err := readAfter(ctx, script)
		if err != nil {
			return err
		}
		at = append(at, r)
	}
	near := 1000 * (at[1].cpu - at[0].cpu) / frames
	far := 1000 * (at[3].cpu - at[2].cpu) / frames
	fmt.Printf("%.1f MB | %.1f s | %.1f s | %.0f ms | %.0f ms", float64(page.Size())/1e6, at[0].wall, at[0].cpu, near, far)
	return nil
}

// A reading is the seconds since the page was asked for. The CPU time is that of its main thread.
type reading struct{ wall, cpu float64 }

func readAfter(ctx context.Context, script string) (reading, error) {
	milliseconds, err := chromedp.Run(ctx, chromedp.Evaluate[float64](script, chromedp.EvalAwaitPromise))
	if err != nil {
		return reading{}, err
	}
	all, err := chromedp.Call(ctx, performance.GetMetrics, cdp.Empty{})
	if err != nil {
		return reading{}, err
	}
	for _, metric := range all.Metrics {
		if metric.Name == "TaskDuration" {
			return reading{wall: milliseconds / 1000, cpu: metric.Value}, nil
		}
	}
	return reading{}, errors.New("the browser does not give its TaskDuration")
}
