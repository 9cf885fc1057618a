// Package imports is the import of platforms and maps. Scripts are imported before they are checked.
package imports

import (
	"errors"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, importKind) }

func importKind(set *entry.Set[Imports]) {
	kind := set.Kind(vocab.Entry{
		Name: "import", Form: vocab.WithSubject, Effects: vocab.AddsNames,
		Help: "Takes in a script (.gsl), a SimGrid platform (.xml) or a map (.graphml, .gml). The keys are for maps.",
	})
	file := kind.Subject(vocab.Param{Name: "file", Type: "string", Help: "the path"})
	bandwidth := kind.Optional("bandwidth", "bandwidth", vocab.Positive, "of the edges that have no speed; without it they are an error")
	latency := kind.Optional("latency", "time", vocab.NotNegative, "of the edges with an end that has no position; without it they are an error")
	perKm := kind.Default("latency_per_km", "time", "5us", vocab.NotNegative, "of the others, along the great circle; the default is light in fibre")
	speed := kind.Default("speed", "speed", "1Gflops", vocab.Positive, "of each core of the hosts that the nodes become")
	cores := kind.Count("cores", "1", "of each of those hosts")
	labelSpeeds := kind.Flag("label_speeds", false, "whether an edge with no other speed takes the one within its label, as in \"45 Mbps DS-3\"")
	distances := kind.Flag("distances", false, "whether an edge's dist, in km, goes before its ends' positions and the latency given here")

	kind.Configures(func(i *Imports, d entry.Declaration) error {
		path := i.run.Path(d.Value(file), d.Use())
		i.warnOfKeys(path, usage.Use{Node: d.Use()})

		options := platform.MapOptions{
			Host:         platform.Host{Speed: d.Number(speed), Cores: d.Int(cores)},
			LatencyPerKm: d.Number(perKm),
			LabelSpeeds:  d.Bool(labelSpeeds),
			Distances:    d.Bool(distances),
		}
		if d.Given(bandwidth) {
			options.Bandwidth = new(d.Number(bandwidth))
		}
		if d.Given(latency) {
			options.Latency = new(d.Number(latency))
		}

		err := i.importer(path, options)
		var fault *source.Diagnostic
		if errors.As(err, &fault) {
			return source.Place(fault, d.Node(file).Span)
		}
		return err
	})
}
