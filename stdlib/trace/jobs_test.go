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
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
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
		if all = append(all, job); err != nil {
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
	if _, _, err := readJobs(t, packed.String()[:packed.Len()-12], JobRules{Cores: 8, Speedup: 1}); err == nil {
		t.Error("a log that is cut short was read")
	}
}

func TestBadJobsNameTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"; x\n1 2 3":              ":2:1: this record has 3 fields",
		"\n\n1 0 0 x 1 1 1 1 1":   ":3:7: field 4 of this record is not a number",
		"; x\n1 0 0 9 1 1 1 1 2":  "cut short",
		"1 NaN 0 1 1 1 1 1 1":     "field 2",
		"1 0 0 1e99 1 1 1 1 1":    "field 4",
		"1 0 0 1 1 1 1 1.5 1":     "field 8 of this record must be a whole number",
		"1,0,0,1,1,1,1,1,1":       "separated by spaces",
		"Job Submit Wait Run ...": "; before comments",
	} {
		if _, _, err := readJobs(t, content, JobRules{Cores: 8, Speedup: 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func FuzzJobs(f *testing.F) {
	f.Add(jobLog)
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
