package snippet

import (
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"strings"
	"unsafe"

	"github.com/traefik/yaegi/interp"
)

// hooksPath is where yaegi looks for its hook for conversions.
const hooksPath = "github.com/traefik/yaegi/yaegi"

// noFiles keeps yaegi from looking for packages on disk.
type noFiles struct{}

func (noFiles) Open(string) (fs.File, error) { return nil, fs.ErrNotExist }

// interpretCore gives the core to yaegi, and returns its exported variables and functions.
func (m *Machine) interpretCore() (map[string]reflect.Value, error) {
	symbols := make(map[string]reflect.Value, len(m.symbols))
	for i, of := range m.symbols {
		symbols[fmt.Sprint("S", i)] = of(m)
	}
	core := m.coreForYaegi(symbols)
	results := make([]unsafe.Pointer, len(m.getters))

	yaegi := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard, SourcecodeFilesystem: noFiles{}})
	err := yaegi.Use(interp.Exports{"h/h": symbols, hooksPath: {"convert": m.getterHook(results)}})
	if err != nil {
		return nil, err
	}
	_, err = yaegi.Eval(core)
	if err != nil {
		return nil, err
	}

	all := yaegi.Symbols("main")["main"]
	for i := range results {
		results[i] = all[fmt.Sprint("G", i)].Addr().UnsafePointer()
	}
	return all, nil
}

// coreForYaegi returns the core with its getters respelled, and adds their types to the symbols.
func (p *Program) coreForYaegi(symbols map[string]reflect.Value) string {
	var pairs []string
	var aliases strings.Builder // a name of package h would cost a step
	for i, g := range p.getters {
		symbols[fmt.Sprint("Get", i)] = reflect.Zero(reflect.PointerTo(g.marker))
		fmt.Fprintf(&aliases, "type Get%d = h.Get%[1]d\n", i)
		pairs = append(pairs, g.call, g.conversion)
	}
	return strings.NewReplacer(pairs...).Replace(p.core) + aliases.String()
}

// getterHook returns yaegi's hook. The getters' variables may be put into results later.
func (p *Program) getterHook(results []unsafe.Pointer) reflect.Value {
	numbers := map[reflect.Type]int{}
	for i, g := range p.getters {
		numbers[g.marker] = i
	}
	return reflect.ValueOf(func(_, to reflect.Type) func(handle, _ reflect.Value) {
		i, isMarker := numbers[to]
		if !isMarker {
			return nil
		}
		method := p.getters[i].method
		switch method.Type().Out(0).Kind() {
		case reflect.Int:
			return callGetter[int](method, &results[i])
		case reflect.Float64:
			return callGetter[float64](method, &results[i])
		}
		return callGetter[bool](method, &results[i])
	})
}

// callGetter takes a func(*Handle) Named for a func(unsafe.Pointer) T, which is called in the same way.
func callGetter[T any](method reflect.Value, result *unsafe.Pointer) func(handle, _ reflect.Value) {
	get := *(*func(unsafe.Pointer) T)(addressOf(method).UnsafePointer())
	return func(handle, _ reflect.Value) { *(*T)(*result) = get(handle.UnsafePointer()) }
}
