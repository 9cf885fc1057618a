package interp

import (
	"fmt"
	"strings"
	"testing"
)

// A priorityClass has Poisson arrivals and exponential times of service.
type priorityClass struct{ rate, service float64 }

// priorityResponses gives the mean times in an M/M/1 queue, for classes from the highest down: by Cobham's formula, or by that for preemptive resume.
func priorityResponses(classes []priorityClass, preempt bool) []float64 {
	var allResidual float64
	for _, c := range classes {
		allResidual += c.rate * c.service * c.service
	}

	var responses []float64
	var loadAbove, residual float64
	for _, c := range classes {
		load := loadAbove + c.rate*c.service
		residual += c.rate * c.service * c.service
		response := c.service + allResidual/((1-loadAbove)*(1-load))
		if preempt {
			response = c.service/(1-loadAbove) + residual/((1-loadAbove)*(1-load))
		}
		responses = append(responses, response)
		loadAbove = load
	}
	return responses
}

func priorityScript(classes []priorityClass, preempt bool) string {
	var script strings.Builder
	script.WriteString("run { warmup = 1000s, until = 300_000s }\nresource cpu\n")
	for i, c := range classes {
		fmt.Fprintf(&script, `activity class%d { every exponential(1s / %v) { record("class %[1]d", use(cpu, exponential(%[3]vs), %d, %v).duration) } }`+"\n",
			i, c.rate, c.service, -i, preempt)
	}
	return script.String()
}

func TestPriorityQueuesMatchTheirFormulas(t *testing.T) {
	for _, classes := range [][]priorityClass{{{0.3, 1}, {0.15, 2}}, {{0.2, 0.5}, {0.1, 2}, {0.3, 1}}} {
		for _, preempt := range []bool{false, true} {
			t.Run(fmt.Sprint(len(classes), " classes, preempt ", preempt), func(t *testing.T) {
				result := mustRun(t, priorityScript(classes, preempt), nil)

				var rate, load, queue, preemptions float64
				for i, want := range priorityResponses(classes, preempt) {
					name, c := fmt.Sprint("class ", i), classes[i]
					within(t, name, result.Metrics[name].Mean, want, 0.04)
					queue += c.rate * (want - c.service)
					if preempt { // each higher arrival that finds this class in service
						preemptions += rate * c.rate * c.service * 299_000
					}
					rate += c.rate
					load += c.rate * c.service
				}

				cpu := result.Resources["cpu"]
				within(t, "the utilization", Number(cpu.Utilization), load, 0.02)
				within(t, "the queue", Number(cpu.QueueMean), queue, 0.05)
				within(t, "the wait", cpu.WaitMean, queue/rate, 0.05)
				within(t, "the preemptions", result.Figures[0].Value, preemptions, 0.03)
			})
		}
	}
}
