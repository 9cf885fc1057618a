package compat

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// holdToCommandScripts gives today's command the release's tests of it, less their checks of wording.
func holdToCommandScripts(t *testing.T, old, now tree) {
	t.Helper()
	wording := regexp.MustCompile(`(?m)^(! )?(stdout|stderr|cmp stdout|cmp stderr) .*$`)
	released := filepath.Join(old.root, "tests", "scripts")
	scripts := t.TempDir()
	for _, name := range filesUnder(t, released, ".txtar") {
		write(t, filepath.Join(scripts, name), wording.ReplaceAllString(read(t, filepath.Join(released, name)), ""))
	}

	testscript.Run(t, testscript.Params{
		Dir:  scripts,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": exitsWith},
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(now.gsl)+string(os.PathListSeparator)+env.Getenv("PATH"))
			return nil
		},
	})
}

// exitsWith carries out "status N gsl ...".
func exitsWith(script *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := script.Exec(args[1], args[2:]...)
	exit, exited := errors.AsType[*exec.ExitError](err)
	if exited {
		status = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("exit status %d, want %s", status, args[0])
	}
}
