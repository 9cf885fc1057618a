package results

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
)

// A table is a CSV file being written.
type table struct {
	file   *os.File
	writer *csv.Writer
}

func newTable(path string, header ...string) (*table, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	t := &table{file, csv.NewWriter(file)}
	if header == nil {
		return t, nil
	}
	return t, t.row(header...)
}

func (t *table) row(cells ...string) error { return t.writer.Write(cells) }

func (t *table) close() error {
	t.writer.Flush()
	return errors.Join(t.writer.Error(), t.file.Sync(), t.file.Close())
}

// Number keeps full precision. What is not finite is an empty cell.
func Number(x float64) string {
	size := math.Abs(x)
	switch {
	case !(size <= math.MaxFloat64):
		return ""
	case size != 0 && size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Text puts an apostrophe before what a spreadsheet would take for a formula, or for that very mark.
func Text(cell string) string {
	start := strings.TrimLeft(cell, " ")
	if start != "" && strings.IndexByte("=+-@\t\r\n'", start[0]) >= 0 {
		return "'" + cell
	}
	return cell
}
