package main

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/interp"
)

// What it takes to write one of each as JSON, in bytes. That is about four times its text.
const resourceBytes, metricBytes, linkBytes, accountBytes = 550, 1300, 2600, 1100

// fitForJSON leaves a result's long lists out, and says so, if there is no memory to write them.
func fitForJSON(guard *memory.Guard, result *interp.Result) error {
	const negligible = 4 << 20
	resources, metrics, links := len(result.Resources), len(result.Metrics), len(result.Links)
	bytes := resources*resourceBytes + metrics*metricBytes + links*linkBytes
	accounts := 0
	if result.Waits != nil {
		accounts = len(result.Waits.Users) + len(result.Waits.Groups)
	}
	bytes += accounts * accountBytes
	if bytes < negligible {
		return nil
	}
	exhaustion := guard.Check(float64(bytes))
	if exhaustion == nil {
		return nil
	}

	result.Partial = true
	result.Resources = map[string]interp.Resource{}
	result.Links = map[string]interp.Link{}
	left := fmt.Sprintf("%d resources and %d links", resources, links)
	if metrics*metricBytes >= negligible {
		result.Metrics = map[string]interp.Metric{}
		left = fmt.Sprintf("%d metrics, %s", metrics, left)
	}
	if accounts*accountBytes >= negligible {
		clear(result.Waits.Users)
		clear(result.Waits.Groups)
		left = fmt.Sprintf("%d users and groups, %s", accounts, left)
	}
	return fmt.Errorf("out of memory: the summary leaves out its %s\n  gsl may have %s; name fewer of them", left, exhaustion.Limit)
}
