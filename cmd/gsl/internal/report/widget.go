package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"strings"
)

//go:embed web
var web embed.FS

// A widget is a part of a page that brings its own markup, style, script and data.
type widget struct {
	// Name is the id of the element around the markup. The data is in the element Name-data.
	Name   string
	Markup template.HTML // never a user's text, which belongs in the data
	// styles and scripts name files in the folder web. The scripts are joined into one module, so they share their names with each other only.
	styles, scripts []string
	data            any // for encoding/json

	Style  template.CSS
	Script template.JS
	JSON   template.JS
}

// load reads the files and encodes the data.
func (w *widget) load() error {
	style, err := joinFiles(w.styles)
	if err != nil {
		return err
	}
	script, err := joinFiles(w.scripts)
	if err != nil {
		return err
	}
	data, err := json.Marshal(w.data) // it escapes <, so no text can end the element
	w.Style = template.CSS(style)
	w.Script = template.JS(script)
	w.JSON = template.JS(data)
	return err
}

// Digest is how the page's content security policy names the script.
func (w *widget) Digest() string {
	digest := sha256.Sum256([]byte(w.Script))
	return base64.RawURLEncoding.EncodeToString(digest[:])
}

func joinFiles(names []string) (string, error) {
	var joined strings.Builder
	for _, name := range names {
		text, err := web.ReadFile("web/" + name)
		if err != nil {
			return "", err
		}
		joined.Write(text)
	}
	// A browser takes the digest of a script after it has dropped these, which a checkout on Windows may add.
	return strings.ReplaceAll(joined.String(), "\r", ""), nil
}
