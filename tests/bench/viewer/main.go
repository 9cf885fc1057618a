// Viewer opens the report of a trace in Chromium, and prints its size, the time to open it and that of a frame as a row of a table.
// It is a program apart, since the memory of the bench would count in the peak of each program that the bench starts.
package main

import (
	"context"
	"fmt"
	"log"
	"net/url"
	"os"
	"time"

	"github.com/chromedp/chromedp"
)

// measure gives milliseconds: until the first picture, and for a frame while panning in the first view and over half of the run.
const measure = `(async () => {
	const frame = () => new Promise(requestAnimationFrame);
	const press = key => document.querySelector("#viewer canvas").dispatchEvent(new KeyboardEvent("keydown", {key}));
	const pan = async () => {
		const frames = 60;
		await frame();
		const start = performance.now();
		for (let i = 0; i < frames; i++) {
			press(i % 2 ? "ArrowLeft" : "ArrowRight");
			await frame();
		}
		return (performance.now() - start) / frames;
	};

	document.getElementById("viewer").scrollIntoView();
	while (!document.querySelector("#viewer .shown").textContent) {
		await frame();
	}
	await frame();
	const open = performance.now();
	const near = await pan();
	press("0");
	press("+");
	return {open, near, far: await pan()};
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

	address := url.URL{Scheme: "file", Path: path}
	err = chromedp.Do(ctx, chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address.String()))
	if err != nil {
		return err
	}
	took, err := chromedp.Run(ctx, chromedp.Evaluate[struct{ Open, Near, Far float64 }](measure, chromedp.EvalAwaitPromise))
	if err != nil {
		return err
	}
	fmt.Printf("%.1f MB | %.1f s | %.0f ms | %.0f ms", float64(page.Size())/1e6, took.Open/1000, took.Near, took.Far)
	return nil
}
