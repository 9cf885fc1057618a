// Package native is what the command and the Go snippets share for --native, which builds a gsl with a scenario's Go compiled in.
package native

import (
	"context"
	"reflect"
)

// Module is the path of gsl's own.
const Module = "github.com/gsl-sim/gsl"

// A Loader makes one machine's copy of a core from its symbols, and returns the core's exported variables and functions.
type Loader func(symbols []reflect.Value) map[string]reflect.Value

// Linked has the cores that are compiled into this program, by their keys. Only generated code adds to it, as the program starts.
var Linked = map[string]Loader{}

// A Core is the lowered form of a scenario's Go.
type Core interface {
	// Key is the same for two cores only if the compiled form of one does for the other.
	Key() string
	// GoSource returns a package that adds the core to Linked.
	GoSource() string
}

type onCoreKey struct{}

// WithOnCore returns a context under which loading a script that has Go tells a function of its core.
func WithOnCore(ctx context.Context, see func(Core)) context.Context {
	return context.WithValue(ctx, onCoreKey{}, see)
}

// Offer calls that function, if there is one.
func Offer(ctx context.Context, core Core) {
	see, wanted := ctx.Value(onCoreKey{}).(func(Core))
	if wanted {
		see(core)
	}
}
