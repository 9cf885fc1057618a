package imports

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Imports brings files into the platform of one run.
type Imports struct {
	run      *kernel.Run
	topology *topology.Topology
	profiles *profiles.Profiles
	hosts    *hosts.Hosts
	links    *links.Links
	importer func(path string, options platform.MapOptions) error
}

func start(run *kernel.Run) *Imports {
	i := &Imports{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		profiles: kernel.State[profiles.Profiles](run),
		hosts:    kernel.State[hosts.Hosts](run),
		links:    kernel.State[links.Links](run),
	}
	i.importer = i.importPlatform
	run.Setup.At(kernel.Reviewing, i.playVariations)
	run.Warnings.OfInput = i.ignoredInput
	return i
}

// Find runs a script of constants that ends in at most one import, and returns the path, or "".
func Find(ctx context.Context, constants *kernel.Script) (found string) {
	draft := constants.Draft(ctx, kernel.Options{})
	kernel.State[Imports](draft).importer = func(path string, _ platform.MapOptions) error {
		found = path
		return nil
	}
	_ = draft.Declare() // making the real declarations reports any error
	return found
}

// ScriptFor returns the script that a platform file stands for. Each key of import that has a setting becomes a param.
func ScriptFor(path string, settings map[string]string) string {
	var set entry.Set[Imports]
	importKind(&set)
	examples := map[string]string{"bandwidth": "1Gbps", "time": "5ms"}

	var params, keys []string
	for _, key := range set.Kinds[0].Entry.Params {
		if _, isSet := settings[key.Name]; isSet {
			params = append(params, "\nparam "+key.Name+" = "+cmp.Or(key.Default, examples[key.Type]))
			keys = append(keys, key.Name+" = "+key.Name)
		}
	}

	text := "import " + strconv.Quote(filepath.Base(path))
	if len(keys) == 0 {
		return text
	}
	return text + " { " + strings.Join(keys, ", ") + " }" + strings.Join(params, "")
}

func (i *Imports) importPlatform(path string, options platform.MapOptions) error {
	zone, model := i.topology.Zone, i.topology.Model
	if zone.LAN != nil {
		return say.Errorf("a site cannot hold a platform").Mendf("import it outside, and link the site to one of its nodes")
	}
	if lang.IsScript(path) {
		return say.Errorf("the script %s is imported too late to be checked", path).
			Mendf("import it outside any for or zone, with a path and conditions that use only global params and lets")
	}
	err := i.afford(path)
	if err != nil {
		return err
	}
	hidden.Of(model).Reserved = i.run.Script.Usage().DeclaresNode
	return model.Import(path, platform.Into{Zone: zone.Zone, Prefix: i.run.Setup.Prefix(), Map: options})
}

// afford announces a platform file, whose reader cannot be stopped halfway.
func (i *Imports) afford(path string) error {
	const growth = 10 // from its text to its tree and its model
	info, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // its reader says what is wrong
	}
	return i.run.Memory.Afford(growth * int(info.Size()))
}

// playVariations starts the profiles that the files have.
func (i *Imports) playVariations() error {
	for _, v := range i.topology.Model.Variations {
		var setter profiles.Setter = i.hosts
		if v.Link != nil {
			setter = i.links
		}
		i.profiles.Play(v.Profile, v.Scale, v.Target, setter)
	}
	return nil
}

func (i *Imports) warnOfKeys(path string, use usage.Use) {
	if !strings.Contains(strings.ToLower(filepath.Base(path)), ".xml") {
		return
	}
	for _, key := range use.Entry.Params {
		given := use.Given(key.Name)
		if given != nil {
			i.run.Warnings.Add(warning.At(given.Span, warning.IgnoredKey, "the keys of import are for maps, and change nothing in a SimGrid platform").
				Mendf("remove them, and edit the platform"))
		}
	}
}

func (i *Imports) ignoredInput() []warning.Warning {
	var all []warning.Warning
	for _, d := range i.topology.Model.Warnings {
		all = append(all, warning.Warning{Code: warning.IgnoredInput, Message: d.Message, Span: d.Span, Mend: d.Mend})
	}
	return all
}
