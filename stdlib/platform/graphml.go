package platform

import (
	"cmp"
	"maps"

	"github.com/gsl-sim/gsl/lang/source"
)

// readGraphML takes the one graph of a GraphML file.
func readGraphML(root *element) (*networkMap, error) {
	names := map[string]string{} // of attributes, by the ids of their keys
	defaults := map[string]map[string]string{"node": {}, "edge": {}}
	var graph *element
	for _, e := range root.children {
		switch {
		case e.name == "key":
			names[e.get("id")] = cmp.Or(e.get("attr.name"), e.get("id"))
			for kind, values := range defaults {
				if scope := cmp.Or(e.get("for"), "all"); (scope == kind || scope == "all") && e.child("default") != nil {
					values[names[e.get("id")]] = e.child("default").text
				}
			}
		case e.name == "graph" && graph != nil:
			return nil, source.Errorf(e.span, "this file holds a second graph").Mendf("put each in a file of its own")
		case e.name == "graph":
			graph = e
		}
	}
	if graph == nil {
		return nil, source.Errorf(root.span, "this file holds no <graph>").Mendf("check that it is the right file")
	}
	g := new(networkMap)
	for _, e := range graph.children {
		if e.name == "hyperedge" || e.child("graph") != nil {
			return nil, source.Errorf(e.span, "gsl reads no hyperedges and no graphs within graphs").Mendf("flatten the map, or describe its levels as zones")
		}
		if defaults[e.name] == nil {
			continue
		}
		item := &mapItem{id: e.get("id"), source: e.get("source"), target: e.get("target"), attributes: maps.Clone(defaults[e.name]), span: e.span}
		item.directed = e.get("directed") == "true" || e.get("directed") == "" && graph.get("edgedefault") == "directed"
		for _, data := range e.children {
			if data.name == "data" {
				item.attributes[cmp.Or(names[data.get("key")], data.get("key"))] = data.text
			}
		}
		if e.name == "node" {
			g.nodes = append(g.nodes, item)
		} else {
			g.edges = append(g.edges, item)
		}
	}
	return g, nil
}
