package recording

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

const mostSuggested = 8

// A pattern is a name in which * stands for any text. Brackets stand for themselves, since indices are in them.
type pattern struct {
	text    string
	form    *regexp.Regexp
	matched bool
}

// compile lets the name of an activity stand for all of its indices, and for what those spawn.
func compile(texts []string) (patterns []*pattern) {
	for _, text := range texts {
		quoted := regexp.QuoteMeta(strings.ToValidUTF8(text, "\uFFFD"))
		form := regexp.MustCompile(`(?s)^(spawned by )?` + strings.ReplaceAll(quoted, `\*`, `.*`) + `(\[.*\])?$`)
		patterns = append(patterns, &pattern{text: text, form: form})
	}
	return patterns
}

func (r *recorder) chooses(f familyName) bool {
	chosen := len(r.patterns) == 0
	for _, p := range r.patterns {
		if p.form.MatchString(f.name) || f.host != netmodels.NoNode && p.form.MatchString(r.model.Name(f.host)) {
			p.matched = true
			chosen = true
		}
	}
	return chosen
}

// cuts returns what the limits have left out.
func (r *recorder) cuts() (all []warning.Warning) {
	if r.full {
		said := warning.New(warning.CutTrace, "the trace is cut at %s, where it has %s spans and messages; the run ends at %s",
			say.Seconds(r.Until), say.Rounded(mostItems), say.Seconds(r.now()))
		all = append(all, said.Mendf("choose another time with --trace-from and --trace-until, or fewer processes with --trace-only"))
	}
	if r.lackRows {
		said := warning.New(warning.CutTrace, "the trace is cut to its first %s rows", say.Rounded(mostRows))
		all = append(all, said.Mendf("choose the processes or the hosts with --trace-only"))
	}
	return all
}

// describeCut also tells of what the user has chosen to leave out, since others will read the report.
func (r *recorder) describeCut() string {
	var sentences []string
	for _, cut := range r.cuts() {
		sentences = append(sentences, sentence(cut.Message), sentence(cut.Mend))
	}
	if r.From > 0 || r.Until < r.now() && !r.full {
		sentences = append(sentences, fmt.Sprintf("The trace covers %s to %s of a run of %s; --trace-from and --trace-until choose that.",
			say.Seconds(r.From), say.Seconds(r.Until), say.Seconds(r.now())))
	}

	var only []string
	for _, p := range r.patterns {
		only = append(only, p.text)
	}
	if only != nil {
		sentences = append(sentences, "It has only what matches "+source.List(only, "or")+"; --trace-only chooses that.")
	}
	return strings.Join(sentences, " ")
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }

func (r *recorder) warnings(kernel.Ending) []warning.Warning {
	all := r.cuts()
	if r.missed {
		said := warning.New(warning.EmptyTrace, "the trace is empty, since the run ends at %s, before it begins", say.Seconds(r.now()))
		all = append(all, said.Mendf("give --trace-from an earlier time"))
	}
	for _, p := range r.patterns {
		if !p.matched {
			said := warning.New(warning.EmptyTrace, "--trace-only %q matches no process, and no host at work, up to %s", p.text, say.Seconds(r.Until))
			all = append(all, said.Mendf("write a name, with * for any text%s", r.someNames()))
		}
	}
	return all
}

func (r *recorder) someNames() string {
	var names []string
	for f := range r.families {
		name, _, _ := strings.Cut(strings.TrimPrefix(f.name, "spawned by "), "[")
		names = append(names, name)
	}
	if names == nil {
		return ""
	}
	slices.Sort(names)
	names = slices.Compact(names)
	return "; among the names are " + source.List(names[:min(len(names), mostSuggested)], "and")
}
