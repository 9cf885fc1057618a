package tests

import (
	"bytes"
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func packed(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text)) // a Buffer never fails
	_ = w.Close()
	return out.String()
}

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text) // the samples are Latin-1
		return text
	}
}

// A sample is a file that a script reads as the param f, and that makes the run end at 3 s.
type sample struct{ extension, script, content string }

const twoHosts = "host genève, b\nlink genève -- b { bandwidth = 1kB/s }\n"

func samples() []sample {
	const crossing = `import f
activity { transfer(2kB, from = host("genève"), to = host("b")) }`
	return []sample{
		{".gsl", "import f\nactivity { wait(durée) }", "// é\nlet durée = 3s\n"},
		{".go", "go f\nactivity { wait(Pause() * 1s) }", "package p\n\nfunc Pause() int { return len(\"éa\") }\n"},
		{".csv", twoHosts + "replay f", "start,from,to,size\n1.5,genève,b,1500\n"},
		{".swf", "site lab { farm nodes }\nreplay f { to = lab }", "; é\n1 1 -1 2 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1\n"},
		{".txt", "host a { speed = profile(f) }\nactivity on a { compute(5flop) }", "# é\n0 1\n1 2\n"},
		{".xml", crossing, `<?xml version="1.0"?>
<platform version="4.1"><zone id="z" routing="Full">
<host id="genève" speed="1f"/><host id="b" speed="1f"/><link id="l" bandwidth="1kBps" latency="1s"/>
<route src="genève" dst="b"><link_ctn id="l"/></route>
</zone></platform>
`},
		{".gml", strings.Replace(crossing, "import f", "import f { bandwidth = 1kB/s, latency = 1s }", 1),
			"graph [\nnode [ id 0 label \"genève\" ]\nnode [ id 1 label \"b\" ]\nedge [ source 0 target 1 ]\n]\n"},
		{".graphml", strings.Replace(crossing, "import f", "import f { bandwidth = 1kB/s, latency = 1s }", 1),
			"<graphml><graph edgedefault=\"undirected\">\n<node id=\"genève\"/><node id=\"b\"/>\n<edge source=\"genève\" target=\"b\"/>\n</graph></graphml>\n"},
	}
}

func (s sample) endsOnTime(t *testing.T, name string) {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "mes données")
	_ = os.Mkdir(folder, 0o700)
	write(t, filepath.Join(folder, name), s.content)
	end := run(t, write(t, filepath.Join(folder, "s.gsl"), "param f = \""+name+"\"\n"+s.script)).End
	if end != 3 {
		t.Errorf("%q makes the run end at %v", s.content, end)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, s := range samples() {
		t.Run(s.extension, func(t *testing.T) {
			t.Parallel()
			for _, save := range []func(string) string{
				encoded(unicode.UTF8), encoded(unicode.UTF8BOM), encoded(charmap.ISO8859_1), packed,
				encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
				strings.NewReplacer("\n", "\r\n").Replace, strings.NewReplacer("\n", "\r").Replace, strings.TrimSpace,
			} {
				sample{s.extension, s.script, save(s.content)}.endsOnTime(t, "x"+s.extension)
			}
			s.endsOnTime(t, "Mon Été"+strings.ToUpper(s.extension))
			sample{s.extension, s.script, packed(s.content)}.endsOnTime(t, "x"+strings.ToUpper(s.extension)+".GZ")
		})
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	for script, tables := range map[string][]string{
		twoHosts + "replay f": {
			"start;from;to;size\n1,5;genève;b;1500\n", "start\tfrom\tto\tsize\n1.5\tgenève\tb\t1500\n", "SIZE,To,note,From,Start\n1500,b,\"a, b\",genève,1.5\n",
			"My list\n\n start , from , to , size \n\n,,,\n 1.5 , genève , b , 1500 \n\n", "start,from,to,size\n2,genève,b,1000\n0,genève,b,1000\n",
			"start,from,to,size (kB)\n1500 ms,genève,b,1.5\n", "start;from;to;size\n1,5\u00a0s;genève;b;1,5 kB\n",
		},
		"host a { speed = profile(f) }\nactivity on a { compute(5flop) }": {
			"time;value\n0;0,5\n2,0;4\n", "Speeds\n\nnote\tVALUE\tTime\nb\t2\t1\n\t\t\na\t1\t0\n", "time (ms),value\n0, 1 flops\n1000, 2\n",
		},
		"site lab { farm nodes }\nreplay f { to = lab }": {"2\t2\t-1\t1\t1\t-1\t-1\t1\t9\n\n  1  0 -1  1  1 -1 -1  1  9  extra\n"},
	} {
		for _, table := range tables {
			sample{script: script, content: table}.endsOnTime(t, "x.csv")
		}
	}
}

func TestUnitsAsPeopleTypeThem(t *testing.T) {
	t.Parallel()
	sample{script: "expect 12 Mbit/s == 1.5MB/s && 10MBps == 80Mbps && 2\u00a0kB == 2000B\nactivity { wait(5 sec - 2\u202fs) }"}.endsOnTime(t, "x")
}

// refusal returns what gsl says of a script, which it must refuse in few words.
func refusal(t *testing.T, script string) string {
	t.Helper()
	c := exec.Command("gsl", "run", script)
	output, _ := c.CombinedOutput()
	if c.ProcessState.ExitCode() != 2 || len(output) > 2000 {
		t.Errorf("%v, after %d bytes: %.300s", c.ProcessState, len(output), output)
	}
	return string(output)
}

func TestWhatIsAmbiguousIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	write(t, filepath.Join(folder, "a.csv"), "start,from,to,size\n0,genève,b,\"1,500\"\n")
	write(t, filepath.Join(folder, "b.csv"), "start,from,to,size\n0,5,genève,b,1\n")
	for text, cause := range map[string]string{
		"let s = “x”": "the quote “", "let x = 3 – 1": "typographic dash", "let x = 1,5MB": "cannot hold a comma",
		twoHosts + `replay "a.csv"`: "decimals or thousands", twoHosts + `replay "b.csv"`: "decimal or thousands comma",
	} {
		said := refusal(t, write(t, filepath.Join(folder, "s.gsl"), text))
		if !strings.Contains(said, cause) {
			t.Errorf("%s gave %s", text, said)
		}
	}
}

func TestLimits(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for _, name := range []string{"huge.xml", "huge.gml", "huge.gsl", "huge.go", "huge.txt"} {
		err := os.Truncate(write(t, filepath.Join(folder, name), "<a>\n"), 600<<20)
		if err != nil {
			t.Fatal(err)
		}
	}
	for name, content := range map[string]string{
		"bomb.gsl.gz": strings.Repeat(packed(strings.Repeat(" ", 1<<20)), 2000), "line.csv": strings.Repeat("x", 2<<20), "cycle.gsl": `import "s.gsl"`,
		"deep.xml": strings.Repeat("<a>", 1e6), "deep.gml": strings.Repeat("a [ ", 1e6),
		"wide.xml": `<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="0-999999999" speed="1f" bw="1Bps" lat="0s"/></platform>`,
	} {
		write(t, filepath.Join(folder, name), content)
	}
	for text, cause := range map[string]string{
		`import "huge.xml"`: "limit of 512 MiB", `import "huge.gml"`: "limit of 512 MiB", `import "huge.gsl"`: "limit of 16 MiB", `go "huge.go"`: "limit of 16 MiB",
		`host a { speed = profile("huge.txt") }`: "limit of 256 MiB", `import "bomb.gsl.gz"`: "limit of 16 MiB", `replay "line.csv"`: "longer than 1 MiB",
		`import "cycle.gsl"`: "imports itself", `import "deep.xml"`: "nest more than", `import "deep.gml"`: "nest more than", `import "wide.xml"`: "50000000",
		"let x = " + strings.Repeat("(", 1e6): "nest more than", "let x = 1" + strings.Repeat("+1", 5e6): "more than", "let " + strings.Repeat("é", 5e6): "",
		"host h[1..1e9]": "50000000", "for i in 1..1e9 { resource r[i] }": "50000000", "cluster c { hosts = 1e9 }": "50000000", "activity a[i in 1..1e9] { }": "50000000", "site s { farm f { hosts = 1e9 } }": "50000000",
		"host a[1..3e7], b[1..3e7]": "50000000", "zone z[1..1e4] { host h[1..1e4] }": "50000000", "zone p(n) { resource r[1..n] }\nzone z[1..1e4]: p(1e4)": "50000000",
	} {
		said := refusal(t, write(t, filepath.Join(folder, "s.gsl"), text))
		if !strings.Contains(said, cause) {
			t.Errorf("%.60s gave %.300s", text, said)
		}
	}
}

func TestFormattingSpoilsNoCodePage(t *testing.T) {
	t.Parallel()
	cyrillic := encoded(charmap.Windows1251)
	path := write(t, filepath.Join(t.TempDir(), "s.gsl"), cyrillic("let  x=1 // Привет\r\n"))
	gsl(t, "fmt", path)
	if read(t, path) != cyrillic("let x = 1 // Привет\n") {
		t.Errorf("got %q", read(t, path))
	}
}
