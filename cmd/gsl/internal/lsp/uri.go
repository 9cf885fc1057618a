package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/lang/source"
)

// A machine turns the file URIs of RFC 8089 into its paths, written with slashes, and back.
type machine struct {
	name    string
	windows bool
}

func thisMachine() machine {
	name, _ := os.Hostname() // localhost serves without it
	return machine{name: name, windows: runtime.GOOS == "windows"}
}

// hostsFolder holds the files of other hosts. Only Windows has one: elsewhere it is made up, so that no local file is taken for theirs.
func (m machine) hostsFolder() string {
	if m.windows {
		return "//"
	}
	return "/file:/"
}

// path does not use url.Parse, which refuses hosts that editors send, such as wsl%24 and c%3A.
func (m machine) path(uri string) (path string, isFile bool) {
	scheme, path, _ := strings.Cut(uri, ":")
	if !strings.EqualFold(scheme, "file") {
		return "", false
	}

	end := strings.IndexAny(path, "?#")
	if end >= 0 {
		path = path[:end]
	}

	plain, err := url.PathUnescape(path)
	if err == nil {
		path = plain
	}

	if m.windows {
		return windowsPath(path), true
	}

	authority, hasHost := strings.CutPrefix(path, "//")
	host, rest, _ := strings.Cut(authority, "/")
	switch {
	case !hasHost:
		return path, true
	case host == "" || strings.EqualFold(host, "localhost") || strings.EqualFold(host, m.name):
		return "/" + rest, true
	}
	return m.hostsFolder() + authority, true
}

// windowsPath takes what follows "file:". After a host, even this one, comes a share, unless a drive does.
func windowsPath(path string) string {
	path = strings.ReplaceAll(path, `\`, "/")
	bare := strings.TrimLeft(path, "/")
	slashes := len(path) - len(bare)
	host, rest, _ := strings.Cut(bare, "/")
	if strings.EqualFold(host, "localhost") && startsWithDrive(rest) {
		bare = rest
	}

	switch {
	case startsWithDrive(bare):
		return strings.ToUpper(bare[:1]) + ":" + bare[2:] // editors differ on the letter's case
	case slashes == 2 || slashes > 3:
		return "//" + bare
	}
	return "/" + bare
}
func startsWithDrive(path string) bool {
	first, _, _ := strings.Cut(strings.ToLower(path), "/")
	return len(first) == 2 && 'a' <= first[0] && first[0] <= 'z' && (first[1] == ':' || first[1] == '|')
}

func (m machine) uri(path string) string {
	host := ""
	remote, isRemote := strings.CutPrefix(path, m.hostsFolder())
	if isRemote {
		host, path, _ = strings.Cut(remote, "/")
	}

	uri := url.URL{Scheme: "file", Host: host, Path: "/" + strings.TrimPrefix(path, "/")}
	return uri.String()
}

// pathOf makes a path up for a document that has never been saved.
func (s *server) pathOf(uri string) string {
	path, isFile := s.machine.path(uri)
	if !isFile {
		path = url.QueryEscape(uri) + ".gsl"
	}
	return absolute(path)
}

func absolute(path string) string {
	path, _ = filepath.Abs(filepath.FromSlash(path)) // without a working folder, no file is found anyway
	return path
}

// documentAt returns the open document at an absolute path, or nil. The letter case may differ, where the file system ignores it.
func (s *server) documentAt(path string) *document {
	if d := s.documents[path]; d != nil {
		return d
	}
	for other, d := range s.documents {
		if strings.EqualFold(path, other) && sameFile(path, other) {
			return d
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, _ := os.Stat(a) // a missing file is the same as no other
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}

// mayImport goes by the text of a script.
func mayImport(script *source.File, path string) bool {
	return strings.Contains(strings.ToLower(script.Text), strings.ToLower(filepath.Base(path))+`"`)
}

func (s *server) locationOf(span source.Span) protocol.Location {
	path := absolute(span.File.Path)
	uri := s.machine.uri(filepath.ToSlash(path))
	d := s.documentAt(path)
	if d != nil {
		uri = d.uri
	}
	return protocol.Location{URI: uri, Range: rangeOf(span)}
}
