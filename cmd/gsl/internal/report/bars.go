package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gsl-sim/gsl/interp"
)

// A stage is a stretch in the life of a job or a transfer.
type stage struct {
	name   string
	colour color.Color
	until  float64
}

func jobBars(jobs picks[interp.Job], end float64) *figure {
	return lives(jobs, "job", end, func(j interp.Job) (int64, float64, []stage) {
		waiting := stage{"waiting", rgb(0xb9c0ca), j.Start}
		switch {
		case math.IsNaN(j.Start):
			return j.ID, j.Submit, []stage{{waiting.name, waiting.colour, j.Finish}}
		case j.Status == "failed" || j.Status == "killed":
			return j.ID, j.Submit, []stage{waiting, {"failed or killed", palette(1), j.Finish}}
		case j.Attempts > 1: // the times of its phases cover all attempts
			return j.ID, j.Submit, []stage{waiting, {"running", palette(0), j.Finish}}
		}
		return j.ID, j.Submit, []stage{
			waiting, {"staging in", palette(4), j.Start + j.StageIn}, {"running", palette(0), j.Start + j.StageIn + j.Run},
			{"staging out", palette(2), j.Start + j.StageIn + j.Run + j.StageOut},
		}
	})
}

func transferBars(transfers picks[interp.Transfer], end float64) *figure {
	colours := map[string]color.Color{"done": palette(0), "failed": palette(1), "rejected": palette(6), "unfinished": palette(5)}
	return lives(transfers, "transfer", end, func(t interp.Transfer) (int64, float64, []stage) {
		return t.ID, t.Start, []stage{{t.Status, colours[t.Status], t.Finish}}
	})
}

// lives draws a bar for each pick, the first at the top.
func lives[T any](p picks[T], noun string, end float64, life func(T) (id int64, start float64, stages []stage)) *figure {
	const mostLabels = 10
	slices.SortFunc(p.kept, func(a, b numbered[T]) int { return cmp.Compare(a.number, b.number) })
	c := &chart{x: timeAxis(), y: axis{name: noun + " id", names: make([]string, len(p.kept))}}
	c.x.include(end)
	for i, pick := range p.kept {
		row := len(p.kept) - 1 - i
		id, from, stages := life(pick.thing)
		if i%(1+len(p.kept)/mostLabels) == 0 {
			c.y.names[row] = fmt.Sprint(id)
		}
		for _, s := range stages {
			if math.IsNaN(s.until) {
				s.until = end
			}
			if s.until <= from && len(stages) > 1 {
				continue
			}
			if !slices.ContainsFunc(c.lines, func(l line) bool { return l.name == s.name }) {
				c.lines = append(c.lines, line{name: s.name, colour: s.colour, style: block})
			}
			facts := fmt.Sprintf("%s %d: %s\nfrom %s to %s", noun, id, s.name, withUnit(from, "s", 7), withUnit(s.until, "s", 7))
			c.bars = append(c.bars, bar{from, s.until, float64(row), s.colour, facts})
			from = s.until
		}
	}
	if !slices.ContainsFunc(c.bars, func(b bar) bool { return b.to-b.from > end/200 }) {
		return nil // it would show only specks
	}
	caption := "Each bar is one " + noun + "."
	if p.stride > 1 {
		caption = fmt.Sprintf("Each bar is one %s: one in every %d of the %d.", noun, p.stride, p.offered)
	}
	f := c.figure("The lives of "+noun+"s", caption)
	if f != nil {
		f.height = max(chartHeight, 60+4*vg.Length(len(p.kept)))
	}
	return f
}
