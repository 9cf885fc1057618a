package study

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestJournalReadsAHoleAgain(t *testing.T) {
	var whole []byte
	for seed := range uint64(3) {
		line, _ := encodeLine(&Record{Seed: seed})
		whole = append(whole, line...)
	}
	holed := slices.Clone(whole)
	clear(holed[len(whole)/2:][:5])

	folder := t.TempDir()
	err := os.Mkdir(filepath.Join(folder, journalFolder), 0o700)
	if err != nil {
		t.Fatal(err)
	}
	j := newJournal(folder)
	seen := map[uint64]bool{}
	for _, step := range []struct {
		content []byte
		want    []uint64
	}{{holed, []uint64{0, 2}}, {whole, []uint64{0, 1, 2}}} {
		err = os.WriteFile(filepath.Join(folder, journalFolder, "node"+journalSuffix), step.content, 0o600)
		if err != nil {
			t.Fatal(err)
		}
		err = j.readNew(func(r *Record) { seen[r.Seed] = true })
		got := slices.Sorted(maps.Keys(seen))
		if err != nil || !slices.Equal(got, step.want) {
			t.Fatalf("%v, with the seeds %v and not %v", err, got, step.want)
		}
	}
}
