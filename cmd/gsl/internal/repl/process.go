package repl

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/processes"
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	processCommand = ":process"
	shownMessages  = 10
)

func (r *REPL) core() *kernel.Run { return (*kernel.Handle)(r.Run()).Run() }

func (r *REPL) processes() *processes.Processes { return kernel.State[processes.Processes](r.core()) }

// picks returns the words that pick a live process.
func (r *REPL) picks() (words []string) {
	for _, one := range r.processes().Roster() {
		if one.Alive() {
			words = append(words, one.Pick)
		}
	}
	return words
}

// pick finds a process by its name, its number or both.
func (r *REPL) pick(word string) (processes.Listed, error) {
	var found []processes.Listed
	var family []string
	for _, one := range r.processes().Roster() {
		name := one.Name()
		if word == name || word == processes.Number(one.Process) || word == one.Title() {
			found = append(found, one)
		} else if strings.HasPrefix(name, word+"[") {
			family = append(family, one.Pick)
		}
	}

	problem := usage("there is no process called %s", word).Mendf(":processes lists them")
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		problem = usage("%d processes are called %s", len(found), word).Mendf("pick one by its number in :processes, such as %s", found[0].Pick)
	case len(family) > 0:
		problem = problem.Mendf("give its index too, as in %s", family[0])
	case strings.HasPrefix(word, "#"):
		problem = problem.Mendf("it may have ended; :processes lists those that have not")
	default:
		problem = problem.Suggest(word, r.picks())
	}
	return processes.Listed{}, problem
}

func (r *REPL) showProcess(_ context.Context, word string) error {
	if word == "" {
		return usage("%s needs the name of a process", processCommand).Mendf(":processes lists them")
	}
	one, err := r.pick(word)
	if err != nil {
		return err
	}
	if !one.Alive() {
		r.tell("%s %s.", one.Title(), fateOf(one.Process))
		return nil
	}

	r.tell("%s", r.headline(one))
	r.showDelivery(one.Process)
	r.showMail(one.Process)
	held := resources.HeldBy(one.Process)
	for _, name := range slices.Sorted(maps.Keys(held)) {
		r.tell("It holds %s of %s.", summary.Count(held[name], "unit"), name)
	}
	r.showFrames(framesOf(r.core(), one.Process), func(_ int, v variable) string { return v.String() })
	return nil
}

// tell is say for a line with a script's own text in it.
func (r *REPL) tell(format string, args ...any) {
	r.say("%s", source.Printable(fmt.Sprintf(format, args...)))
}

func (r *REPL) headline(one processes.Listed) string {
	who := one.Title()
	if one.Label() != "" {
		who += " (" + one.Label() + ")"
	}
	host := r.processes().HostName(one.Process)
	if host != "" {
		who += " on " + host
	}
	return who + " " + blockOf(one.Process) + "."
}

// blockOf says what a live process is blocked in, and since when.
func blockOf(p *process.Process) string {
	switch {
	case p.Status() == process.Suspended:
		return "is suspended since " + say.Seconds(p.SuspendedAt())
	case !p.Blocked() && p.HasTimer():
		return "is ready, and has its turn at this instant"
	case !p.Blocked():
		return "has ended the run here"
	}

	what := "time to pass"
	if p.Task() != nil {
		what, _ = p.Task().Plight(p)
	}
	text := "waits for " + what + " since " + say.Seconds(p.Since())

	timer, isTimeout := p.Timer()
	switch {
	case !timer.Pending():
		return text
	case isTimeout:
		return text + ", with a time-out at " + say.Seconds(timer.When())
	}
	return text + ", until " + say.Seconds(timer.When())
}

// fateOf is for a process that has ended.
func fateOf(p *process.Process) string {
	switch {
	case p.MayRestart():
		return "has failed with its host, and starts afresh when that is restored"
	case p.Status() == process.Failed:
		return "has failed with its host"
	case p.Status() == process.Killed:
		return "has been killed"
	}
	return "has ended"
}

// showDelivery accounts for a message that has left the mailbox, but is in no variable yet.
func (r *REPL) showDelivery(p *process.Process) {
	frames := p.Frames()
	verb := frames[len(frames)-1].At
	woken := verb != nil && !p.Blocked() && p.HasTimer() && !p.InRoutine()
	if woken && verb.Type.Kind != ir.Void {
		r.tell("Its %s gives %s.", verb.Entry.Name, clip(r.core().ShowQuoted(p.Result(), verb.Type)))
	}
}

func (r *REPL) showMail(p *process.Process) {
	mail := messages.MailOf(p)
	if len(mail) == 0 {
		r.say("Its mailbox is empty.")
		return
	}
	r.say("Its mailbox has %s:", summary.Count(len(mail), "message"))
	kind := p.Frames()[0].Code.Receives
	if kind == nil {
		return
	}
	for _, message := range mail[:min(len(mail), shownMessages)] {
		r.tell("    %s", clip(r.core().ShowQuoted(message, kind)))
	}
	if len(mail) > shownMessages {
		r.say("    and %d more", len(mail)-shownMessages)
	}
}
