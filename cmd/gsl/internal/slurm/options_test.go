package slurm

import (
	"slices"
	"strings"
	"testing"
)

func TestOptionsThatBreakTheArray(t *testing.T) {
	for option, isRefused := range map[string]bool{
		"-a1-3": true, "--arr=1-3": true, "-W": true, "-HW": true, "--wait": true, "--wra=ls": true, "--test": true,
		"--wait-all-nodes=1": false, "-Aa": false, "-pWide": false, "--account=a": false, "--quiet": false,
	} {
		err := Check([]string{option})
		got := err != nil && strings.Contains(err.Error(), "follows the array itself")
		if got != isRefused {
			t.Errorf("%s: %v", option, err)
		}
	}
}

func TestQuietIsLeftOut(t *testing.T) {
	got := withoutQuiet([]string{"--quiet", "--qui", "-Q", "-HQ", "-QpQuick", "-JQ", "--qos=Q"})
	if !slices.Equal(got, []string{"-H", "-pQuick", "-JQ", "--qos=Q"}) {
		t.Error(got)
	}
}

func TestWantedClusters(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "usual")
	for options, want := range map[string]string{"--cluster-constraint=x": "usual", "-Ma,b": "a,b", "--clusters=a --cluster=b": "b"} {
		got := wantedClusters(strings.Fields(options))
		if got != want {
			t.Errorf("%s: %s", options, got)
		}
	}
}
