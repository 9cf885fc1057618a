package joblog

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func replaceAll(text, pattern, with string) string {
	return regexp.MustCompile(pattern).ReplaceAllString(text, with)
}

// laterJSON writes the dump as Slurm does since 23.11.
func laterJSON(dump string) string {
	dump = replaceAll(dump, `"(limit|task_id|job_offset)":(\d+)`, `"$1":{"set":true,"infinite":false,"number":$2}`)
	dump = replaceAll(dump, `"(task_id|job_offset)":null`, `"$1":{"set":false,"infinite":false,"number":0}`)
	dump = replaceAll(dump, `"limit":null`, `"limit":{"set":false,"infinite":true,"number":0}`)
	return replaceAll(dump, `"current":("\w+")`, `"current":[$1]`)
}

func awkwardForms(tb testing.TB) map[string]string {
	dump := sample(tb, "awkward.sacct.txt")
	separatedBy := func(separator string) string {
		return strings.ReplaceAll(strings.ReplaceAll(dump, "|", separator), "a"+separator+"b c", "a|b c")
	}
	header, rows, _ := strings.Cut(dump, "\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(dump, "\n", "\r\n"))
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(dump))
	_ = packer.Close()

	forms := map[string]string{
		"-p": strings.ReplaceAll(dump, "\n", "|\n"), "-X": replaceAll(dump, `(?m)^[\d_]+\..*\n`, ""), "-n": rows, "-n -p": strings.ReplaceAll(rows, "\n", "|\n"),
		"tabs": separatedBy("\t"), "semicolons": separatedBy(";"), "a long delimiter": separatedBy("^|^"), "another delimiter": separatedBy("@"),
		"quoted": replaceAll(strings.ReplaceAll(separatedBy(`","`), "\n", "\"\n"), `(?m)^(.)`, `"$1`),
		"gzip":   packed.String(), "UTF-16": wide, "titles": "Jobs of March, all users\n\n" + strings.ToUpper(header) + "\n" + rows + "\n|||\n",
		"twice":      dump + dump,
		"later JSON": laterJSON(sample(tb, "awkward.json")), "JSON": sample(tb, "awkward.json"),
		"trimmed table": strings.ReplaceAll(sample(tb, "awkward.table.txt"), " \n", "\n"),
	}
	for _, name := range []string{"comma", "duplicates", "epoch", "raw", "sacct", "table"} {
		forms[name] = sample(tb, "awkward."+name+".txt")
	}
	forms["commas, saved with semicolons"] = strings.Replace(strings.ReplaceAll(forms["comma"], ",", ";"), "a|b c; d", `"a|b c, d"`, 1)
	forms["JSON under a warning"] = "sacct: warning: old version\n" + forms["JSON"]
	_, forms["-n with commas"], _ = strings.Cut(forms["comma"], "\n")
	return forms
}

func awkwardHeadings(tb testing.TB) Columns {
	header, _, _ := strings.Cut(sample(tb, "awkward.sacct.txt"), "\n")
	return Columns{Headings: strings.Split(header, "|")}
}

func TestEveryFormOfOneDump(t *testing.T) {
	expected, _ := csv.NewReader(strings.NewReader(sample(t, "awkward.expected.csv"))).ReadAll()
	for name, content := range awkwardForms(t) {
		t.Run(name, func(t *testing.T) {
			rules := usualRules()
			if strings.HasPrefix(name, "-n") {
				wantRefusal(t, content, rules, "there is no header to say what its fields are")
				rules.Columns = awkwardHeadings(t)
			}
			all, log := mustRead(t, content, rules)
			isTable := strings.HasSuffix(name, "table")

			var got, want []string
			skipped := map[string]int64{}
			for _, row := range expected[1:] {
				if name == "raw" {
					row = slices.Concat(row[1:2], row[1:])
				}
				gpus := row[8]
				if isTable {
					gpus = "0"
				}
				if row[9] != "" {
					skipped[row[9]]++
				} else {
					want = append(want, fmt.Sprintln(row[0], row[2], row[3], row[4], row[5], row[6], row[7], gpus))
				}
			}
			for _, j := range all {
				got = append(got, fmt.Sprintln(cmp.Or(j.Label, fmt.Sprint(j.Number)), j.User, j.Group, j.Submit, j.Run, j.Limit, j.Cores, j.GPUs))
				if j.Memory != float64(j.Cores)*100*mebibyte || j.Partition != "main" || j.Killed != (j.Number == 1) || j.Estimate != j.Limit {
					t.Errorf("got %+v", j)
				}
				if j.Number == 8 && j.Name != "a|b c, d" || j.Number == 6 && (j.Eligible != 11 || j.RealWait != 8) || j.Number == 5 && j.Hosts != 2 {
					t.Errorf("got %+v", j)
				}
			}
			slices.Sort(got)
			slices.Sort(want)
			if !slices.Equal(got, want) || !maps.Equal(log.Skipped, skipped) || log.Origin != 1797828140 || log.Format != Sacct {
				t.Errorf("got %q\nwant %q\nskipped %v, from %v", got, want, log.Skipped, log.Origin)
			}
			if isTable != (len(log.Warnings) == 1 && strings.Contains(log.Warnings[0].Message, "GPUs are lost")) || !isTable && len(log.Warnings) > 0 {
				t.Errorf("warned %v", log.Warnings)
			}
			holdsUp(t, content, rules)
		})
	}
}

func TestAJobOfSacctRunsAsLongAsItDid(t *testing.T) {
	const dump = `JobID|Submit|Elapsed|Timelimit|NCPUS|State
1|2024-01-01 08:00:00|01:28|01:00|1|TIMEOUT
2|2024-01-01 08:00:00|01:10|01:00|1|COMPLETED
3|2024-01-01 08:00:00|1-00:00:01|Partition_Limit|1|COMPLETED
`
	for overrun, want := range map[Overrun]string{
		ByFormat: "88 60 60 true; 70 60 60 false; 86401 86401 +Inf false",
		Kill:     "60 60 60 true; 60 60 60 true; 86401 86401 +Inf false",
		Extend:   "88 88 60 false; 70 70 60 false; 86401 86401 +Inf false",
	} {
		all, _ := mustRead(t, dump, Rules{Cores: 1, Speedup: 1, Overrun: overrun})
		wantJobs(t, all, func(j Job) []any { return []any{j.Run, j.Estimate, j.Limit, j.Killed} }, want)
	}
}

// dated writes @5 as that many seconds into a day.
func dated(dump string) string {
	return replaceAll(replaceAll(dump, `@(\d\d)`, "2024-01-01T00:00:$1"), `@(\d)`, "2024-01-01T00:00:0$1")
}

func TestSeparatorsAndLineBreaksInValues(t *testing.T) {
	for name, c := range map[string]struct{ dump, want string }{
		"in the last column": {
			"JobID|JobName|User|Submit|Elapsed|NCPUS|SubmitLine\n1|a|u|@0|00:05|2|sbatch --wrap a | b\n\n# c\nd|e|f|g|h|i|j|k\n2|b|c|v|@1|00:05|3|x\ny",
			"1 a u 2 0; 2 b|c v 3 0"},
		"in the middle": {
			"JobID|SubmitLine|JobName|User|Submit|Elapsed|NCPUS\n1|a\n\nb\nc|n|u|@0|00:05|2\n1.0|x\ny|n||@0|00:05|2\n2||n\nm|v|@1|00:05|3\n",
			"1 n u 2 0; 2 n\nm v 3 0"},
		"at both ends": {
			"JobName|JobID|User|Submit|Elapsed|NCPUS|Comment\nn|1|u|@0|00:05|2|a\nb\nm|o|2|v|@1|00:05|3|\n",
			"1 n u 2 0; 2 m|o v 3 0"},
		"with an empty last column": {
			"JobID|Submit|Elapsed|NCPUS|JobName|User|AllocTRES\n1|@0|00:05|2|n|u|\n2|@0|00:05|2|n|m|u|\n",
			"1 n u 2 0; 2 n|m u 2 0"},
		"on both sides of the user": {
			"JobID|JobName|User|Constraints|Submit|Elapsed|NCPUS\n1|n|u|a|b|@0|00:05|2\n2|n|m|u|a|b|@0|00:05|2\n",
			"1 n u 2 0; 2 n|m u 2 0"},
		"lists with commas": {
			"JobID,JobName,User,Partition,Submit,Elapsed,ReqTRES,AllocTRES,NodeList,State\n" +
				"1,a,b,u,p,@0,00:05,cpu=1,node=1,cpu=4,gres/gpu:a100=2,gres/gpumem=9G,n[1,3-4],m7,COMPLETED\n" +
				"2_[1,5%2],a,u,p,q,@0,00:00,cpu=1,,None assigned,PENDING\n",
			"1 a,b u 4 2"},
		"disguised ids, and a state of a later version": {
			"JobID|JobName|User|Submit|Elapsed|NCPUS|State\nJOB7|a|b|u|@0|00:05|2|NEW_STATE\nJOB7.0|a||@0|00:05|2|FAILED\n",
			"1 a|b u 2 0"},
		"a stray quote": {
			"JobID|JobName|User|Submit|Elapsed|NCPUS\n1|\"a|u|@0|00:05|2\n2|b\"|v|@0|00:05|2\n",
			"1 \"a u 2 0; 2 b\" v 2 0"},
		"letters of several bytes in the table": {
			"JobID JobName User              Submit Elapsed NCPUS\n----- ------- ---- ------------------- ------- -----\n" +
				"1      Zürich    u @0   00:05     2\n2     Zürich    u @0   00:05     2\n3         a\nb    u @0   00:05     2\n",
			"1 Zürich u 2 0; 2 Zürich u 2 0; 3 a\nb u 2 0"},
	} {
		t.Run(name, func(t *testing.T) {
			all, _ := mustRead(t, dated(c.dump), usualRules())
			wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Name, j.User, j.Cores, j.GPUs} }, c.want)
		})
	}
}

func TestADumpOfAllFields(t *testing.T) {
	headings := slices.Sorted(maps.Keys(sacctFields()))
	values := map[string]string{
		"account": "a", "admincomment": "{\"x\": 1, \"y\": 2}", "alloctres": "cpu=4,gres/gpu=1", "comment": "one\ntwo|three, four", "constraints": "x|y",
		"elapsed": "00:05", "flags": "A,B", "jobid": "9", "jobname": "n|m, o", "ncpus": "4", "nodelist": "n[1,3],m2", "partition": "p", "reqtres": "cpu=4,mem=1G",
		"state": "COMPLETED", "submit": "@0", "submitline": "sbatch --wrap a | b, c\nd", "timelimit": "01:00", "user": "u", "workdir": "/a|b,c",
	}
	headings = slices.DeleteFunc(headings, func(h string) bool { return h == "elapsedraw" || h == "timelimitraw" })
	for _, separator := range []string{"|", ","} {
		var row []string
		for _, heading := range headings {
			row = append(row, values[heading])
		}
		dump := strings.Join(headings, separator) + "\n" + strings.Join(row, separator) + "\n"
		all, _ := mustRead(t, dated(dump), usualRules())
		wantJobs(t, all, func(j Job) []any {
			return []any{j.Number, j.Name, j.User, j.Group, j.Partition, j.Run, j.Limit, j.Cores, j.GPUs}
		}, "9 n|m, o u a p 5 60 4 1")
	}
}

func TestRecordsWithOneID(t *testing.T) {
	const header = "JobID|User|Submit|Start|End|NCPUS|State\n"
	for name, c := range map[string]struct{ rows, want string }{
		"an array":                  {"7|u|@0|@1|@2|1|COMPLETED\n7|u|@0|@1|@2|1|COMPLETED\n7|u|@0|@1|@4|1|NODE_FAIL\n", "7  0 1; 8 7 0 1; 9 7 0 3"},
		"attempts, the last first":  {"7|u|@5|@6|@9|1|COMPLETED\n7|u|@0|@1|@2|1|NODE_FAIL\n7|u|@2|@3|@5|1|PREEMPTED\n", "7  0 3"},
		"requeued after it failed":  {"7_1|u|@0|@1|@2|1|FAILED\n7_2|u|@0|@1|@2|1|FAILED\n7_1|u|@5|@6|@9|1|COMPLETED\n", "1 7_2 0 1; 2 7_1 5 3"},
		"dumps that overlap":        {"7|u|@0|@1|Unknown|1|RUNNING\n" + header + "7|u|@0|@1|@9|1|COMPLETED\n", "7  0 8"},
		"an id that is used again":  {"7|u|@0|@1|@2|1|COMPLETED\n7|u|2024-01-03T00:00:00|2024-01-03T00:00:00|2024-01-03T00:00:02|1|COMPLETED\n", "7  0 1; 8 7 172800 2"},
		"a failure that was final":  {"7|u|@0|@1|@2|1|NODE_FAIL\n8+0|u|@0|@1|@2|1|COMPLETED\n8+1|u|@0|@1|@2|1|COMPLETED\n", "7  0 1; 8 8+0 0 1; 9 8+1 0 1"},
		"an attempt that has to go": {"7|u|@0|@1|@2|1|REQUEUED\n7|u|@3|Unknown|Unknown|1|PENDING\n", ""},
	} {
		t.Run(name, func(t *testing.T) {
			all, _ := mustRead(t, dated(header+c.rows), usualRules())
			wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Label, j.Submit, j.Run} }, c.want)
		})
	}
}

func TestMemoryAndGPUsOfEachVersion(t *testing.T) {
	const dump = `JobID|JobIDRaw|Submit|ElapsedRaw|NCPUS|NNodes|ReqMem|ReqGRES|AllocTRES
1_1|5|@0|1|8|2|100Mc|gpu:k80:2|
1_2|6|@0|1|8|2|1.5Gn|gpu|
1_3|7|@0|1|8|2|2147483748Mn||gres/gpu:a=1,gres/gpu:b=2
1_4|8|@0|1|8|2|0?||gres/gpu:a=3,gres/gpu=3,mem=2G
1_5|9|@0|1|8|2|2048K||
`
	all, _ := mustRead(t, dated(dump), usualRules())
	wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Memory / mebibyte, j.GPUs} }, "5 800 4; 6 3072 2; 7 800 3; 8 2048 3; 9 2 0")
}

func TestJobsThatDidNotRun(t *testing.T) {
	for dump, want := range map[string]string{
		"JobID|Submit|Start|End|NCPUS\n1|@0|None|@1|1\n2|@0|@1|Unknown|1\n3|@0|Unknown|Unknown|1\n4|Unknown|@1|@2|1\n":                  "map[never_started:1 no_submit:1 still_pending:1 still_running:1]",
		"JobID|Submit|Start|End|NCPUS|State|NodeList\n1|@0|@1|@1|1|CANCELLED by 5|None assigned\n2|@0|@1|@1|1|CANCELLED|n1\n":           "map[never_started:1 no_runtime:1]",
		"JobID|Submit|Elapsed|End|NCPUS|State\n1|@0|00:05|Unknown|1|CANCELLED\n2|@0|00:05|@9|1.50K|FAILED\n3|@0|00:05|@9|0|SUSPENDED\n": "map[still_running:1 too_wide:1]",
	} {
		_, log := mustRead(t, dated(dump), usualRules())
		if fmt.Sprint(log.Skipped) != want {
			t.Errorf("%q: skipped %v", dump, log.Skipped)
		}
	}
}

func TestTimesOfADumpMayCountFromZero(t *testing.T) {
	all, _ := mustRead(t, "JobID|Submit|Start|End|NCPUS\n1|0|0|5|1\n2|3|5|9|1\n3|4|0|9|1\n", usualRules())
	wantJobs(t, all, func(j Job) []any { return []any{j.Submit, j.RealWait, j.Run} }, "0 0 5; 3 2 4")
}

func TestWhatTheTableCutsOff(t *testing.T) {
	const dump = `JobID         User              Submit    Elapsed  Timelimit NCPUS
------------ ----- ------------------- ---------- ---------- -----
12345678_10+ anto+ @0 10-00:00:+ 365-00:00+     1
12345678_10+       @0   00:00:05                1
12345678_10+ anto+ @0   00:00:05 Partition+     1
`
	all, log := mustRead(t, dated(dump), usualRules())
	wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Label, j.Run / day, j.Limit / day} }, fmt.Sprint("1 12345678_10+ 10 365; 2 12345678_10+ ", 5.0/day, " +Inf"))
	got := fmt.Sprint(log.Warnings)
	if !strings.Contains(got, "the ids of 2 jobs") || !strings.Contains(got, "the users of 2 jobs") || !strings.Contains(got, "sacct -P") {
		t.Errorf("warned %s", got)
	}
}

func TestAScriptPicksOtherFieldsOfSacct(t *testing.T) {
	const dump = "JobID|Account|Group|Submit|Elapsed|NCPUS|ReqMem|AllocTRES\n1|a|g|@0|00:05|2|1G|gres/gpu=1,mem=1G\n1.0|a||@0|00:05|2||\n"
	all, _ := mustRead(t, dated(dump), withColumns(Columns{ByRole: map[string]string{"group": "group", "gpus": "AllocTRES", "memory": ""}}))
	wantJobs(t, all, func(j Job) []any { return []any{j.Group, j.GPUs, j.Memory} }, "g 1 0")
}

func TestBadDumpsNameTheirLine(t *testing.T) {
	const header = "JobID|JobName|Submit|Elapsed|NCPUS|SubmitLine\n1|a|@0|00:05|1|x\n"
	for dump, want := range map[string]string{
		header + "2|a|@0|soon|1|x\n":                              `:3:25: "soon" is no value of Elapsed`,
		header + "2|a|@0|00:05|x|x\n3|a|@0|00:05|1|x\n":           `:3:31: "x" is no value of NCPUS`,
		header + "2|a|2024-02-30T00:00:00|00:05|1|x\n":            `:3:5: "2024-02-30T00:00:00" is not a date`,
		header + "2|a|45352.604|00:05|1|x\n":                      "a spreadsheet's count of days",
		header + "2|a|b|c|@0|00:05|x|y|z\n":                       `"x" is no value of NCPUS`,
		header + "2|a|2024-01":                                    ":3:1: this row has 3 of the 6 fields",
		header + "2|a|@0\n3|a|@0|00:05|1|x\n":                     ":3:1: this row has 3 of the 6 fields",
		"JobID|Submit|Elapsed|NCPUS\n1|@0|00:05|1\nTotal\n":       `:3:1: "Total" is no value of JobID`,
		"JobID|JobName|Partition|Account|AllocCPUS|State\n":       "has no Submit or Elapsed (or Start and End), which a replay needs; it has JobID, JobName",
		`{"jobs": [` + "\n" + `{"job_id": 1, "submit_time": 5}]}`: ":2:1: this job has no time.submission",
		`{"jobs": [` + "\n\n" + `{"job_id": 1, "time": {`:         ":3:1: the JSON is cut short",
		`{"jobs": [{"job_id": 1, "time": 5}]}`:                    "cannot be a JSON number",
		`{"jobs": [{"job_id": "x"}]}`:                             `"x" is not a number`,
	} {
		wantRefusal(t, dated(dump), usualRules(), want)
	}
	wantRefusal(t, dated("1|@0|00:05\n"), withColumns(Columns{Headings: []string{"JobID", "Submit", "Elapsed", "NCPUS"}}), "has 3")
	wantRefusal(t, dated(header), Rules{Cores: 1, Speedup: 1, Dependencies: true}, "dependencies is for a log in the Standard Workload Format")
}

func FuzzSacct(f *testing.F) {
	for name, content := range awkwardForms(f) {
		lines := strings.SplitAfter(content, "\n")
		if !strings.Contains(name, "JSON") {
			f.Add(strings.Join(lines[:min(len(lines), 5)], ""), strings.HasPrefix(name, "-n"))
		}
	}
	headings := withColumns(awkwardHeadings(f))
	f.Fuzz(func(t *testing.T, content string, hasNoHeader bool) {
		if hasNoHeader {
			holdsUp(t, content, headings)
		} else {
			holdsUp(t, content, usualRules())
		}
	})
}
