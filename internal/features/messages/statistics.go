package messages

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// The table and the row of the figures.
const (
	FigureKind   = "messages"
	FigureObject = "posts"
)

// counts are of the posts that were made since the warm-up, so that they add up.
type counts struct {
	first  int64 // serial
	posted int
	byFate [Fates]int
}

func (c *counts) add(serial int64, fate Fate) {
	if serial >= c.first {
		c.byFate[fate]++
	}
}

func (c *counts) lost() int {
	return c.byFate[LostByChance] + c.byFate[LostToPartition] + c.byFate[LostToFailure]
}

func (m *Messages) restartStatistics() { m.counts = counts{first: m.nextSerial} }

// A statistic is both a field and a figure.
type statistic struct {
	name, help string
	read       func(*counts) int
}

func statistics() []statistic {
	of := func(fate Fate) func(*counts) int {
		return func(c *counts) int { return c.byFate[fate] }
	}
	return []statistic{
		{"posted", "How many were posted since the warm-up. The other fields count among those.", func(c *counts) int { return c.posted }},
		{"delivered", "Those that have reached a mailbox.", of(Delivered)},
		{"lost", "Those that were lost, for any of the three causes.", (*counts).lost},
		{"lost_by_chance", "Those lost to message_loss, or with their packets.", of(LostByChance)},
		{"lost_to_partition", "Those that a partition stopped.", of(LostToPartition)},
		{"lost_to_failure", "Those that a failed host or link stopped.", of(LostToFailure)},
		{"dropped", "Those that arrived when their receiver had ended.", of(Dropped)},
		{"under_way", "Those that are still on their way.", func(c *counts) int { return c.posted - c.byFate[Delivered] - c.lost() - c.byFate[Dropped] }},
	}
}

func postsFields(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "posts", Form: vocab.Bare, Result: "posts", Effects: vocab.NeedsRun,
		Help: "What has become of the posted messages, as in posts.lost.",
	})
	verb.Answers(func(*Messages, entry.Call) value.Value { return value.Number(0) })

	fields := entry.ObjectsOf(set, "posts", func(m *Messages, _ value.Value) *counts { return &m.counts })
	fields.Shown(func(*counts) string { return "posts" })
	for _, s := range statistics() {
		fields.Count(s.name, s.help, s.read)
	}
}

// figures has rows of zeros for a script that can post, so that all runs of a study have the same columns.
func (m *Messages) figures() (figures []kernel.Figure) {
	if m.counts.posted == 0 && len(m.run.Script.Usage().Calls("post")) == 0 {
		return nil
	}
	for _, s := range statistics() {
		figures = append(figures, kernel.Figure{Kind: FigureKind, Object: FigureObject, Name: s.name, Value: float64(s.read(&m.counts))})
	}
	return figures
}
