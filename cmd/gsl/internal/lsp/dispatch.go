package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/stdlib"
)

// codeNotInitialized is the protocol's ServerNotInitialized.
const codeNotInitialized = -32002

// Serve returns when the editor says so, or goes away.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	s := &server{ctx: ctx, vocabulary: stdlib.Vocabulary(), documents: map[string]*document{}, machine: thisMachine()}
	handler := s.handler(version)
	editor := newWire(in, out)
	for {
		m, err := editor.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case m.Method == protocol.MethodExit && s.shutDown:
			return nil
		case m.Method == protocol.MethodExit:
			return errors.New("the editor said exit before shutdown")
		}
		s.receive(handler, editor, m)
	}
}

func (s *server) receive(handler *protocol.Handler, editor *wire, m message) {
	isRequest := m.ID != nil
	fault := s.outOfTurn(m.Method, handler.IsInitialized())
	if fault != nil {
		if isRequest {
			editor.refuse(m.ID, fault)
		}
		return
	}

	result, fault := dispatch(handler, &glsp.Context{Method: m.Method, Params: m.Params, Notify: editor.notify})
	switch {
	case isRequest && fault != nil:
		editor.refuse(m.ID, fault)
	case isRequest:
		editor.answer(m.ID, result)
	case fault != nil && fault.Code != jsonrpc2.CodeMethodNotFound: // a notification has no answer to say it in
		editor.notify(protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: fault.Message})
	}
}

// outOfTurn holds the editor to the order: initialize once, then anything, then shutdown.
func (s *server) outOfTurn(method string, initialized bool) *jsonrpc2.Error {
	switch {
	case s.shutDown:
		return refusal(jsonrpc2.CodeInvalidRequest, "only exit may follow shutdown")
	case initialized && method == protocol.MethodInitialize:
		return refusal(jsonrpc2.CodeInvalidRequest, "initialize may be sent only once")
	case !initialized && method != protocol.MethodInitialize:
		return refusal(codeNotInitialized, "initialize must come first")
	}
	return nil
}

func dispatch(handler *protocol.Handler, call *glsp.Context) (result any, fault *jsonrpc2.Error) {
	defer func() {
		cause := recover()
		if cause != nil {
			fault = refusal(jsonrpc2.CodeInternalError, "internal error in %s: %v", call.Method, cause)
		}
	}()
	lacksDocument := strings.HasPrefix(call.Method, "textDocument/") && !namesDocument(call.Params)
	if lacksDocument {
		call.Params = nil // so that the handler only says whether it knows the method
	}

	result, known, valid, err := handler.Handle(call)
	switch {
	case !known:
		return nil, refusal(jsonrpc2.CodeMethodNotFound, "gsl does not answer %s", call.Method)
	case lacksDocument:
		return nil, refusal(jsonrpc2.CodeInvalidParams, "%s needs a textDocument with a uri", call.Method)
	case !valid:
		return nil, refusal(jsonrpc2.CodeInvalidParams, "cannot read the params of %s: %v", call.Method, err)
	case err != nil:
		return nil, refusal(jsonrpc2.CodeInternalError, "internal error in %s: %v", call.Method, err)
	}
	return result, nil
}

func namesDocument(params json.RawMessage) bool {
	var named struct {
		TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	}
	err := json.Unmarshal(params, &named)
	return err == nil && named.TextDocument.URI != ""
}
