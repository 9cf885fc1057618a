//go:build unix

package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// comparePackets races ns-2 on the TCP dumbbell. The figure is distinct data packets delivered, each across three links.
func (b bench) comparePackets() error {
	races := []packetRace{
		{name: "TCP dumbbell, 100 Mbit/s for 1,000 s", congestion: "nil", payload: 1460},
		{name: "TCP dumbbell, with CUBIC in gsl", congestion: "cubic", payload: 1448},
	}
	races = slices.DeleteFunc(races, func(race packetRace) bool { return !b.wants(race.name) })
	if len(races) == 0 {
		return nil
	}

	err := prepare("sh", "tests/peers/install.sh", "ns2")
	if err != nil {
		return err
	}

	header("Workload", "gsl packets", "per CPU second", "ns-2 packets", "per CPU second", "Ratio")
	for _, race := range races {
		err := b.racePackets(race)
		if err != nil {
			return err
		}
	}
	return nil
}

// A packetRace is one of gsl's senders against ns-2's NewReno.
type packetRace struct {
	name, congestion string
	payload          float64
}

func (b bench) racePackets(race packetRace) error {
	scenario := []string{scenarios + "dumbbell.gsl", "--set", "congestion=" + race.congestion, "--set", "bottleneck=100Mbps", "--set", "warmup=0s", "--set", "measure=1000s"}
	bytes, err := b.delivered(scenario)
	if err != nil {
		return err
	}
	ours, theirs := unmeasured(), unmeasured()
	for range b.repeats {
		err := ours.improve(b.gsl(), append([]string{"run", "--json"}, scenario...), endInJSON)
		if err != nil {
			return err
		}

		args := strings.Fields("tests/peers/ns/dumbbell.tcl bottleneck=100e6 access=1e9 warmup=0 measure=1000 monitor=0")
		err = theirs.improve("ns", args, func(output string) (float64, error) {
			var result struct{ Delivered float64 }
			err := json.Unmarshal([]byte(output), &result)
			return result.Delivered, err
		})
		if err != nil {
			return err
		}
	}
	ourRate, theirRate := bytes/race.payload/ours.cpu, theirs.answer/theirs.cpu
	fmt.Printf("| %s | %.0f | %.0f | %.0f | %.0f | %.1fx |\n", race.name, bytes/race.payload, ourRate, theirs.answer, theirRate, ourRate/theirRate)
	return nil
}

// delivered returns the bytes that a scenario's transfers deliver, from a run that is not timed.
func (b bench) delivered(scenario []string) (total float64, err error) {
	out := filepath.Join(b.folder, "dumbbell")
	err = prepare(append([]string{b.gsl(), "run", "--force", "--out", out}, scenario...)...)
	if err != nil {
		return 0, err
	}

	content, err := os.ReadFile(filepath.Join(out, "transfers.csv"))
	if err != nil {
		return 0, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	for i := 1; i < len(rows) && err == nil; i++ {
		var bytes float64
		bytes, err = strconv.ParseFloat(rows[i][slices.Index(rows[0], "delivered")], 64)
		total += bytes
	}
	return total, err
}
