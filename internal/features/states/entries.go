package states

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, stateVerb, processFields) }

type entries = entry.Set[States]

func stateVerb(set *entries) {
	verb := set.Verb("Processes", vocab.Entry{
		Name: "state", Effects: vocab.NeedsProcess,
		Help: "Says what the running process is from now on, such as \"leader\". Pictures, the REPL and the summary show it, and it changes nothing else.",
	})
	name := verb.Takes("name", "string")

	verb.Acts(func(s *States, call entry.Call) error {
		s.Enter(call.Text(name))
		return nil
	})
}

func processFields(set *entries) {
	fields := entry.ObjectsOf(set, "process", func(s *States, v value.Value) *process.Process { return s.run.Processes.Of(v) })
	fields.Text("state", "What it has last said that it is. That is \"\" before then, and once it has ended.", (*process.Process).Label)
}
