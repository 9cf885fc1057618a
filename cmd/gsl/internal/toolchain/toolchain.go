// Package toolchain builds, for --native, a gsl with some Go compiled in, and keeps such programs in a cache.
package toolchain

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/gsl-sim/gsl/internal/native"
)

const (
	command = "cmd/gsl"
	// headBytes of a program hold its build ID, which the go command makes from all that goes into it.
	headBytes = 64 << 10
	patience  = 2 * time.Second // with a go command that is interrupted
)

// A builder runs the go command in a checkout, with the settings that the running program was built with.
type builder struct {
	program  string // the running one
	info     *debug.BuildInfo
	goPath   string
	checkout string
}

// Program returns the path of a gsl that is the running one with some cores linked in. It calls onBuild if it must make or wait for one.
func Program(ctx context.Context, cores []native.Core, onBuild func()) (string, error) {
	b, err := newBuilder()
	if err != nil {
		return "", err
	}
	key, err := b.key(ctx, cores)
	if err != nil {
		return "", err
	}
	programs, err := openCache()
	if err != nil {
		return "", err
	}
	return programs.get(ctx, key, onBuild, func(output string) error { return b.build(ctx, cores, output) })
}

func newBuilder() (*builder, error) {
	program, err := os.Executable()
	info, hasInfo := debug.ReadBuildInfo()
	if err != nil || !hasInfo {
		return nil, errors.New("--native cannot tell how this gsl was built\n  build it with go install ./cmd/gsl, or leave out --native")
	}
	goPath, noToolchain := exec.LookPath("go")
	if noToolchain != nil {
		noToolchain = fmt.Errorf("--native needs the Go toolchain, and there is no go on the PATH\n  install %s from https://go.dev/dl, or leave out --native", info.GoVersion)
	}
	checkout, noSource := findSource()
	return &builder{program, info, goPath, checkout}, errors.Join(noToolchain, noSource)
}

// key leaves out the source, since a program is kept only if that was the running one's.
func (b *builder) key(ctx context.Context, cores []native.Core) (string, error) {
	toolchain, err := b.goCommand(ctx, nil, "env", "GOVERSION")
	if err != nil {
		return "", err
	}
	file, err := os.Open(b.program)
	if err != nil {
		return "", fmt.Errorf("--native cannot read gsl itself: %w\n  make it readable, or leave out --native", err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	head, err := io.ReadAll(io.LimitReader(file, headBytes))
	if err != nil {
		return "", err
	}

	var keys []string
	for _, core := range cores {
		keys = append(keys, core.Key())
	}
	slices.Sort(keys)
	digest := sha256.Sum256(fmt.Appendln(head, b.info, toolchain, keys))
	return fmt.Sprintf("%x", digest[:keyBytes]), nil
}

// build uses the folder of its output for whatever else it writes. The checkout is only read.
func (b *builder) build(ctx context.Context, cores []native.Core, output string) error {
	scratch := filepath.Dir(output)
	err := b.verifySource(ctx, scratch)
	if err != nil {
		return err
	}
	overlay, err := native.WriteOverlay(scratch, b.checkout, command, cores)
	if err != nil {
		return unusable(err)
	}
	_, err = b.goCommand(ctx, []string{"GOTMPDIR=" + scratch}, b.arguments("build", "-ldflags=-s -w", "-overlay", overlay, "-o", output)...)
	if err != nil {
		return err
	}
	return b.verifySource(ctx, scratch) // it may have been edited meanwhile
}

func (b *builder) setting(key string) string {
	for _, s := range b.info.Settings {
		if s.Key == key {
			return s.Value
		}
	}
	return ""
}

// arguments returns those for a verb of the go command that works on gsl's main package.
func (b *builder) arguments(verb string, more ...string) []string {
	args := []string{verb}
	for _, s := range b.info.Settings {
		isDefault := s.Key == "-buildmode" && s.Value == "exe" // to name it would change the build ID
		if strings.HasPrefix(s.Key, "-") && !isDefault {
			args = append(args, s.Key+"="+s.Value)
		}
	}
	return slices.Concat(args, more, []string{"./" + command})
}

func (b *builder) goCommand(ctx context.Context, environment []string, args ...string) (string, error) {
	// These take the place of the user's, which may be for another project or another machine.
	environment = append(environment, "GOWORK=off", fmt.Sprint("GOFLAGS=-buildvcs=", b.setting("vcs") != ""))
	for _, s := range b.info.Settings {
		if s.Key == strings.ToUpper(s.Key) {
			environment = append(environment, s.Key+"="+s.Value)
		}
	}
	output, err := b.run(ctx, environment, b.goPath, args...)
	if err != nil && ctx.Err() == nil {
		return "", fmt.Errorf("--native: go %s failed in %s: %w\n  gsl was built with %s; mend what go says, or leave out --native", args[0], b.checkout, err, b.info.GoVersion)
	}
	return output, ctx.Err()
}

func (b *builder) run(ctx context.Context, environment []string, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = b.checkout
	cmd.Env = append(cmd.Environ(), environment...)
	cmd.WaitDelay = patience
	if runtime.GOOS != "windows" {
		cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	}
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil && complaints.Len() > 0 {
		err = fmt.Errorf("%w\n%.2000s", err, bytes.TrimSpace(complaints.Bytes()))
	}
	return strings.TrimSpace(string(output)), err
}
