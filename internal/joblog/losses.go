package joblog

import (
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
)

// losses say what a file has lost of a job.
type losses uint8

const (
	cutGPUs losses = 1 << iota
	cutID
	cutUser
	cutAccount
	cutPartition
	cutMemory
	sharedID

	kindsOfLoss = iota
)

// lossCounts has the number of jobs with each.
type lossCounts [kindsOfLoss]int

func (counts *lossCounts) add(lost losses) {
	for i := 0; lost != 0; i, lost = i+1, lost>>1 {
		counts[i] += int(lost & 1)
	}
}

func (counts *lossCounts) warnings() (all []warning.Warning) {
	const dumpWhole = "dump the jobs with sacct -P, which cuts nothing off"
	texts := [kindsOfLoss]struct{ message, mend string }{
		{"this dump cuts off the AllocTRES or ReqTRES of %s with a +, so their GPUs are lost and they are replayed with none", dumpWhole},
		{"this dump cuts off the ids of %s with a +, so they get new numbers", dumpWhole},
		{"this dump cuts off the users of %s with a +, so users whose names begin alike count as one", dumpWhole},
		{"this dump cuts off the accounts of %s with a +, so accounts whose names begin alike count as one", dumpWhole},
		{"this dump cuts off the partitions of %s with a +, so they match none of the farm's", dumpWhole},
		{"this dump cuts off the ReqMem of %s with a +, so their memory is lost", dumpWhole},
		{"this log gives %s the id of another, so each is replayed under a new number", "that is right for the tasks of an array; if rows are there twice, remove them"},
	}
	for i, count := range counts {
		if count > 0 {
			all = append(all, warning.New(warning.IgnoredInput, texts[i].message, say.Count(count, "job", "jobs")).Mendf("%s", texts[i].mend))
		}
	}
	return all
}

func coresFromHostsWarning(mend string) warning.Warning {
	return warning.New(warning.IgnoredInput, "this log has no column of cores, so each job gets one core for each of its hosts").Mendf("%s", mend)
}
