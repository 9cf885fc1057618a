package repl

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// completePath offers the files for the last word of a line, which may have an open quote.
func completePath(line string) (head string, offers []string) {
	head, word := cutLastWord(line)
	quoted := strings.HasPrefix(word, `"`)
	typed := word
	if quoted {
		typed = unquotePath(strings.TrimSuffix(word, `"`) + `"`)
	}
	end := strings.LastIndexAny(typed, `/\`) + 1
	folder := typed[:end]
	separator := "/"
	if strings.HasSuffix(folder, `\`) {
		separator = `\`
	}

	onDisk := locate(cmp.Or(folder, "."))
	entries, _ := os.ReadDir(onDisk) // a wrong folder has nothing to offer
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), typed[end:]) {
			continue
		}
		offer := folder + entry.Name()
		if isFolder(filepath.Join(onDisk, entry.Name())) {
			offer += separator
		}
		offers = append(offers, offer)
	}

	// All are quoted or none, since the line gets the start that they share.
	if quoted || slices.ContainsFunc(offers, needsQuotes) {
		for i, offer := range offers {
			offers[i] = quoteOffer(offer, strings.HasSuffix(offer, separator))
		}
	}
	return head, offers
}

func cutLastWord(line string) (head, word string) {
	const openQuote = `"(?:[^"\\]|\\.)*\\?$`
	all := regexp.MustCompile(openQuote+"|"+wordPattern).FindAllStringIndex(line, -1)
	last := all[len(all)-1] // there is the command, at least
	if last[1] < len(line) {
		return line, ""
	}
	return line[:last[0]], line[last[0]:]
}

func needsQuotes(path string) bool { return strings.ContainsAny(path, " \t\"") }

// quoteOffer leaves the quote of a folder open, and doubles backslashes only where they would be misread.
func quoteOffer(path string, isFolder bool) string {
	word := `"` + path + `"`
	if strings.Contains(path, `"`) || unquotePath(word) != path {
		word = quote(path)
	}
	if isFolder {
		return strings.TrimSuffix(word, `"`)
	}
	return word
}
