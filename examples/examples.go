// Package examples holds the example studies, which are built into the command.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed */*
var files embed.FS

// Files returns a folder for each study.
func Files() fs.FS { return files }
