package joblog

import (
	"math"
	"strconv"
	"strings"
)

const (
	day      = 24 * 3600
	mebibyte = 1 << 20
	// largest keeps numbers exact, and their sums and products finite.
	largest = 1 << 53
)

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c|' ' >= 'a' && c|' ' <= 'z' }

// hasAny is strings.ContainsAny for a few bytes, in a fraction of its time.
func hasAny(text, bytes string) bool {
	for i := range len(bytes) {
		if strings.IndexByte(text, bytes[i]) >= 0 {
			return true
		}
	}
	return false
}

// wholeNumber reads digits, and nothing else.
func wholeNumber(text string) (n int64, ok bool) {
	if text == "" || len(text) > 15 {
		return 0, false
	}
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, true
}

// decimal reads a plain number that is not negative.
func decimal(text string) (float64, bool) {
	n, ok := wholeNumber(text)
	if ok || text == "" || !isDigit(text[0]) || hasAny(text, ":xX_") {
		return float64(n), ok
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && x < largest
}

// isBlank knows the words that Slurm, spreadsheets, pandas and R write where there is no value.
func isBlank(text string) bool {
	if text == "" || isDigit(text[0]) {
		return text == ""
	}
	switch strings.ToLower(text) {
	case "unknown", "none", "unlimited", "partition_limit", "invalid", "infinite", "inf", "na", "n/a", "nan", "nat", "null", "(null)", `\n`, "-":
		return true
	}
	return false
}

// clockDuration reads [D-]HH:MM:SS, D-HH:MM and MM:SS, and the "2 days 03:00:00" of Python.
func clockDuration(text string) (float64, bool) {
	if len(text) == len("00:00:00") && text[2] == ':' && text[5] == ':' { // the quick way for most
		h, okHours := wholeNumber(text[:2])
		m, okMinutes := wholeNumber(text[3:5])
		s, okSeconds := wholeNumber(text[6:])
		return float64(3600*h + 60*m + s), okHours && okMinutes && okSeconds
	}

	days, clock, hasDays := strings.Cut(text, "-")
	if !hasDays && strings.Contains(text, " day") {
		days, clock, hasDays = strings.Cut(text, " day")
		clock = strings.TrimLeft(clock, "s, ")
	}
	if !hasDays {
		days, clock = "0", text
	}

	first, rest, isClock := strings.Cut(clock, ":")
	second, third, hasThree := strings.Cut(rest, ":")
	switch {
	case hasThree:
	case hasDays:
		third = "0"
	default:
		first, second, third = "0", first, second
	}
	d, okDays := wholeNumber(days)
	h, okHours := wholeNumber(first)
	m, okMinutes := wholeNumber(second)
	s, okSeconds := decimal(third)
	return float64(d)*day + float64(h)*3600 + float64(m)*60 + s, isClock && okDays && okHours && okMinutes && okSeconds
}

// binaryAmount reads a number that may end in K, M, G, T or P, which to Slurm are powers of 1024. One that does not is in a given unit.
func binaryAmount(text string, unit float64) (float64, bool) {
	if text != "" && !isDigit(text[len(text)-1]) {
		power := strings.IndexByte("KMGTP", text[len(text)-1]&^' ')
		if power < 0 {
			return 0, false
		}
		text = text[:len(text)-1]
		unit = float64(int64(1) << (10 * (power + 1)))
	}
	x, ok := decimal(text)
	return x * unit, ok
}

// count32 is for GPUs and hosts. No farm has as many as it gives at most.
func count32(x float64) int32 {
	if !(x > 0) {
		return 0
	}
	return int32(min(math.Ceil(x), math.MaxInt32))
}

// firstPositive returns 0 if none is.
func firstPositive(candidates ...float64) float64 {
	for _, x := range candidates {
		if x > 0 {
			return x
		}
	}
	return 0
}

// setID gives a record its id as the log writes it.
func (r *record) setID(text string) {
	r.number, r.numbered = wholeNumber(text)
	if !r.numbered || len(text) > 1 && text[0] == '0' {
		r.label = text
	}
}
