package main

import (
	"encoding/json"
	"fmt"
)

// jsonFormat changes only if a key changes its meaning, which no release does.
const jsonFormat = 1

// A stamp opens every JSON document.
type stamp struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
}

func newStamp() stamp { return stamp{jsonFormat, version} }

func document(content any) ([]byte, error) {
	text, err := json.MarshalIndent(content, "", "  ")
	if err != nil {
		return nil, fmt.Errorf("cannot write the results as JSON: %w", err)
	}
	return append(text, '\n'), nil
}

func (c *console) printJSON(content any) error {
	text, err := document(content)
	if err != nil {
		return failure{err}
	}
	return c.print(string(text))
}
