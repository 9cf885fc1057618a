package lsp

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// patience bounds what a script's own code may take, as its declarations are made.
const patience = 2 * time.Second

// Declarations that were made within this time are made again at each edit.
const unnoticed = 200 * time.Millisecond

type document struct {
	uri  string
	file *source.File
	analysis
	slow  bool             // its declarations, when they were last made
	names []source.Mention // the definitions in the last text that could be checked
}

type analysis struct {
	faults   source.Errors
	warnings []interp.Warning
	mentions []source.Mention
	took     time.Duration // to make its declarations, if they were tried
	reached  bool          // the load has read the document
	flawed   bool          // making its declarations gave an error or a warning, so each edit tries them again
}

// load checks the script at root, with a file in the place of the document at its path. Making the declarations finds more, but may be slow.
func (s *server) load(root string, file *source.File, declare bool) (a analysis) {
	ctx, cancel := context.WithTimeout(s.ctx, patience)
	defer cancel()
	scenario, err := interp.Loader{
		Memory: &s.loads, OnMention: func(m source.Mention) { a.mentions = append(a.mentions, m) },
		Read: func(path string, limit int) (*source.File, error) {
			path = absolute(path)
			d := s.documentAt(path)
			if d != nil && d.file.Path == file.Path {
				a.reached = true
				return file, nil
			}
			if d != nil {
				return d.file, nil
			}
			return source.Read(path, limit)
		},
	}.Load(ctx, root)
	if err == nil && declare {
		began := time.Now()
		var run *interp.Run
		run, err = scenario.NewRun(ctx, interp.Options{})
		if err == nil {
			a.warnings = run.Diagnostics()
			run.Close()
		}
		a.took = time.Since(began)
		a.flawed = err != nil && ctx.Err() == nil || len(a.warnings) > 0
	}

	var one *source.Diagnostic
	if !errors.As(err, &a.faults) && errors.As(err, &one) && ctx.Err() == nil {
		a.faults = source.Errors{one}
	}
	return a
}

// analyse checks a script that fails or has warnings alone as a part of one beside it that imports it, if there is one.
func (s *server) analyse(file *source.File, declare bool) analysis {
	alone := s.load(file.Path, file, declare)
	neighbours, _ := os.ReadDir(filepath.Dir(file.Path)) // a new script may have no folder
	for i := 0; i < len(neighbours) && len(alone.faults)+len(alone.warnings) > 0; i++ {
		path := filepath.Join(filepath.Dir(file.Path), neighbours[i].Name())
		if path == file.Path || !lang.IsScript(path) {
			continue
		}

		other, err := source.Read(path, lang.MaxScript)
		if err == nil && mayImport(other, file.Path) {
			whole := s.load(path, file, len(alone.faults) == 0)
			if whole.reached && (len(alone.faults) > 0 || len(whole.faults) == 0) {
				whole.warnings = slices.DeleteFunc(whole.warnings, func(w interp.Warning) bool { return w.Span.File != file })
				whole.faults = slices.DeleteFunc(whole.faults, func(d *source.Diagnostic) bool { return d.Span.File == nil || d.Span.File.Path == path })
				return whole
			}
		}
	}
	return alone
}

func (s *server) diagnose(call *glsp.Context, d *document, declare bool) {
	d.analysis = s.analyse(d.file, declare || d.flawed || !d.slow)
	if d.took > 0 {
		d.slow = d.took > unnoticed
	}
	if len(d.mentions) > 0 {
		d.names = slices.DeleteFunc(slices.Clone(d.mentions), func(m source.Mention) bool { return m.Span != m.Definition })
	}
	var all []protocol.Diagnostic
	for _, fault := range d.faults[:min(len(d.faults), source.MaxErrors)] {
		all = append(all, s.diagnostic(d.file, fault))
	}
	for _, w := range d.warnings {
		shown := s.diagnostic(d.file, &source.Diagnostic{Span: w.Span, Message: w.Message, Mend: w.Mend})
		shown.Severity = new(protocol.DiagnosticSeverityWarning)
		shown.Code = &protocol.IntegerOrString{Value: w.Code}
		all = append(all, shown)
	}
	publish(call, d.uri, all)
}

// diagnostic shows a fault of another file where the script names that file, or else at its start.
func (s *server) diagnostic(file *source.File, fault *source.Diagnostic) protocol.Diagnostic {
	at, related := fault.Span, fault.Related
	message := (&source.Diagnostic{Message: fault.Message, Mend: fault.Mend}).Error()
	if at.File == nil {
		at = file.At(0, 0)
	} else if at.File != file {
		name := filepath.Base(at.File.Path)
		line, _ := at.Position()
		message, related = name+", line "+strconv.Itoa(line)+": "+message, append([]*source.Diagnostic{fault}, related...)
		start := strings.Index(file.Text, name)
		if start >= 0 {
			at = file.At(start, start+len(name))
		} else {
			at = file.At(0, 0)
		}
	}
	d := protocol.Diagnostic{Range: rangeOf(at), Severity: new(protocol.DiagnosticSeverityError), Source: new("gsl"), Message: message}
	for _, r := range related {
		if r.Span.File != nil {
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: s.locationOf(r.Span), Message: r.Message})
		}
	}
	return d
}

func publish(call *glsp.Context, uri string, all []protocol.Diagnostic) {
	call.Notify(protocol.ServerTextDocumentPublishDiagnostics, protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: append([]protocol.Diagnostic{}, all...)})
}
