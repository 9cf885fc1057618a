package trace

import (
	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/tabular"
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

// The alias keeps the name of the embedded field unexported.
type feed[Row any] = tabular.Feed[Row]

type transferReader struct {
	table   *tabular.Table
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
	seal := new(tabular.Seal)
	open := func() (tabular.Pass[Transfer], error) {
		table, err := tabular.OpenTable(path, seal, "start", "from", "to", "size")
		return &transferReader{table: table, resolve: resolve}, err
	}
	rows, err := tabular.NewFeed(open, func(t *Transfer) float64 { return t.Start })
	return &Transfers{rows}, filekind.Blame(err, path, filekind.TransferList, filekind.Table)
}

func (l *transferReader) Close() { l.table.Close() }

func (l *transferReader) Next() (Transfer, error) {
	t := Transfer{Row: l.row}
	err := l.table.Next()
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

	from, to := l.table.Cell(fromColumn), l.table.Cell(toColumn)
	t.From, t.To, err = l.resolve(from.Text, to.Text)
	if err != nil {
		return t, source.Place(err, l.table.At(min(from.Start, to.Start), max(from.End, to.End)))
	}
	return t, nil
}

func (l *transferReader) amount(column int, dim units.Dim) (float64, error) {
	x, err := l.table.Quantity(column, dim)
	if err == nil && x < 0 {
		return 0, source.Place(vocab.NotNegative.Explain(l.table.Name(column), x, dim).Mendf("correct the row"), l.table.Span(column))
	}
	return x, err
}
