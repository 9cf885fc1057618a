package trace

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readJobs(tb testing.TB, content string, rules JobRules) (all []Job, skipped map[string]int64, err error) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "j.swf")
	err = os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		tb.Fatal(err)
	}
	log, err := OpenJobs(path, rules)
	if err != nil {
		return nil, nil, err
	}
	defer log.Close()
	for {
		job, err := log.Next()
		if errors.Is(err, io.EOF) {
			return all, log.Skipped, nil
		}

		all = append(all, job)
		if err != nil {
			return nil, nil, err
		}
	}
}

const jobLog = `; MaxProcs: 8

  1 31 0 100  2 -1 -1  4  60 -1 1 1 1 1 1 1 -1 -1
  2  9 0  50  3 -1 -1 -1  -1 -1 1 1 1 1 1 1 -1 -1
  3 -1 0   0  0 -1 -1 -1  -1 ; the first reason counts
  4 40 0   0 99 -1 -1 -1  -1
  5 40 0   5 -1 -1 -1  0  -1
  6 40 0   5  1 -1 -1  9  -1
  7 31 0  10  1 12.5 -1 1 20 anything
`

func TestJobRules(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(jobLog))
	_ = packer.Close()
	for rules, want := range map[JobRules][]Job{
		{Cores: 8, Speedup: 1}:               {{2, 9, 50, 50, 3, false}, {1, 31, 60, 60, 4, true}, {7, 31, 10, 20, 1, false}},
		{Cores: 8, Speedup: 2, Extend: true}: {{2, 4, 50, 50, 3, false}, {1, 15, 100, 100, 4, false}, {7, 15, 10, 20, 1, false}},
	} {
		for _, content := range []string{jobLog, packed.String(), "\ufeff" + strings.NewReplacer("\n", "\r\n", " ", "\t").Replace(jobLog)} {
			got, skipped, err := readJobs(t, content, rules)
			if err != nil || !slices.Equal(got, want) || !maps.Equal(skipped, map[string]int64{"no_submit": 1, "no_runtime": 1, "no_size": 1, "too_wide": 1}) {
				t.Errorf("%+v: got %v, %v, %v", rules, got, skipped, err)
			}
		}
	}

	_, _, err := readJobs(t, packed.String()[:packed.Len()-12], JobRules{Cores: 8, Speedup: 1})
	if err == nil {
		t.Error("a log that is cut short was read")
	}
}

func TestBadJobsNameTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"; x\n1 2 3":                                                ":2:1: this record has 3 fields",
		"\n\n1 0 0 x 1 1 1 1 1":                                     ":3:7: field 4 of this record is not a number",
		"; x\n1 0 0 9 1 1 1 1 2":                                    "cut short",
		"1 NaN 0 1 1 1 1 1 1":                                       "field 2",
		"1 0 0 1e99 1 1 1 1 1":                                      "field 4",
		"1 0 0 1 1 1 1 1.5 1":                                       "field 8 of this record must be a whole number",
		"1 0 0 1,500 1 1 1 1 1":                                     "no thousands separators",
		"1,0,0,1,1,1,1,1,1\n#REF!,0,0,1,1,1,1,1,1\n":                ":2:1: field 1",
		",job,submit,wait,run\n0,1,0,30,600,1,-1,-1,1,-1\n":         ":1:1: this heading does not have the columns",
		"l 0 0 1 1 1 1 1 1\n":                                       "field 1",
		"1 0 0 1 1 1 1 −1 1\n":                                      "U+2212",
		"id,user,gpus,submit,a,b,duration,c,d\n1,1,1,1,1,1,1,1,1\n": ":1:1: this heading does not have the columns",
		"; OAR trace workload file\n;   OWF Format: 1.0\n1 0 2 62 600 2 0 1 1 1\n": "OAR's own format",
		"Job Submit Wait Run ...": "; before comments",
	} {
		_, _, err := readJobs(t, content, JobRules{Cores: 8, Speedup: 1})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func logForms() map[string]string {
	const (
		heading = "id submit wait runtime procs cputime mem reqprocs reqtime reqmem status user group app queue partition prev think\n"
		whole   = "7 5 0 100 4 -1 -1 -1 200 -1 1 1 1 1 1 -1 -1 -1\n"
		first   = "7 5 0 60 4 -1 -1 -1 200 -1 2 1 1 1 1 -1 -1 -1\n"
		last    = "7 -1 30 40 4 -1 -1 -1 200 -1 3 1 1 1 1 -1 -1 -1\n"
	)
	separated := func(separator string) string {
		return strings.NewReplacer(" -1", separator, " ", separator).Replace(heading + whole)
	}
	return map[string]string{
		"a heading":                     heading + whole,
		"a title and a heading":         "The jobs of March 2024\n\n" + heading + whole,
		"numbers for a heading":         "0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17\n" + strings.ReplaceAll(whole, " ", ","),
		"commas":                        separated(","),
		"semicolons and decimal commas": strings.Replace(separated(";"), "100", "100,0", 1),
		"tabs with empty cells":         separated("\t"),
		"quoted cells":                  `"7","5","0","100","4","","","","200"` + "\n,,,,\n",
		"GWF":                           "# JobID\tSubmitTime\n7\t5\t0\t100\t4\t-1\t-1\t-1\t200\t-1\t1\tU1\tG1\n",
		"parts":                         first + last,
		"the whole and its parts":       whole + first + last,
		"the parts and then the whole":  first + last + whole,
		"a status of 2 with no parts":   strings.Replace(first, "60", "100", 1),
	}
}

func TestFormsOfOneLog(t *testing.T) {
	for name, content := range logForms() {
		got, skipped, err := readJobs(t, content, JobRules{Cores: 8, Speedup: 1})
		if err != nil || len(skipped) > 0 || !slices.Equal(got, []Job{{7, 5, 100, 200, 4, false}}) {
			t.Errorf("%s: got %v, %v, %v", name, got, skipped, err)
		}
	}
}

func TestALogThatChangesIsNotReadOn(t *testing.T) {
	const record = "1 0 0 100 4 -1 -1 -1 200 -1 1\n"
	clean := strings.Repeat(record, 5000)
	for name, changed := range map[string]string{
		"rewritten": strings.ReplaceAll(clean, "100", "150"),
		"cut":       clean[:len(clean)-len(record)],
		"added to":  clean + record,
	} {
		path := filepath.Join(t.TempDir(), "j.swf")
		_ = os.WriteFile(path, []byte(clean), 0o600)
		log, err := OpenJobs(path, JobRules{Cores: 8, Speedup: 1})
		if err != nil {
			t.Fatal(err)
		}

		job, err := log.Next()
		_ = os.WriteFile(path, []byte(changed), 0o600)
		for err == nil && job.Run == 100 {
			job, err = log.Next()
		}
		log.Close()
		if err == nil || !strings.Contains(err.Error(), "changed while it was being replayed") {
			t.Errorf("%s: got %v and %v", name, job, err)
		}
	}
}

func FuzzJobs(f *testing.F) {
	f.Add(jobLog)
	for _, content := range logForms() {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		all, _, err := readJobs(t, content, JobRules{Cores: 8, Speedup: 1})
		if err != nil && !strings.Contains(err.Error(), "j.swf") {
			t.Errorf("the error does not name the file: %v", err)
		}
		for i, job := range all {
			if !(job.Cores >= 1 && job.Cores <= 8 && job.Run > 0 && job.Run <= job.Estimate && job.Submit >= max(0, all[max(0, i-1)].Submit)) {
				t.Errorf("accepted %v", all)
			}
		}
	})
}
