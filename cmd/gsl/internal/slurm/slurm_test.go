package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func lose(a *array) error {
	a.isLost = true
	return nil
}

func timeOut(*array) error { return errors.New(timedOut) }

func TestLateFiles(t *testing.T) {
	for _, busy := range []time.Duration{time.Second, time.Minute, time.Hour} {
		testSweep(t, fmt.Sprint("after ", busy), func(t *testing.T, s *sweep) {
			s.busy = busy
			s.lag = time.Minute
			s.succeeds(4)
			if s.took > busy+s.lag+2*longestPause {
				t.Errorf("took %v", s.took)
			}
		})
	}
	testSweep(t, "of a detached job", func(_ *testing.T, s *sweep) {
		s.lag = time.Minute
		s.detaches()
		time.Sleep(s.busy)
		s.Detach = true
		s.succeeds(4)
	})
	testSweep(t, "on a slower disk", func(_ *testing.T, s *sweep) {
		s.lag = 5 * time.Minute
		s.DiskLag = 6 * time.Minute
		s.succeeds(4)
	})
	for name, change := range map[string]func(*sweep){
		"more runs":      func(s *sweep) { s.runs = 6 },
		"another script": func(s *sweep) { s.write(s.script, `activity { record("draw", uniform(1s, 3s)) }`) },
	} {
		testSweep(t, "are not awaited for "+name, func(t *testing.T, s *sweep) {
			s.detaches()
			time.Sleep(s.busy)
			s.showFiles()
			change(s)
			s.detaches()
			if s.took > 0 || len(s.arrays) != 2 {
				t.Errorf("took %v for %d arrays", s.took, len(s.arrays))
			}
		})
	}
}

func TestLostTasks(t *testing.T) {
	testSweep(t, "are submitted again", func(_ *testing.T, s *sweep) {
		s.config = "MaxArraySize = 3"
		s.onFirst(lose)
		s.succeeds(3, 1, 3)
	})
	testSweep(t, "but not for ever", func(_ *testing.T, s *sweep) {
		s.onAccept = func(_ int, a *array) error { return lose(a) }
		s.endsCleanly("4 runs are still missing after 4 submissions")
	})
	testSweep(t, "a requeued one does what is left", func(t *testing.T, s *sweep) {
		s.Chunk = 4
		s.succeeds(1)
		files, _ := filepath.Glob(filepath.Join(s.out, "journal", "*"))
		content, _ := os.ReadFile(files[0])
		s.write(files[0], string(content[:len(content)*5/8])) // two runs and a half

		for range 2 {
			s.arrays[0].isStored = false
			s.showFiles()
			if s.stored() != 4 {
				t.Fatalf("%d runs are stored", s.stored())
			}
		}
		s.succeeds(1)
	})
}

func TestJobsThatSbatchDoesNotName(t *testing.T) {
	for _, options := range [][]string{nil, {"--job-name=mine"}, {"--clusters=a,b"}, {"--clusters=all"}} {
		testSweep(t, fmt.Sprint("are found ", options), func(_ *testing.T, s *sweep) {
			s.Options = options
			s.busy = time.Hour
			s.config = "MaxArraySize = 2"
			s.onAccept = func(_ int, a *array) error { return timeOut(a) }
			s.succeeds(2, 2)
		})
		testSweep(t, fmt.Sprint("are cancelled ", options), func(_ *testing.T, s *sweep) {
			s.Options = options
			s.addStranger("7", "")
			s.addStranger("100", "b")
			s.onFirst(timeOut)
			s.isInterrupted()
		})
	}
	testSweep(t, "are not those that read their logs", func(_ *testing.T, s *sweep) {
		s.addStranger("7", "")
		s.onFirst(func(a *array) error {
			s.strangers[0].command = "tail -f " + filepath.Join(a.batch, "100_0.log")
			return timeOut(a)
		})
		s.isInterrupted()
	})
	testSweep(t, "may turn up late", func(_ *testing.T, s *sweep) {
		s.DiskLag = 0
		s.busy = time.Hour
		s.onFirst(func(a *array) error {
			a.shows = time.Now().Add(40 * time.Second)
			return timeOut(a)
		})
		s.succeeds(4)
	})
	testSweep(t, "may not exist", func(_ *testing.T, s *sweep) {
		s.onFirst(func(a *array) error {
			a.isCancelled = true
			return timeOut(a)
		})
		s.succeeds(4, 4)
	})
	testSweep(t, "are cancelled by name without squeue", func(_ *testing.T, s *sweep) {
		s.addStranger("7", "")
		s.onFirst(timeOut)
		s.breakFor(forever, "squeue")
		s.isInterrupted()
	})
	testSweep(t, "are found by the next command", func(_ *testing.T, s *sweep) {
		s.busy = time.Hour
		s.onFirst(timeOut)
		s.breakFor(15*time.Minute, "squeue", "scancel")
		s.ends("cannot cancel the jobs gsl-")
		s.succeeds(4)
	})
	testSweep(t, "quiet", func(t *testing.T, s *sweep) {
		s.Options = []string{"--quiet"}
		s.breakFor(time.Second, "squeue")
		s.succeeds(4)
		if s.said != "Submitted 4 runs in 4 tasks, as job 100.\n" {
			t.Error(s.said)
		}
	})
	testSweep(t, "an interrupt during sbatch", func(t *testing.T, s *sweep) {
		s.config = "MaxArraySize = 2"
		s.onFirst(func(*array) error {
			time.Sleep(30 * time.Second)
			return nil
		})
		s.isInterrupted()
		if len(s.arrays) != 1 {
			t.Errorf("%d arrays were submitted", len(s.arrays))
		}
	})
}

func TestClusters(t *testing.T) {
	setUp := func(s *sweep) {
		s.Options = []string{"--clusters=a,b"}
		s.config = "MaxArraySize = 2"
		s.onAccept = func(n int, a *array) error {
			a.ends = a.ends.Add(time.Duration(n) * time.Hour)
			return nil
		}
	}
	testSweep(t, "each is followed, though their ids are the same", func(_ *testing.T, s *sweep) {
		setUp(s)
		s.detaches()
		s.succeeds(2, 2)
	})
	testSweep(t, "each id goes to its own", func(_ *testing.T, s *sweep) {
		setUp(s)
		s.runs = 6
		s.addStranger("101", "b")
		s.addStranger("100", "")
		s.isInterrupted()
	})
}

func TestEarlierJobs(t *testing.T) {
	// As 0.1.0 leaves it, a job has only an id, and the name gsl.
	detachOld := func(s *sweep) {
		s.busy = time.Hour
		s.detaches()
		s.arrays[0].name = "gsl"
		s.write(filepath.Join(s.out, "slurm", "100.job"), `{"id":"100"}`)
	}
	testSweep(t, "are awaited", func(_ *testing.T, s *sweep) {
		detachOld(s)
		s.succeeds(4)
	})
	testSweep(t, "are cancelled", func(_ *testing.T, s *sweep) {
		detachOld(s)
		s.isInterrupted()
	})
	testSweep(t, "may have passed their id on", func(_ *testing.T, s *sweep) {
		detachOld(s)
		s.arrays[0].isCancelled = true
		s.addStranger("100", "")
		s.isInterrupted()
		s.succeeds(4, 4)
	})
	testSweep(t, "are not cancelled unseen", func(_ *testing.T, s *sweep) {
		detachOld(s)
		s.arrays[0].isCancelled = true
		s.addStranger("100", "")
		s.breakFor(forever, "squeue")
		s.ends("cannot cancel the jobs 100")
	})
	testSweep(t, "do not belong to a copy of the folder", func(t *testing.T, s *sweep) {
		detachOld(s)
		err := os.CopyFS(s.out+"2", os.DirFS(s.out))
		if err != nil {
			t.Fatal(err)
		}
		s.out += "2"
		s.strangers = s.arrays
		s.arrays = nil
		s.onFirst(func(a *array) error {
			a.id = "200"
			return nil
		})
		s.isInterrupted()
	})
}

func TestLimits(t *testing.T) {
	testSweep(t, "max_array_tasks", func(t *testing.T, s *sweep) {
		s.runs = 12
		s.maxTasks = 10
		s.config = "MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=10\n"
		s.succeeds(10, 2)
		if s.calls["sbatch"] != 2 {
			t.Error(s.calls)
		}
	})
	testSweep(t, "one that scontrol hides", func(_ *testing.T, s *sweep) {
		s.runs = 12
		s.maxTasks = 5
		s.succeeds(3, 3, 3, 3)
	})
	testSweep(t, "no arrays", func(_ *testing.T, s *sweep) {
		s.config = "MaxArraySize = 0"
		s.endsCleanly("allows no job arrays")
	})
	testSweep(t, "MaxSubmitJobs", func(t *testing.T, s *sweep) {
		s.runs = 12
		s.maxSubmit = 10
		s.Retries = 0
		s.busy = time.Hour
		s.succeeds(6, 3, 1, 2)
		if s.calls["sbatch"] > 40 {
			t.Error(s.calls)
		}
	})
	testSweep(t, "detached, in fewer tasks", func(_ *testing.T, s *sweep) {
		s.runs = 12
		s.maxSubmit = 10
		s.detaches()
		time.Sleep(s.busy)
		s.Detach = true
		s.succeeds(6)
	})
	testSweep(t, "detached, in tasks of a given size", func(_ *testing.T, s *sweep) {
		s.maxSubmit = 2
		s.Chunk = 1
		s.Detach = true
		s.ends("2 more are not yet submitted")
		s.Detach = false
		s.succeeds(2, 2)
	})
	testSweep(t, "no room at all", func(_ *testing.T, s *sweep) {
		s.maxSubmit = 1
		s.addStranger("7", "")
		s.endsCleanly("not even one task")
	})
	testSweep(t, "a refusal after the first array", func(_ *testing.T, s *sweep) {
		s.config = "MaxArraySize = 2"
		s.onFirst(func(*array) error {
			s.breakFor(forever, "sbatch")
			return nil
		})
		s.endsCleanly("connect failure")
	})
}

func TestHeldTasks(t *testing.T) {
	hold := func(s *sweep, status string, while time.Duration) {
		s.onFirst(func(a *array) error {
			a.state, a.reason, _ = strings.Cut(status, "|")
			a.ends = time.Now().Add(while)
			return nil
		})
	}
	for _, status := range []string{
		"PENDING|launch failed requeued held", "PENDING|user_env_retrieval_failed_requeued_held", "PENDING|job requeued in held state",
		"PENDING|JobHoldMaxRequeue", "SPECIAL_EXIT|JobHeldUser", "REQUEUE_HOLD|None",
	} {
		testSweep(t, status, func(t *testing.T, s *sweep) {
			hold(s, status, forever)
			s.config = "MaxArraySize = 3"
			s.succeeds(3, 1, 3)
			if s.queued() > 0 {
				t.Error("the held tasks are still queued")
			}
		})
	}
	for _, status := range []string{
		"PENDING|DependencyNeverSatisfied", "PENDING|PartitionTimeLimit", "PENDING|QOSMaxWallDurationPerJobLimit", "RESV_DEL_HOLD|ReservationDeleted",
	} {
		testSweep(t, status, func(_ *testing.T, s *sweep) {
			hold(s, status, forever)
			_, reason, _ := strings.Cut(status, "|")
			s.endsCleanly("4 tasks can never start, for this reason: " + reason)
		})
	}
	for _, status := range []string{"PENDING|JobHeldUser", "PENDING|JobHeldAdmin", "PENDING|QOSMaxJobsPerUserLimit", "PENDING|Dependency", "SUSPENDED|None"} {
		testSweep(t, status, func(_ *testing.T, s *sweep) {
			hold(s, status, time.Hour)
			s.succeeds(4)
		})
	}
	testSweep(t, "for a moment", func(_ *testing.T, s *sweep) {
		hold(s, "PENDING|InvalidAccount", 20*time.Second)
		s.succeeds(4)
	})
}

func TestSilentSqueue(t *testing.T) {
	testSweep(t, "for a while", func(_ *testing.T, s *sweep) {
		s.busy = time.Hour
		s.breakFor(9*time.Minute, "squeue")
		s.succeeds(4)
	})
	testSweep(t, "while runs arrive", func(_ *testing.T, s *sweep) {
		s.config = "MaxArraySize = 1"
		s.onAccept = func(n int, a *array) error {
			a.ends = a.ends.Add(time.Duration(n) * 8 * time.Minute)
			return nil
		}
		s.breakFor(forever, "squeue")
		s.succeeds(1, 1, 1, 1)
	})
	testSweep(t, "for good", func(_ *testing.T, s *sweep) {
		s.busy = time.Hour
		s.breakFor(forever, "squeue")
		s.endsCleanly("cannot follow the jobs 100")
	})
	testSweep(t, "leaves detached jobs alone", func(_ *testing.T, s *sweep) {
		s.breakFor(time.Second, "squeue")
		s.Detach = true
		s.ends("cannot follow the jobs 100")
		s.Detach = false
		s.succeeds(4)
	})
}
