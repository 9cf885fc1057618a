package trace

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Transfer is a row of a transfer list.
type Transfer struct {
	Row         int // from 0, in the order of the file
	Start, Size float64
	From, To    netmodels.Node
}

// A Resolver finds the ends of a transfer by name. Its error is blamed on the row.
type Resolver func(from, to string) (a, b netmodels.Node, err error)

// Transfers gives the rows of a list in the order of their starts. A list that
// is in that order is streamed, and any other is sorted in memory.
type Transfers struct {
	Count   int
	path    string
	resolve Resolver
	table   *table
	row     int
	sorted  []Transfer
}

const (
	startColumn = iota
	fromColumn
	toColumn
	sizeColumn
)

// OpenTransfers checks a whole file with the columns start, from, to and size, and prepares to read it.
func OpenTransfers(path string, resolve Resolver) (*Transfers, error) {
	list := &Transfers{path: path, resolve: resolve}
	inOrder, latest := true, 0.0
	err := list.scan(func(t Transfer) {
		list.Count++
		inOrder, latest = inOrder && t.Start >= latest, t.Start
	})
	if err != nil {
		return nil, err
	}
	if inOrder {
		return list, list.rewind()
	}
	list.sorted = make([]Transfer, 0, list.Count)
	err = list.scan(func(t Transfer) { list.sorted = append(list.sorted, t) })
	slices.SortStableFunc(list.sorted, func(a, b Transfer) int { return cmp.Compare(a.Start, b.Start) })
	return list, err
}

// Next returns the following transfer, or io.EOF.
func (l *Transfers) Next() (Transfer, error) {
	if l.table != nil {
		t, err := l.read()
		if (err == nil) != (t.Row < l.Count) {
			return t, source.Errorf(l.table.at(0, 0), "the file changed while it was being replayed").Mendf("run again once it is complete")
		}
		return t, err
	}
	if len(l.sorted) == 0 {
		return Transfer{}, io.EOF
	}
	t := l.sorted[0]
	l.sorted = l.sorted[1:]
	return t, nil
}

// Close releases the file.
func (l *Transfers) Close() {
	if l.table != nil {
		l.table.close()
		l.table = nil
	}
}

func (l *Transfers) rewind() (err error) {
	l.row = 0
	l.table, err = openTable(l.path, "start", "from", "to", "size")
	return err
}

func (l *Transfers) scan(visit func(Transfer)) error {
	if err := l.rewind(); err != nil {
		return err
	}
	defer l.Close()
	for {
		t, err := l.read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(t)
	}
}

func (l *Transfers) read() (Transfer, error) {
	t := Transfer{Row: l.row}
	err := l.table.next()
	if err != nil {
		return t, err
	}
	l.row++
	if t.Start, err = l.amount(startColumn, units.Dim{Time: 1}); err != nil {
		return t, err
	}
	if t.Size, err = l.amount(sizeColumn, units.Dim{Data: 1}); err != nil {
		return t, err
	}
	from, to := l.table.cell(fromColumn), l.table.cell(toColumn)
	if t.From, t.To, err = l.resolve(from.text, to.text); err != nil {
		return t, source.Place(err, l.table.at(min(from.start, to.start), max(from.end, to.end)))
	}
	return t, nil
}

func (l *Transfers) amount(column int, dim units.Dim) (float64, error) {
	x, err := l.table.quantity(column, dim)
	if err == nil && x < 0 {
		return 0, source.Place(vocab.NotNegative.Explain(l.table.columns[column].name, x, dim).Mendf("correct the row"), l.table.span(column))
	}
	return x, err
}
