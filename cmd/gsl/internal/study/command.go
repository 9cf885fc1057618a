package study

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	text "github.com/gsl-sim/gsl/lang/source"
)

// commandFor returns the command that does one run again, with a trace.
func (t *Table) commandFor(row *Row, run *Record) string {
	words := []string{"gsl", "run", forShell(t.Script)}
	settings := t.settingsAt(row.Values)
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		words = append(words, "--set", forShell(name+"="+settings[name]))
	}
	words = append(words, "--seed", strconv.FormatUint(run.Seed, 10), "--trace", "--out", "trace")
	return text.Printable(strings.Join(words, " "))
}

// forShell prefers double quotes, which the shells of Windows know too.
func forShell(word string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("=./_-+:%", r)
	}
	switch {
	case !strings.ContainsFunc(word, isSpecial):
		return word
	case !strings.ContainsAny(word, "\"$`!") && !strings.Contains(word, `\\`) && !strings.HasSuffix(word, `\`):
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
