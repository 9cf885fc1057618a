package repl

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestPathsAreCompleted(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"tests/new.gsl", "my lab/a b.gsl", "my lab/a.gsl", "[old]/x.gsl"} {
		err := os.MkdirAll(filepath.Dir(path), 0o700)
		if err != nil {
			t.Fatal(err)
		}

		err = os.WriteFile(path, nil, 0o600)
		if err != nil {
			t.Fatal(err)
		}
	}
	for line, want := range map[string][]string{
		`:load te`:            {`:load tests/`},
		`:load tests\n`:       {`:load tests\new.gsl`},
		`:load "tests\n`:      {`:load "tests\new.gsl"`},
		`:load "tests\\n`:     {`:load "tests\new.gsl"`},
		`:load ".\t`:          {`:load ".\tests\`},
		`:load ".\tests\`:     {`:load ".\tests\new.gsl"`},
		`:load my`:            {`:load "my lab/`},
		`:load "my lab\a `:    {`:load "my lab\a b.gsl"`},
		`:load "my lab/`:      {`:load "my lab/a b.gsl"`, `:load "my lab/a.gsl"`},
		`:load [old]/`:        {`:load [old]/x.gsl`},
		`:save --force "my l`: {`:save --force "my lab/`},
		`:save `:              {`:save "[old]/`, `:save "my lab/`, `:save "tests/`},
		`:load "gone\`:        nil,
	} {
		head, offers, _ := complete(line, "", nil, nil)
		for i := range offers {
			offers[i] = head + offers[i]
		}
		if !slices.Equal(offers, want) {
			t.Errorf("%s gave %q, want %q", line, offers, want)
		}
	}
}
