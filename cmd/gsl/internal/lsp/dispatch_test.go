package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func framed(content string) string {
	return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(content), content)
}

func request(id int, method, params string) string {
	return framed(fmt.Sprintf(`{"jsonrpc":"2.0","id":%d,"method":%q,"params":%s}`, id, method, params))
}

func notification(method, params string) string {
	return framed(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

func opening(uri, text string) string {
	return notification("textDocument/didOpen", fmt.Sprintf(`{"textDocument":{"uri":%q,"text":%q}}`, uri, text))
}

type reply struct {
	ID, Params, Result json.RawMessage
	Method             string
	Error              *jsonrpc2.Error
}

func serve(t *testing.T, messages ...string) (replies []reply, ended error) {
	t.Helper()
	var out bytes.Buffer
	ended = Serve(t.Context(), strings.NewReader(strings.Join(messages, "")), &out, "test")
	codec := jsonrpc2.VSCodeObjectCodec{}
	for in := bufio.NewReader(&out); in.Buffered()+out.Len() > 0; {
		var r reply
		err := codec.ReadObject(in, &r)
		if err != nil {
			t.Fatal(err)
		}
		replies = append(replies, r)
	}
	return replies, ended
}

// outline gives each response as its id and its code or "ok", and each notification as its method.
func outline(replies []reply) string {
	var words []string
	for _, r := range replies {
		switch {
		case r.Error != nil:
			words = append(words, fmt.Sprintf("%s:%d", r.ID, r.Error.Code))
		case r.Result != nil:
			words = append(words, fmt.Sprintf("%s:ok", r.ID))
		default:
			words = append(words, r.Method)
		}
	}
	return strings.Join(words, " ")
}

func TestTheOrderOfMessages(t *testing.T) {
	initialize := request(1, "initialize", "{}")
	shutdown := request(2, "shutdown", "null")
	hover := request(3, "textDocument/hover", `{"textDocument":{"uri":"untitled:a"}}`)
	open := opening("untitled:a", "host a")
	exit := notification("exit", "null")
	for _, c := range []struct {
		name, input, want string
		fails             bool
	}{
		{"in order", initialize + open + hover + shutdown + exit + hover, "1:ok textDocument/publishDiagnostics 3:ok 2:ok", false},
		{"before initialize", open + hover + shutdown + initialize + hover, "3:-32002 2:-32002 1:ok 3:ok", false},
		{"initialize twice", initialize + initialize, "1:ok 1:-32600", false},
		{"initialize again after it failed", request(1, "initialize", "[]") + hover + initialize, "1:-32602 3:-32002 1:ok", false},
		{"after shutdown", initialize + shutdown + open + hover + initialize + shutdown + exit, "1:ok 2:ok 3:-32600 1:-32600 2:-32600", false},
		{"exit without shutdown", initialize + exit, "1:ok", true},
		{"exit after a refused shutdown", shutdown + exit, "2:-32002", true},
		{"the editor goes in mid-message", initialize + hover[:40], "1:ok", false},
	} {
		replies, err := serve(t, c.input)
		got := outline(replies)
		if got != c.want || (err != nil) != c.fails {
			t.Errorf("%s: got %s and the error %v, want %s", c.name, got, err, c.want)
		}
	}
}

func TestTheServerGoesOnAfterABadMessage(t *testing.T) {
	const unknown = `{"jsonrpc":"2.0","id":5,"method":"unknown"}`
	for _, c := range []struct{ input, want string }{
		{framed(`{"id":5,`), "null:-32700"},
		{framed(unknown + "}"), "null:-32700"},
		{framed(""), "null:-32700"},
		{"Content-Type: text\r\n\r\n" + unknown, "null:-32700"},
		{"Content-Length: many\r\n\r\n" + unknown, "null:-32700"},
		{"Content-Length: 99999999999\r\n\r\n" + unknown, "null:-32700"},
		{"Content-Length: 9\r\n\r\n" + unknown, "null:-32700"},
		{framed("7"), "null:-32600"},
		{framed("null"), "null:-32600"},
		{framed("[]"), "null:-32600"},
		{framed("[" + unknown + "]"), "null:-32600"},
		{framed(`{"jsonrpc":"2.0","id":"a"}`), `"a":-32600`},
		{framed(`{"jsonrpc":"2.0","method":1,"id":5}`), "5:-32600"},
		{framed(`{"jsonrpc":"2.0","id":{},"method":"shutdown"}`), "null:-32600"},
		{framed(`{"jsonrpc":"1.0","id":5,"method":"shutdown"}`), "5:-32600"},
		{request(5, "shutdown", `"now"`), "5:-32600"},
		{strings.ToLower(framed(unknown)) + "\r\n", "5:-32601"},
		{request(-5, "$/unknown", "{}"), "-5:-32601"},
		{request(5, "textDocument/rename", "{}"), "5:-32601"},
		{request(5, "textDocument/hover", "{}"), "5:-32602"},
		{request(5, "textDocument/hover", `{"textDocument":{"uri":"untitled:a"},"position":{"line":-1}}`), "5:-32602"},
		{notification("textDocument/didOpen", "{}"), "window/logMessage"},
		{notification("$/cancelRequest", `{"id":1}`), ""},
		{framed(`{"jsonrpc":"2.0","id":5,"result":null}`), ""},
	} {
		replies, err := serve(t, request(1, "initialize", "{}"), c.input, request(2, "shutdown", "null"), notification("exit", "null"))
		want := strings.TrimSpace("1:ok "+c.want) + " 2:ok"
		got := outline(replies)
		if got != want || err != nil {
			t.Errorf("%q: got %s and the error %v, want %s", c.input, got, err, want)
		}
	}
}

func TestImportsAreFoundWhereTheURISays(t *testing.T) {
	folder := t.TempDir()
	err := os.WriteFile(filepath.Join(folder, "lib.gsl"), []byte("let saved = 1"), 0o600)
	if err != nil {
		t.Fatal(err)
	}

	// A hard link gives the file two spellings, as a file system that ignores case does.
	err = os.Link(filepath.Join(folder, "lib.gsl"), filepath.Join(folder, "LIB.gsl"))
	if err != nil && !os.IsExist(err) {
		t.Fatal(err)
	}

	path := "/" + strings.TrimPrefix(filepath.ToSlash(folder), "/")
	const (
		usesSaved = "import \"lib.gsl\"\nlet x = saved"
		usesTyped = "import \"lib.gsl\"\nlet x = typed"
		clean     = `"diagnostics":[]`
	)
	for _, c := range []struct{ name, input, want string }{
		{"localhost", opening("file://localhost"+path+"/s.gsl", usesSaved), clean},
		{"another host", opening("file://server.invalid"+path+"/s.gsl", usesSaved), "cannot read"},
		{"open on that host", opening("file://server.invalid/lab/lib.gsl", "let typed = 1") + opening("file://server.invalid/lab/s.gsl", usesTyped), clean},
		{"open in another case", opening("file://"+path+"/LIB.gsl", "let typed = 1") + opening("file://"+path+"/s.gsl", usesTyped), clean},
	} {
		replies, _ := serve(t, request(1, "initialize", "{}"), c.input)
		got := string(replies[len(replies)-1].Params)
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
