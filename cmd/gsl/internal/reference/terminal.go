// Package reference writes the registry out for people: on a terminal, and as a page.
package reference

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const width = 80

// Index lists all names by topic.
func Index(v *vocab.Vocabulary) string {
	var text strings.Builder
	section := func(title string, names []string) {
		text.WriteString(title + "\n" + wrap(strings.Join(names, " "), 2) + "\n")
	}
	section("The language", wordNames(v))
	section("Kinds", names(v.Kinds))
	for _, verbs := range groups(v.Verbs, func(e *vocab.Entry) string { return e.Topic }) {
		section(verbs[0].Topic, names(verbs))
	}
	section("Choices", names(v.Choices))
	section("Objects with fields", owners(v))
	return text.String() + "gsl doc NAME explains a name, and gsl doc sim lists what Go code can use.\n"
}

// Names lists what Explain knows, but for keys.
func Names(v *vocab.Vocabulary) []string {
	return slices.Concat(wordNames(v), names(slices.Concat(v.Kinds, v.Verbs, v.Choices, v.Fields)), owners(v))
}

// Explain describes all that has a name.
func Explain(v *vocab.Vocabulary, name string) (string, error) {
	var parts []string
	for _, word := range v.Words {
		if word.Name == name {
			parts = append(parts, word.Usage+"\n"+wrap(word.Help, 2))
		}
	}
	for _, e := range slices.Concat(v.Kinds, v.Verbs) {
		if e.Name == name {
			parts = append(parts, describe(e))
		}
	}
	for _, e := range v.Choices {
		if e.Name == name {
			parts = append(parts, name+"\n"+wrap(e.Help, 2))
		}
	}
	known := Names(v)
	for _, kind := range v.Kinds {
		for _, key := range kind.Params {
			known = append(known, key.Name)
			if key.Name == name || kind.Name+"."+key.Name == name {
				parts = append(parts, fmt.Sprintf("%s { %s = ... }\n", kind.Name, key.Name)+Param(&key))
			}
		}
	}
	var fields string
	for _, e := range v.Fields {
		full := owner(e) + "." + e.Name
		if owner(e) == name || e.Name == name || full == name {
			fields += full + ": " + e.Result + "\n" + wrap(fieldHelp(e), 2)
		}
	}
	if fields != "" {
		parts = append(parts, fields)
	}

	ofSim := explainSim(name)
	if ofSim != "" {
		parts = append(parts, ofSim)
	}

	if len(parts) == 0 {
		return "", source.Errorf(source.Span{}, "gsl has nothing called %q", name).Mendf("gsl doc lists the names").Suggest(name, known)
	}
	return strings.Join(parts, "\n"), nil
}

func describe(e *vocab.Entry) string {
	text := e.Usage()
	if e.Form <= vocab.Bare && e.Result != "" {
		text += " -> " + e.Result
	}
	text += "\n" + wrap(e.Help, 2)
	for _, p := range allParams(e) {
		text += Param(&p)
	}
	return text
}

// Param describes a key or an argument.
func Param(p *vocab.Param) string {
	return wrap(p.Name+": "+strings.Join(slices.DeleteFunc([]string{paramType(p), paramDefault(p)}, isEmpty), "; "), 4) + wrap(p.Help, 8)
}

func isEmpty(text string) bool { return text == "" }

func allParams(e *vocab.Entry) []vocab.Param {
	if e.Form == vocab.WithSubject {
		return append([]vocab.Param{e.Subject}, e.Params...)
	}
	return e.Params
}

func paramType(p *vocab.Param) string {
	text := p.Type
	if len(p.Choices) > 0 {
		text = source.List(p.Choices, "or")
	}
	if p.Bound != vocab.Unbounded {
		text += ", " + p.Bound.String()
	}
	if p.Varies {
		text += ", or a profile"
	}
	if p.Afresh {
		text += ", drawn afresh each time"
	}
	return text
}

func paramDefault(p *vocab.Param) string {
	switch {
	case p.Default != "":
		return "default " + p.Default
	case p.Optional:
		return "optional"
	case p.Repeated:
		return "any number of them"
	}
	return ""
}

func fieldHelp(e *vocab.Entry) string {
	help := e.Help
	if len(e.Values) > 0 {
		help += ` One of "` + strings.Join(e.Values, `", "`) + `".`
	}
	if e.Settable {
		help += " A process may assign it."
	}
	return help
}

func owner(field *vocab.Entry) string { return field.Params[0].Type }

func owners(v *vocab.Vocabulary) (names []string) {
	for _, fields := range groups(v.Fields, owner) {
		names = append(names, owner(fields[0]))
	}
	return names
}

func wordNames(v *vocab.Vocabulary) (names []string) {
	for _, word := range v.Words {
		names = append(names, word.Name)
	}
	return names
}

func names(entries []*vocab.Entry) (names []string) {
	for _, e := range entries {
		if !slices.Contains(names, e.Name) {
			names = append(names, e.Name)
		}
	}
	return names
}

// groups cuts entries into runs with the same key.
func groups(entries []*vocab.Entry, key func(*vocab.Entry) string) (runs [][]*vocab.Entry) {
	for i, e := range entries {
		if i == 0 || key(e) != key(entries[i-1]) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], e)
	}
	return runs
}

func wrap(text string, indent int) string {
	var out strings.Builder
	column := 0
	for word := range strings.FieldsSeq(text) {
		if column > 0 && column+1+len(word) > width {
			out.WriteByte('\n')
			column = 0
		}
		gap := 1
		if column == 0 {
			gap = indent
		}
		out.WriteString(strings.Repeat(" ", gap) + word)
		column += gap + len(word)
	}
	if column > 0 {
		out.WriteByte('\n')
	}
	return out.String()
}
