package gocode

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	messageName = "Message"
	fitMessages = "make it a struct whose fields are exported, and are numbers, strings, bools, sim's quantities, " +
		"processes, hosts, sites, farms, files, links, resources and channels, or slices and structs of those. It cannot contain itself"
)

// A form is a Go type as scripts see it in a message. Two types can stand for each other if their texts are the same.
type form struct {
	text   string
	item   *form       // of a list
	fields []formField // of a record, in the order of their names, as a script's record has them
	kind   reflect.Kind
}

type formField struct {
	*form
	name  string
	index int // in the struct
}

func (f *form) isRecord() bool { return f.kind == reflect.Struct }

// newForm returns nil for a type that cannot be in a message. Within are the types that it is a part of.
func newForm(t reflect.Type, within ...reflect.Type) *form {
	if t == nil || slices.Contains(within, t) {
		return nil
	}
	switch t.Kind() {
	case reflect.Struct:
		return recordForm(t, append(within, t))
	case reflect.Slice:
		item := newForm(t.Elem(), append(within, t)...)
		if item == nil {
			return nil
		}
		return &form{text: "list of " + item.text, item: item, kind: reflect.Slice}
	}

	text := scriptType(t)
	if text == "" || mentionsAny(text, "job", "stock") {
		return nil
	}
	return &form{text: text, kind: t.Kind()}
}

func recordForm(t reflect.Type, within []reflect.Type) *form {
	record := &form{kind: reflect.Struct}
	for field := range t.Fields() {
		own := formField{newForm(field.Type, within...), snakeCase(field.Name), field.Index[0]}
		isTaken := slices.ContainsFunc(record.fields, func(other formField) bool { return other.name == own.name })
		if own.form == nil || !field.IsExported() || isTaken {
			return nil
		}
		record.fields = append(record.fields, own)
	}
	slices.SortFunc(record.fields, func(a, b formField) int { return cmp.Compare(a.name, b.name) })

	var parts []string
	for _, field := range record.fields {
		parts = append(parts, field.name+": "+withMessages(field.text))
	}
	record.text = "record {" + strings.Join(parts, ", ") + "}"
	return record
}

// snakeCase gives leader_id for LeaderID, and rtt_limit for RTTLimit.
func snakeCase(name string) string {
	letters := []rune(name)
	var snake []rune
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) && letters[i-1] != '_' {
			beforeLower := i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if !unicode.IsUpper(letters[i-1]) || beforeLower {
				snake = append(snake, '_')
			}
		}
		snake = append(snake, unicode.ToLower(letter))
	}
	return string(snake)
}

// withMessages returns a type with Message as what its processes and channels hold.
func withMessages(typeName string) string {
	typeName = strings.Replace(typeName, "process of number", "process of "+messageName, 1)
	return strings.Replace(typeName, "channel of number", "channel of "+messageName, 1)
}

func isStruct(v any) bool { return reflect.ValueOf(v).Kind() == reflect.Struct }

// findMessage settles the type of messages. Code that only calls Send and Recv has numbers, whatever it calls Message.
func (c *Code) findMessage(compiled map[string]any) *source.Diagnostic {
	var declared reflect.Type
	var at source.Span
	switch {
	case isStruct(compiled[messageName]):
		declared = reflect.TypeOf(compiled[messageName])
	case c.uses(messageVerbs()...) && c.program.Message != nil:
		declared, at = c.program.Message.Type, c.program.Message.Span
	default:
		c.message = newForm(reflect.TypeFor[float64]())
		return nil
	}

	c.message = newForm(declared)
	if c.message == nil || !c.message.isRecord() {
		return source.Place(say.Errorf("the type Message cannot be that of messages").Mendf(fitMessages), at)
	}
	c.declare(c.message, messageName, at)
	return nil
}

// declare returns the type of a form as the checker reads it, and adds its records under the path that leads to them.
func (c *Code) declare(f *form, path string, at source.Span) string {
	if f.item != nil {
		return "list of " + c.declare(f.item, path, at)
	}
	if !f.isRecord() {
		return withMessages(f.text)
	}

	record := &vocab.Entry{Name: path, Form: vocab.Plain, Span: at}
	c.Records = append(c.Records, record)
	for _, field := range f.fields {
		param := vocab.Param{Name: field.name, Type: c.declare(field.form, path+"."+field.name, at)}
		if field.kind == reflect.Pointer {
			param.Type += " or nil"
		}
		record.Params = append(record.Params, param)
	}
	return path
}

// retype gives the type Message to a function's process, and to the processes and channels that it is given.
func (c *Code) retype(e *vocab.Entry) {
	if !c.message.isRecord() {
		return
	}
	if e.Effects&vocab.NeedsProcess != 0 {
		e.Receives = messageName
	}
	for i := range e.Params {
		e.Params[i].Type = withMessages(e.Params[i].Type)
	}
}
