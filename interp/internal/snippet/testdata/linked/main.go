// This program runs the functions Run... of some Go files, whose cores must be linked into it.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/source"
)

func main() {
	for _, path := range os.Args[2:] {
		text, _ := os.ReadFile(path)
		file := &source.File{Path: "p.go", Text: string(text)}
		program, faults := snippet.Compile([]snippet.Source{{Span: file.At(0, len(text))}})
		if faults != nil || !program.IsLinked() {
			panic(fmt.Sprint(path, " is not linked: ", faults))
		}
		for _, e := range program.Exports {
			if strings.HasPrefix(e.Name, "Run") {
				run(program, e)
				fmt.Print(os.Args[1])
			}
		}
	}
}

func run(program *snippet.Program, e snippet.Export) {
	budget := int(2e8)
	m, err := program.Start(snippet.Hooks{
		Print: func(text string) error {
			_, err := fmt.Print(text)
			return err
		},
		Spend: func(steps int) error {
			budget -= steps
			if budget < 0 {
				return source.Errorf(source.Span{}, "out of steps")
			}
			return nil
		},
	})
	if err != nil {
		panic(err)
	}
	defer func() {
		abort, failed := recover().(snippet.Abort)
		if failed {
			fmt.Print(abort.Err)
		}
	}()
	m.Func(e).Call(nil)
}
