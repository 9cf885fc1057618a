package report

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/interp"
)

// mostBoxes are shared by the farms of one page.
const mostBoxes = timeline.MostAttempts

// hosts shows every attempt of every job on a farm. Where those are too many, it shows how full the hosts were, and the first attempts.
func hosts(all *timeline.Timeline, result *interp.Result) section {
	s := section{Title: "Hosts", foldAfter: 2}
	if all.Incomplete {
		s.Note = fmt.Sprintf("These are the first %d farms that started a job.", timeline.MostFarms)
	}
	if !(result.End > 1/largestShown && result.End < largestShown) {
		return s
	}

	for i, most := range shareBoxes(all.Farms) {
		farm := all.Farms[i]
		placed, until := stack(farm, most)
		if !math.IsInf(until, 1) {
			s.Figures = append(s.Figures, occupancy(farm, result.End))
		}
		s.Figures = append(s.Figures, attempts(farm, placed, min(until, result.End)))
	}
	return s
}

// shareBoxes gives each farm as many as it needs, or an even share of what the smaller ones leave.
func shareBoxes(farms []*timeline.Farm) []int {
	needs, given := make([]int, len(farms)), make([]int, len(farms))
	for i, farm := range farms {
		placed, until := stack(farm, mostBoxes)
		for _, p := range placed {
			needs[i] += len(p.boxes)
		}
		if !math.IsInf(until, 1) {
			needs[i] = mostBoxes
		}
	}

	for left, before := mostBoxes, 0; left != before; {
		before = left
		for i := range given {
			if given[i] < needs[i] && left > 0 {
				given[i]++
				left--
			}
		}
	}
	return given
}

// hostAxis has the first host at the top. Host i lies half a unit to each side of count-1-i.
func hostAxis(farm *timeline.Farm, count int) axis {
	const mostLabels = 16
	y := axis{name: "host", names: make([]string, count)}
	for host := 0; host < count; host += (count + mostLabels - 1) / mostLabels {
		y.names[count-1-host] = label(shortHostName(farm, host), 30)
	}
	return y
}

// shortHostName leaves out the site, which the chart's title has.
func shortHostName(farm *timeline.Farm, host int) string {
	site := farm.Name[:strings.LastIndexByte(farm.Name, '.')+1]
	return strings.TrimPrefix(farm.HostName(host), site)
}

// onAxis turns a stretch of hosts, counted from the top, into a box.
func onAxis(b box, count int) box {
	top := float64(count) - 0.5
	return box{from: b.from, to: b.to, low: top - b.high, high: top - b.low}
}

func hostFigure(c *chart, title, caption string) *figure {
	f := c.figure(title, caption)
	if f != nil {
		f.Wide = true
		f.height = min(max(chartHeight, 70+14*vg.Length(len(c.y.names))), 520)
	}
	return f
}

func attempts(farm *timeline.Farm, placed []placedAttempt, until float64) *figure {
	const fewHosts = 300
	count := min(farm.Hosts, fewHosts)
	for _, p := range placed {
		count = max(count, p.Shares[len(p.Shares)-1].Host+1)
	}

	colours, key := userColours(placed)
	c := &chart{x: timeAxis(), y: hostAxis(farm, count), lines: key}
	c.x.include(until)
	for i, p := range placed {
		one := shape{colour: colours[p.User], facts: factsOf(farm, p.Attempt), apart: true}
		if key == nil {
			one.colour = palette(i % namedUsers)
		}
		for _, b := range p.boxes {
			b.to = min(b.to, until)
			one.boxes = append(one.boxes, onAxis(b, count))
		}
		c.shapes = append(c.shapes, one)
	}

	title, caption := "Jobs on the hosts of "+farm.Name, "Every attempt of every job, as high as its share of each host. Point at one for its facts."
	if int64(len(placed)) < farm.Begun {
		title = "The first jobs on the hosts of " + farm.Name
		caption = fmt.Sprintf("Only the first %s of the run, with %d of its %d attempts, since a page has at most %d rectangles for jobs. Point at one for its facts; jobs.csv has all jobs.",
			summary.Roughly(until), len(placed), farm.Begun, mostBoxes)
	}
	if key == nil {
		caption += " Colours only tell jobs apart."
	}
	if count < farm.Hosts {
		caption += fmt.Sprintf(" The last %d hosts had none of these.", farm.Hosts-count)
	}
	return hostFigure(c, title, caption)
}

const namedUsers = 6 // the palette's colours but for black and grey

// userColours gives strong ones to the users with the most core time in the chart, and pale ones in turn to the rest.
// The key is nil if no job has a user.
func userColours(placed []placedAttempt) (colours map[string]color.Color, key []line) {
	used := map[string]interp.WaitFigures{}
	for _, p := range placed {
		used[p.User] = interp.WaitFigures{CoreTime: used[p.User].CoreTime + float64(p.Cores)*(p.End-p.Start)}
	}
	_, someHaveNone := used[""]
	delete(used, "")

	pale := []uint32{0xb8c7d9, 0xe3c8b8, 0xb9d6c6, 0xdcc6d8, 0xe2dab0, 0xc4c4c4}
	colours = map[string]color.Color{"": rgb(0x566170)}
	for i, user := range summary.ByCoreTime(used) {
		colours[user] = rgb(pale[i%len(pale)])
		if i < namedUsers {
			colours[user] = palette(i)
			key = append(key, line{name: label(user, 30), colour: palette(i), style: block})
		}
	}

	if len(used) > namedUsers {
		key = append(key, line{name: "pale: " + summary.Count(len(used)-namedUsers, "more user"), colour: rgb(pale[0]), style: block})
	}
	if key != nil && someHaveNone {
		key = append(key, line{name: "no user", colour: colours[""], style: block})
	}
	return colours, key
}

func factsOf(farm *timeline.Farm, a *timeline.Attempt) string {
	const longest = 40
	who := "job " + label(a.Label, longest)
	for _, part := range []fact{{" ", a.Name}, {", user ", a.User}, {", group ", a.Group}} {
		if part.Value != "" {
			who += part.Name + label(part.Value, longest)
		}
	}

	where := summary.Count(a.Cores, "core")
	if a.GPUs > 0 {
		where += " and " + summary.Count(a.GPUs, "GPU")
	}
	where += " on " + label(shortHostName(farm, a.Shares[0].Host), longest)
	if len(a.Shares) > 1 {
		where += " and " + summary.Count(len(a.Shares)-1, "more host")
	}

	when := fmt.Sprintf("submitted at %s, ran from %s to %s", withUnit(a.Submit, "s", 7), withUnit(a.Start, "s", 7), withUnit(a.End, "s", 7))
	outcome := a.Outcome
	if a.Number > 1 {
		outcome = fmt.Sprintf("attempt %d: %s", a.Number, outcome)
	}
	return strings.Join([]string{who, where, when, outcome}, "\n")
}
