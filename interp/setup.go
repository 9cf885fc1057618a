package interp

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"strings"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// declarations is what a run knows while its declarations are being made.
type declarations struct {
	importer      func(path string, into platform.Into) error
	seedFixed     bool
	backgrounds   int
	declared      int // links, resources and processes
	singles       map[string]source.Span
	config        netmodels.Config
	networkChoice networkChoice
	params        map[string]any
	labels        []string // of the objects that have nothing but a name

	pending    [stages][]func() error
	connecting connector // of the declaration that a Connect is about to follow
	zone       *zone     // the one that takes declarations
	zones      []*zone
	peers      map[netmodels.Node]peer
	namedLinks []*netmodels.Link
	lastHost   *platform.Host // which the next shares if it is alike
}

// A stage is a part of the set-up that follows the declarations.
type stage uint8

const (
	linkStage    stage = iota // all nodes exist
	routeStage                // links have their ends
	trafficStage              // the network exists
	stages
)

// maxDeclared is the most links, resources and processes that a script may declare. It may have as many nodes.
const maxDeclared = 50_000_000

func (r *Run) runDeclarations() error {
	var main vm.Thread
	main.Start(r.machine.Main(), nil)
	_, err := r.machine.Run(&main)
	return err
}

func (r *Run) setUp(code *goCode) error {
	if err := takeCensus(r.program); err != nil {
		return err
	}
	if err := r.startGo(code); err != nil {
		return err
	}
	r.singles, r.peers = map[string]source.Span{}, map[netmodels.Node]peer{}
	if err := r.runDeclarations(); err != nil {
		if d := (*source.Diagnostic)(nil); errors.As(err, &d) && r.zone.parent != nil {
			d.Message += " (in " + r.zone.Name() + ")"
		}
		return cmp.Or(r.failure, err)
	}
	r.adoptPlatformSettings()
	r.warnOfIdlePeers()
	r.captureParams()
	r.declareMetrics()
	for s, steps := range r.pending {
		if stage(s) == trafficStage {
			r.network = netmodels.NewNetwork(r.clock, r.model.Platform, r.config)
			r.grid.Connect(r.network)
		}
		for _, step := range steps {
			if err := cmp.Or(step(), r.afford(declaredBytes)); err != nil {
				return err
			}
		}
		r.pending[s] = nil
	}
	r.peers = nil
	for _, v := range r.model.Variations {
		r.play(&player{profile: v.Profile, scale: v.Scale}, v.Target)
	}
	if r.warmup > 0 {
		r.clock.Set(&r.warmupEnds, r.warmup, engine.Release, action(r.restartStatistics))
	}
	if r.foreground == 0 && len(r.table) > 0 && math.IsInf(r.until, 1) {
		r.warn(warning.At(r.origins[0].node.Span, warning.NothingToRun, "the run does not wait for services, so it ends at once").
			Mendf("add an activity, or run { until = ... }"))
	}
	r.warnOfSetUp()
	r.instant, r.endless = r.machine.Steps, r.foreground == 0 && !math.IsInf(r.until, 1)
	return r.failure
}

func (r *Run) restartStatistics() {
	r.network.RestartStatistics()
	r.grid.RestartStatistics()
	for _, resource := range r.resources {
		resource.restart(r.clock.Now())
	}
}

func (r *Run) later(s stage, step func() error) { r.pending[s] = append(r.pending[s], step) }

func (r *Run) countDeclared() error {
	if r.declared++; r.declared > maxDeclared {
		return tooManyDeclared()
	}
	return nil
}

func tooManyDeclared() error {
	return problem("the script declares more than %d links, resources and processes", maxDeclared).Mendf("model a smaller system")
}

func (r *Run) declareImport(d declaration) (value.Value, error) {
	optional := func(name string) *float64 {
		if k := d.key(name); k.Given() {
			return &k.Num
		}
		return nil
	}
	path := r.path(d.subject, d.Node)
	for _, given := range d.Args[2:] {
		if given != nil && given.Span != d.Span && strings.Contains(strings.ToLower(filepath.Base(path)), ".xml") {
			r.warn(warning.At(given.Span, warning.IgnoredKey, "the keys of import are for maps, and change nothing in a SimGrid platform").Mendf("remove them, and edit the platform"))
		}
	}
	err := r.importer(path, platform.Into{Zone: r.zone.Zone, Prefix: r.zone.prefix, Map: platform.MapOptions{
		Host:      platform.Host{Speed: d.key("speed").Num, Cores: int(d.key("cores").Num)},
		Bandwidth: optional("bandwidth"), Latency: optional("latency"), LatencyPerKm: d.key("latency_per_km").Num,
		LabelSpeeds: d.key("label_speeds").Num != 0, Distances: d.key("distances").Num != 0,
	}})
	if fault := (*source.Diagnostic)(nil); errors.As(err, &fault) {
		return nothing(source.Place(fault, d.Args[1].Span))
	}
	return nothing(err)
}

func (r *Run) importPlatform(path string, into platform.Into) error {
	if r.zone.site != nil {
		return problem("a site cannot hold a platform").Mendf("import it outside, and link the site to one of its nodes")
	}
	if lang.IsScript(path) {
		return problem("the script %s is imported too late to be checked", path).
			Mendf("import it outside any for or zone, with a path and conditions that use only global params and lets")
	}
	err := r.affordImport(path)
	if err != nil {
		return err
	}
	r.model.Reserved = r.doubts.script.usage.DeclaresNode
	return r.model.Import(path, into)
}

// A declaration is one object being declared.
type declaration struct {
	*ir.Node
	name    string // with its index; empty if it has none
	subject value.Value
	keys    []value.Value // valid only during the native
}

// kind makes a native of a function that declares an object.
func (r *Run) kind(declare func(declaration) (value.Value, error)) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		d := declaration{site.Node, r.indexedName(site.Node, args[0]), args[1], args[2:]}
		if kind := d.Entry.Name; r.openPlan != nil && kind != "class" && kind != "plan" {
			return nothing(strayInPlan(kind))
		}
		if d.name != "" {
			d.name = r.zone.prefix + d.name
		}
		if err := r.checkChoice(&d.Entry.Subject, d.subject, d.Args[1]); err != nil {
			return nothing(err)
		}
		for i, key := range d.keys {
			if err := r.checkChoice(&d.Entry.Params[i], key, d.Args[2+i]); err != nil {
				return nothing(err)
			}
		}
		return declare(d)
	}
}

func (r *Run) checkChoice(param *vocab.Param, v value.Value, n *ir.Node) error {
	if len(param.Choices) > 0 && v.Given() {
		if d := param.Allow(v.Ref.Text, r.code.entry(v.Ref.Text)); d != nil {
			return source.Place(d, n.Span)
		}
	}
	return nil
}

func (r *Run) indexedName(declared *ir.Node, index value.Value) string {
	if !index.Given() {
		return declared.Text
	}
	return declared.Text + "[" + r.show(index, declared.Args[0].Type) + "]"
}

// A key is a value in a declaration's body, with where it was written.
type key struct {
	value.Value
	node  *ir.Node // nil if it is absent
	param *vocab.Param
}

func (d declaration) key(name string) key { return findKey(d.Entry, d.keys, d.Args[2:], name) }

// leavesToDefault is for a key that has a default, which the checker places at the declaration itself.
func (d declaration) leavesToDefault(name string) bool { return d.key(name).node.Span == d.Span }

func findKey(entry *vocab.Entry, values []value.Value, nodes []*ir.Node, name string) key {
	i := keyIndex(entry, name)
	return key{values[i], nodes[i], &entry.Params[i]}
}

func keyIndex(entry *vocab.Entry, name string) (i int) {
	for entry.Params[i].Name != name {
		i++
	}
	return i
}

// once refuses a second declaration of a kind that a scenario has one of.
func (r *Run) once(d declaration) error {
	if first, found := r.singles[d.Entry.Name]; found {
		return problem("%s is declared twice", d.Entry.Name).Relate(first, "first declared here").Mendf("join the two, or choose between them with if")
	}
	r.singles[d.Entry.Name] = d.Span
	return nil
}

// afresh evaluates a key that is drawn each time that it is needed. After an error, the run has failed.
func (r *Run) afresh(k key, stream *engine.Stream) float64 {
	v, err := r.evaluate(k.Value, stream)
	if expression := k.node.Func.Body.Args[0]; err == nil && v.Missing() {
		err = vm.Missing(v, expression)
	} else if err == nil && !k.param.Bound.Holds(v.Num) {
		err = source.Place(k.param.Bound.Explain(k.param.Name, v.Num, expression.Type.Dim), k.node.Span)
	}
	if r.fail(err); err != nil {
		return 0
	}
	return v.Num
}

// path returns that of a file which the run is about to read.
func (r *Run) path(text value.Value, usedAt *ir.Node) string {
	path := r.machine.Path(text, usedAt)
	if r.options.OnRead != nil {
		r.options.OnRead(path)
	}
	return path
}
