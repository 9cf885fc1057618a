package trace

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
)

func readTransfers(tb testing.TB, content string) (all []Transfer, err error) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "t.csv")
	err = os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		tb.Fatal(err)
	}
	list, err := OpenTransfers(path, func(from, to string) (a, b netmodels.Node, err error) {
		hosts := []string{"a", "Zürich"}
		a, b = netmodels.Node(slices.Index(hosts, from)), netmodels.Node(slices.Index(hosts, to))
		if a < 0 || b < 0 {
			err = errors.New("no such host")
		}
		return a, b, err
	})
	if err != nil {
		return nil, err
	}
	defer list.Close()
	for {
		t, err := list.Next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}

		all = append(all, t)
		if err != nil {
			return nil, err
		}
	}
}

const clean = "start,from,to,size\n0.5,a,Zürich,1500000\n120,Zürich,a,20\n"

func savedForms() map[string]string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(clean))
	_ = packer.Close()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	return map[string]string{
		"clean": clean, "gzip": packed.String(), "UTF-16": wide, "UTF-16 without a mark": unmarked,
		"BOM and CRLF":            "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                      strings.ReplaceAll(clean, "\n", "\r"),
		"Latin-1":                 strings.ReplaceAll(clean, "ü", "\xfc"),
		"no last break":           strings.TrimSpace(clean),
		"tabs":                    strings.ReplaceAll(clean, ",", "\t"),
		"semicolons":              "sep=;\nstart;from;to;size\n0,500;a;Zürich;1,5E+06\n120;Zürich;a;20\n",
		"a row put out":           strings.Replace(clean, "\n", "\n# 9,a,b,9\n#9,a,b,9\n", 1),
		"marks in notes":          "\"note\nof two lines\",start,from,to,size\n#12,.5,a,Zürich,1500000\n# off,1,a,a,1\n#off,1,a,a,1\n#N/A,120,Zürich,a,20\n",
		"a header as a comment":   "#" + clean,
		"a comment like a header": "# columns: id,start,from,to,size\n" + clean,
		"a stray quote":           "Links of 12\" racks\n" + clean,
		"title and gaps":          "Transfers, March\n\n" + strings.Replace(clean, "\n", "\n,,,\n\n# a note\n", 1),
		"rearranged":              "Note, SIZE ,To,From,Start,\n\"x,\"\"y\"\"\nz\", 1500000 ,\"Zürich\",a,.5,\n,20,a,Zürich,120\n",
		"units":                   "start (min),from,to,size\n500 ms,a,Zürich,1.5MB\n2,Zürich,a,160 b\n",
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := []Transfer{{0, 0.5, 1.5e6, 0, 1}, {1, 120, 20, 1, 0}}
	for name, content := range savedForms() {
		got, err := readTransfers(t, content)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestUnsortedRowsKeepTheirNumbers(t *testing.T) {
	got, err := readTransfers(t, "start,from,to,size\n2,a,a,1\n1,a,a,1\n2,a,a,1\n")
	if err != nil || got[0].Row != 1 || got[1].Row != 0 || got[2].Row != 2 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadTransfersNameTheirLine(t *testing.T) {
	const header = "start,from,to,size\n"
	for content, want := range map[string]string{
		"":                                  ":1:1: there is no header row",
		"0,a,a,1\n":                         "there is no header row",
		"start,from,size\n":                 ":1:1: the header has no column called to",
		"start,from,to,size,Size\n":         ":1:20: two columns",
		header + "0,a,a,-1\n":               ":2:7: size must be zero or more",
		header + "\n0,a,a,NaN\n":            `:3:7: size: "NaN" is not a number`,
		header + "#DIV/0!,a,a,1\n":          `:2:1: start: "#DIV/0!" is not a number`,
		header + "0,a,a\n":                  "size: the value is missing",
		header + "0,a,a,1,5\n":              ":2:9: this row has 5 cells",
		header + "0,a,a,\"1,500\"\n":        "decimals or thousands",
		header + "0,a,a,5s\n":               "s is not a unit of data",
		header + "0,a,b,5\n":                ":2:3: no such host",
		header + "0,\"a,a,5\n":              ":2:3: this quote is never closed",
		"start;from;to;size\n0;a;a;1.500\n": "decimals or thousands",
		header + strings.Repeat("x", 2<<20): "longer than 1 MiB",
		"PK\x03\x04":                        "workbook",
	} {
		_, err := readTransfers(t, content)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", content, err, want)
		}
	}
}

func parseProfile(text string) (*Profile, error) {
	return ParseProfile((&source.File{Path: "p", Text: text}).At(0, len(text)), units.Dim{Time: -1, Data: 1})
}

func TestProfiles(t *testing.T) {
	for text, period := range map[string]float64{
		"0 1000\n60 2000\n": 0,
		"# a note\n% another\n\n 0\t1000\n60 2e3\nLOOPAFTER 5": 65,
		"PERIODICITY 90\n0s 1 kB/s\n1 min 16kbps\n":            90,
		"time,value\n0,1000\n60,2000\n":                        0,
	} {
		p, err := parseProfile(text)
		if err != nil || p.Period != period || len(p.Points) != 2 || p.Points[0].Value != 1000 || p.Points[1].Time != 60 || p.Points[1].Value != 2000 {
			t.Errorf("%q: got %+v, %v", text, p, err)
		}
	}
	for text, want := range map[string]string{
		"": "no points", "5 1\n2 1": "p:2:1: the time 2 s", "0 1 2": "a time and a value", "0 1,5": "not a number",
		"0 1\nLOOPAFTER 0": "too short", "9 1\nPERIODICITY 5": "too short", "STOCHASTIC": "does not read",
	} {
		_, err := parseProfile(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzTransfers(f *testing.F) {
	for _, content := range savedForms() {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		all, err := readTransfers(t, content)
		if err != nil && !strings.Contains(err.Error(), "t.csv") {
			t.Errorf("the error does not name the file: %v", err)
		}
		for i, row := range all {
			if !(row.Size >= 0 && row.Start >= all[max(0, i-1)].Start && row.Start >= 0) {
				t.Errorf("accepted %v", all)
			}
		}
	})
}

func FuzzProfile(f *testing.F) {
	f.Add("# x\n0 1\n5 s 2MB/s\nLOOPAFTER 3\n")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parseProfile(text)
		if err != nil && !strings.HasPrefix(err.Error(), "p:") {
			t.Errorf("the error has no place: %v", err)
		} else if err == nil && p.Period != 0 && !(p.Period >= p.Points[len(p.Points)-1].Time) {
			t.Errorf("accepted %+v", p)
		}
	})
}
