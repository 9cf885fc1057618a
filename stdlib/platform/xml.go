package platform

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

const (
	maxPlatformFile = 512 << 20 // bytes
	maxXMLDepth     = 200
)

// An element is a tag with its place in the file.
type element struct {
	name       string
	attributes []xml.Attr
	children   []*element
	span       source.Span // of the opening tag
	content    source.Span // of all between the tags
	text       string
}

// readXML parses a file into its root element. It knows no entities but XML's
// own five, so nothing is fetched and nothing expands.
func readXML(path string) (*element, error) {
	file, err := source.Read(path, maxPlatformFile)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(tameComments(file.Text)))
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // already UTF-8
	open := []*element{{}}
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		at := file.At(start, int(decoder.InputOffset()))
		if errors.Is(err, io.EOF) {
			return onlyRoot(open[0], file)
		}
		if err != nil {
			return nil, brokenXML(err, at, open[len(open)-1])
		}

		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > maxXMLDepth {
				return nil, source.Errorf(at, "tags nest more than %d deep", maxXMLDepth).Mendf("flatten the platform")
			}
			e := &element{name: token.Name.Local, attributes: token.Attr, span: at}
			parent.children, open = append(parent.children, e), append(open, e)
		case xml.EndElement:
			parent.content, open = file.At(int(parent.span.End), max(start, int(parent.span.End))), open[:len(open)-1]
		case xml.CharData:
			text := strings.TrimSpace(string(token))
			if parent.text == "" {
				parent.text = text
			}
		}
	}
}

// tameComments blanks the dashes inside comments, which XML forbids in pairs and SimGrid lets pass. Every offset stays.
func tameComments(text string) string {
	var tamed strings.Builder
	for {
		before, rest, opened := strings.Cut(text, "<!--")
		comment, after, closed := strings.Cut(rest, "-->")
		if !opened || !closed {
			return tamed.String() + text
		}
		tamed.WriteString(before + "<!--" + strings.ReplaceAll(comment, "-", " ") + "-->")
		text = after
	}
}

func onlyRoot(document *element, file *source.File) (*element, error) {
	switch len(document.children) {
	case 0:
		return nil, source.Errorf(file.At(0, 0), "this file holds no XML").Mendf("check that it is the right file")
	case 1:
		return document.children[0], nil
	}
	return nil, source.Errorf(document.children[1].span, "broken XML: a second tag at the top").Mendf("put everything inside <%s>", document.children[0].name)
}

func brokenXML(err error, at source.Span, inside *element) error {
	cause := err.Error()
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		cause = syntax.Msg
	}

	at.Start = max(at.Start, at.End-1)
	d := source.Errorf(at, "broken XML: %s", cause).Mendf("check the quotes and the closing tags up to here")
	if strings.Contains(cause, "entity") {
		d = d.Mendf("gsl expands no entities: write the text out, and &amp; for an ampersand")
	} else if inside.name != "" {
		d = d.Relate(inside.span, "inside this tag")
	}
	return d
}

func (e *element) lookup(name string) (string, bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value, true
		}
	}
	return "", false
}

func (e *element) get(name string) string {
	value, _ := e.lookup(name)
	return value
}

// at returns the span of an attribute, or of the tag if it has none of that name.
func (e *element) at(name string) source.Span {
	found := regexp.MustCompile(`\s(` + regexp.QuoteMeta(name) + `\s*=\s*("[^"]*"|'[^']*'))`).FindStringSubmatchIndex(e.span.Text())
	if found == nil {
		return e.span
	}
	return e.span.File.At(int(e.span.Start)+found[2], int(e.span.Start)+found[3])
}

// plainContent returns the content with its comments and the marks of CDATA blanked, on the same lines.
func (e *element) plainContent() source.Span {
	text := e.content.Text()
	if !strings.Contains(text, "<!") {
		return e.content
	}
	markup := regexp.MustCompile(`(?s)<!--.*?-->|<!\[CDATA\[|]]>`)
	text = markup.ReplaceAllStringFunc(text, func(found string) string { return " " + strings.Repeat("\n", strings.Count(found, "\n")) })
	line, _ := e.content.Position()
	return (&source.File{Path: e.content.File.Path, Text: text, Skipped: line - 1}).At(0, len(text))
}

// checkAttributes holds e to two lists of names, each separated by spaces.
func (e *element) checkAttributes(required, optional string) error {
	known := strings.Fields(required + " " + optional)
	for i, a := range e.attributes {
		name := a.Name.Local
		if a.Name.Space != "" || name == "xmlns" {
			continue
		}
		if !slices.Contains(known, name) {
			return source.Errorf(e.at(name), "<%s> has no attribute called %s", e.name, name).
				Mendf("it takes %s", source.List(known, "and")).Suggest(name, known)
		}
		if slices.ContainsFunc(e.attributes[:i], func(earlier xml.Attr) bool { return earlier.Name == a.Name }) {
			return source.Errorf(e.at(name), "%s is given twice", name).Mendf("remove one")
		}
	}
	for name := range strings.FieldsSeq(required) {
		_, given := e.lookup(name)
		if !given {
			return source.Errorf(e.span, "<%s> needs the attribute %s", e.name, name).Mendf(`add %s="..."`, name)
		}
	}
	return nil
}

func (e *element) child(name string) *element {
	i := slices.IndexFunc(e.children, func(c *element) bool { return c.name == name })
	if i >= 0 {
		return e.children[i]
	}
	return nil
}

// find returns the first element at any depth within e that is wanted, or nil.
func (e *element) find(wanted func(*element) bool) *element {
	for _, child := range e.children {
		if wanted(child) {
			return child
		}
		found := child.find(wanted)
		if found != nil {
			return found
		}
	}
	return nil
}
