package interp

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
)

// formatted returns "" for a text that does not parse. Format itself refuses to change a script's tree.
func formatted(t *testing.T, text string, memory *lang.Memory) string {
	t.Helper()
	once, err := lang.Format(&source.File{Path: "s.gsl", Text: text}, memory)
	if err != nil && strings.Contains(err.Error(), "would change what") {
		t.Fatalf("%v\n%s", err, text)
	}

	twice, err := lang.Format(&source.File{Path: "s.gsl", Text: once}, memory)
	if err != nil || twice != once {
		t.Fatalf("%v\nonce:\n%s\ntwice:\n%s", err, once, twice)
	}
	return once
}

func TestFormattingKeepsResultsAndComments(t *testing.T) {
	passingChunks(t, func(t *testing.T, text string, plain *Result) {
		memory := loadMemories.Get().(*LoadMemory)
		again := formatted(t, text, &memory.parser)
		loadMemories.Put(memory)

		got, want := placeless(mustRun(t, again, nil)), placeless(plain)
		if got != want {
			t.Errorf("formatted:\n%s\ngives %s\nnot %s", again, got, want)
		}
		for _, comment := range regexp.MustCompile(`//.*\S`).FindAllString(text, -1) {
			if !strings.Contains(again, comment) {
				t.Errorf("%s is lost", comment)
			}
		}
	})
}

func TestEveryScriptInTheTreeFormats(t *testing.T) {
	count, memory := 0, new(lang.Memory)
	_ = filepath.WalkDir("..", func(path string, _ fs.DirEntry, _ error) error {
		if lang.IsScript(path) && !strings.Contains(path, "testdata") {
			content, _ := os.ReadFile(path)
			count++
			if formatted(t, string(content), memory) == "" {
				t.Errorf("%s does not format", path)
			}
		}
		return nil
	})
	if count < 40 {
		t.Errorf("found only %d scripts", count)
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range chunks(f) {
		f.Add(c.text)
	}
	memory := new(lang.Memory)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.ReadFrom(strings.NewReader(text), "s.gsl", lang.MaxScript)
		if err == nil {
			formatted(t, file.Text, memory)
		}
	})
}
