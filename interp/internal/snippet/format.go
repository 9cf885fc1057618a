package snippet

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"
)

// Go's own fmt reads the format and writes numbers and strings. The code here walks what it cannot see into.

// A printing is one call of a function of fmt.
type printing struct {
	*Machine
	wraps   bool
	wrapped []int
	trouble any // a panic that fmt must not swallow
}

// An operand is an argument as fmt sees it.
type operand struct {
	*printing
	*box
	index int
}

// typeVerb stands in for %T, and the two after it for %p and %w, since fmt keeps those to itself.
const typeVerb = '\ue000'

func realVerb(verb rune) rune {
	if verb >= typeVerb && verb <= typeVerb+2 {
		return rune("Tpw"[verb-typeVerb])
	}
	return verb
}

func sprint(m *Machine, all []*box, line bool) string {
	var text strings.Builder
	isText := func(b *box) bool { return b != nil && b.value.Kind() == reflect.String }
	for i, b := range all {
		if i > 0 && (line || !isText(b) && !isText(all[i-1])) {
			text.WriteByte(' ')
		}
		(&printer{m, &text, "%v", 'v'}).boxed(b, 0, true)
	}
	if line {
		text.WriteByte('\n')
	}
	return text.String()
}

func sprintf(m *Machine, format string, all []*box, wraps bool) (text string, wrapped []int) {
	p, args := &printing{Machine: m, wraps: wraps}, make([]any, len(all))
	if strings.ContainsAny(format, "Tpw") {
		format = m.directive.ReplaceAllStringFunc(format, func(directive string) string {
			i := strings.IndexByte("Tpw", directive[len(directive)-1])
			if i >= 0 {
				return directive[:len(directive)-1] + string(typeVerb+rune(i))
			}
			return directive
		})
	}
	for i, b := range all {
		// A plain number is passed as it is where it may be a width.
		args[i] = operand{p, b, i}
		if b != nil && b.goType == types.Typ[types.Int] && strings.Contains(format, "*") {
			args[i] = b.value.Interface()
		}
	}
	m.spend(printSteps + 10*len(format))
	text = fmt.Sprintf(format, args...)
	if p.trouble != nil {
		panic(p.trouble)
	}

	// Arguments that are left over are named by their types.
	for i := len(all) - 1; i >= 0 && strings.Contains(text, "%!(EXTRA "); i-- {
		at := strings.LastIndex(text, "snippet.operand=")
		if at >= 0 {
			name := ""
			if all[i] != nil {
				name = nameOf(all[i].goType) + "="
			}
			text = text[:at] + name + text[at+len("snippet.operand="):]
		}
	}
	slices.Sort(p.wrapped)
	for verb := typeVerb; verb <= typeVerb+2; verb++ {
		text = strings.ReplaceAll(text, "%!"+string(verb), "%!"+string(realVerb(verb)))
	}
	return text, slices.Compact(p.wrapped)
}

func (o operand) Format(state fmt.State, verb rune) {
	defer func() {
		fault := recover()
		if fault != nil {
			o.trouble = fault
		}
	}()
	verb = realVerb(verb)
	if verb == 'w' && o.wraps && o.box != nil && o.texter("Error") != nil {
		verb, o.wrapped = 'v', append(o.wrapped, o.index)
	}
	var text strings.Builder
	p := &printer{o.Machine, &text, fmt.FormatString(state, verb), verb}
	switch {
	case o.trouble != nil:
	case o.box == nil:
		p.plain(nil)
	case verb == 'T':
		p.asText(nameOf(o.goType))
	case verb == 'w' && nameOf(o.goType) != "[]uint8":
		p.put("%!w(" + nameOf(o.goType) + "=")
		(&printer{o.Machine, &text, "%v", 'v'}).boxed(o.box, 0, false)
		p.put(")")
	default:
		p.boxed(o.box, 0, true)
	}
	_, _ = state.Write([]byte(text.String())) // into memory
}
