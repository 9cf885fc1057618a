package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
)

const (
	rpcVersion = "2.0"
	maxMessage = 256 << 20 // bytes
)

// A wire carries JSON-RPC messages. A jsonrpc2.Conn would hang up at the first bad one, and cannot answer with a null id.
type wire struct {
	in  *bufio.Reader
	out io.Writer
	// lengthHeader may follow the rest of a message whose own length was wrong.
	lengthHeader *regexp.Regexp
}

func newWire(in io.Reader, out io.Writer) *wire {
	return &wire{in: bufio.NewReader(in), out: out, lengthHeader: regexp.MustCompile(`(?i)content-length:\s*(\d+)\s*$`)}
}

// A message is a request if it has an id and a method, a notification if it has only a method, and otherwise a response.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   any             `json:"error,omitempty"`
}

func refusal(code int64, format string, args ...any) *jsonrpc2.Error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// next returns the next request or notification, and answers the bad messages before it. It fails when the input ends.
func (w *wire) next() (message, error) {
	for {
		length, err := w.readHeader()
		if err != nil {
			return message{}, err
		}
		if length < 0 {
			w.refuse(nil, refusal(jsonrpc2.CodeParseError, "a message needs a Content-Length header, of at most %d MiB", maxMessage>>20))
			continue
		}
		var content bytes.Buffer
		_, err = io.CopyN(&content, w.in, length)
		if err != nil {
			return message{}, err
		}

		m, fault := decode(content.Bytes())
		if fault != nil {
			w.refuse(m.ID, fault)
		} else if m.Method != "" {
			return m, nil
		}
	}
}

// readHeader returns the length of the content, or -1 if the header gives none that can be used.
func (w *wire) readHeader() (int64, error) {
	length := int64(-1)
	for begun := false; ; {
		line, err := w.in.ReadString('\n')
		if err != nil {
			return 0, err
		}
		blank := strings.TrimSpace(line) == ""
		if blank && begun {
			return length, nil
		}
		begun = begun || !blank

		match := w.lengthHeader.FindStringSubmatch(line)
		if match != nil {
			length, err = strconv.ParseInt(match[1], 10, 64)
			if err != nil || length > maxMessage {
				length = -1
			}
		}
	}
}

// decode keeps the id of a message that it refuses, if that can be read.
func decode(content []byte) (message, *jsonrpc2.Error) {
	var whole json.RawMessage
	err := json.Unmarshal(content, &whole)
	if err != nil {
		return message{}, refusal(jsonrpc2.CodeParseError, "the message is not JSON: %v", err)
	}

	m := message{Version: rpcVersion}
	err = json.Unmarshal(whole, &m)
	isResponse := m.Result != nil || m.Error != nil
	switch {
	case !absentOrStartsWith(m.ID, `"-0123456789n`):
		return message{}, refusal(jsonrpc2.CodeInvalidRequest, "an id is a number or a string")
	case err != nil || m.Method == "" && !isResponse:
		return m, refusal(jsonrpc2.CodeInvalidRequest, "a message is one object, with the name of a method")
	case m.Version != rpcVersion:
		return m, refusal(jsonrpc2.CodeInvalidRequest, "gsl speaks JSON-RPC %s, not %q", rpcVersion, m.Version)
	case !absentOrStartsWith(m.Params, "{[n"):
		return m, refusal(jsonrpc2.CodeInvalidRequest, "params are an object or an array")
	}
	return m, nil
}

// absentOrStartsWith tests the type of a value, which its first character tells.
func absentOrStartsWith(value json.RawMessage, characters string) bool {
	return len(value) == 0 || strings.IndexByte(characters, value[0]) >= 0
}

func (w *wire) answer(id json.RawMessage, result any) {
	content, err := json.Marshal(result)
	if err != nil {
		w.refuse(id, refusal(jsonrpc2.CodeInternalError, "internal error: %v", err))
		return
	}
	w.send(message{ID: id, Result: content})
}

func (w *wire) refuse(id json.RawMessage, fault *jsonrpc2.Error) {
	if id == nil {
		id = json.RawMessage("null")
	}
	w.send(message{ID: id, Error: fault})
}

func (w *wire) notify(method string, params any) {
	content, _ := json.Marshal(params) // the protocol's own types can all be written
	w.send(message{Method: method, Params: content})
}

func (w *wire) send(m message) {
	m.Version = rpcVersion
	_ = jsonrpc2.VSCodeObjectCodec{}.WriteObject(w.out, m) // an editor that has gone needs no telling
}
