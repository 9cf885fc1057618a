package platform

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/netmodels"
)

// Into says where an imported platform goes.
type Into struct {
	Zone   *netmodels.Zone
	Prefix string // for all of its names
	Map    MapOptions
}

// IsPlatform reports whether a path ends like a file that Import reads.
func IsPlatform(path string) bool {
	return slices.Contains([]string{".xml", ".graphml", ".gml"}, extension(path))
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Import adds the platform or the map in a file.
func (m *Model) Import(path string, into Into) error {
	if !IsPlatform(path) {
		unknown := problem("cannot tell what kind of file %s is", path).Mendf("import takes a script (.gsl), a SimGrid platform (.xml) or a map (.graphml, .gml)")
		return filekind.Blame(unknown, path)
	}
	if extension(path) == ".gml" {
		return filekind.Blame(m.importGML(path, into), path, filekind.GML)
	}
	return filekind.Blame(m.importXML(path, into), path, filekind.Platform, filekind.GraphML)
}

func (m *Model) importGML(path string, into Into) error {
	g, err := readGML(path)
	if err != nil {
		return err
	}
	return m.addMap(g, into)
}

func (m *Model) importXML(path string, into Into) error {
	root, err := readXML(path)
	if err != nil {
		return err
	}
	if root.name != "graphml" {
		return m.importSimGrid(root, into)
	}
	g, err := readGraphML(root)
	if err != nil {
		return err
	}
	return m.addMap(g, into)
}
