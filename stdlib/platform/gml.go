package platform

import (
	"html"
	"slices"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/lang/source"
)

// A gmlPair is a key with a plain value, or with a list of pairs.
type gmlPair struct {
	key, text string
	list      []gmlPair
	span      source.Span // of the key
}

type gmlScanner struct {
	file *source.File
	at   int
}

// readGML takes the one graph of a GML file.
func readGML(path string) (*networkMap, error) {
	file, err := source.Read(path, maxPlatformFile)
	if err != nil {
		return nil, err
	}
	top, err := (&gmlScanner{file: file}).list(source.Span{}, 0)
	if err != nil {
		return nil, err
	}
	var g *networkMap
	for _, pair := range top {
		if pair.key == "graph" && g != nil {
			return nil, source.Errorf(pair.span, "this file holds a second graph").Mendf("put each in a file of its own")
		} else if pair.key == "graph" {
			g = gmlGraph(pair.list, slices.ContainsFunc(top, namesYEd))
		}
	}
	if g == nil {
		return nil, source.Errorf(file.At(0, 0), "this file holds no graph [ ... ]").Mendf("check that it is the right file")
	}
	return g, nil
}

func namesYEd(pair gmlPair) bool {
	return pair.key == "Creator" && strings.HasPrefix(pair.text, "yFiles")
}

func gmlGraph(pairs []gmlPair, drawn bool) *networkMap {
	g := new(networkMap)
	directed := valueIn(pairs, "directed").text == "1"
	for _, pair := range pairs {
		item := &mapItem{attributes: map[string]string{}, span: pair.span}
		for _, attribute := range pair.list {
			item.attributes[attribute.key] = attribute.text
		}
		item.id, item.source, item.target = item.get("id"), item.get("source"), item.get("target")
		item.directed = directed

		switch pair.key {
		case "node":
			g.nodes = append(g.nodes, item)
		case "edge":
			graphics := valueIn(pair.list, "graphics").list
			if drawn && valueIn(graphics, "arrow").text == "" {
				item.followArrows(valueIn(graphics, "sourceArrow").text, valueIn(graphics, "targetArrow").text)
			}
			g.edges = append(g.edges, item)
		}
	}
	return g
}

// valueIn returns the last pair with a key, or the zero one.
func valueIn(pairs []gmlPair, key string) (found gmlPair) {
	for _, pair := range pairs {
		if pair.key == key {
			found = pair
		}
	}
	return found
}

// next returns a bracket, a string with its quotes, or a word. At the end it is empty.
func (s *gmlScanner) next() source.Span {
	rest := strings.TrimLeftFunc(s.file.Text[s.at:], unicode.IsSpace)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	length := strings.IndexFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`[]"`, r) })
	switch {
	case length < 0:
		length = len(rest)
	case rest[0] == '"':
		length = strings.IndexByte(rest[1:], '"') + 2 // 1 if it is never closed
	case length == 0:
		length = 1
	}
	start := len(s.file.Text) - len(rest)
	s.at = start + length
	return s.file.At(start, s.at)
}

// list reads pairs up to the bracket that closes the one opened, or to the end of the file.
func (s *gmlScanner) list(opened source.Span, depth int) (pairs []gmlPair, err error) {
	if depth > maxXMLDepth {
		return nil, source.Errorf(opened, "lists nest more than %d deep", maxXMLDepth).Mendf("check that this is a GML file")
	}
	for {
		key := s.next()
		word := key.Text()
		switch {
		case word == "" && depth > 0:
			return nil, source.Errorf(opened, "this [ is never closed").Mendf("add the missing ]")
		case word == "", word == "]" && depth > 0:
			return pairs, nil
		case word[0] != '_' && !unicode.IsLetter(rune(word[0])):
			return nil, source.Errorf(key, "broken GML: a key should stand here").Mendf("check the quotes and brackets up to here")
		}

		pair, item := gmlPair{key: key.Text(), span: key}, s.next()
		word = item.Text()
		switch word {
		case "[":
			pair.list, err = s.list(item, depth+1)
			if err != nil {
				return nil, err
			}
		case "", "]", `"`:
			return nil, source.Errorf(key, "broken GML: %s has no value, or its string is never closed", pair.key).Mendf("check the quotes and brackets here")
		default:
			pair.text = html.UnescapeString(strings.Trim(word, `"`))
		}
		pairs = append(pairs, pair)
	}
}
