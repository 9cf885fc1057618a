package native

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// WriteOverlay writes into a folder what links some cores into a main package of a checkout, and returns the file for go build -overlay.
// Each core is a new package, so that no other but main is compiled again.
func WriteOverlay(folder, checkout, main string, cores []Core) (string, error) {
	texts, imports := map[string]string{}, ""
	for _, core := range cores {
		own := "interp/core" + core.Key() // under interp, to see its internal packages
		texts[own+"/core.go"] = core.GoSource()
		imports += fmt.Sprintf("import _ %q\n", Module+"/"+own)
	}
	texts[main+"/linked_cores.go"] = "package main\n" + imports

	replace := map[string]string{}
	for name, text := range texts {
		path := filepath.Join(folder, fmt.Sprint(len(replace), ".go"))
		replace[filepath.Join(checkout, name)] = path
		err := os.WriteFile(path, []byte(text), 0o600)
		if err != nil {
			return "", err
		}
	}
	content, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "overlay.json")
	return path, os.WriteFile(path, content, 0o600)
}
