package memory

import (
	"io/fs"
	"iter"
	"strconv"
	"strings"
)

// linesOf gives none for a file that cannot be read, which then sets no limit.
func linesOf(root fs.FS, name string) iter.Seq[string] {
	content, _ := fs.ReadFile(root, name)
	return strings.Lines(string(content))
}

// readFigures reads lines such as "anon 4096" and "MemTotal: 4 kB", as bytes.
func readFigures(root fs.FS, name string) map[string]float64 {
	figures := map[string]float64{}
	for line := range linesOf(root, name) {
		words := strings.Fields(line)
		if len(words) < 2 {
			continue
		}
		figure, _ := strconv.ParseFloat(words[1], 64)
		if words[len(words)-1] == "kB" {
			figure *= 1024
		}
		figures[strings.TrimSuffix(words[0], ":")] = figure
	}
	return figures
}
