//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A typing is a session whose step is repeated, with its number in place of each #.
type typing struct{ name, start, step string }

func (t typing) text(steps int) []byte {
	text := []byte(t.start)
	for i := range steps {
		text = append(text, strings.ReplaceAll(t.step, "#", strconv.Itoa(i))...)
	}
	return text
}

// measureREPL pipes sessions of growing length into the REPL.
func (b bench) measureREPL() error {
	if !b.wants("growth of the REPL") {
		return nil
	}
	const begun = "let count = [0]\nactivity { wait(1d) }\n:run 1s\n"
	path := filepath.Join(b.folder, "typed.txt")
	header("REPL", "CPU for 30", "300", "90", "900")
	for _, t := range []typing{
		{"lets", begun, "let x# = #\n"},
		{"assignments between runs", begun, "count[0] += #\n:run 1s\n"},
		{"hosts with links", "router r\n", "host h#\nlink h# -- r\n"},
	} {
		row := "| " + t.name + " |"
		for _, steps := range []int{30, 300, 90, 900} {
			m := unmeasured()
			err := os.WriteFile(path, t.text(steps), 0o600)
			err = errors.Join(err, m.improve("sh", []string{"-c", `exec "$0" repl < "$1"`, b.gsl(), path}, noAnswer))
			if err != nil {
				return err
			}
			row += fmt.Sprintf(" %.2f s |", m.cpu)
		}
		fmt.Println(row)
	}
	return nil
}
