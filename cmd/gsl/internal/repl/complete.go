package repl

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/stdlib"
)

// complete offers words for the one before the cursor: commands, processes, files, fields, or the names of the registry and the script.
func complete(before, after string, own []string, processes func() []string) (head string, offers []string, tail string) {
	if strings.TrimSpace(before) == "" {
		return before, []string{"  "}, after // so that pasted Go keeps its indents
	}
	head = strings.TrimRightFunc(before, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	v, candidates := stdlib.Vocabulary(), slices.Clone(own)
	entries := slices.Concat(v.Kinds, v.Verbs, v.Choices)
	command, _, _ := strings.Cut(before, " ")
	switch {
	case head == ":":
		head, candidates, entries = "", commandNames(), nil
	case head == ":show ":
		candidates, entries = tableNames(), nil
	case command == ":reload":
		head, candidates, entries = before[:strings.LastIndex(before, " ")+1], []string{keepFlag}, nil
	case command == processCommand || command == stepCommand:
		head = strings.TrimSuffix(before, strings.TrimLeft(before[len(command):], " "))
		candidates, entries = processes(), nil
	case command == loadCommand || command == ":save" || command == reportCommand:
		head, offers = completePath(before)
		return head, offers, after
	case strings.HasSuffix(head, "."):
		candidates, entries = nil, v.Fields
		for _, name := range own {
			member, isMember := strings.CutPrefix(name, ".")
			if isMember {
				candidates = append(candidates, member)
			}
		}
	default:
		candidates = slices.DeleteFunc(candidates, func(name string) bool { return strings.HasPrefix(name, ".") })
		for _, word := range v.Words {
			candidates = append(candidates, word.Name)
		}
		for _, kind := range v.Kinds {
			for i := 0; i < len(kind.Params) && slices.Contains(strings.Fields(head), kind.Name); i++ {
				candidates = append(candidates, kind.Params[i].Name)
			}
		}
	}

	for _, entry := range entries {
		candidates = append(candidates, entry.Name)
	}
	offers = slices.DeleteFunc(candidates, func(name string) bool { return !strings.HasPrefix(name, before[len(head):]) })
	slices.Sort(offers)
	return head, slices.Compact(offers), after
}
