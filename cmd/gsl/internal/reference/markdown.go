package reference

import (
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/lang/vocab"
)

const introduction = `# Reference

` + "`gsl doc --markdown`" + ` writes this page from the registry, and ` + "`gsl doc NAME`" + ` shows one entry.
[The language](../spec/language.md) defines the grammar and the types.

In a type, a capital letter stands for any one type. A quantity is a number with any one dimension,
and a sequence is a list or the objects of an indexed declaration.
`

// Markdown returns the whole reference as a page.
func Markdown(v *vocab.Vocabulary) string {
	var page strings.Builder
	table := func(heading string, columns ...string) {
		fmt.Fprintf(&page, "\n%s| %s |\n|%s\n", heading, strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
	}
	row := func(code string, cells ...string) {
		fmt.Fprintf(&page, "| `%s` | %s |\n", code, strings.NewReplacer("*", `\*`).Replace(strings.Join(cells, " | ")))
	}
	page.WriteString(introduction + "\n## Kinds\n")
	for _, kind := range v.Kinds {
		fmt.Fprintf(&page, "\n### %s\n\n`%s`\n\n%s\n", kind.Name, kind.Usage(), kind.Help)
		if len(allParams(kind)) > 0 {
			table("", "Key", "Type", "Default", "Meaning")
		}
		for _, key := range allParams(kind) {
			row(key.Name, paramType(&key), strings.TrimPrefix(paramDefault(&key), "default "), key.Help)
		}
	}
	page.WriteString("\n## Verbs\n")
	for _, verbs := range groups(v.Verbs, func(e *vocab.Entry) string { return e.Topic }) {
		table("### "+verbs[0].Topic+"\n\n", "Verb", "Returns", "Does")
		for _, verb := range verbs {
			row(verb.Usage(), verb.Result, verbHelp(verb))
		}
	}
	table("## Fields\n\n", "Field", "Type", "Meaning")
	for _, field := range v.Fields {
		row(owner(field)+"."+field.Name, field.Result, fieldHelp(field))
	}
	table("## Choices\n\n", "Name", "Meaning")
	for _, choice := range v.Choices {
		row(choice.Name, choice.Help)
	}
	return page.String()
}

func verbHelp(verb *vocab.Entry) string {
	help := verb.Help
	for _, p := range verb.Params {
		help += fmt.Sprintf("<br>`%s`: %s", p.Name, paramType(&p))
		for _, detail := range []string{paramDefault(&p), p.Help} {
			if detail != "" {
				help += "; " + detail
			}
		}
	}
	return help
}
