// Package results writes the folder that --out names.
package results

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp"
)

// fileNames lists what a run writes. The summary is last, so it is never newer than the rest.
func fileNames() []string {
	return []string{"transfers.csv", "jobs.csv", "links.csv", "metrics.csv", "series.csv", "summary.json"}
}

// A Folder collects a run's history in a hidden folder of its own, and moves the files into place at the end.
type Folder struct {
	path, staging   string
	force           bool
	created         bool // by this run
	keep            bool // the staging folder holds results that could not be moved
	samples, series *table
	transfers, jobs *spool
}

// Open prepares to write into a folder, making it if need be. Unless forced, it
// refuses one where that would replace a file that gsl did not write.
func Open(path string, force bool) (f *Folder, err error) {
	_, err = os.Stat(path)
	f = &Folder{path: path, force: force, created: errors.Is(err, fs.ErrNotExist)}
	if err = os.MkdirAll(path, 0o777); err != nil {
		return nil, f.unwritable(err)
	}
	if _, err = f.checkOwnership(); err != nil {
		return nil, err
	}
	if f.staging, err = os.MkdirTemp(path, ".gsl-writing-"); err != nil {
		return nil, f.unwritable(err)
	}
	if f.samples, err = newTable(f.staged("metrics.csv"), "time", "name", "value", "unit"); err == nil {
		f.series, err = newTable(f.staged("series.csv"), "time", "object", "series", "value")
	}
	if err == nil {
		f.transfers, err = newSpool(f.staged("transfers.spool"),
			columns("id,from,to,size,start,finish,status,delivered,class,losses,first_loss,rate,deadline,link,shortfall,earliest", "from", "to", "status", "class", "link")...)
	}
	if err == nil {
		f.jobs, err = newSpool(f.staged("jobs.spool"),
			columns("id,site,cores,submit,start,finish,status,held,queued,stage_in,run,stage_out,attempts,reason", "site", "status", "reason")...)
	}
	if err != nil {
		f.Discard()
		return nil, f.unwritable(err)
	}
	return f, nil
}

func (f *Folder) staged(name string) string { return filepath.Join(f.staging, name) }

func (f *Folder) unwritable(err error) error {
	if err == nil {
		return nil
	}
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err
	}
	return fmt.Errorf("cannot write into %s: %w\n  give --out a folder that you may write to, on a disk with room", f.path, err)
}

// AddSample appends a row to metrics.csv.
func (f *Folder) AddSample(s interp.Sample) error {
	return f.unwritable(f.samples.row(number(s.Time), text(s.Name), number(s.Value), s.Unit))
}

// AddPoint appends a row to series.csv.
func (f *Folder) AddPoint(p interp.Point) error {
	return f.unwritable(f.series.row(number(p.Time), text(p.Object), p.Series, number(p.Value)))
}

// AddTransfer keeps a row for transfers.csv.
func (f *Folder) AddTransfer(t interp.Transfer) error {
	return f.unwritable(f.transfers.add(t.ID,
		cell{number: float64(t.ID)}, cell{text: t.From}, cell{text: t.To}, cell{number: t.Size}, cell{number: t.Start}, cell{number: t.Finish}, cell{text: t.Status},
		cell{number: t.Delivered}, cell{text: t.Class}, cell{number: float64(t.Losses)}, cell{number: t.FirstLoss},
		cell{number: t.Rate}, cell{number: t.Deadline}, cell{text: t.Link}, cell{number: t.Shortfall}, cell{number: t.Earliest}))
}

// AddJob keeps a row for jobs.csv.
func (f *Folder) AddJob(j interp.Job) error {
	return f.unwritable(f.jobs.add(j.Serial,
		cell{number: float64(j.ID)}, cell{text: j.Site}, cell{number: float64(j.Cores)}, cell{number: j.Submit}, cell{number: j.Start}, cell{number: j.Finish},
		cell{text: j.Status}, cell{number: j.Held}, cell{number: j.Queued}, cell{number: j.StageIn}, cell{number: j.Run}, cell{number: j.StageOut},
		cell{number: float64(j.Attempts)}, cell{text: j.Reason}))
}

func columns(header string, texts ...string) (all []column) {
	for name := range strings.SplitSeq(header, ",") {
		all = append(all, column{name, slices.Contains(texts, name)})
	}
	return all
}

// Commit completes the files and moves each into place. Until then the folder's earlier results are untouched.
func (f *Folder) Commit(summary []byte, links iter.Seq2[string, interp.Link]) error {
	for _, write := range []func() error{
		f.samples.close, f.series.close,
		func() error { return f.transfers.writeTable(f.staged("transfers.csv")) },
		func() error { return f.jobs.writeTable(f.staged("jobs.csv")) },
		func() error { return f.writeLinks(links) },
		func() error { return writeSynced(f.staged("summary.json"), summary) },
	} {
		if err := write(); err != nil {
			return f.unwritable(err)
		}
	}
	if err := f.install(); err != nil {
		f.keep = true
		return fmt.Errorf("%w\n  the new results are in %s", err, f.staging)
	}
	return nil
}

// Discard removes what Commit has not put into place.
func (f *Folder) Discard() {
	// Failures leave at worst a hidden folder behind.
	for _, t := range []*table{f.samples, f.series} {
		if t != nil {
			_ = t.file.Close()
		}
	}
	for _, s := range []*spool{f.transfers, f.jobs} {
		if s != nil {
			_ = s.file.Close()
		}
	}
	if !f.keep {
		_ = os.RemoveAll(f.staging)
	}
	if f.created {
		_ = os.Remove(f.path) // only if it is empty
	}
}

func (f *Folder) writeLinks(links iter.Seq2[string, interp.Link]) error {
	t, err := newTable(f.staged("links.csv"), "link", "direction", "bytes", "utilization", "packets", "dropped", "queue_mean",
		"dropped_early", "dropped_forced", "marked", "queue_max", "delay_mean", "delay_max", "reserved")
	if err != nil {
		return err
	}
	row := func(name, direction string, d interp.Direction) {
		// The table keeps its first error for close.
		_ = t.row(text(name), direction, number(d.Bytes), number(d.Utilization), fmt.Sprint(d.Packets), fmt.Sprint(d.Dropped), number(d.QueueMean),
			fmt.Sprint(d.DroppedEarly), fmt.Sprint(d.DroppedForced), fmt.Sprint(d.Marked), fmt.Sprint(d.QueueMax), number(d.DelayMean), number(d.DelayMax), number(d.Reserved))
	}
	for name, link := range links {
		row(name, "forward", link.Forward)
		row(name, "backward", link.Backward)
	}
	return t.close()
}
