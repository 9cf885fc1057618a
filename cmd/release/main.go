// Release builds an archive of gsl for each system, and their checksums. Run it from the root of the checkout.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A member is a file in an archive.
type member struct {
	name    string
	content []byte
	mode    fs.FileMode
}

func main() {
	out := flag.String("out", "dist", "the folder to write into, which must be new or empty")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64", "the systems to build for")
	flag.Parse()
	log.SetFlags(0)
	err := release(*out, strings.Split(*targets, ","))
	if err != nil {
		log.Fatal(err)
	}
}

func release(out string, targets []string) error {
	there, _ := os.ReadDir(out)
	if len(there) > 0 {
		return fmt.Errorf("%s is not empty\n  remove it, or name another with -out", out)
	}

	version, err := goCommand("", "run", "./cmd/gsl", "version")
	if err != nil {
		return err
	}
	var made []member
	sums := ""
	for _, target := range targets {
		archive, err := pack(strings.Join(append(strings.Fields(version), strings.Split(target, "/")...), "_"), target)
		if err != nil {
			return err
		}
		made, sums = append(made, archive), sums+fmt.Sprintf("%x  %s\n", sha256.Sum256(archive.content), archive.name)
		log.Print(filepath.Join(out, archive.name))
	}
	err = os.MkdirAll(out, 0o777)
	for _, file := range append(made, member{name: "SHA256SUMS", content: []byte(sums)}) {
		if err == nil {
			err = os.WriteFile(filepath.Join(out, file.name), file.content, 0o666)
		}
	}
	return err
}

// goCommand works for a target, or for this system if that is empty.
func goCommand(target string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	system, processor, found := strings.Cut(target, "/")
	if found {
		command.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0")
	} else if target != "" {
		return "", fmt.Errorf("%q is no target\n  write it like linux/amd64", target)
	}

	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return string(output), nil
}

func pack(folder, target string) (archive member, err error) {
	scratch, err := os.MkdirTemp("", "gsl-release-")
	if err != nil {
		return archive, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	members := []member{{name: "gsl", mode: 0o755}, {name: "README.md", mode: 0o644}, {name: "NOTICES.txt", mode: 0o644}}
	extension, write := ".tar.gz", writeTar
	if strings.HasPrefix(target, "windows/") {
		members[0].name, extension, write = "gsl.exe", ".zip", writeZip
	}
	program := filepath.Join(scratch, members[0].name)
	_, err = goCommand(target, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, "./cmd/gsl")
	if err != nil {
		return archive, err
	}

	for i, path := range []string{program, "README.md"} {
		members[i].content, err = os.ReadFile(path)
		if err != nil {
			return archive, err
		}
	}

	members[2].content, err = notices(target)
	if err != nil {
		return archive, err
	}

	var packed bytes.Buffer
	err = write(&packed, folder, members)
	return member{name: folder + extension, content: packed.Bytes()}, err
}

// notices gathers the licences of what is linked in, which ask to go with the binary.
func notices(target string) (text []byte, err error) {
	list, err := goCommand(target, "list", "-deps", "-f", `{{if .Goroot}}Go	{{.Root}}{{else if not .Module.Main}}{{.Module.Path}}	{{.Module.Dir}}{{end}}`, "./cmd/gsl")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(list))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
		entries, _ := os.ReadDir(folder) // the main module's line is empty
		for _, entry := range entries {
			upper := strings.ToUpper(entry.Name())
			if !entry.IsDir() && (strings.Contains(upper, "LICEN") || strings.HasPrefix(upper, "COPYING") || strings.HasPrefix(upper, "NOTICE")) {
				content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
				if err != nil {
					return nil, err
				}
				text = fmt.Appendf(text, "==== %s: %s\n\n%s\n", name, entry.Name(), content)
			}
		}
	}
	return text, err
}
