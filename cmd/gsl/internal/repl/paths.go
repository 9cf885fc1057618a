package repl

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// withSlashes is filepath.ToSlash as Windows has it.
func withSlashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// locate reads backslashes as separators on any system, where only that finds a file.
func locate(name string) string {
	slashed := withSlashes(name)
	if !exists(name) && exists(slashed) {
		return slashed
	}
	return name
}

// fileKey is the same for the ways in which Windows and other systems write one path.
func fileKey(name string) string {
	// Away from Windows, a path with a drive is taken to be relative, and is joined to a folder.
	fromDrive := regexp.MustCompile(`^.*/([A-Za-z]:/)`).ReplaceAllString(withSlashes(name), "$1")
	return path.Clean(fromDrive)
}

// relocate returns the path here of a script that a session names, and the start of the old path if that was cut off.
// A whole path whose folder is gone becomes the longest end of it that has a folder under the working one.
func relocate(script string) (here, cut string) {
	if exists(script) {
		return script, ""
	}
	slashed := withSlashes(script)
	isWhole := regexp.MustCompile(`^([A-Za-z]:)?/`).MatchString(slashed)
	if !isWhole || isFolder(filepath.Dir(slashed)) {
		return slashed, ""
	}
	for here = slashed; strings.Contains(here, "/"); {
		_, here, _ = strings.Cut(here, "/")
		if !path.IsAbs(here) && isFolder(path.Dir(here)) {
			break
		}
	}
	return here, strings.TrimSuffix(slashed, here)
}

// relocateValue mends a setting that names a file in the way of Windows.
func relocateValue(value string) string {
	here := locate(value)
	if isFolder(here) {
		return value // a lone backslash is more likely a text
	}
	return here
}

// workingFolderFrom returns the working folder as a session in another folder names it.
func workingFolderFrom(folder string) string {
	here, _ := filepath.Abs(".") // without one, the session's own folder serves
	there, _ := filepath.Abs(folder)
	relative, err := filepath.Rel(there, here)
	if err != nil {
		return filepath.ToSlash(here) // it is on another drive
	}
	return filepath.ToSlash(relative)
}

// workingFolderOf returns the folder that a session names, or its own if that is gone.
func workingFolderOf(session, named string) string {
	own := filepath.Dir(session)
	whole, _ := filepath.Abs(own) // through a link, as /tmp is on macOS, ".." leads elsewhere
	candidates := []string{filepath.Join(own, named), filepath.Join(whole, named)}
	if filepath.IsAbs(named) {
		candidates = []string{named}
	}
	for _, folder := range candidates {
		if isFolder(folder) {
			return folder
		}
	}
	return own
}
