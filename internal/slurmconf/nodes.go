package slurmconf

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// A nodeLine is what the nodes of one NodeName share.
type nodeLine struct {
	head    pair
	names   hostList
	shape   Node
	future  bool
	indexes []int // in Config.Nodes
}

type declaredNode struct {
	name         string
	line         *nodeLine
	down, future bool
	index        int // in Config.Nodes, unless it is for the future
}

// A nodeIndex finds the nodes that other lines name.
type nodeIndex struct {
	byName    map[string]*declaredNode
	byFeature map[string][]*nodeLine
}

func (r *reader) readNodes() {
	nodeLines, count := r.readNodeLines()
	if r.failure != nil {
		return
	}

	declared := r.declare(nodeLines, count)
	for _, line := range r.records["downnodes"] {
		down, future := r.nodeState(line.get("State"))
		for _, node := range r.named(line.head) {
			node.future = node.future || future
			node.down = node.down || down || !line.get("State").given()
		}
	}

	slices.SortFunc(declared, func(a, b *declaredNode) int { return compareNames(a.name, b.name) })
	r.config.Nodes = make([]Node, 0, len(declared))
	for _, d := range declared {
		if d.future {
			continue
		}
		node := d.line.shape
		node.Name = d.name
		node.Down = d.down
		d.index = len(r.config.Nodes)
		d.line.indexes = append(d.line.indexes, d.index)
		r.config.Nodes = append(r.config.Nodes, node)
	}

	if count == 0 {
		r.fail(source.Errorf(source.Span{}, "%s has no node", r.files.main.Path).
			Mendf("check that it is a slurm.conf; if its nodes join on their own, add lines such as NodeName=n[1-16] CPUs=32"))
	} else if len(r.config.Nodes) == 0 {
		r.fail(source.Errorf(nodeLines[0].head.span, "there is no node but those in the state FUTURE").Mendf("give those that exist State=UNKNOWN"))
	}
}

// readNodeLines counts the nodes before any is made, so that too many are refused at once.
func (r *reader) readNodeLines() (nodeLines []*nodeLine, count int) {
	r.nodes.byFeature = map[string][]*nodeLine{}
	r.eachWithDefaults("NodeName", func(c record) {
		names, err := parseHostList(c.head)
		switch {
		case err != nil:
			r.fail(err)
		case c.get("File").given() || c.get("Name").given() || c.get("AutoDetect").given():
			r.fail(source.Errorf(c.head.span, "this is a line of a gres.conf, not of a slurm.conf").Mendf("give the slurm.conf, which is in the same folder"))
		case strings.EqualFold(c.head.value, "ALL"):
			r.fail(source.Errorf(c.head.span, "no node may be called ALL, which stands for all of them").Mendf("for the values that nodes share, write NodeName=DEFAULT"))
		case float64(count)+names.count() > maxNodes:
			r.fail(source.Errorf(c.head.span, "with these, there are more than the limit of %d nodes", maxNodes).Mendf("check the ranges"))
		default:
			count += int(names.count())
			nodeLines = append(nodeLines, r.readNodeLine(c, names))
		}
	})
	return nodeLines, count
}

func (r *reader) readNodeLine(c record, names hostList) *nodeLine {
	line := &nodeLine{head: c.head, names: names}
	line.shape = Node{CPUs: r.cpus(c), GPUs: r.gpus(c.get("Gres")), Memory: r.memory(c), Weight: maxLong}
	if !oneOf(c.get("Weight").value, endless) {
		line.shape.Weight = r.number(c.get("Weight"), 1, maxLong)
	}
	line.shape.Down, line.future = r.nodeState(c.get("State"))

	features := c.get("Features").items()
	r.mention(float64(len(features)), c.head)
	for _, feature := range features {
		r.nodes.byFeature[feature] = append(r.nodes.byFeature[feature], line)
	}
	r.noteUnmodelled(c, bearsOnNode)
	return line
}

func (r *reader) declare(nodeLines []*nodeLine, count int) []*declaredNode {
	declared := make([]*declaredNode, 0, count)
	r.nodes.byName = make(map[string]*declaredNode, count)
	for _, line := range nodeLines {
		for name := range line.names.names() {
			first := r.nodes.byName[name]
			if first != nil {
				r.fail(source.Errorf(line.head.span, "the node %s is declared twice", name).
					Relate(first.line.head.span, "it is first declared here").Mendf("keep it in one place"))
				return nil
			}
			node := &declaredNode{name: name, line: line, down: line.shape.Down, future: line.future}
			r.nodes.byName[name] = node
			declared = append(declared, node)
		}
	}
	return declared
}

// nodeState also takes the states that scontrol writes, such as IDLE+DRAIN.
func (r *reader) nodeState(p pair) (down, future bool) {
	if !p.given() {
		return false, false
	}
	for state := range strings.SplitSeq(p.value, "+") {
		switch {
		case oneOf(state, "DOWN DRAIN DRAINED DRAINING FAIL FAILING"):
			down = true
		case oneOf(state, "FUTURE"):
			future = true
		case oneOf(state, "CLOUD"):
			r.note(p)
		case !oneOf(state, "UNKNOWN IDLE UP BUSY ALLOCATED MIXED EXTERNAL"):
			r.refuse(p, "UNKNOWN, IDLE, DOWN, DRAIN, FAIL, FAILING, FUTURE or CLOUD", "UNKNOWN")
		}
	}
	return down, future
}

// named returns the nodes of a list.
func (r *reader) named(p pair) (nodes []*declaredNode) {
	for name := range r.mentioned(p).names() {
		node := r.nodes.byName[name]
		if node == nil {
			r.fail(unknownNode(name, p))
			return nil
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func unknownNode(name string, p pair) *source.Diagnostic {
	return source.Errorf(p.span, "no NodeName line declares %s", name).Mendf("declare it, or take it out of this list; leading zeros and letter case count")
}

// mentioned returns a list of nodes, which is empty after a failure.
func (r *reader) mentioned(p pair) hostList {
	list, err := parseHostList(p)
	if err != nil {
		r.fail(err)
	}
	if !r.mention(list.count(), p) {
		return nil
	}
	return list
}

// mention counts work against the limit, and says whether to go on.
func (r *reader) mention(count float64, p pair) bool {
	if float64(r.mentions)+count > maxMentions {
		r.fail(source.Errorf(p.span, "with this, the lists of nodes and features have more than the limit of %d entries in all", maxMentions).
			Mendf("check the ranges, and leave out the partitions that are not needed"))
		return false
	}
	r.mentions += int(count)
	return r.failure == nil
}
