package trace

import (
	"github.com/gsl-sim/gsl/internal/filekind"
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

// Transfers gives the rows of a list in the order of their starts.
type Transfers struct{ feed[Transfer] }

type transferReader struct {
	table   *table
	resolve Resolver
	row     int
}

const (
	startColumn = iota
	fromColumn
	toColumn
	sizeColumn
)

// OpenTransfers checks a whole file with the columns start, from, to and size, and prepares to read it.
func OpenTransfers(path string, resolve Resolver) (*Transfers, error) {
	list, seal := new(Transfers), new(seal)
	list.time = func(t Transfer) float64 { return t.Start }
	list.open = func() (*lines, func() (Transfer, error), error) {
		table, err := openTable(path, seal, "start", "from", "to", "size")
		if err != nil {
			return nil, nil, err
		}
		return table.lines, (&transferReader{table: table, resolve: resolve}).read, nil
	}
	return list, filekind.Blame(list.prepare(), path, filekind.TransferList, filekind.Table)
}

func (l *transferReader) read() (Transfer, error) {
	t := Transfer{Row: l.row}
	err := l.table.next()
	if err != nil {
		return t, err
	}
	l.row++
	t.Start, err = l.amount(startColumn, units.Dim{Time: 1})
	if err != nil {
		return t, err
	}

	t.Size, err = l.amount(sizeColumn, units.Dim{Data: 1})
	if err != nil {
		return t, err
	}

	from, to := l.table.cell(fromColumn), l.table.cell(toColumn)
	t.From, t.To, err = l.resolve(from.text, to.text)
	if err != nil {
		return t, source.Place(err, l.table.at(min(from.start, to.start), max(from.end, to.end)))
	}
	return t, nil
}

func (l *transferReader) amount(column int, dim units.Dim) (float64, error) {
	x, err := l.table.quantity(column, dim)
	if err == nil && x < 0 {
		return 0, source.Place(vocab.NotNegative.Explain(l.table.columns[column].name, x, dim).Mendf("correct the row"), l.table.span(column))
	}
	return x, err
}
