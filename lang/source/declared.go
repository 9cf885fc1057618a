package source

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// maxDeclared is more than any XML file may hold, so a reader meets its own limit first.
const maxDeclared = 1 << 30

// asDeclared decodes XML in the encoding that it declares. A file that is valid UTF-8 is taken as that, since editors convert files and leave the declaration.
func asDeclared(in *bufio.Reader) (io.Reader, error) {
	head, _ := in.Peek(200) // a shorter file is fine
	declared := regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`).FindSubmatch(head)
	if declared == nil || strings.HasPrefix(strings.ToLower(string(declared[1])), "utf") {
		return in, nil
	}

	name := string(declared[1])
	text, err := io.ReadAll(io.LimitReader(in, maxDeclared))
	if err != nil || utf8.Valid(text) {
		return bytes.NewReader(text), err
	}
	encoding, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("gsl does not know the encoding %q that it declares; save it as UTF-8", name)
	}
	return encoding.NewDecoder().Reader(bytes.NewReader(text)), nil
}
