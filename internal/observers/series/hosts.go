package series

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels"
)

// OverviewHosts is how many are followed, in the order that they first compute.
const OverviewHosts = 300

// CoresComputing is the series of a host: the share of its cores that work for the verb compute.
const CoresComputing = "cores computing"

type hostMean struct {
	name          string
	cores, wanted int
	share         engine.Integral // since the last overview
}

func (o *overview) computationChanged(node netmodels.Node, cores int) {
	host := o.hostAt[node]
	if host == nil {
		if len(o.hosts) == OverviewHosts {
			return
		}
		model := o.topology.Model
		host = &hostMean{name: model.Name(node), cores: model.Hosts.At(node).Cores}
		o.hostAt[node] = host
		o.hosts = append(o.hosts, host)
	}
	host.wanted += cores
	host.share.Set(o.run.Clock.Now(), float64(min(host.wanted, host.cores))/float64(host.cores))
}

func (o *overview) takeHosts(span float64) {
	now := o.run.Clock.Now()
	for _, host := range o.hosts {
		o.give(host.name, CoresComputing, host.share.Area(now)/span)
		host.share.Restart(now)
	}
}
