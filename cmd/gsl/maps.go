package main

import (
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/stdlib/platform"
)

// mapFlags stand for the keys of import, where the file is a map.
type mapFlags struct {
	Bandwidth    string `group:"For a map" placeholder:"1Gbps" help:"The speed of the edges that have none."`
	Latency      string `group:"For a map" placeholder:"5ms" help:"The latency of the edges with an end that has no position."`
	LatencyPerKm string `group:"For a map" placeholder:"5us" help:"The latency of the others, for each kilometre."`
	LabelSpeeds  bool   `group:"For a map" help:"Take speeds from within labels, as in \"45 Mbps DS-3\"."`
	Distances    bool   `group:"For a map" help:"Take each edge's dist before the positions of its ends."`
}

// appliedTo returns a command's flags with these among the settings.
func (f *mapFlags) appliedTo(flags scriptFlags, path string) (*scriptFlags, error) {
	ifSet := map[bool]string{true: "true"}
	keys := [][2]string{
		{"bandwidth", f.Bandwidth}, {"latency", f.Latency}, {"latency_per_km", f.LatencyPerKm},
		{"label_speeds", ifSet[f.LabelSpeeds]}, {"distances", ifSet[f.Distances]},
	}

	var settings []string
	for _, key := range keys {
		name, value := key[0], key[1]
		if value != "" && !platform.IsPlatform(path) {
			return nil, fmt.Errorf("--%s is for a map, and %s is none\n  in a script, write import FILE { %s = %s }", strings.ReplaceAll(name, "_", "-"), path, name, value)
		}
		if value != "" {
			settings = append(settings, name+"="+value)
		}
	}
	flags.Set = append(settings, flags.Set...)
	return &flags, nil
}
