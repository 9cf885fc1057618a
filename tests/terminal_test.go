//go:build unix

package tests

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A dialogue is gsl as someone at a keyboard sees it.
type dialogue struct {
	*testing.T
	command *exec.Cmd
	in      io.Writer
	out     chan string
	unread  string
}

func converse(t *testing.T, folder string, atTerminal bool, args ...string) *dialogue {
	t.Helper()
	d := &dialogue{T: t, command: exec.CommandContext(t.Context(), "gsl", args...), out: make(chan string, 1000)}
	d.command.Dir, d.command.Env = folder, append(os.Environ(), "TERM=xterm", "XDG_CACHE_HOME="+folder, "HOME="+folder)
	var screen io.Reader
	var err error
	if atTerminal {
		var terminal *os.File
		terminal, err = pty.StartWithSize(d.command, &pty.Winsize{Rows: 40, Cols: 120})
		d.in, screen = terminal, terminal
	} else {
		d.in, _ = d.command.StdinPipe()
		screen, _ = d.command.StdoutPipe()
		d.command.Stderr = d.command.Stdout
		err = d.command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(d.out)
		for buffer := make([]byte, 4096); ; {
			n, err := screen.Read(buffer)
			d.out <- string(buffer[:n])
			if err != nil {
				return
			}
		}
	}()
	return d
}

// see waits for a pattern in what has not been seen yet, and returns the text that matches.
func (d *dialogue) see(pattern string) string {
	d.Helper()
	for wanted, patience := regexp.MustCompile(pattern), time.After(30*time.Second); ; {
		at := wanted.FindStringIndex(d.unread)
		if at != nil {
			seen := d.unread[at[0]:at[1]]
			d.unread = d.unread[at[1]:]
			return seen
		}

		select {
		case more, open := <-d.out:
			d.unread += more
			if open {
				continue
			}
		case <-patience:
		}
		d.Fatalf("no %q in %q", pattern, d.unread)
	}
}

func (d *dialogue) press(keys string) {
	d.Helper()
	_, err := io.WriteString(d.in, keys)
	if err != nil {
		d.Fatal(err)
	}
}

// ask types a line at the next prompt, and waits for its answer.
func (d *dialogue) ask(line, answer string) {
	d.Helper()
	d.see("gsl> ")
	d.press(line + "\r")
	d.see("\n")
	d.see(answer)
}

// saveByRenaming writes a file as many editors do.
func saveByRenaming(t *testing.T, path, content string) {
	t.Helper()
	err := os.Rename(write(t, path+".new", content), path)
	if err != nil {
		t.Fatal(err)
	}
}

const firstHosts = `package policy
import "github.com/gsl-sim/gsl/stdlib/sim"
func Pick(job *sim.Job, hosts []*sim.Host) *sim.Host { return sim.FirstFit(job, hosts[:1]) }
`

// lab writes eight jobs of 10 s for four hosts, with a policy that uses one.
func lab(t *testing.T) (folder, policy string) {
	t.Helper()
	folder = t.TempDir()
	write(t, filepath.Join(folder, "lab.gsl"), `go "policy.go"
		site lab { farm nodes { hosts = 4, placement = Pick } }
		activity user[1..8] { submit(10Gflop) }`)
	return folder, write(t, filepath.Join(folder, "policy.go"), firstHosts)
}

func TestAPolicyIsSwappedAtATerminal(t *testing.T) {
	t.Parallel()
	folder, policy := lab(t)
	d := converse(t, folder, true, "repl", "lab.gsl")
	d.ask(":ru\t 15s", "Paused at 15 s")
	d.ask("lab.nod\t.runn\t", "1\r\n")
	write(t, policy, firstHosts+"}")
	d.ask(":reload", "policy.go:4:1")
	write(t, policy, strings.Replace(firstHosts, "[:1]", "", 1))
	d.ask(":reload", "Reloaded")
	d.ask(":run 1s", "Paused at 16 s")
	d.ask("\x1b[A\x1b[A\x1b[A", "4\r\n")
	d.ask("func twice(x) {", `\.\.\.  `)
	d.press("\treturn 2 * x }\r")
	d.see("\n")
	d.ask("twice(now)", "32 s")
	d.ask(":run", "Ended at 35 s") // and not at 80 s

	// Ctrl-C pauses a run with no end, and the saved session pauses in the same place.
	d.ask(`activity { while true { if now < 36s { print("going") }; wait(exponential(1s)) } }`, "")
	d.ask(":run", "going")
	d.press("\x03")
	paused := strings.TrimPrefix(d.see(`Paused at [\d.e+]+ s`), "Paused at ")
	d.ask(":save saved.gsl", "Saved")
	d.see("gsl> ")
	d.press("\x04")
	err := d.command.Wait()
	if err != nil {
		t.Fatal(err)
	}

	again := converse(t, folder, true, "repl", "saved.gsl")
	again.ask("now", regexp.QuoteMeta(paused))
	again.ask("\x1b[A\x1b[A", "Saved") // from the last session's history
}

func TestTheREPLReloadsOnSave(t *testing.T) {
	t.Parallel()
	folder, policy := lab(t)
	d := converse(t, folder, false, "repl", "--watch", "lab.gsl")
	d.press(":run 15s\n")
	d.see("^Paused at 15 s.\n")
	for _, hosts := range []string{"[:2]", ""} {
		saveByRenaming(t, policy, strings.Replace(firstHosts, "[:1]", hosts, 1)+"var calls int")
		d.see("Reloaded")
	}
	d.see("Reset the package variable calls")
	d.press(":run\n")
	d.see("Ended at 35 s")
}

func TestRunRunsAgainOnSave(t *testing.T) {
	t.Parallel()
	folder, policy := lab(t)
	d := converse(t, folder, true, "run", "--watch", "lab.gsl")
	d.see("(?s)Ended at 80 s.*Waiting")
	saveByRenaming(t, policy, "broken")
	d.see("(?s)policy.go:1:1.*Waiting")
	saveByRenaming(t, policy, strings.Replace(firstHosts, "[:1]", "", 1))
	d.see("(?s)Ended at 20 s.*Waiting")
	d.press("\x03")
	err := d.command.Wait()
	if err != nil {
		t.Error(err)
	}
}

// remake puts a new folder, with the same script and another policy, in the place of a lab's.
func remake(t *testing.T, folder, policy string) {
	t.Helper()
	fresh, path := lab(t)
	write(t, path, policy)
	err := os.RemoveAll(folder)
	if err != nil {
		t.Fatal(err)
	}

	err = os.Rename(fresh, folder)
	if err != nil {
		t.Fatal(err)
	}
}

func TestRunWatchesAWorkingFolderThatIsMadeAnew(t *testing.T) {
	t.Parallel()
	folder, policy := lab(t)
	d := converse(t, folder, false, "run", "--watch", "lab.gsl")
	d.see("(?s)Ended at 80 s.*Waiting")
	remake(t, folder, strings.Replace(firstHosts, "[:1]", "[:2]", 1))
	d.see("(?s)Ended at 40 s.*Waiting")
	write(t, policy, strings.Replace(firstHosts, "[:1]", "", 1))
	d.see("Ended at 20 s")
}

func TestTheREPLWatchesAWorkingFolderThatIsMadeAnew(t *testing.T) {
	t.Parallel()
	folder, policy := lab(t)
	d := converse(t, folder, false, "repl", "--watch", "lab.gsl")
	d.press(":run 15s\n")
	d.see("Paused at 15 s")
	second := firstHosts + "func Version() int { return 2 }\n"
	remake(t, folder, second)
	d.see("Reloaded.\n")
	d.press("Version()\n")
	d.see("(?m)^2$")
	saveByRenaming(t, policy, strings.Replace(second, "[:1]", "", 1))
	d.see("Reloaded")
	d.press(":run\n")
	d.see("Ended at 35 s")
}
