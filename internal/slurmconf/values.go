package slurmconf

import (
	"math"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

const (
	minute = 60.0
	hour   = 60 * minute
	day    = 24 * hour

	// Slurm keeps its numbers in so many bits.
	maxShort = math.MaxUint16
	maxLong  = math.MaxUint32

	endless = "INFINITE UNLIMITED -1"
)

func (r *reader) refuse(p pair, wanted, example string) {
	r.fail(source.Errorf(p.span, "%s must be %s, not %s", p.key, wanted, p.value).Mendf("write it as in %s=%s", p.key, example))
}

// number reads a whole number, where Slurm takes a final K for 1024.
func (r *reader) number(p pair, otherwise, most int) int {
	if !p.given() {
		return otherwise
	}
	digits, scaled := strings.CutSuffix(strings.ToUpper(p.value), "K")
	n, err := strconv.ParseUint(digits, 10, 48)
	if scaled {
		n <<= 10
	}
	if err != nil || n > uint64(most) {
		r.refuse(p, "a whole number from 0 to "+strconv.Itoa(most), "16")
		return otherwise
	}
	return int(n)
}

func (r *reader) megabytes(p pair) float64 {
	if !p.given() {
		return 0
	}
	n, err := strconv.ParseUint(p.value, 10, 48)
	if err != nil {
		r.refuse(p, "a whole number of megabytes, with no unit", "64000")
	}
	return float64(n) * (1 << 20)
}

func (r *reader) flag(p pair) bool {
	yes := oneOf(p.value, "YES TRUE UP 1")
	if p.given() && !yes && !oneOf(p.value, "NO FALSE DOWN 0") {
		r.refuse(p, "YES or NO", "YES")
	}
	return yes
}

// duration reads a time in seconds, which Slurm rounds up to whole minutes.
func (r *reader) duration(p pair, otherwise float64) float64 {
	switch {
	case !p.given():
		return otherwise
	case oneOf(p.value, endless+" NONE"):
		return math.Inf(1)
	}
	seconds, ok := parseTime(p.value)
	if !ok {
		r.refuse(p, "minutes, minutes:seconds, hours:minutes:seconds, days-hours[:minutes[:seconds]] or UNLIMITED", "2-12:00:00")
		return otherwise
	}
	return math.Ceil(seconds/minute) * minute
}

func parseTime(text string) (seconds float64, ok bool) {
	days, clock, hasDays := strings.Cut(text, "-")
	fields := strings.Split(text, ":")
	units := []float64{minute, 1}
	if hasDays {
		fields = append([]string{days}, strings.Split(clock, ":")...)
		units = []float64{day, hour, minute, 1}
	} else if len(fields) > 2 {
		units = []float64{hour, minute, 1}
	}
	if len(fields) > len(units) {
		return 0, false
	}

	for i, field := range fields {
		n, err := strconv.ParseUint(field, 10, 32)
		if err != nil {
			return 0, false
		}
		seconds += float64(n) * units[i]
	}
	return seconds, true
}

// plugin returns the name of a plugin without its family, as "backfill" of sched/backfill.
func plugin(p pair) string {
	return strings.ToLower(p.value[strings.LastIndexByte(p.value, '/')+1:])
}
