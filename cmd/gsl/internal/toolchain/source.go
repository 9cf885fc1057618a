package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/native"
)

const sourceVariable = "GSL_SOURCE"

// findSource returns the checkout that GSL_SOURCE names, or else the one that this file was compiled in.
func findSource() (string, error) {
	named := os.Getenv(sourceVariable)
	if named != "" {
		if !isCheckout(named) {
			return "", fmt.Errorf("--native needs gsl's source, and %s names %s, which is no checkout of gsl\n  name the folder that has gsl's go.mod", sourceVariable, named)
		}
		return filepath.Abs(named)
	}
	_, file, _, _ := runtime.Caller(0) // which is not absolute under -trimpath
	own, _, _ := strings.Cut(file, "/"+command+"/internal/")
	if !filepath.IsAbs(own) || !isCheckout(own) {
		return "", fmt.Errorf("--native needs gsl's source, and cannot find it\n  set %s to the checkout that this gsl was built from, or leave out --native", sourceVariable)
	}
	return filepath.Clean(own), nil
}

func isCheckout(folder string) bool {
	content, _ := os.ReadFile(filepath.Join(folder, "go.mod")) // one that cannot be read is of no use
	words := strings.Fields(string(content))
	i := slices.Index(words, "module")
	return i >= 0 && i+1 < len(words) && words[i+1] == native.Module
}

// verifySource refuses a checkout unless git or the go command shows that it is the running program's, since another could give other results.
func (b *builder) verifySource(ctx context.Context, scratch string) error {
	if b.isAtRevision(ctx) {
		return nil
	}
	same, err := b.wouldBuildTheSame(ctx, scratch)
	if same || err != nil {
		return err
	}

	mend := "build gsl anew with go install ./cmd/gsl there"
	if b.setting("vcs.modified") == "false" {
		mend += ", or check out commit " + b.setting("vcs.revision")
	}
	return fmt.Errorf("--native could give other results: this gsl is not what the installed Go builds from %s\n  %s", b.checkout, mend)
}

// isAtRevision reports whether the program was built from a commit, and the checkout differs from that in no file that could change a result.
func (b *builder) isAtRevision(ctx context.Context) bool {
	if b.setting("vcs") != "git" || b.setting("vcs.modified") != "false" {
		return false
	}
	changed, err1 := b.run(ctx, nil, "git", "diff", "-z", "--name-only", "--no-renames", "--relative", b.setting("vcs.revision"), "--")
	added, err2 := b.run(ctx, nil, "git", "ls-files", "-z", "--others")
	inputs, err3 := b.goCommand(ctx, nil, b.arguments("list", "-deps", "-f", `{{.ImportPath}}{{range .EmbedFiles}} {{$.ImportPath}}/{{.}}{{end}}`)...)
	if errors.Join(err1, err2, err3) != nil {
		return false
	}
	return !touchesProgram(strings.Split(changed+"\x00"+added, "\x00"), strings.Fields(inputs))
}

// touchesProgram takes the paths of files in the checkout, and the import paths of the program's packages and embedded files.
// It lets users edit the examples and exercises, which gsl embeds only to copy them.
func touchesProgram(files, inputs []string) bool {
	return slices.ContainsFunc(files, func(file string) bool {
		full := path.Join(native.Module, file)
		switch {
		case file == "go.mod" || strings.HasPrefix(file, "vendor/"):
			return true
		case slices.Contains(inputs, path.Dir(full)) && slices.Contains([]string{".go", ".s"}, path.Ext(file)):
			return !strings.HasSuffix(file, "_test.go")
		}
		return slices.Contains(inputs, full) && !strings.HasPrefix(file, "examples/") && !strings.HasPrefix(file, "docs/")
	})
}

// wouldBuildTheSame asks whether go install would leave the running program as it is. That compares build IDs, and links nothing.
func (b *builder) wouldBuildTheSame(ctx context.Context, scratch string) (bool, error) {
	bin := filepath.Join(scratch, "bin")
	err := CopyProgram(b.program, filepath.Join(bin, "gsl"+suffix()))
	if err != nil {
		return false, err
	}
	same, err := b.isInstalled(ctx, bin)
	if same || err != nil {
		return same, err
	}

	// A package that is not in Go's own cache makes any program stale.
	_, err = b.goCommand(ctx, []string{"GOTMPDIR=" + scratch}, b.arguments("list", "-export")...)
	if err != nil {
		return false, err
	}
	return b.isInstalled(ctx, bin)
}

func (b *builder) isInstalled(ctx context.Context, bin string) (bool, error) {
	// Under -trimpath a program does not record the linker's flags, so those of a release are tried too.
	for _, flags := range [][]string{nil, {"-ldflags=-s -w"}} {
		stale, err := b.goCommand(ctx, []string{"GOBIN=" + bin}, b.arguments("list", append(flags, "-f", "{{.Stale}}")...)...)
		if stale == "false" || err != nil {
			return err == nil, err
		}
	}
	return false, nil
}
