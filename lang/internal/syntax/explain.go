package syntax

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
)

// explain turns the place where the grammar got stuck into a message with a mend.
func explain(tokens []token, stuck int, advice string) *source.Diagnostic {
	if stuck >= len(tokens) {
		last := tokens[len(tokens)-1]
		if last.is("--") && len(tokens) == 2 {
			return source.Errorf(last.span, "there is no -- operator").Mendf("write -= 1")
		}
		return source.Errorf(last.span, "something is missing after %s", last.text).Mendf("%s", advice)
	}
	t := tokens[stuck]
	if isDecimalComma(tokens, stuck) {
		return source.Errorf(tokens[stuck-1].span.To(tokens[stuck+1].span), "a number cannot hold a comma").
			Mendf("write 1.5 for one and a half, and 1_500 for fifteen hundred")
	}
	d := source.Errorf(t.span, "unexpected %s", t.text).Mendf("%s", advice)
	switch t.text {
	case "^", "**":
		return source.Errorf(t.span, "there is no %s operator", t.text).Mendf("write pow(x, y) for a power")
	case "&", "|", "<<", ">>":
		return source.Errorf(t.span, "there are no bit operators").Mendf("write && or || for logic, and pow(2, n) for a shift")
	case "++", "--":
		if stuck == len(tokens)-1 {
			return source.Errorf(t.span, "there is no %s operator", t.text).Mendf("write %c= 1", t.text[0])
		}
	case ":=":
		return d.Mendf("write let name = value")
	case ":":
		if stuck > 1 && tokens[stuck-1].kind == tokenName && (tokens[stuck-2].is(",") || tokens[stuck-2].is("(")) {
			return d.Mendf("an argument is named with =, as in %s = ...", tokens[stuck-1].text)
		}
	case "+", "-", "*", "/", "&&", "||":
		if stuck == 0 {
			return d.Mendf("to go on from the line before, end that with the %s", t.text)
		}
	case "else":
		if stuck == 0 {
			return d.Mendf("put else beside the } of its if")
		}
	case "->":
		return d.Mendf("write a -- b; forward is from a to b")
	case "and", "or", "not":
		return d.Mendf("logic is written &&, || and !")
	case "=":
		if tokens[0].is("if") || tokens[0].is("while") || tokens[0].is("expect") {
			return d.Mendf("write == to compare")
		}
	}
	if t.kind == tokenKeyword && stuck == 1 && slices.Contains([]string{"let", "param", "func", "for"}, tokens[0].text) {
		return source.Errorf(t.span, "%s is a reserved word", t.text).Mendf("choose another name")
	}
	return d
}

func isDecimalComma(tokens []token, i int) bool {
	return i > 0 && i+1 < len(tokens) && tokens[i].is(",") && tokens[i-1].kind == tokenNumber &&
		tokens[i+1].kind == tokenNumber && tokens[i-1].span.End+1 == tokens[i+1].span.Start
}

func declarationForm(tokens []token) string {
	switch word := tokens[0].text; word {
	case "param", "let", "if", "for":
		return statementForm(tokens)
	case "import":
		return `write import "file"`
	case "expect":
		return "write expect CONDITION"
	case "func":
		return "write func name(a, b) { ... }"
	case "activity", "service":
		return "write " + word + " name[i in 1..n] on HOST { ... }, with the { on the same line; the index and the host are optional"
	case "while", "every", "spawn", "return", "break", "continue":
		return word + " belongs in an activity, a service or a func"
	case "{...}":
		return braceAdvice
	}
	return "a declaration is written kind name { key = value }, or link a -- b { key = value }"
}

const braceAdvice = "put the { at the end of the line before"

func statementForm(tokens []token) string {
	switch word := tokens[0].text; word {
	case "param", "let":
		return "write " + word + " name = value"
	case "if":
		return "write if CONDITION { ... } else { ... }, with each { on the line of its keyword"
	case "for":
		return "write for i in 1..n { ... } or for x in list { ... }"
	case "while":
		return "write while CONDITION { ... }"
	case "every":
		return "write every GAP { ... }"
	case "spawn":
		return "write spawn { ... } or spawn on HOST { ... }"
	}
	if len(tokens) > 1 && tokens[0].kind == tokenName && tokens[1].kind == tokenName {
		return "declarations belong outside activities and funcs; a variable is made with let, and a verb is called with (...)"
	}
	return "a statement is a call such as wait(1s), an assignment, or starts with a keyword; end each with a line break or ;"
}
