package interp

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// centres holds the values that stand for the grid's objects in scripts.
type centres struct {
	siteValues  []value.Value
	storeValues []value.Value
	farmHosts   []value.Value
	fileValues  map[*grid.Dataset][]value.Value
	spareLegs   []*leg
	nextJob     int64
	skipped     map[string]int64
}

// A member is a node, or a farm's run of nodes, that waits for its site's LAN.
type member struct {
	first netmodels.Node
	count int
	lan   float64 // its own bandwidth, or 0
	name  func(role, number string) string
}

func (r *Run) siteOf(v value.Value) *grid.Site { return r.zoneOf(v).site }

func (r *Run) farmOf(v value.Value) *grid.Farm { return r.grid.Farms[int(v.Num)] }

func (r *Run) siteValue(s *grid.Site) value.Value {
	if s == nil {
		return value.Nil()
	}
	return r.siteValues[s.Index]
}

func (r *Run) siteNatives() natives {
	site, farm := fieldOf(r.siteOf), fieldOf(r.farmOf)
	table := natives{
		"declare site": r.kind(r.configureSite), "declare farm": r.kind(r.declareFarm),
		"sites":            query(func([]value.Value) value.Value { return value.SharedList(r.siteValues) }),
		"site.name":        site(func(s *grid.Site) value.Value { return value.String(s.Name) }),
		"site.hosts":       fieldOf(r.zoneOf)(r.hostsIn),
		"site.load":        site(func(s *grid.Site) value.Value { return value.Number(s.Public.Load()) }),
		"farm.name":        farm(func(f *grid.Farm) value.Value { return value.String(f.Name) }),
		"farm.hosts":       query(func(args []value.Value) value.Value { return r.hostsOfFarm(int(args[0].Num)) }),
		"farm.load":        farm(func(f *grid.Farm) value.Value { return value.Number(f.Load()) }),
		"farm.utilization": farm(func(f *grid.Farm) value.Value { return value.Number(f.Summary().Utilization) }),
	}
	for name, count := range map[string]func(*grid.Farm) int{
		"cores": func(f *grid.Farm) int { return f.Cores }, "free_cores": func(f *grid.Farm) int { return f.Free },
		"running": func(f *grid.Farm) int { return len(f.Running) }, "queued": (*grid.Farm).Queued,
	} {
		table["farm."+name] = farm(func(f *grid.Farm) value.Value { return value.Number(count(f)) })
		table["site."+name] = site(func(s *grid.Site) (total value.Value) {
			for _, f := range s.Farms {
				total.Num += float64(count(f))
			}
			return total
		})
	}
	return table
}

func (r *Run) hostsOfFarm(index int) value.Value {
	if f := r.grid.Farms[index]; r.farmHosts[index].Ref == nil {
		r.farmHosts[index] = value.Indexed(r.nodes(true, f.First, f.First+netmodels.Node(len(f.Hosts))))
	}
	return r.farmHosts[index]
}

// openSite makes the zone that has just been entered a site, with a front node that has its name.
func (r *Run) openSite(made value.Value) error {
	z := r.zone
	z.MakeStar(nil)
	front, err := r.model.AddHost(z.Zone, z.Name(), &platform.Host{Speed: 1e9, Cores: 1, Fixture: true, Span: z.span})
	if err != nil {
		return err
	}
	z.SetGateway(front)
	made.Ref.Tag, z.site = int32(front), r.grid.AddSite(z.Zone)
	r.siteValues = append(r.siteValues, made)
	return nil
}

// enclosingSite returns the site whose body a declaration stands in.
func (r *Run) enclosingSite(d declaration) (*grid.Site, error) {
	if r.zone.site == nil {
		return nil, problem("a %s belongs in the body of a site", d.Entry.Name).Mendf("write site name { %s %s { ... } }", d.Entry.Name, d.Text)
	}
	return r.zone.site, nil
}

// joinLAN notes a single node for the LAN of its site, if it is in one.
func (r *Run) joinLAN(node netmodels.Node, lan float64) {
	if r.zone.site != nil {
		name := r.model.Name(node) + ".lan"
		r.zone.members = append(r.zone.members, member{node, 1, lan, func(string, string) string { return name }})
	}
}

func (r *Run) configureSite(d declaration) (value.Value, error) {
	z := r.zone
	z.site.ExportAbove, z.exports = d.key("export_above").Num, d.key("broker").Ref.Text != "local"
	r.declarePolicy(z.site, d, "broker")
	var err error
	if z.lan, err = d.optionalLink("lan"); err != nil {
		return nothing(err)
	}
	z.lan.Buffer = r.bufferOf(d.key("buffer").Value)
	return nothing(r.addBackbone(d, netmodels.Shared))
}

// wireSite joins a site's members to its switch, once they are all declared.
func (z *zone) wireSite() {
	for _, m := range z.members {
		link := z.lan
		if m.lan > 0 {
			link.Bandwidth = m.lan
		}
		z.AddSpokes(m.first, netmodels.Series{Count: m.count}, netmodels.Cluster{Link: link, Direct: true, Name: m.name})
	}
	z.members = nil
}

func (r *Run) declareFarm(d declaration) (value.Value, error) {
	site, err := r.enclosingSite(d)
	if err != nil {
		return nothing(err)
	}
	spec := grid.FarmSpec{
		Name: d.name, Hosts: int(d.key("hosts").Num), Cores: int(d.key("cores").Num), Memory: d.key("memory").Or(math.Inf(1)),
		TimeShared: d.key("sharing").Ref.Text == "time_shared",
	}
	if spec.TimeShared && backfills(d.key("scheduler").Value) {
		return nothing(noBackfilling(d.key("scheduler").node.Span))
	}
	if float64(spec.Hosts)*float64(spec.Cores) > 1<<40 {
		return nothing(problem("this farm has more than 2^40 cores").Mendf("model a smaller one"))
	}
	host := &platform.Host{Speed: d.key("speed").Num, Cores: spec.Cores, Span: d.Span}
	if spec.First, err = r.model.AddHosts(r.zone.Zone, netmodels.Series{Prefix: d.name + ".hosts[", Suffix: "]", Count: spec.Hosts}, host); err != nil {
		return nothing(err)
	}
	err = r.afford(spec.Hosts * farmHostBytes)
	if err != nil {
		return nothing(err)
	}
	if err := r.varySpeeds(d.key("speeds"), spec); err != nil {
		return nothing(err)
	}
	name := d.name
	r.zone.members = append(r.zone.members, member{spec.First, spec.Hosts, d.key("lan").Or(0), func(_, number string) string { return name + ".lan[" + number + "]" }})
	farm := r.grid.AddFarm(site, spec)
	r.declarePolicy(farm, d, "scheduler")
	switch {
	case d.key("placement").Given():
		r.declarePolicy(farm, d, "placement")
	case spec.TimeShared:
		r.setPolicy(farm, "placement", value.String("least_loaded"), d.Span)
	default:
		r.setPolicy(farm, "placement", value.String("first_fit"), d.Span)
	}
	r.farmHosts = append(r.farmHosts, value.Value{})
	return value.Number(len(r.grid.Farms) - 1), r.countDeclared()
}

func (r *Run) varySpeeds(speeds key, spec grid.FarmSpec) error {
	if !speeds.Given() {
		return nil
	}
	if len(speeds.Ref.Items) != spec.Hosts {
		return source.Errorf(speeds.node.Span, "there are %d speeds for %d hosts", len(speeds.Ref.Items), spec.Hosts).Mendf("give one for each host")
	}
	for i, speed := range speeds.Ref.Items {
		if !vocab.Positive.Holds(speed.Num) {
			return source.Place(vocab.Positive.Explain("a speed", speed.Num, units.Dim{Time: -1, Work: 1}), speeds.node.Span)
		}
		own := *r.model.Hosts.At(spec.First)
		own.Speed = speed.Num
		r.model.Hosts.Set(spec.First+netmodels.Node(i), &own)
	}
	return nil
}
