// Package lookalike names the characters that word processors and web pages put in the place of plain ones.
package lookalike

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/lang/source"
)

// Name adds to an error the first such character in the text that it is about, if there is one. Otherwise the mend would look just like the fault.
func Name(fault *source.Diagnostic, text string) *source.Diagnostic {
	for _, r := range text {
		name, mend := describe(r)
		if name != "" {
			fault.Message += fmt.Sprintf(": it holds %s (%U)", name, r)
			return fault.Mendf("%s", mend)
		}
	}
	return fault
}

func describe(r rune) (name, mend string) {
	const fullWidthOffset = '０' - '0'
	switch {
	case r <= unicode.MaxASCII:
		return "", ""
	case r == '−':
		return "a minus sign", "type a plain hyphen (-) in its place"
	case unicode.Is(unicode.Pd, r):
		return "a dash", "type a plain hyphen (-) in its place"
	case unicode.Is(unicode.Zs, r):
		return "a special space", "remove it, or type a plain space in its place"
	case unicode.Is(unicode.Cf, r):
		return "an invisible character", "type the value anew"
	case r >= '！' && r <= '～':
		return "a full-width character", fmt.Sprintf("type a plain %c in its place", r-fullWidthOffset)
	case strings.ContainsRune("µμ", r):
		return "a micro sign", "type a plain u in its place"
	}
	return "", ""
}
