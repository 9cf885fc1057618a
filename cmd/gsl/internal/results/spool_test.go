package results

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestTextsOfTheirOwnComeBackFromTheFile(t *testing.T) {
	const count = 3 * mostHeldTexts
	textOf := func(row int) string {
		if row%5000 == 1 {
			return strings.Repeat("longer than a block ", 1000)
		}
		return strings.Repeat("é,\"", row%80) + strconv.Itoa(row)
	}
	folder := t.TempDir()
	s, err := newSpool(filepath.Join(folder, "spool"), columns("name,empty", "name", "empty")...)
	for i := 0; i < count && err == nil; i++ {
		row := i * 7 % count
		err = s.add(int64(row), cell{text: textOf(row)}, cell{})
	}
	if err != nil || len(s.texts.held) > mostHeldTexts {
		t.Fatalf("%v, with %d texts in memory", err, len(s.texts.held))
	}

	path := filepath.Join(folder, "table.csv")
	err = s.writeTable(path)
	if err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	left, _ := os.ReadDir(folder)
	if err != nil || len(rows) != count+1 || len(left) != 1 {
		t.Fatalf("%v, with %d rows and the files %v", err, len(rows), left)
	}
	for i, row := range rows[1:] {
		if row[0] != textOf(i) || row[1] != "" {
			t.Fatalf("row %d is %.100q", i, row)
		}
	}
}
