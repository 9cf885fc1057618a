package slurmconf

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// includes keeps track of the files of a configuration.
type includes struct {
	main   *source.File
	onRead func(path string)
	open   []string // the included files that are being read, from the outermost

	count, size, pairs int
}

func (r *reader) include(path string, at source.Span) {
	cluster := r.cluster.get("ClusterName")
	switch {
	case path == "":
		r.fail(source.Errorf(at, "Include names no file").Mendf("write its path after the word"))
		return
	case strings.Contains(path, "*"):
		r.note(pair{key: "Include " + path, span: at, order: r.files.pairs}) // Slurm skips it too, which its writer may not know
		return
	case strings.Contains(path, "%c") && !cluster.given():
		r.fail(source.Errorf(at, "%%c stands for the cluster's name, which is not set yet").Mendf("put ClusterName above this line"))
		return
	case len(path)+strings.Count(path, "%c")*len(cluster.value) > maxPath:
		r.fail(source.Errorf(at, "this path is longer than the limit of %d characters", maxPath).Mendf("check the line, and ClusterName"))
		return
	}

	file, err := r.files.read(strings.ReplaceAll(path, "%c", cluster.value), at)
	if err != nil {
		r.fail(err)
		return
	}
	r.files.open = append(r.files.open, file.Path)
	r.readFile(file)
	r.files.open = r.files.open[:len(r.files.open)-1]
}

func (in *includes) read(written string, at source.Span) (*source.File, *source.Diagnostic) {
	path, found := in.find(written, at.File)
	same := func(other string) bool { return sameFile(path, other) }
	in.count++
	switch {
	case !found:
		return nil, source.Errorf(at, "cannot include %s: there is no such file", written).
			Mendf("copy %s from the cluster to the folder of %s", filepath.Base(written), at.File.Path)
	case same(in.main.Path) || slices.ContainsFunc(in.open, same):
		return nil, source.Errorf(at, "the includes go in a circle: %s is already being read", path).Mendf("take this line out")
	case len(in.open) == maxDepth:
		return nil, source.Errorf(at, "the includes are more than the limit of %d deep", maxDepth).Mendf("include the files from the main one")
	case in.count > maxIncludes:
		return nil, source.Errorf(at, "there are more than the limit of %d includes", maxIncludes).Mendf("join some of the files")
	}

	if in.onRead != nil {
		in.onRead(path)
	}
	file, err := source.Read(path, maxText)
	if err != nil {
		return nil, source.Place(err, at)
	}
	in.size += len(file.Text)
	if in.size > maxText {
		return nil, source.Errorf(at, "with %s, the configuration holds more than the limit of %d MiB", path, maxText>>20).
			Mendf("check that this is the right file")
	}
	return file, nil
}

// find looks for an included file. People copy these files off their cluster, so the end of an absolute path will do, beside the file that names it.
func (in *includes) find(written string, from *source.File) (path string, found bool) {
	places := []string{from.Resolve(written), in.main.Resolve(written)}
	if strings.HasPrefix(written, "/") {
		places = []string{written}
		for rest, more := written, true; more; {
			_, rest, more = strings.Cut(rest, "/")
			if rest != "" {
				places = append(places, from.Resolve(rest))
			}
		}
	}
	for _, place := range places {
		_, err := os.Stat(place)
		if err == nil {
			return place, true
		}
	}
	return "", false
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
