package joblog

import (
	"fmt"
	"testing"
)

const gpuTable = `Our jobs

Job;User;GPU count;arrival (min);took;RAM (GB);cores used
a;ann;2;2;1:00:00;1,5;x
b;bob;0,5;1;90s;;x
c;bob;1;3;NA;;x
`

func gpuColumns() Columns {
	return Columns{ByRole: map[string]string{"id": "job", "gpus": "GPU count", "submit": "arrival", "runtime": "took", "memory": "ram"}}
}

func TestATableThroughItsColumns(t *testing.T) {
	all, log := mustRead(t, gpuTable, withColumns(gpuColumns()))
	wantJobs(t, all, func(j Job) []any { return []any{j.Number, j.Label, j.User, j.Submit, j.Run, j.Cores, j.GPUs, j.Memory} }, "1 b bob 60 90 1 1 0; 2 a ann 120 3600 1 2 1.5e+09")
	if fmt.Sprint(log.Skipped, log.Format, log.Origin) != "map[no_runtime:1]table0" {
		t.Errorf("got %+v", log)
	}
}

func TestTablesWithNoMap(t *testing.T) {
	show := func(j Job) []any { return []any{j.Number, j.Submit, j.Run, j.Cores, j.RealWait, j.Killed} }
	all, _ := mustRead(t, "submit,start,end,cores,limit\n5,7,17,2,8\n6,,,2,8\n6,9,10,1,-1\n", usualRules())
	wantJobs(t, all, show, "1 5 8 2 2 true; 3 6 1 1 3 false")

	all, _ = mustRead(t, "A title\n9\tx\t5000\t3\t2\n", withColumns(Columns{Headings: []string{"id", "", "submit (ms)", "runtime", "cores"}}))
	wantJobs(t, all, show, "9 5 3 2 NaN false")
}

func TestDates(t *testing.T) {
	const first = 1709303400 // 2024-03-01T14:30:00Z
	for dates, later := range map[[2]string]float64{
		{"2024-03-01T14:30:00", "2024-03-01 14:30:01.25"}:          1.25,
		{"2024-03-01T15:30:00+01:00", "2024-03-01T09:00:07-0530"}:  7,
		{"2024-03-01 14:30:00 UTC", "2024/03/01 14:31"}:            60,
		{"2024-03-01T14:30:00.000Z", "2024-03-02"}:                 9.5 * 3600,
		{"01.03.2024 14:30", "2.3.2024 14:30"}:                     day,
		{"01/03/2024 14:30", "13/03/2024 14:30"}:                   12 * day,
		{"3/1/2024 2:30 PM", "3/13/2024 12:30 AM"}:                 12*day - 14*3600,
		{"Fri Mar  1 14:30:00 2024", "1-Mar-2024 14:30:02"}:        2,
		{"2024-03-01 14:30:00+00", "2024-03-01 16:30:03+02:00   "}: 3,
	} {
		all, log := mustRead(t, fmt.Sprintf("submit,runtime,cores\n%s,1,1\n%s,1,1\n", dates[0], dates[1]), usualRules())
		if log.Origin != first || all[0].Submit != 0 || all[1].Submit != later {
			t.Errorf("%q: got %v from %.0f", dates, all, log.Origin)
		}
	}

	all, _ := mustRead(t, "submit,runtime,cores\n2024-03-01T14:30:00,1,1\n", Rules{Cores: 1, Speedup: 1, Rebase: new(false)})
	wantJobs(t, all, func(j Job) []any { return []any{int(j.Submit)} }, fmt.Sprint(first))
}

func TestASpreadsheetsDaysAreDoubted(t *testing.T) {
	const rows = ",runtime,cores\n45352.25,1,1\n45352.5,1,1\n45353.25,1,1\n"
	_, log := mustRead(t, "submit"+rows, usualRules())
	if len(log.Warnings) != 1 {
		t.Errorf("warned %v", log.Warnings)
	}
	all, _ := mustRead(t, "submit (d)"+rows, Rules{Cores: 1, Speedup: 1, Rebase: new(true)})
	wantJobs(t, all, func(j Job) []any { return []any{j.Submit} }, "0; 21600; 86400")
}

func TestBadTables(t *testing.T) {
	const header = "submit,runtime,cores\n"
	for content, want := range map[string]string{
		header + "01/03/2024 14:30,1,1\n02/03/2024 14:30,1,1\n": ":2:1: 01/03/2024 14:30 could have the day or the month first",
		header + "13/03/2024,1,1\n03/14/2024,1,1\n":             ":3:1: 03/14/2024 has its day and its month in another order",
		header + "01/03/24,1,1\n":                               "which of its numbers are the year",
		header + "2024-03-01,1,1\n5,1,1\n":                      ":3:1: submit: this table has both dates and numbers",
		header + "0,1:30,1\n":                                   "could be hours and minutes",
		header + "0,1,1.5\n":                                    "not a whole number",
		header + "0,long,1\n":                                   `:2:3: runtime: "long" is not a number`,
		header + "0,1,1\n0,1":                                   "cut short",
		"submit,runtime,cores,Cores\n0,1,1,1\n":                 "two columns are called Cores",
		"a,b,c,d,e,f,g,h,i\nx,y,z,1,2,p,q,r,s\n":                "the headings are a, b, c",
		"job,arrival,took,cores\n1,0,5,1\n":                     "which heading holds submit or runtime (or start and end); the headings are job, arrival, took, cores",
	} {
		wantRefusal(t, content, usualRules(), want)
	}

	misspelt := gpuColumns()
	misspelt.ByRole["runtime"] = "tok"
	wantRefusal(t, gpuTable, withColumns(misspelt), ":3:1: there is no column called tok; the headings are Job, User, GPU count, arrival (min), took")
	wantRefusal(t, "1,2,3\n", withColumns(gpuColumns()), "has no row of headings")
	wantRefusal(t, "1,2,3,4\n", withColumns(Columns{Headings: []string{"submit", "runtime", "cores"}}), "this row has 4 fields, but columns lists 3")
	wantRefusal(t, "1,2\n", withColumns(Columns{Headings: []string{"submit", "cores"}}), "columns lists no runtime")
}

func FuzzTable(f *testing.F) {
	f.Add(gpuTable, uint8(1))
	f.Add("id,submit,start,end,cores,memory,hosts\n1,1/2/2024 3:04 PM,13/2/2024,2024-03-01T14:30:00.5+01:00,2,4G,1\n", uint8(0))
	f.Add("5,2 days 01:00:00,3\n", uint8(2))
	f.Add(swfLog, uint8(0))
	columns := []Columns{{}, gpuColumns(), {Headings: []string{"submit", "runtime", "cores"}}}
	f.Fuzz(func(t *testing.T, content string, which uint8) {
		holdsUp(t, content, withColumns(columns[int(which)%len(columns)]))
	})
}
