package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const wineWrapper = `#!/bin/sh
exec wine "$0.exe" "$@"
`

// TestUnderWine takes the Windows program through its examples and the portable script.
func TestUnderWine(t *testing.T) {
	if os.Getenv("GSL_TEST_WINE") == "" {
		t.Skip("set GSL_TEST_WINE to run the Windows program under Wine")
	}

	_, err := exec.LookPath("wine")
	if err != nil {
		t.Skip("needs wine")
	}

	bin := t.TempDir()
	program := filepath.Join(bin, "gsl")
	command(t, ".", append(os.Environ(), "GOOS=windows", "GOARCH=amd64"), "go", "build", "-o", program+".exe", "../cmd/gsl")
	err = os.WriteFile(program, []byte(wineWrapper), 0o700)
	if err != nil {
		t.Fatal(err)
	}

	settings := []string{"WINEPREFIX=" + t.TempDir(), "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml="}
	env := append(os.Environ(), settings...)
	t.Cleanup(func() { command(t, ".", env, "wineserver", "--wait") })
	start := exec.Command(program, "version")
	start.Env = env
	output, err := start.CombinedOutput()
	if err != nil {
		t.Fatalf("the program does not start. Go's runtime needs bcryptprimitives.dll, which Wine 8.0 lacks.\n%v\n%s", err, output)
	}

	command(t, bin, env, program, "examples", "--out", "my studies")
	command(t, bin, env, program, "test", "my studies")
	testscript.Run(t, testscript.Params{Files: []string{"scripts/portable.txtar"}, Setup: func(e *testscript.Env) error {
		e.Vars = append(e.Vars, settings...)
		e.Setenv("PATH", bin+string(os.PathListSeparator)+e.Getenv("PATH"))
		return nil
	}})
}
