package joblog

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/gsl-sim/gsl/lang/source"
)

type dateOrder uint8

const (
	unknownOrder dateOrder = iota
	dayFirst
	monthFirst
)

// A calendar reads the dates of one log, and learns from them whether the day or the month comes first. A date with no zone is in UTC.
type calendar struct {
	order dateOrder
	doubt *source.Diagnostic // about the first date that was read before the order was known
	form  *regexp.Regexp
}

func newCalendar() *calendar {
	const (
		date  = `(\d{1,4})([-/.])(\d\d?)[-/.](\d{1,4})`
		clock = `(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)?`
		zone  = `(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?(?: UTC)?`
	)
	return &calendar{form: regexp.MustCompile(`(?i)^` + date + `(?:(?:T|,? +|[-_])` + clock + ` ?` + zone + `)?$`)}
}

// read returns a date in Unix seconds. It asks for the place only if it has something to say.
func (c *calendar) read(text string, at func() source.Span) (float64, error) {
	seconds, ok := plainISO(text)
	if ok {
		return seconds, nil
	}
	parts := c.form.FindStringSubmatch(text)
	if parts == nil {
		return withMonthName(text, at)
	}

	year, month, day := atoi(parts[1]), atoi(parts[3]), atoi(parts[4])
	switch {
	case len(parts[1]) == 4:
	case len(parts[4]) != 4:
		return 0, source.Errorf(at(), "%s does not show which of its numbers are the year, the month and the day", text).Mendf(writeISO)
	case parts[2] == ".":
		year, day = day, year
	default:
		order, err := c.orderOf(year, month, text, at)
		if err != nil {
			return 0, err
		}
		year, day = day, year
		if order == monthFirst {
			month, day = day, month
		}
	}

	clock, isClock := timeOfDay(parts[5], parts[6], parts[7], parts[8])
	seconds, isDate := midnight(year, month, day)
	if !isDate || !isClock {
		return 0, notADate(text, at())
	}
	offset := float64(3600*atoi(parts[10]) + 60*atoi(parts[11]))
	if parts[9] == "-" {
		offset = -offset
	}
	return seconds + clock - offset, nil
}

const writeISO = "write dates like 2024-03-01T14:30:00, with a zone such as Z or +01:00 if they have one"

func notADate(text string, at source.Span) error {
	return source.Errorf(at, "%q is not a date", text).Mendf(writeISO)
}

func (c *calendar) orderOf(first, second int, text string, at func() source.Span) (dateOrder, error) {
	shown := unknownOrder
	switch {
	case first > 12 && second <= 12:
		shown = dayFirst
	case second > 12 && first <= 12:
		shown = monthFirst
	}

	switch {
	case c.order == unknownOrder && shown != unknownOrder:
		c.order = shown
	case c.order != shown && shown != unknownOrder:
		return 0, source.Errorf(at(), "%s has its day and its month in another order than an earlier date", text).Mendf(writeISO)
	case c.order == unknownOrder && c.doubt == nil && first != second:
		c.doubt = source.Errorf(at(), "%s could have the day or the month first, and no date of this file shows which", text).Mendf(writeISO)
	}
	return c.order, nil
}

// check has a log checked, and once more if its first dates were read before their order was known.
func (c *calendar) check(log *Log) error {
	err := log.check()
	if err != nil || c.doubt == nil {
		return err
	}
	if c.order == unknownOrder {
		log.Close()
		return c.doubt
	}
	return log.check()
}

// plainISO is the quick way for 2024-03-01T14:30:00, which nearly every log has.
func plainISO(text string) (float64, bool) {
	if len(text) != 19 || text[4] != '-' || text[7] != '-' || text[10] != 'T' && text[10] != ' ' || text[13] != ':' || text[16] != ':' {
		return 0, false
	}
	var numbers [7]int
	for i, start := range [...]int{0, 2, 5, 8, 11, 14, 17} {
		tens, ones := text[start]-'0', text[start+1]-'0'
		if tens > 9 || ones > 9 {
			return 0, false
		}
		numbers[i] = int(10*tens + ones)
	}
	seconds, isDate := midnight(100*numbers[0]+numbers[1], numbers[2], numbers[3])
	hour, minute, second := numbers[4], numbers[5], numbers[6]
	return seconds + float64(3600*hour+60*minute+second), isDate && hour < 24 && minute < 60 && second < 60
}

func midnight(year, month, day int) (seconds float64, exists bool) {
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(date.Unix()), month >= 1 && month <= 12 && day >= 1 && (day <= 28 || date.Day() == day)
}

func timeOfDay(hours, minutes, seconds, half string) (float64, bool) {
	hour, minute := atoi(hours), atoi(minutes)
	second, _ := strconv.ParseFloat(strings.Replace(seconds, ",", ".", 1), 64) // 0 if there are none
	exists := hour < 24 && minute < 60 && second < 61 && (half == "" || hour <= 12)
	if half != "" {
		hour %= 12
	}
	if strings.EqualFold(half, "PM") {
		hour += 12
	}
	return float64(3600*hour+60*minute) + second, exists
}

func withMonthName(text string, at func() source.Span) (float64, error) {
	layouts := []string{time.ANSIC, time.RFC1123Z}
	for _, date := range []string{"2 Jan 2006", "2-Jan-2006", "Jan 2, 2006", "Jan 2 2006", "2 January 2006", "January 2, 2006"} {
		layouts = append(layouts, date+" 15:04:05", date+" 15:04", date)
	}
	for _, layout := range layouts {
		date, err := time.Parse(layout, text)
		if err == nil {
			return float64(date.Unix()), nil
		}
	}
	return 0, notADate(text, at())
}

// sinceEpoch takes the start of Unix time, which is what a zero looks like in any zone, for no time at all.
func sinceEpoch(seconds float64) float64 {
	if seconds < day {
		return math.NaN()
	}
	return seconds
}

// isSpreadsheetDate is for the days since 1900, with a fraction, that a spreadsheet keeps for the years 2000 to 2064.
func isSpreadsheetDate(x float64) bool { return x > 36526 && x < 60000 && x != math.Trunc(x) }

// atoi is for digits that a pattern has matched. It gives 0 if there are none.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
