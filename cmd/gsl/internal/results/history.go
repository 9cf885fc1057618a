package results

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp"
)

const transfersSpool = "transfers.spool"

// A History is the folder of one run, whose rows are written as they come.
type History struct {
	*Folder
	samples, series *table
	transfers, jobs *spool
}

// OpenHistory is Open for the files of a run, and for any more that this one has.
func OpenHistory(path string, force bool, more ...string) (*History, error) {
	usual := []string{"transfers.csv", "jobs.csv", "links.csv", "metrics.csv", "series.csv", "report.html", "summary.json"}
	f, err := Open(path, force, slices.Concat(more, usual)...)
	if err != nil {
		return nil, err
	}
	h := &History{Folder: f}
	h.samples, err = newTable(f.staged("metrics.csv"), "time", "name", "value", "unit")
	if err == nil {
		h.series, err = newTable(f.staged("series.csv"), "time", "object", "series", "value")
	}

	if err == nil {
		h.transfers, err = newSpool(f.staged(transfersSpool),
			columns("id,from,to,size,start,finish,status,delivered,class,losses,first_loss,rate,deadline,link,shortfall,earliest", "from", "to", "status", "class", "link")...)
	}
	if err == nil {
		h.jobs, err = newSpool(f.staged("jobs.spool"),
			columns("id,site,cores,submit,start,finish,status,held,queued,stage_in,run,stage_out,attempts,reason,user,group,name,gpus,limit,hosts,label,partition,real_wait,energy",
				"site", "status", "reason", "user", "group", "name", "hosts", "label", "partition")...)
	}
	if err != nil {
		h.Discard()
		return nil, f.unwritable(err)
	}
	return h, nil
}

// AddSample appends a row to metrics.csv.
func (h *History) AddSample(s interp.Sample) error {
	return h.unwritable(h.samples.row(Number(s.Time), Text(s.Name), Number(s.Value), s.Unit))
}

// AddPoint appends a row to series.csv.
func (h *History) AddPoint(p interp.Point) error {
	return h.unwritable(h.series.row(Number(p.Time), Text(p.Object), p.Series, Number(p.Value)))
}

// AddTransfer keeps a row for transfers.csv.
func (h *History) AddTransfer(t interp.Transfer) error {
	return h.unwritable(h.transfers.add(t.ID,
		cell{number: float64(t.ID)}, cell{text: t.From}, cell{text: t.To}, cell{number: t.Size}, cell{number: t.Start}, cell{number: t.Finish}, cell{text: t.Status},
		cell{number: t.Delivered}, cell{text: t.Class}, cell{number: float64(t.Losses)}, cell{number: t.FirstLoss},
		cell{number: t.Rate}, cell{number: t.Deadline}, cell{text: t.Link}, cell{number: t.Shortfall}, cell{number: t.Earliest}))
}

// AddJob keeps a row for jobs.csv.
func (h *History) AddJob(j interp.Job) error {
	return h.unwritable(h.jobs.add(j.Serial,
		cell{number: float64(j.ID)}, cell{text: j.Site}, cell{number: float64(j.Cores)}, cell{number: j.Submit}, cell{number: j.Start}, cell{number: j.Finish},
		cell{text: j.Status}, cell{number: j.Held}, cell{number: j.Queued}, cell{number: j.StageIn}, cell{number: j.Run}, cell{number: j.StageOut},
		cell{number: float64(j.Attempts)}, cell{text: j.Reason},
		cell{text: j.User}, cell{text: j.Group}, cell{text: j.Name}, cell{number: float64(j.GPUs)}, cell{number: j.Limit},
		cell{text: j.Hosts}, cell{text: j.Label}, cell{text: j.Partition}, cell{number: j.RealWait}, cell{number: j.Energy}))
}

func columns(header string, texts ...string) (all []column) {
	for name := range strings.SplitSeq(header, ",") {
		all = append(all, column{name, slices.Contains(texts, name)})
	}
	return all
}

// Complete writes out the tables, ready for Commit.
func (h *History) Complete(links iter.Seq2[string, interp.Link]) error {
	for _, write := range []func() error{
		h.samples.close, h.series.close,
		func() error { return h.transfers.writeTable(h.staged("transfers.csv")) },
		func() error { return h.jobs.writeTable(h.staged("jobs.csv")) },
		func() error { return h.writeLinks(links) },
	} {
		err := write()
		if err != nil {
			return h.unwritable(err)
		}
	}
	return nil
}

// Discard removes what Commit has not put into place.
func (h *History) Discard() {
	for _, t := range []*table{h.samples, h.series} {
		if t != nil {
			_ = t.file.Close()
		}
	}
	for _, s := range []*spool{h.transfers, h.jobs} {
		if s != nil {
			s.remove()
		}
	}
	h.Folder.Discard()
}

func (h *History) writeLinks(links iter.Seq2[string, interp.Link]) error {
	t, err := newTable(h.staged("links.csv"), "link", "direction", "bytes", "utilization", "packets", "dropped", "queue_mean",
		"dropped_early", "dropped_forced", "marked", "queue_max", "delay_mean", "delay_max", "reserved")
	if err != nil {
		return err
	}
	row := func(name, direction string, d interp.Direction) {
		// The table keeps its first error for close.
		_ = t.row(Text(name), direction, Number(d.Bytes), Number(d.Utilization), fmt.Sprint(d.Packets), fmt.Sprint(d.Dropped), Number(d.QueueMean),
			fmt.Sprint(d.DroppedEarly), fmt.Sprint(d.DroppedForced), fmt.Sprint(d.Marked), fmt.Sprint(d.QueueMax), Number(d.DelayMean), Number(d.DelayMax), Number(d.Reserved))
	}
	for name, link := range links {
		row(name, "forward", link.Forward)
		row(name, "backward", link.Backward)
	}
	return t.close()
}
