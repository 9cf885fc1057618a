package tabular

import (
	"cmp"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

type testRow struct{ time, place int }

type listPass struct{ rows []testRow }

func (p *listPass) Close() {}

func (p *listPass) Next() (row testRow, err error) {
	if len(p.rows) == 0 {
		return row, io.EOF
	}
	row, p.rows = p.rows[0], p.rows[1:]
	return row, nil
}

func TestAFeedSortsStablyAndHoldsOnlyWhatIsFarOutOfOrder(t *testing.T) {
	const count = 5*window + 7
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		time     func(place int) int
		mostHeld int
	}{
		"in order":       {func(i int) int { return i / 3 }, 0},
		"a little out":   {func(i int) int { return (i + random.IntN(window)) / 3 }, 0},
		"a few far back": {func(i int) int { return i * min(1, i%1000) }, count / 1000},
		"a few far on":   {func(i int) int { return i + count*(1-min(1, i%1000)) }, 0},
		"shuffled":       {func(int) int { return random.IntN(100) }, count},
	} {
		rows := make([]testRow, count)
		for i := range rows {
			rows[i] = testRow{c.time(i), i}
		}
		feed, err := NewFeed(func() (Pass[testRow], error) { return &listPass{rows}, nil }, func(r *testRow) float64 { return float64(r.time) })
		if err != nil || feed.Count != count || len(feed.late) > c.mostHeld {
			t.Fatalf("%s: holds %d of %d rows: %v", name, len(feed.late), feed.Count, err)
		}

		var got []testRow
		for row, err := feed.Next(); err == nil; row, err = feed.Next() {
			got = append(got, row)
		}
		slices.SortStableFunc(rows, func(a, b testRow) int { return cmp.Compare(a.time, b.time) })
		if !slices.Equal(got, rows) {
			t.Errorf("%s: the %d rows are not in order", name, len(got))
		}
	}
}
