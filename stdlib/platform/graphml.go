package platform

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

type graphMLReader struct {
	networkMap
	names    map[string]string            // of attributes, by the ids of their keys
	defaults map[string]map[string]string // for "node" and "edge"
}

// readGraphML takes the one graph of a GraphML file.
func readGraphML(root *element) (*networkMap, error) {
	r := &graphMLReader{names: map[string]string{}, defaults: map[string]map[string]string{"node": {}, "edge": {}}}
	var graph *element
	for _, e := range root.children {
		switch {
		case e.name == "key":
			r.key(e)
		case e.name == "graph" && graph != nil:
			return nil, source.Errorf(e.span, "this file holds a second graph").Mendf("put each in a file of its own")
		case e.name == "graph":
			graph = e
		}
	}
	if graph == nil {
		return nil, source.Errorf(root.span, "this file holds no <graph>").Mendf("check that it is the right file")
	}
	return &r.networkMap, r.graph(graph)
}

func (r *graphMLReader) key(e *element) {
	name := cmp.Or(e.get("attr.name"), e.get("id"))
	r.names[e.get("id")] = name
	scope := cmp.Or(e.get("for"), "all")
	for kind, values := range r.defaults {
		if (scope == kind || scope == "all") && e.child("default") != nil {
			values[name] = e.child("default").text
		}
	}
}

// graph takes the members of a group, which is a node with a graph of its own, as if they stood beside it.
func (r *graphMLReader) graph(graph *element) error {
	for _, e := range graph.children {
		switch e.name {
		case "hyperedge":
			return source.Errorf(e.span, "gsl reads no hyperedges").Mendf("draw a node in its place, with an edge to each end")
		case "edge":
			r.edges = append(r.edges, r.edge(e, graph))
		case "node":
			node := r.item(e)
			node.isGroup = e.child("graph") != nil
			r.nodes = append(r.nodes, node)
		}

		if e.child("graph") != nil {
			err := r.graph(e.child("graph"))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *graphMLReader) item(e *element) *mapItem {
	item := &mapItem{id: e.get("id"), attributes: maps.Clone(r.defaults[e.name]), span: e.span}
	for _, data := range e.children {
		if data.name == "data" {
			item.attributes[cmp.Or(r.names[data.get("key")], data.get("key"))] = data.text
			item.caption = cmp.Or(item.caption, caption(data))
		}
	}
	return item
}

func (r *graphMLReader) edge(e, graph *element) *mapItem {
	edge := r.item(e)
	edge.source, edge.target = e.get("source"), e.get("target")
	said := strings.ToLower(strings.TrimSpace(cmp.Or(e.get("directed"), graph.get("edgedefault"))))
	edge.directed = slices.Contains([]string{"true", "1", "directed"}, said)

	arrows := e.find(func(e *element) bool { return e.name == "Arrows" })
	if arrows != nil {
		edge.followArrows(arrows.get("source"), arrows.get("target"))
	}
	return edge
}

// caption returns the text that yEd draws on a node or an edge, on one line.
func caption(data *element) string {
	label := data.find(func(e *element) bool {
		return e.text != "" && slices.Contains([]string{"NodeLabel", "EdgeLabel", "Label.Text"}, e.name)
	})
	if label == nil {
		return ""
	}
	return strings.Join(strings.Fields(label.text), " ")
}
