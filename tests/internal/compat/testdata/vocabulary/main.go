// Vocabulary prints what scripts rely on in a tree's vocabulary, one fact a line.
// It uses only released names, so it builds in every tree.
package main

import (
	"fmt"

	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib"
)

func main() {
	all := stdlib.Vocabulary()
	for _, kind := range all.Kinds {
		printEntry("kind "+kind.Name, kind)
	}
	for _, verb := range all.Verbs {
		printEntry("verb "+verb.Name, verb)
		for i, param := range verb.Params {
			fmt.Printf("verb %s takes %s as argument %d\n", verb.Name, param.Name, i+1)
		}
	}
	for _, field := range all.Fields {
		name := field.Params[0].Type + "." + field.Name
		fmt.Printf("field %s is a %s\n", name, field.Result)
		if field.Settable {
			fmt.Printf("field %s can be assigned\n", name)
		}
	}
}

func printEntry(name string, entry *vocab.Entry) {
	fmt.Println(name, "exists")
	for _, param := range entry.Params {
		fmt.Printf("%s has %s\n", name, param.Name)
		if !param.Required() {
			fmt.Printf("%s has %s with the default %q\n", name, param.Name, param.Default)
		}
		for _, choice := range param.Choices {
			fmt.Printf("%s has %s with the choice %s\n", name, param.Name, choice)
		}
	}
}
