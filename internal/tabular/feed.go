package tabular

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
)

// window is how many rows too late one may stand, and still be streamed.
const window = 1 << 14

// A Pass is one reading of a file. At the end, Next returns io.EOF.
type Pass[Row any] interface {
	Next() (Row, error)
	Close()
}

// A Feed gives the rows of a file by time, and then in the order of the file. A first pass checks them all.
// A second streams them, through a window that sorts them if need be. Only those that stand too late for it are held from the first.
type Feed[Row any] struct {
	// Count is the number of rows.
	Count int

	time    func(*Row) float64
	pass    Pass[Row] // nil once it has ended
	inOrder bool
	read    int
	sorter  sorter[Row]
	ready   []timed[Row]
	late    []timed[Row]
}

type timed[Row any] struct {
	time  float64
	place int
	row   *Row
}

func compareTimed[Row any](a, b timed[Row]) int {
	if a.time != b.time {
		return cmp.Compare(a.time, b.time)
	}
	return a.place - b.place
}

// A sorter holds up to two windows of rows, and lets the earlier one go whenever it is full.
type sorter[Row any] struct {
	held, released []timed[Row]
	reached        float64 // the time of the last row that it let go
}

func (s *sorter[Row]) isLate(time float64) bool { return len(s.released) > 0 && time < s.reached }

// add returns the rows that are let go, which are valid until it next does so.
func (s *sorter[Row]) add(row timed[Row]) []timed[Row] {
	s.held = append(s.held, row)
	if len(s.held) < 2*window {
		return nil
	}
	slices.SortFunc(s.held, compareTimed)
	s.released = append(s.released[:0], s.held[:window]...)
	s.held = slices.Delete(s.held, 0, window)
	s.reached = s.released[window-1].time
	return s.released
}

// NewFeed checks a whole file, and prepares to read it. Every pass must give the same rows.
func NewFeed[Row any](open func() (Pass[Row], error), time func(*Row) float64) (Feed[Row], error) {
	f := Feed[Row]{time: time, inOrder: true}
	err := f.check(open)
	if err != nil {
		return Feed[Row]{}, err
	}
	slices.SortFunc(f.late, compareTimed)

	f.pass, err = open()
	if err != nil {
		return Feed[Row]{}, err
	}
	return f, nil
}

func (f *Feed[Row]) check(open func() (Pass[Row], error)) error {
	pass, err := open()
	if err != nil {
		return err
	}
	defer pass.Close()

	var rehearsal sorter[Row]
	previous := math.Inf(-1)
	row := new(Row)
	for ; ; f.Count++ {
		*row, err = pass.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}

		time := f.time(row)
		f.inOrder = f.inOrder && time >= previous
		previous = time
		if rehearsal.isLate(time) {
			f.late = append(f.late, timed[Row]{time, f.Count, row})
			row = new(Row)
		} else {
			rehearsal.add(timed[Row]{time: time, place: f.Count})
		}
	}
}

// Next returns the following row, or io.EOF.
func (f *Feed[Row]) Next() (row Row, err error) {
	if f.inOrder && f.pass != nil {
		return f.pass.Next()
	}
	for len(f.ready) == 0 && f.pass != nil {
		err = f.readAhead()
		if err != nil {
			return row, err
		}
	}

	from := &f.ready
	if len(f.late) > 0 && (len(f.ready) == 0 || compareTimed(f.late[0], f.ready[0]) < 0) {
		from = &f.late
	}
	if len(*from) == 0 {
		return row, io.EOF
	}
	row = *(*from)[0].row
	(*from)[0].row = nil
	*from = (*from)[1:]
	return row, nil
}

func (f *Feed[Row]) readAhead() error {
	row, err := f.pass.Next()
	if errors.Is(err, io.EOF) {
		f.Close()
		f.ready = f.sorter.held
		slices.SortFunc(f.ready, compareTimed)
		return nil
	}
	if err != nil {
		return err
	}

	time := f.time(&row)
	if !f.sorter.isLate(time) {
		f.ready = f.sorter.add(timed[Row]{time, f.read, &row})
	}
	f.read++
	return nil
}

// Close releases the file.
func (f *Feed[Row]) Close() {
	if f.pass != nil {
		f.pass.Close()
		f.pass = nil
	}
}
