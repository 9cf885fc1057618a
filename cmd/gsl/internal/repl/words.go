package repl

import (
	"regexp"
	"strconv"
	"strings"
)

// wordPattern finds a quoted word, with Go's escapes, or one with no spaces.
const wordPattern = `"(?:[^"\\]|\\.)*"|\S+`

// words splits arguments at spaces, except within quotes, which it keeps.
func words(text string) []string { return regexp.MustCompile(wordPattern).FindAllString(text, -1) }

func quote(word string) string { return strconv.Quote(word) }

// unquote reads a word as Go does, or as it stands if Go cannot.
func unquote(word string) string {
	plain, err := strconv.Unquote(word)
	if err == nil {
		return plain
	}
	return withoutQuotes(word)
}

func withoutQuotes(word string) string {
	if len(word) > 1 && word[0] == '"' && word[len(word)-1] == '"' {
		return word[1 : len(word)-1]
	}
	return word
}

// unquotePath reads "D:\tests\new.gsl" as Windows does, with no tab and no line end in it, and "D:\\tests\\new.gsl" as Go does.
func unquotePath(word string) string {
	rest := regexp.MustCompile(`\\(\\|"|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})`).ReplaceAllString(word, "")
	if strings.HasPrefix(word, `"`) && strings.Contains(rest, `\`) {
		return withoutQuotes(word)
	}
	return unquote(word)
}

// pathIn reads a path. What gsl wrote has Go's quotes, and so has a typed path that names a file when it is read so.
func (j *journal) pathIn(word string) string {
	asGo := unquote(word)
	if j.quotesAsGo() || exists(asGo) {
		return asGo
	}
	return unquotePath(word)
}

// settingIn reads NAME=VALUE, where only a drive or a server shows that the value is a path.
func (j *journal) settingIn(word string) string {
	isPath := regexp.MustCompile(`^"[^=]*=([A-Za-z]:|\\\\[^\\]+)\\`).MatchString(word)
	if isPath && !j.quotesAsGo() {
		return unquotePath(word)
	}
	return unquote(word)
}

func (j *journal) quotesAsGo() bool { return j.replaying || j.starting }
