// Package tabular streams the lines and rows of files as people save them, and gives rows in order of time.
package tabular

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/internal/lookalike"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// MaxLine is the most bytes that a line or a row may hold.
const MaxLine = 1 << 20

// Lines reads a file a line at a time, and points into the current one.
type Lines struct {
	Path       string
	Text       string
	Number     int
	Unfinished bool // no line break follows it

	file    io.Closer
	scanner *bufio.Scanner
	extra   int // the earlier lines that Text includes
}

// OpenLines starts one reading of a file.
func OpenLines(path string, seal *Seal) (*Lines, error) {
	file, err := seal.Open(path)
	if err != nil {
		return nil, err
	}
	scanner := bufio.NewScanner(file)
	scanner.Buffer(nil, MaxLine)
	l := &Lines{Path: path, file: file, scanner: scanner}
	scanner.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		used, line, err := bufio.ScanLines(data, atEnd)
		l.Unfinished = used == len(line)
		return used, line, err
	})
	return l, nil
}

// Next moves to the following line. At the end it returns io.EOF.
func (l *Lines) Next() error {
	l.Number, l.extra = l.Number+1, 0
	scanned := l.scanner.Scan()
	if scanned && l.scanner.Err() == nil {
		l.Text = l.scanner.Text()
		return nil
	}
	l.Text = ""
	err := l.scanner.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return source.Errorf(l.At(0, 0), "this line is longer than %d MiB", MaxLine>>20).Mendf("check that this is the right file")
	case err != nil:
		return source.Place(err, l.At(0, 0))
	}
	return io.EOF
}

// At points into the current line.
func (l *Lines) At(start, end int) source.Span {
	return (&source.File{Path: l.Path, Text: l.Text, Skipped: l.Number - 1 - l.extra}).At(start, end)
}

// Close releases the file.
func (l *Lines) Close() { _ = l.file.Close() } // nothing was written

// Quantity reads a number of a dimension. One without a unit of its own is in the given unit, or else the base one.
func Quantity(text string, dim units.Dim, unit string) (float64, *source.Diagnostic) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		number := strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) && r != '.' })
		unit = strings.TrimSpace(text[len(number):])
		x, err = strconv.ParseFloat(number, 64)
	}
	none := source.Span{}
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_") {
		if text == "" {
			return 0, source.Errorf(none, "the value is missing").Mendf("fill it in, or remove the row")
		}
		fault := source.Errorf(none, "%q is not a number", text).Mendf("write it like 1500, 0.25, 1e6 or 5%s, with no thousands separators", dim.Usual())
		return 0, lookalike.Name(fault, text)
	}
	if unit == "" {
		return x, nil
	}
	scale, known := units.Lookup(unit)
	if !known || scale.Dim != dim {
		return 0, source.Errorf(none, "%s is not a unit of %v", unit, dim).Mendf("write it like 5%s", dim.Usual())
	}

	x = scale.Of(x)
	if math.IsInf(x, 0) {
		return 0, source.Errorf(none, "%s is too large", text).Mendf("numbers go up to about 1.8e308")
	}
	return x, nil
}
