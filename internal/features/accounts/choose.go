package accounts

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	mostListed = 15
	mostDoubts = 1000
)

// A doubt is a name that was asked for during the run, before any job of it had ended.
type doubt struct {
	ledger *ledger
	name   string
	at     source.Span
}

// named refuses a name that no job has had. A script may ask too early to tell, so during the run that is left to a warning.
func (a *Accounts) named(l *ledger, name string, at source.Span) (Figures, error) {
	own := l.byName[name]
	if own != nil {
		return own.figures(), nil
	}

	none, asked := new(account).figures(), doubt{l, name, at}
	if !a.ended && !a.run.AtPrompt() {
		if len(a.doubts) < mostDoubts && !slices.Contains(a.doubts, asked) {
			a.doubts = append(a.doubts, asked)
		}
		return none, nil
	}

	fault := asked.fault(a.names(l))
	if fault != nil {
		return none, fault
	}
	return none, nil
}

// names returns those of all jobs so far, in order.
func (a *Accounts) names(l *ledger) []string {
	names := slices.Collect(maps.Keys(l.byName))
	for _, job := range a.grid.LiveJobs() {
		name := l.nameOf(&hidden.Of(job.Spec()).Terms)
		if name != "" && l.byName[name] == nil {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fault returns nil if the name is among some.
func (d doubt) fault(names []string) *source.Diagnostic {
	_, known := slices.BinarySearch(names, d.name)
	if known {
		return nil
	}

	// The names are in the message, since a study shows only that.
	noun := d.ledger.noun
	unknown := fmt.Sprintf("no job has the %s %.60q", noun, d.name)
	if len(names) == 0 {
		return source.Errorf(d.at, "%s, or any other", unknown).Mendf("give submit a %s, or replay a log that has them", noun)
	}

	var listed []string
	for _, name := range names[:min(len(names), mostListed)] {
		listed = append(listed, fmt.Sprintf("%.60q", name))
	}
	if len(names) > mostListed {
		listed = append(listed, strconv.Itoa(len(names)-mostListed)+" more, which --json lists")
	}

	return source.Errorf(d.at, "%s; the %ss are %s", unknown, noun, source.List(listed, "and")).Mendf("choose one of those").Suggest(d.name, names)
}

func (a *Accounts) warnings(ending kernel.Ending) (all []warning.Warning) {
	if ending.Faulty || ending.Interrupted || len(a.doubts) == 0 {
		return nil
	}
	names := map[*ledger][]string{a.users: a.names(a.users), a.groups: a.names(a.groups)}
	for _, asked := range a.doubts {
		fault := asked.fault(names[asked.ledger])
		if fault != nil {
			all = append(all, warning.At(asked.at, warning.UnknownAccount, "%s", fault.Message).Mendf("%s", fault.Mend))
		}
	}
	return all
}

// sized refuses a list that could have some jobs of a class and not others.
func (a *Accounts) sized(list entry.Arg) (Figures, error) {
	wanted, err := coresIn(list)
	if err != nil {
		return Figures{}, err
	}

	var chosen account
	for i := range a.sizes {
		own, size := &a.sizes[i], Size(i)
		first, _ := slices.BinarySearch(wanted, own.smallest)
		beyond, _ := slices.BinarySearch(wanted, own.largest+1)
		switch beyond - first {
		case 0:
		case own.largest - own.smallest + 1:
			chosen.merge(&own.account)
		default:
			return Figures{}, list.Errorf("this has only a part of the jobs of %s, whose waits are kept together", SizeName(size.Least(), size.Most())).
				Mendf("take all of %d..%d or none; the classes are 1, 2, 3..4, 5..8 and so on", size.Least(), size.Most())
		}
	}
	return chosen.figures(), nil
}

// coresIn returns the numbers of a list in order, each once.
func coresIn(list entry.Arg) ([]int, error) {
	items, err := list.Items()
	if err != nil {
		return nil, err
	}

	cores := make([]int, len(items))
	for i, item := range items {
		if !vocab.Whole.Holds(item.Num) {
			return nil, list.Errorf("%v is not a number of cores", item.Num).Mendf("give whole numbers, as in cores = 1..4")
		}
		cores[i] = int(item.Num)
	}
	slices.Sort(cores)
	return slices.Compact(slices.DeleteFunc(cores, func(n int) bool { return n == 0 })), nil
}
