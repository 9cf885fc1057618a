package batch_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
)

type amount = backfill.Amount

func partitionOf(p batch.Partition, hosts ...amount) *batch.Partition {
	p.Count(len(hosts), func(host int) amount { return hosts[host] })
	return &p
}

func spanning(cores int, memory float64, terms batch.Terms) batch.Ask {
	return batch.Ask{Cores: cores, Memory: memory, Spans: true, Terms: &terms}
}

func onOneHost(cores int, memory float64, terms batch.Terms) batch.Ask {
	return batch.Ask{Cores: cores, Memory: memory, Terms: &terms}
}

func TestCuts(t *testing.T) {
	host := amount{Cores: 8, GPUs: 2, Memory: 60}
	for title, c := range map[string]struct {
		ask      batch.Ask
		maxHosts int
		pieces   int
		piece    amount
	}{
		"one host":                       {onOneHost(3, 9, batch.Terms{GPUs: 2}), 0, 1, amount{Cores: 3, GPUs: 2, Memory: 9}},
		"core by core":                   {spanning(12, 24, batch.Terms{}), 0, 12, amount{Cores: 1, Memory: 2}},
		"a log's full hosts":             {spanning(16, 0, batch.Terms{Hosts: 2}), 0, 2, amount{Cores: 8}},
		"a log's partly used hosts":      {spanning(8, 0, batch.Terms{Hosts: 2}), 0, 8, amount{Cores: 1}},
		"GPUs with their cores":          {spanning(12, 0, batch.Terms{GPUs: 4}), 0, 4, amount{Cores: 3, GPUs: 1}},
		"GPUs as a log has them":         {spanning(12, 0, batch.Terms{GPUs: 4, Hosts: 2}), 0, 2, amount{Cores: 6, GPUs: 2}},
		"cores rounded up for GPUs":      {spanning(5, 0, batch.Terms{GPUs: 3}), 0, 3, amount{Cores: 2, GPUs: 1}},
		"even parts for MaxNodes":        {spanning(10, 0, batch.Terms{}), 3, 2, amount{Cores: 5}},
		"rounded up for MaxNodes":        {spanning(11, 0, batch.Terms{}), 3, 3, amount{Cores: 4}},
		"a MaxNodes that cannot be hit":  {spanning(10, 0, batch.Terms{}), 4, 10, amount{Cores: 1}},
		"whole hosts are filled in turn": {spanning(10, 0, batch.Terms{Exclusive: true}), 3, 10, amount{Cores: 1}},
	} {
		need, fits := partitionOf(batch.Partition{MaxHosts: c.maxHosts}, host, host, host, host).Fit(c.ask)
		if !fits || need.Pieces != c.pieces || need.Piece != c.piece {
			t.Errorf("%s: %d of %+v (%v), want %d of %+v", title, need.Pieces, need.Piece, fits, c.pieces, c.piece)
		}
	}
}

func TestLack(t *testing.T) {
	wide, fat := amount{Cores: 8, Memory: 4e9}, amount{Cores: 2, GPUs: 2, Memory: 64e9}
	mixed := partitionOf(batch.Partition{}, wide, fat)
	strict := partitionOf(batch.Partition{MaxHosts: 2, MaxTime: 60}, wide, fat, fat)
	for _, c := range []struct {
		partition *batch.Partition
		ask       batch.Ask
		want      string
	}{
		{partitionOf(batch.Partition{}), onOneHost(1, 0, batch.Terms{}), "p has no hosts"},
		{partitionOf(batch.Partition{}, wide), onOneHost(9, 0, batch.Terms{}), "it needs 9 cores on one host, and those of p have 8"},
		{mixed, onOneHost(1, 65e9, batch.Terms{}), "it needs 65 GB of memory on one host, and those of p have at most 64 GB"},
		{mixed, onOneHost(1, 0, batch.Terms{GPUs: 3}), "it needs 3 GPUs on one host, and those of p have at most 2"},
		{mixed, onOneHost(3, 5e9, batch.Terms{}), "it needs 3 cores and 5 GB of memory on one host, and no host of p has all of that"},
		{mixed, spanning(11, 0, batch.Terms{}), "it needs 11 cores, and p has 10"},
		{mixed, spanning(3, 0, batch.Terms{GPUs: 3}), "it needs 3 GPUs, and p has 2"},
		{mixed, spanning(4, 0, batch.Terms{GPUs: 1}), "it needs 4 cores and 1 GPU, more than the hosts of p that have GPUs can give"},
		{mixed, spanning(10, 10e9, batch.Terms{}), "it needs 10 GB of memory, more than the hosts of p have for its cores"},
		{strict, spanning(11, 0, batch.Terms{}), "it needs 3 hosts, and p allows a job 2"},
		{strict, spanning(10, 0, batch.Terms{}), "it needs 10 cores in equal parts on at most 2 hosts, and those of p are too small for that"},
		{strict, onOneHost(1, 0, batch.Terms{Limit: 61}), "its limit is 61 s, and p allows 60 s"},
	} {
		_, fits := c.partition.Fit(c.ask)
		got := c.partition.Lack(c.ask, "p")
		if fits || got != c.want {
			t.Errorf("fits is %v, and it lacks %q; want %q", fits, got, c.want)
		}
	}
}

func TestADefaultLimitIsWithinTheLongest(t *testing.T) {
	for _, c := range [][3]float64{{0, 0, 0}, {60, 0, 60}, {0, 90, 90}, {60, 90, 60}, {120, 90, 90}} {
		p := batch.Partition{DefaultTime: c[0], MaxTime: c[1]}
		if p.LimitFor() != c[2] {
			t.Errorf("%v: got %v", c, p.LimitFor())
		}
	}
}

// A core that is held from a to b counts for the integral of 2^((t - now) / halfLife) over that time.
func TestALedgerFollowsItsFormula(t *testing.T) {
	const now = 500
	random := rand.New(rand.NewPCG(1, 2))
	for _, halfLife := range []float64{7, 1000, math.Inf(1)} {
		ledger := batch.NewLedger(halfLife)
		since := func(time float64) float64 {
			if math.IsInf(halfLife, 1) {
				return now - time
			}
			return halfLife / math.Ln2 * (1 - math.Exp2((time-now)/halfLife))
		}

		held, want := map[string]int{}, map[string]float64{}
		for time := 0.0; time < now; time += 20 * random.Float64() {
			user := []string{"ann", "bob"}[random.IntN(2)]
			change := random.IntN(9) - held[user]
			ledger.Add(&batch.Terms{User: user, Group: "physics"}, change, time)
			held[user] += change
			want[user] += float64(change) * since(time)
		}

		got := []float64{ledger.User("ann", now), ledger.User("bob", now), ledger.Group("physics", now), ledger.User("physics", now)}
		for i, usage := range []float64{want["ann"], want["bob"], want["ann"] + want["bob"], 0} {
			if !(math.Abs(got[i]-usage) <= 1e-9*usage) {
				t.Errorf("half-life %v, account %d: got %v, want %v", halfLife, i, got[i], usage)
			}
		}
	}
}
