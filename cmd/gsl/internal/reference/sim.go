package reference

import (
	_ "embed" // for the page
	"regexp"
	"strings"
)

// simPage has a paragraph for each name of package sim. A test keeps it current.
//
//go:embed sim.txt
var simPage string

// explainSim describes the package, a type with its methods, or a function. It returns "" for any other name.
func explainSim(name string) string {
	if name == "sim" {
		return simPage
	}
	owner, method, isMethod := strings.Cut(strings.TrimPrefix(name, "sim."), ".")
	pattern := `^(type|func) ` + regexp.QuoteMeta(owner) + `\b|^func \(\w+ \*?` + regexp.QuoteMeta(owner) + `\) `
	if isMethod {
		pattern = `^func \(\w+ \*?` + regexp.QuoteMeta(owner) + `\) ` + regexp.QuoteMeta(method) + `\(`
	}
	wanted, err := regexp.Compile(pattern)
	var parts []string
	for paragraph := range strings.SplitSeq(strings.TrimSpace(simPage), "\n\n") {
		if err == nil && owner != "" && wanted.MatchString(paragraph) {
			parts = append(parts, paragraph+"\n")
		}
	}
	return strings.Join(parts, "\n")
}
