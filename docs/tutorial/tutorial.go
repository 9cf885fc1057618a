// Package tutorial holds the lessons and their exercises, which are built into the command.
package tutorial

import (
	"embed"
	"io/fs"
)

//go:embed *.md exercises
var files embed.FS

// Files returns the lessons, and a folder of exercises.
func Files() fs.FS { return files }
