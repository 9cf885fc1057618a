package lang

import (
	"cmp"

	"github.com/gsl-sim/gsl/lang/source"
)

// Format returns a script in the one layout, with its comments. It needs the script to parse, but not to check. The memory may be nil.
func Format(file *source.File, memory *Memory) (string, error) {
	memory = cmp.Or(memory, new(Memory))
	memory.Prepare()
	text, errors := memory.kept.parser.Format(file)
	if len(errors) > 0 {
		return "", errors
	}
	return text, nil
}
