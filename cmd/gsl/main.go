// Gsl runs simulations of grids and distributed systems that are written as .gsl scripts.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/gsl-sim/gsl/internal/memory"
)

const version = "0.2.0"

// The exit statuses.
const (
	succeeded = 0
	runFailed = 1
	refused   = 2
)

// commands returns the one with a name, or else all. Making them takes longer than a small run does.
func commands(wanted string) (all []kong.Option) {
	for _, c := range []struct {
		name    string
		command any
		help    string
	}{
		{"run", new(runCommand), "Run a scenario and summarise it."},
		{"check", new(checkCommand), "Check a scenario and the files that it reads, without running it."},
		{"test", new(testCommand), "Run every scenario under some paths, and report their expects."},
		{"plan", new(planCommand), "Solve the plans of a scenario exactly: blocking, and the least capacity for a target."},
		{"sweep", new(sweepCommand), "Run a scenario many times over some values of its params, and give means with intervals."},
		{"compare", new(compareCommand), "Run alternatives on the same random streams, and say which differ."},
		{"find", new(findCommand), "Search for the least or greatest value of a param that meets a condition."},
		{"fit", new(fitCommand), "Find the values of some params that best reproduce a table of measurements."},
		{"gap", new(gapCommand), "Run a scenario as flows and as packets, and say whether flows are good enough."},
		{"merge", new(mergeCommand), "Collect the shards of a sweep, and write its tables."},
		{"task", new(taskCommand), ""},
		{"explain", new(explainCommand), "Say where the time of a job, a transfer or a whole run went."},
		{"repl", new(replCommand), "Explore a scenario: pause it, look into it, change it and swap its policies."},
		{"route", new(routeCommand), "Show the links, zones, latency and bottleneck between two nodes."},
		{"fmt", new(fmtCommand), "Give scripts the one layout."},
		{"lsp", new(lspCommand), "Serve an editor with errors, completion, hover, definitions and formatting."},
		{"doc", new(docCommand), "List the vocabulary, or explain one name."},
		{"examples", new(examplesCommand), "List the built-in examples or the tutorial, or copy them."},
		{"completion", new(completionCommand), "Print the script that makes a shell complete gsl's words."},
		{"complete", new(completeCommand), ""},
		{"version", new(versionCommand), "Print the version."},
	} {
		option := kong.DynamicCommand(c.name, c.help, "", c.command)
		if c.name == wanted {
			return []kong.Option{option}
		} else if c.help != "" {
			all = append(all, option)
		}
	}
	return all
}

// A console is what a command works with.
type console struct {
	ctx            context.Context
	stdout, stderr io.Writer
	onRead         func(path string) // if set, it is told of each input file
	strict         bool
	leaveOnHangUp  bool // at once, and not as after Ctrl-C
	warned         map[warningSite]bool
	warnings       int // shown
	goShare        goShare
}

// A failure is an error of a run, as opposed to a refusal of its input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks an error, if there is one, as a failure.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// interrupted puts a failure with a message in the place of an error that Ctrl-C has caused.
func interrupted(err error, message string) error {
	if errors.Is(err, context.Canceled) {
		return failure{errors.New(message)}
	}
	return err
}

func main() {
	paceCollector()
	ctx := memory.With(context.Background(), memory.NewGuard())
	os.Exit(execute(&console{ctx: ctx, stdout: os.Stdout, stderr: os.Stderr}, os.Args[1:]))
}

func execute(c *console, args []string) (status int) {
	defer func() {
		fault := recover()
		if fault != nil {
			c.warn(fmt.Sprintf("gsl: internal error: %v\n  this is a fault in gsl %s, not in your files; please report it with the script", fault, version))
			status = runFailed
		}
	}()
	if len(args) == 0 || args[0] == "help" {
		args = append(args[min(1, len(args)):], "--help")
	} else if args[0] == "--version" {
		args = []string{"version"}
	}
	parser := kong.Must(&struct{}{}, append(commands(args[0]), kong.Name("gsl"), kong.Bind(c), kong.Writers(c.stdout, c.stderr),
		kong.Description("gsl simulates grids and distributed systems. Start with gsl examples, and then gsl run FILE."))...)
	command, err := parser.Parse(args)
	if err != nil {
		advice := "see gsl --help"
		if strings.HasSuffix(args[0], ".gsl") {
			advice = "write gsl run " + args[0]
		} else if strings.HasPrefix(err.Error(), "unexpected argument "+args[0]) && len(commands(args[0])) > 1 {
			err = errors.New(strings.Replace(err.Error(), "unexpected argument", "there is no command called", 1))
		} else if strings.HasPrefix(err.Error(), "--sbatch") {
			err, advice = errors.New("--sbatch takes its option after an equals sign"), "write it like --sbatch=--partition=short"
		} else if strings.HasPrefix(err.Error(), "--seed") {
			err, advice = errors.New("--seed takes a whole number, 0 or more"), "write it like --seed 7"
		}
		c.warn(fmt.Sprintf("gsl: %v\n  %s", err, advice))
		return refused
	}
	err = command.Run(c)
	c.mentionNative(err)
	if err == nil {
		err = c.strictFailure()
	}
	if err != nil {
		c.warn(err.Error())
	}
	return statusOf(err)
}

func statusOf(err error) int {
	switch {
	case err == nil:
		return succeeded
	case errors.As(err, new(failure)):
		return runFailed
	}
	return refused
}

func (c *console) warn(message string) {
	_, _ = fmt.Fprintln(c.stderr, message) // there is nowhere left to report a failure
}

func (c *console) print(text string) error {
	_, err := io.WriteString(c.stdout, text)
	if err != nil {
		return failure{lostOutput(err)}
	}
	return nil
}

func lostOutput(cause error) error { return fmt.Errorf("cannot write the output: %w", cause) }

type versionCommand struct{}

func (versionCommand) Run(c *console) error { return c.print("gsl " + version + "\n") }
