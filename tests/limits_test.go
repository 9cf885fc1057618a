package tests

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheLimitOfImportsCanBeReached(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	var imports strings.Builder
	for i := range 1000 {
		write(t, filepath.Join(folder, fmt.Sprint(i, ".gsl")), "")
		fmt.Fprintf(&imports, "import \"%d.gsl\"\n", i)
	}
	gsl(t, "check", write(t, filepath.Join(folder, "all.gsl"), imports.String()))

	write(t, filepath.Join(folder, "extra.gsl"), "")
	tooMany := write(t, filepath.Join(folder, "more.gsl"), imports.String()+`import "extra.gsl"`)
	output, _ := exec.Command("gsl", "check", tooMany).CombinedOutput()
	if !strings.Contains(string(output), "more than 1000 scripts are imported") {
		t.Errorf("%s", output)
	}
}
