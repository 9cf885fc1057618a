package trace

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const maxProfile = 256 << 20 // bytes

// A Profile is a value that changes in steps. It may be shared, so it is not changed once read.
type Profile struct {
	Points []Point // in order of time
	Period float64 // after which the points come again; 0 for never
}

// A Point is a value that holds from a time on.
type Point struct {
	Time, Value float64
	Span        source.Span
}

// ReadProfile reads a table with the columns time and value, or else a file as ParseProfile does.
func ReadProfile(path string, dim units.Dim) (*Profile, error) {
	file, err := source.Read(path, maxProfile)
	if err != nil {
		return nil, err
	}

	// Only SimGrid's format can repeat.
	table, err := tabular.OpenTable(path, new(tabular.Seal), "time", "value")
	if err == nil {
		defer table.Close()
		if !regexp.MustCompile(`(?im)^\s*(PERIODICITY|LOOPAFTER)`).MatchString(file.Text) {
			return tableOfPoints(table, dim)
		}
	}

	profile, err := ParseProfile(file.At(0, len(file.Text)), dim)
	return profile, filekind.Blame(err, path, filekind.Table)
}

func tableOfPoints(t *tabular.Table, dim units.Dim) (*Profile, error) {
	var points []Point
	err := t.Next()
	for ; err == nil; err = t.Next() {
		point := Point{Span: t.At(0, len(t.Text))}
		point.Time, err = t.Quantity(0, units.Dim{Time: 1})
		if err != nil {
			return nil, err
		}
		point.Value, err = t.Quantity(1, dim)
		if err != nil {
			return nil, err
		}
		points = append(points, point)
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	} else if len(points) == 0 {
		return nil, source.Errorf(t.At(0, 0), "this profile has no points").Mendf("give rows of a time and a value")
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.Time, b.Time) })
	problem := new(Profile).add(points[0])
	if problem != nil {
		return nil, problem
	}
	return &Profile{Points: points}, nil
}

// ParseProfile reads lines of "time value", in SimGrid's format. Either number may have a unit.
func ParseProfile(text source.Span, dim units.Dim) (*Profile, error) {
	p, offset := new(Profile), int(text.Start)
	var repeat Point
	afterLast := false
	for line := range strings.Lines(text.Text()) {
		content := strings.TrimSpace(line)
		start := offset + strings.Index(line, content)
		at := text.File.At(start, start+len(content))
		offset += len(line)
		words := profileWords(content)
		if len(words) == 0 {
			continue
		}
		var problem *source.Diagnostic
		keyword := strings.ToUpper(words[0])
		switch {
		case keyword == "STOCHASTIC":
			problem = source.Errorf(at, "gsl does not read STOCHASTIC profiles").Mendf("draw the values in a service, or with profile(f, step)")
		case len(words) != 2:
			problem = source.Errorf(at, "a line of a profile holds a time and a value").Mendf("write it like 10 0.5, with a point for decimals")
		case keyword == "LOOPAFTER" || keyword == "PERIODICITY":
			repeat.Span, afterLast = at, keyword == "LOOPAFTER"
			repeat.Value, problem = tabular.Quantity(words[1], units.Dim{Time: 1}, "")
		case keyword == "TIME" && len(p.Points) == 0:
		default:
			problem = p.addLine(words, dim, at)
		}

		if problem != nil {
			return nil, source.Place(problem, at)
		}
	}
	if len(p.Points) == 0 {
		return nil, source.Errorf(text.File.At(int(text.Start), int(text.Start)), "this profile has no points").Mendf("give lines of a time and a value")
	}
	// SimGrid writes a negative period for "never".
	if repeat.Span.File == nil || repeat.Value < 0 || repeat.Value == 0 && !afterLast {
		return p, nil
	}
	if afterLast {
		repeat.Value += p.Points[len(p.Points)-1].Time
	}
	return p.Repeated(repeat.Value, repeat.Span)
}

// profileWords splits a line, joining each unit to its number. A comment has no words.
func profileWords(line string) (words []string) {
	line, _, _ = strings.Cut(line, "#")
	if strings.HasPrefix(line, "%") {
		return nil
	}

	if len(strings.Fields(line)) == 1 && !strings.Contains(line, ";") {
		line = strings.ReplaceAll(line, ",", " ")
	}
	for _, word := range strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ';' }) {
		_, isUnit := units.Lookup(word)
		if isUnit && len(words) > 0 {
			words[len(words)-1] += word
		} else {
			words = append(words, strings.TrimSuffix(word, ","))
		}
	}
	return words
}

func (p *Profile) addLine(words []string, dim units.Dim, at source.Span) *source.Diagnostic {
	time, problem := tabular.Quantity(words[0], units.Dim{Time: 1}, "")
	if problem != nil {
		return problem
	}
	value, problem := tabular.Quantity(words[1], dim, "")
	if problem != nil {
		return problem
	}
	return p.add(Point{time, value, at})
}

// add appends a point, unless it is out of order.
func (p *Profile) add(point Point) *source.Diagnostic {
	if !(point.Time >= 0) || len(p.Points) > 0 && point.Time < p.Points[len(p.Points)-1].Time {
		return source.Errorf(point.Span, "the time %s is negative or before the one above it", units.Format(point.Time, units.Dim{Time: 1}, 10)).
			Mendf("times count from the start of the run, and must not fall")
	}
	p.Points = append(p.Points, point)
	return nil
}

// Repeated returns the same points with a period, which is given at a place.
func (p *Profile) Repeated(period float64, at source.Span) (*Profile, error) {
	last := p.Points[len(p.Points)-1].Time
	if period <= 0 || period < last {
		seconds := units.Dim{Time: 1}
		return nil, source.Errorf(at, "a period of %s is too short for a profile whose last point is at %s",
			units.Format(period, seconds, 10), units.Format(last, seconds, 10)).Mendf("make it longer")
	}
	return &Profile{p.Points, period}, nil
}
