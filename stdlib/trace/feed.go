package trace

import (
	"cmp"
	"errors"
	"io"
	"slices"
)

// A feed gives the rows of a file in order of time. A first pass checks them
// all. If they are in order they are then streamed, and otherwise sorted in memory.
type feed[Row any] struct {
	// Count is the number of rows.
	Count int

	open   func() (file *lines, read func() (Row, error), err error)
	time   func(Row) float64
	file   *lines
	read   func() (Row, error)
	given  int
	sorted []Row
}

func (f *feed[Row]) prepare() error {
	inOrder, latest := true, 0.0
	err := f.scan(func(row Row) {
		f.Count++
		inOrder, latest = inOrder && f.time(row) >= latest, f.time(row)
	})
	if err != nil {
		return err
	}
	if inOrder {
		f.file, f.read, err = f.open()
		return err
	}
	f.sorted = make([]Row, 0, f.Count)
	err = f.scan(func(row Row) { f.sorted = append(f.sorted, row) })
	slices.SortStableFunc(f.sorted, func(a, b Row) int { return cmp.Compare(f.time(a), f.time(b)) })
	return err
}

func (f *feed[Row]) scan(visit func(Row)) error {
	file, read, err := f.open()
	if err != nil {
		return err
	}
	defer file.close()
	for {
		row, err := read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(row)
	}
}

// Next returns the following row, or io.EOF.
func (f *feed[Row]) Next() (row Row, err error) {
	if f.file != nil {
		return f.read()
	}
	f.given++
	if f.given > len(f.sorted) {
		return row, io.EOF
	}
	return f.sorted[f.given-1], nil
}

// Close releases the file.
func (f *feed[Row]) Close() {
	if f.file != nil {
		f.file.close()
		f.file = nil
	}
}
