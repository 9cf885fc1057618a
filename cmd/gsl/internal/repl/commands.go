package repl

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/reference"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/stdlib"
)

const (
	loadCommand = ":load"
	keepFlag    = "--keep"
	shownRows   = 30
)

type command struct {
	name, arguments, help string
	do                    func(r *REPL, ctx context.Context, argument string) error
}

func tableNames() []string {
	return []string{"hosts", "links", "flows", "queues", "jobs", "waits", "processes", "posts", "partitions", "energy", "summary"}
}

func commands() []command {
	return []command{
		{":run", "[DURATION]", "Run for so long, or to the end. Ctrl-C pauses.", func(r *REPL, ctx context.Context, time string) error {
			return r.advance(ctx, interp.Goal{For: time})
		}},
		{stepCommand, "[PROCESS] [N]", "Run one event, or N; or until a process has had its next turn, or N.", (*REPL).step},
		{":until", "CONDITION", "Run until a condition holds.", (*REPL).until},
		{":show", "TABLE [ROWS]", "Show the " + source.List(tableNames(), "or") + "; :jobs is short for :show jobs.", (*REPL).show},
		{processCommand, "PROCESS", "Show its line, what it waits for, its mailbox and its variables.", (*REPL).showProcess},
		{loadCommand, "FILE", "Start afresh from a script or a saved session. --set and --seed may follow.", (*REPL).load},
		{":reload", "[" + keepFlag + "]", "Read the Go sources again, and swap them into the run. --keep keeps their variables.", (*REPL).reload},
		{":reset", "", "Go back to time 0, with the files as they are now.", (*REPL).reset},
		{":save", "FILE [--force]", "Write the session, for gsl run or gsl repl to replay.", (*REPL).save},
		{reportCommand, "[FILE]", "Write the report of the run so far, by default to " + defaultReport + ". --force may follow.", (*REPL).report},
		{":help", "[NAME]", "Explain a kind, a verb or a field.", (*REPL).help},
		{":quit", "", "Leave, as Ctrl-D does.", func(*REPL, context.Context, string) error { return errQuit }},
	}
}

func commandNames() (names []string) {
	for _, c := range commands() {
		names = append(names, c.name)
	}
	for _, table := range tableNames() {
		names = append(names, ":"+table)
	}
	return names
}

func (r *REPL) command(ctx context.Context, input string) error {
	name := strings.Fields(input)[0]
	argument := strings.TrimSpace(input[len(name):])
	for _, table := range tableNames() {
		if name == ":"+table {
			name, argument = ":show", table+" "+argument
		}
	}
	switch name {
	case fileCommand:
		return r.takeFile(argument)
	case ":q", ":exit":
		return errQuit
	}
	for _, c := range commands() {
		if c.name == name && c.arguments == "" && argument != "" {
			return usage("%s takes no argument", name).Mendf("see :help")
		} else if c.name == name {
			return c.do(r, ctx, argument)
		}
	}
	return usage("there is no command %s", name).Mendf("see :help").Suggest(name, commandNames())
}

func usage(format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Span{}, format, args...)
}

func (r *REPL) until(ctx context.Context, condition string) error {
	if condition == "" {
		return usage(":until needs a condition").Mendf("write it like :until now > 10s")
	}
	return r.advance(ctx, interp.Goal{Until: condition})
}

func (r *REPL) advance(ctx context.Context, goal interp.Goal) error {
	pause, err := r.move(ctx, goal)
	if err != nil || r.replaying {
		return err
	}
	if !pause.Ended {
		r.sayPaused(pause)
		return nil
	}
	return r.summarise(ctx, true)
}

// move is advance with nothing to show but warnings.
func (r *REPL) move(ctx context.Context, goal interp.Goal) (interp.Pause, error) {
	r.begun = true
	r.warn()
	changes := r.session.Changes()
	pause, err := r.session.Advance(ctx, goal)
	if r.session.Changes() != changes {
		r.lastStop = stop{run: r.Run(), ended: pause.Ended, failed: err != nil}
	}
	if pause.Interrupted {
		r.entry = fmt.Sprint(stepCommand, " ", pause.Events) // which stops in the same place
		r.noteFault(context.Canceled, false)
	}
	return pause, err
}

func (r *REPL) sayPaused(pause interp.Pause) {
	r.say("Paused at %s.", units.Format(pause.Now, units.Dim{Time: 1}, 10))
}

func (r *REPL) summarise(ctx context.Context, ended bool) error {
	result, err := r.session.Result(ctx, ended)
	r.say("%s", strings.TrimSuffix(strings.Replace(summary.Text(result), "PARTIAL RESULTS: stopped", "Paused", 1), "\n"))
	return err
}

func (r *REPL) show(ctx context.Context, argument string) error {
	name, count, _ := strings.Cut(argument, " ")
	rows, err := strconv.Atoi(strings.TrimSpace(count))
	if count == "" {
		rows = shownRows
	} else if err != nil || rows < 1 {
		return usage("%s is not a number of rows", count).Mendf("write it like :show jobs 100")
	}
	// Reading can settle sums that the run would have settled later, so a replay must read too.
	r.entries = append(r.entries, r.entry)
	if name == "summary" {
		return r.summarise(ctx, false)
	}
	table := r.session.Table(name)
	if table == nil {
		r.entries = r.entries[:len(r.entries)-1]
		return usage("there is no table called %q", name).Mendf("choose %s", source.List(tableNames(), "or")).Suggest(name, tableNames())
	}
	if table.Rows == 0 {
		r.say("There are no %s.", name)
	} else {
		r.say("%s", summary.Table(table, rows))
	}
	if table.Rows > rows {
		r.say("and %d more; :show %s %d has them all", table.Rows-rows, name, table.Rows)
	}
	return nil
}

func (r *REPL) reload(ctx context.Context, flag string) error {
	if flag != "" && flag != keepFlag {
		return usage("cannot make sense of %s", flag).Mendf("write :reload, or :reload %s to keep the package variables", keepFlag)
	}
	notes, err := r.session.ReloadWith(ctx, flag == keepFlag)
	if err != nil {
		return errors.Join(err, usage("Nothing was swapped: the run keeps the old code."))
	}

	r.say("Reloaded.")
	for _, note := range notes {
		r.say("%s", note)
	}
	return nil
}

func (r *REPL) reset(ctx context.Context, _ string) error {
	r.data = nil
	err := r.session.Reset(ctx)
	if err != nil {
		return errors.Join(err, usage("Nothing was reset: the run is as it was."))
	}

	r.begun = false
	r.say("Back at 0 s.")
	return nil
}

func (r *REPL) help(_ context.Context, name string) error {
	lines := ""
	for _, c := range commands() {
		if name == "" || name == c.name {
			lines += fmt.Sprintf("  %-22s%s\n", c.name+" "+c.arguments, c.help)
		}
	}
	switch {
	case name == "":
		r.say("Type declarations as in a script, statements as in an activity, or an expression to see its value. Tab completes.\n\n%s\n%s", lines, strings.TrimSpace(reference.Index(stdlib.Vocabulary())))
	case r.session.Signature(name) != "":
		r.say("%s is a Go %s", name, r.session.Signature(name))
	case lines != "":
		r.say("%s", strings.TrimSuffix(lines, "\n"))
	default:
		text, err := reference.Explain(stdlib.Vocabulary(), name)
		if err != nil {
			return err
		}
		r.say("%s", strings.TrimSuffix(text, "\n"))
	}
	return nil
}
