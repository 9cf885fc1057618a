package tests

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gsl-sim/gsl/internal/testsize"
)

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestReferenceIsCurrent(t *testing.T) {
	if gsl(t, "doc", "--markdown") != read(t, "../docs/reference.md") {
		t.Error("docs/reference.md is stale: go run ./cmd/gsl doc --markdown > docs/reference.md")
	}
}

// TestDocs runs what the pages show. A gsl block is a whole script that must
// pass. In a console block each command must print what follows it, where "..."
// stands for anything, and likewise in a repl block. In an sh block each gsl command must succeed. Commands
// run at the root of the checkout, where example.gsl is the page's latest script. One with the comment "# fails" must
// exit with 1, and its errors follow its output.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob("../*/*.md")
	lessons, _ := filepath.Glob("../docs/*/*.md")
	block := regexp.MustCompile("(?ms)^```(gsl|console|sh|repl)\n(.*?)^```")
	link := regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	goCode := regexp.MustCompile("(?ms)^```go\n.*?^```") // where f[T](x) is no link
	for _, page := range slices.Concat(pages, lessons, []string{"../README.md"}) {
		t.Run(strings.TrimPrefix(page, "../"), func(t *testing.T) {
			t.Parallel()
			text, scratch := read(t, page), t.TempDir()
			for _, m := range link.FindAllStringSubmatch(goCode.ReplaceAllString(text, ""), -1) {
				_, err := os.Stat(filepath.Join(filepath.Dir(page), m[1]))
				if err != nil {
					t.Error(err)
				}
			}
			for _, m := range block.FindAllStringSubmatch(text, -1) {
				switch m[1] {
				case "gsl":
					gsl(t, "run", write(t, filepath.Join(scratch, "example.gsl"), m[2]))
				case "repl":
					replayShown(t, scratch, m[2])
				case "sh":
					for line := range strings.Lines(m[2]) {
						runShown(t, scratch, line, "...")
					}
				default:
					for _, exchange := range strings.Split("\n"+m[2], "\n$ ")[1:] {
						command, output, _ := strings.Cut(exchange, "\n")
						runShown(t, scratch, command, output)
					}
				}
			}
		})
	}
}

// A longStudy explains a week of a grid or runs it many times, which takes longer than all other pages together.
var longStudy = regexp.MustCompile(`gsl (explain|sweep|find) examples/tiers/`)

func runShown(t *testing.T, scratch, command, want string) {
	t.Helper()
	command, comment, _ := strings.Cut(strings.Replace(command, "go run ./cmd/gsl", "gsl", 1), "#")
	args := regexp.MustCompile(`'[^']*'|\S+`).FindAllString(command, -1)
	if len(args) == 0 || args[0] != "gsl" {
		return
	}
	if longStudy.MatchString(command) && !testsize.Whole() {
		return
	}

	for i, arg := range args {
		args[i] = strings.Trim(arg, "'")
		if arg == "example.gsl" || i > 0 && args[i-1] == "--out" || strings.HasPrefix(arg, "studies/") {
			args[i] = filepath.Join(scratch, arg)
		} else if strings.HasPrefix(arg, "examples") && i > 1 {
			args[i] = filepath.Join("..", arg)
		}
	}
	if comment != " fails" {
		matchShown(t, command, gsl(t, args[1:]...), want)
		return
	}
	asTyped := strings.NewReplacer(scratch+string(filepath.Separator), "", "../examples", "examples")
	matchShown(t, command, asTyped.Replace(failing(t, ".", args[1:]...)), want)
}

// replayShown also makes an edit that a line in brackets asks for, once the REPL has printed the line before.
func replayShown(t *testing.T, scratch, dialogue string) {
	t.Helper()
	command := exec.Command("gsl", "repl")
	typed, _ := command.StdinPipe()
	printed, _ := command.StdoutPipe()
	command.Dir = scratch
	command.Stderr = command.Stdout
	if command.Start() != nil {
		t.Fatal("cannot start gsl")
	}

	defer time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() }).Stop()
	output, got, want, last := bufio.NewReader(printed), "", "", ""
	for line := range strings.Lines(dialogue) {
		edit := regexp.MustCompile(`^\(In (\S+), change (\S+) to (\S+), and save`).FindStringSubmatch(line)
		input, isInput := strings.CutPrefix(line, "gsl> ")
		if edit != nil {
			for more, err := "", error(nil); more != last && err == nil; got += more {
				more, err = output.ReadString('\n')
			}
			path := filepath.Join(scratch, edit[1])
			write(t, path, strings.Replace(read(t, path), edit[2], edit[3], 1))
		} else if isInput {
			_, _ = io.WriteString(typed, input) // what it prints shows a failure
		} else {
			want, last = want+line, line
		}
	}
	_ = typed.Close()
	rest, _ := io.ReadAll(output)
	_ = command.Wait()
	matchShown(t, dialogue, got+string(rest), want)
}

func matchShown(t *testing.T, command, got, want string) {
	t.Helper()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*")
	got = strings.TrimSpace(got)
	if !regexp.MustCompile("(?s)^" + pattern + "$").MatchString(got) {
		t.Errorf("%s printed\n%s\nwant\n%s", command, got, want)
	}
}

// The page shows how to add a feature with code that the tests run, so each of its Go declarations must stand in the tree.
func TestArchitectureQuotesRealCode(t *testing.T) {
	paths, _ := filepath.Glob("../internal/features/resources/*.go")
	var code string
	for _, path := range append(paths, "../internal/kernel/kernel_test.go") {
		code += read(t, path)
	}

	blocks := regexp.MustCompile("(?ms)^```go\n(.*?)\n```").FindAllStringSubmatch(read(t, "../docs/architecture.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no Go code")
	}
	for _, block := range blocks {
		for part := range strings.SplitSeq(block[1], "\n\n") {
			if !strings.Contains(code, part) {
				t.Errorf("this is not in the code:\n%s", part)
			}
		}
	}
}
