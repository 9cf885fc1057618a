//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math"
)

func planArguments(gigabits int) []string {
	return []string{"plan", "--json", scenarios + "deadlines.gsl", "--set", fmt.Sprintf("capacity=%dGbps", gigabits), "--set", fmt.Sprintf("volume=0.9*%dGb*4", gigabits)}
}

func blockingInJSON(output string) (float64, error) {
	var result struct {
		Plans map[string]struct{ Blocking float64 }
	}
	err := json.Unmarshal([]byte(output), &result)
	return result.Plans["path"].Blocking, err
}

// comparePlans races SciPy on ten classes at a load of 0.9.
func (b bench) comparePlans() error {
	const raced, alone = "a plan for 60 Gbit/s, 1,743,613 states", "a plan for 80 Gbit/s, 14,442,990 states"
	if !b.wants(raced) && !b.wants(alone) {
		return nil
	}

	err := prepare("sh", "tests/peers/install.sh", "python3-scipy")
	if err != nil {
		return err
	}

	ours, theirs, large := unmeasured(), unmeasured(), unmeasured()
	for range b.repeats {
		err := ours.improve(b.gsl(), planArguments(60), blockingInJSON)
		if err != nil {
			return err
		}

		err = theirs.improve("/usr/bin/python3", []string{"tests/peers/scipy/rps.py", "60", "10", "0.9"}, latest)
		if err != nil {
			return err
		}
	}
	if !(math.Abs(ours.answer/theirs.answer-1) <= 1e-6) {
		return fmt.Errorf("gsl's blocking is %v, but SciPy's is %v", ours.answer, theirs.answer)
	}

	err = large.improve(b.gsl(), planArguments(80), blockingInJSON)
	if err != nil {
		return err
	}

	header("Workload", "Blocking", "gsl wall time", "SciPy wall time", "Ratio", "gsl memory", "SciPy memory")
	fmt.Printf("| %s | %.7g | %.2f s | %.2f s | %.1fx | %.0f MiB | %.0f MiB |\n", raced, ours.answer, ours.wall, theirs.wall, theirs.wall/ours.wall, ours.mebibytes, theirs.mebibytes)
	fmt.Printf("| %s | %.7g | %.2f s | | | %.0f MiB | |\n", alone, large.answer, large.wall, large.mebibytes)
	return nil
}
