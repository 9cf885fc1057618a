package tests

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

const neovimSteps = `
vim.cmd("edit s.gsl")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no error came")
local fault = vim.diagnostic.get(0)[1]
io.stdout:write(fault.lnum + 1, ":", fault.col + 1, ": ", fault.message, "\n")
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 17 } }
for _, answer in pairs(vim.lsp.buf_request_sync(0, "textDocument/completion", at, 60000)) do
  for _, item in ipairs(answer.result) do io.stdout:write(item.label, "\n") end
end
`

// Neovim is set up by the lines in the manual.
func TestNeovimShowsAUnitErrorAndACompletion(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	write(t, filepath.Join(folder, "init.lua"), regexp.MustCompile("(?s)```lua\n(.*?)```").FindStringSubmatch(read(t, "../docs/editors.md"))[1])
	write(t, filepath.Join(folder, "steps.lua"), neovimSteps)
	write(t, filepath.Join(folder, "s.gsl"), "host a, b\nlet x = 10MB + 3s\nlink a -- b { ban = 1 }\n")
	env := append(os.Environ(), "XDG_CACHE_HOME="+folder, "XDG_STATE_HOME="+folder)
	output := command(t, folder, env, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile steps.lua", "-c", "qall!")
	if !regexp.MustCompile(`(?s)^2:\d+: .*data.*time.*\nbandwidth\n`).MatchString(output) {
		t.Error(output)
	}
}

// An editor talks to gsl lsp about one document.
type editor struct {
	*testing.T
	connection *jsonrpc2.Conn
	uri        string
	faults     chan string
}

func newEditor(t *testing.T, path string) *editor {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	server := exec.CommandContext(ctx, "gsl", "lsp")
	in, _ := server.StdinPipe()
	out, _ := server.StdoutPipe()
	err := server.Start()
	if err != nil {
		t.Fatal(err)
	}

	e := &editor{T: t, uri: "file://" + strings.ReplaceAll(filepath.ToSlash(path), " ", "%20"), faults: make(chan string, 1)}
	e.connection = jsonrpc2.NewConn(ctx, jsonrpc2.NewBufferedStream(struct {
		io.Reader
		io.WriteCloser
	}{out, in}, jsonrpc2.VSCodeObjectCodec{}), jsonrpc2.HandlerWithError(func(_ context.Context, _ *jsonrpc2.Conn, r *jsonrpc2.Request) (any, error) {
		e.faults <- string(*r.Params)
		return nil, nil
	}))
	t.Cleanup(func() {
		defer cancel()
		e.call("shutdown", "null")
		_ = e.connection.Notify(ctx, "exit", nil)
		if server.Wait() != nil {
			t.Error(server.ProcessState)
		}
	})
	e.call("initialize", `{"capabilities": {}}`)
	return e
}

func (e *editor) call(method, params string) string {
	e.Helper()
	var answer json.RawMessage
	err := e.connection.Call(context.Background(), method, json.RawMessage(params), &answer)
	if err != nil {
		e.Errorf("%s: %v", method, err)
	}
	return string(answer)
}

// ask types a text in which § marks the cursor. With no method, it returns the errors.
func (e *editor) ask(method, text string) string {
	e.Helper()
	before, after, _ := strings.Cut(text, "§")
	document := map[string]any{"uri": e.uri, "text": "", "version": 1}
	var faults string
	for _, change := range []string{"didOpen", "didChange"} {
		_ = e.connection.Notify(e.Context(), "textDocument/"+change, map[string]any{"textDocument": document, "contentChanges": []any{map[string]string{"text": before + after}}})
		select {
		case faults = <-e.faults:
		case <-e.connection.DisconnectNotify():
			e.Fatal("the server has gone")
		}
	}
	if method == "" {
		return faults
	}
	position := map[string]int{"line": strings.Count(before, "\n"), "character": len(before) - strings.LastIndexByte(before, '\n') - 1}
	params, _ := json.Marshal(map[string]any{"textDocument": document, "position": position})
	return e.call("textDocument/"+method, string(params))
}

func TestLanguageServer(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "my lab")
	_ = os.Mkdir(folder, 0o700)
	write(t, filepath.Join(folder, "lib.gsl"), "\nlet size = 1MB\n")
	write(t, filepath.Join(folder, "bad.go"), "package p\nfunc F() int { return \"\" }\n")
	write(t, filepath.Join(folder, "whole.gsl"), "let given = 1\nimport \"s.gsl\"\nexpect used > 0\n")
	e := newEditor(t, filepath.Join(folder, "s.gsl"))
	for _, c := range []struct{ method, text, want, unwanted string }{
		{"", "let a = 1\r\nlet b = a", `"diagnostics":\[\]`, "message"},
		{"", "let a = given", `"diagnostics":\[\]`, "message"},
		{"", "let s = \"😀\"; let b = c", `c is not declared.*"start":{"character":22,"line":0}`, "^$"},
		{"", "go {\n  func F() int { return \"\" }\n}", `cannot use.*"start":{"character":24,"line":1}`, "^$"},
		{"", "\ngo \"bad.go\"", `bad.go, line 2: cannot use.*"start":{"character":4,"line":1}`, "^$"},
		{"", "network flow { mtu = 1kB }", `"code":"ignored-key".*mtu does nothing.*"start":{"character":21,"line":0}.*"severity":2`, `"severity":1`},
		{"", "network flow { mtu = 1kB }\nrun { allow = [\"ignored-key\"] }", `"diagnostics":\[\]`, "message"},
		{"", "param used = 1\nactivity { wait(1s) }", `"diagnostics":\[\]`, "message"},
		{"hover", "let rate = 10MB / 2s\nlet x = ra§te + 1s", `rate: a bandwidth, in B/s\\nlet rate = 10MB / 2s`, "^$"},
		{"hover", "let x = 2m§in", `2min: a time, in s\\n120 s`, "^$"},
		{"hover", "host a, b\nlink a -- b { lat§ency = 1s }", `latency: time`, "^$"},
		{"hover", "activity { wa§it(1s) }", `wait\(time\)`, "^$"},
		{"hover", "host a\nlet x = a.spe§ed", `speed: a speed, in flops.*host.speed`, "^$"},
		{"hover", "// wa§it", `^null$`, "wait"},
		{"definition", "import \"lib.gsl\"\nlet x = si§ze", `my%20lab/lib.gsl","range":{"start":{"line":1,"character":4}`, "^$"},
		{"definition", "let n = 1\nfunc f(n) { return §n }", `"start":{"line":1,"character":7}`, "^$"},
		{"definition", "go {\n  func F() int { return 1 }\n}\nlet x = §F()", `"start":{"line":1,"character":7}`, "^$"},
		{"definition", "site lab {\n  farm nodes\n}\nlet x = lab.no§des", `"start":{"line":1,"character":7}`, "^$"},
		{"completion", "ho§", `"label":"host"`, "^$"},
		{"completion", "buffer b {\n  policy = §", `"label":"ared"`, `"label":"(easy|wait)"`},
		{"completion", "site lab {\n  farm nodes { §}\n}", `"label":"scheduler"`, `"label":"(wait|link)"`},
		{"completion", "host a\nactivity on a { let mine = 1; transfer(mine * 1B, §) }", `"label":"deadline".*"label":"mine"`, `"label":"tape"`},
		{"completion", "host a\nactivity on a { transfer(1B, to = a).§ }", `"label":"duration"`, `"label":"speed"`},
		{"completion", "host a\nactivity {\n  if max(1, a.§\n}", `"label":"speed"`, `"label":"duration"`},
		{"definition", "import \"li§b.gsl\"", `my%20lab/lib.gsl"`, "^$"},
		{"completion", "let r = {age = 1}\nlet x = r.§", `^\[{"label":"age"[^{]*$`, "^$"},
		{"completion", "go {\n  func F() { § }\n}", `^\[\]$`, "label"},
		{"formatting", "let  x=1", `"newText":"let x = 1\\n"`, "^$"},
		{"formatting", "let x = (", `^\[\]$`, "newText"},
	} {
		got := e.ask(c.method, c.text)
		if !regexp.MustCompile(c.want).MatchString(got) || regexp.MustCompile(c.unwanted).MatchString(got) {
			t.Errorf("%s in %q gave %.400s\nwant %s, and not %s", c.method, c.text, got, c.want, c.unwanted)
		}
	}
}
