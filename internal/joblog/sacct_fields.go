package joblog

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/tabular"
)

// A shape is what the values of a field of sacct look like. Since sacct quotes nothing, the shapes are all that shows where each ends.
type shape uint8

const (
	freeText shape = iota // also any field that is not known
	pathText
	word
	wordList
	partitionList
	nodeList
	tresList
	idShape
	timeShape
	durationShape
	countShape
	memoryShape
	stateShape
	exitCodeShape
)

// sacctFields has the shapes by heading, in lower case. They are those of sacct(1), from version 15 to 24.
func sacctFields() map[string]shape {
	byShape := map[shape]string{
		freeText: "jobname submitline comment admincomment systemcomment constraints extra wckey",
		wordList: "reason flags licenses reqgres allocgres",
		pathText: "workdir stdin stdout stderr container",
		word: "account user group cluster qos qosreq reservation reservationid mcslabel layout blockid failednode " +
			"avecpufreq reqcpufreq reqcpufreqgov reqcpufreqmax reqcpufreqmin maxdiskreadnode maxdiskwritenode maxpagesnode maxrssnode maxvmsizenode mincpunode",
		partitionList: "partition",
		nodeList:      "nodelist",
		tresList: "alloctres reqtres tresusageinave tresusageinmax tresusageinmaxnode tresusageinmaxtask tresusageinmin tresusageinminnode tresusageinmintask tresusageintot " +
			"tresusageoutave tresusageoutmax tresusageoutmaxnode tresusageoutmaxtask tresusageoutmin tresusageoutminnode tresusageoutmintask tresusageouttot",
		idShape:       "jobid jobidraw",
		timeShape:     "submit eligible start end",
		durationShape: "elapsed elapsedraw timelimit timelimitraw cputime cputimeraw totalcpu usercpu systemcpu avecpu mincpu suspended reserved resvcpu resvcpuraw planned plannedcpu plannedcpuraw",
		countShape: "ncpus alloccpus reqcpus nnodes allocnodes reqnodes ntasks uid gid priority associd dbindex qosraw wckeyid restarts consumedenergy consumedenergyraw " +
			"avediskread avediskwrite avepages averss avevmsize maxdiskread maxdiskwrite maxpages maxrss maxvmsize " +
			"maxdiskreadtask maxdiskwritetask maxpagestask maxrsstask maxvmsizetask mincputask",
		memoryShape:   "reqmem",
		stateShape:    "state",
		exitCodeShape: "exitcode derivedexitcode",
	}
	fields := map[string]shape{}
	for s, names := range byShape {
		for name := range strings.FieldsSeq(names) {
			fields[name] = s
		}
	}
	return fields
}

// sacctRoles has the headings that can play each role, the best first.
func sacctRoles() map[role][]string {
	return map[role][]string{
		idRole: {"jobid", "jobidraw"}, rawIDRole: {"jobidraw"}, nameRole: {"jobname"}, clusterRole: {"cluster"},
		userRole: {"user", "uid"}, groupRole: {"account", "group", "gid"}, partitionRole: {"partition"},
		submitRole: {"submit", "eligible"}, eligibleRole: {"eligible"}, startRole: {"start"}, endRole: {"end"},
		runtimeRole: {"elapsedraw", "elapsed"}, limitRole: {"timelimitraw", "timelimit"}, stateRole: {"state"},
		coresRole: {"ncpus", "alloccpus"}, askedCoresRole: {"reqcpus"}, hostsRole: {"nnodes", "allocnodes", "reqnodes"}, nodeListRole: {"nodelist"},
		memoryRole: {"reqmem"}, allocTRESRole: {"alloctres"}, reqTRESRole: {"reqtres"}, allocGRESRole: {"allocgres"}, reqGRESRole: {"reqgres"},
	}
}

// A sacctLayout is what the headings of a dump say.
type sacctLayout struct {
	headings []string // as they are written
	names    []string // in lower case
	shapes   []shape
	places   places
	used     []bool      // by column
	leftOut  [roles]bool // by the script
	known    int         // how many headings are sacct's
}

func newSacctLayout(headings []string, fields map[string]shape) *sacctLayout {
	for len(headings) > 0 && headings[len(headings)-1] == "" { // as with -p
		headings = headings[:len(headings)-1]
	}
	l := &sacctLayout{headings: headings, places: noPlaces()}
	for _, heading := range headings {
		name, _, _ := strings.Cut(strings.ToLower(heading), "%") // a list may be copied from --format, with its widths
		if name == "timelimitr" {                                // the table cuts headings too
			name = "timelimitraw"
		}
		s, isKnown := fields[name]
		if isKnown {
			l.known++
		}
		l.names = append(l.names, name)
		l.shapes = append(l.shapes, s)
	}

	for r, names := range sacctRoles() {
		for _, name := range names {
			if l.places[r] == absent {
				l.places[r] = slices.Index(l.names, name)
			}
		}
	}
	l.markUsed()
	return l
}

func (l *sacctLayout) markUsed() {
	l.used = make([]bool, len(l.names))
	for _, column := range l.places {
		if column != absent {
			l.used[column] = true
		}
	}
}

// override reports whether a script's map only picks other fields of sacct, and then follows it.
func (l *sacctLayout) override(byRole map[string]string, fields map[string]shape) bool {
	for r, name := range roleNames() {
		heading, isGiven := byRole[name]
		if !isGiven {
			continue
		}
		heading = strings.ToLower(heading)
		column := slices.Index(l.names, heading)
		s, isKnown := fields[heading]
		switch {
		case heading == "":
			l.places[r] = absent
			l.leftOut[r] = true
		case !isKnown || column == absent:
			return false
		case s == tresList || strings.HasSuffix(heading, "gres"): // it is read in any case
		default:
			l.places[r] = column
		}
	}
	l.markUsed()
	return true
}

func (l *sacctLayout) lacks() []string {
	return l.places.lacks("Submit", "Elapsed (or Start and End)", "NCPUS")
}

// isLikely reports whether the headings are meant as sacct's, though they may not be enough.
func (l *sacctLayout) isLikely() bool {
	isMostlyKnown := 2*l.known > len(l.names) && l.known > 1
	if len(l.lacks()) == 0 {
		return isMostlyKnown || l.places.has(idRole)
	}
	return isMostlyKnown && (l.places.has(idRole) || l.known == len(l.names) && l.known > 3)
}

// isOpen reports whether a value may hold anything, a line break too.
func (s shape) isOpen() bool { return s == freeText || s == pathText }

// isTelling reports whether other text would hardly pass for a value.
func (s shape) isTelling() bool { return s >= idShape }

// holds looks at a whole value. It is quick, and leaves the finer points to the reading.
func (s shape) holds(text string) bool {
	if text == "" || s == freeText {
		return true
	}
	switch s {
	case pathText:
		return hasAny(text[:1], `/~.%(`)
	case wordList:
		return !hasAny(text, "\n")
	case word, partitionList:
		return !hasAny(text, "=\n")
	case nodeList:
		isWhole := strings.Count(text, "[") == strings.Count(text, "]") || isCut(text)
		return !hasAny(text, "=:/\n ") && isWhole || strings.EqualFold(text, "None assigned")
	case tresList:
		return isTRES(text)
	case stateShape:
		isLaterState := len(text) > 3 && strings.TrimFunc(text, func(r rune) bool { return r == '_' || r >= 'A' && r <= 'Z' }) == ""
		return isLaterState || stateOf(text) != noState && !strings.Contains(text, "\n")
	case idShape:
		hasDigit := isDigit(text[0]) || hasAny(text, "0123456789") // a publisher may have disguised the ids
		return hasDigit && !hasAny(text, " \n=") && (hasAny(text, "[") == hasAny(text, "]") || isCut(text))
	case timeShape:
		return isTime(text)
	}
	return s.holdsNumber(text) || isBlank(text) || strings.HasSuffix(text, "+") && !strings.Contains(text, "=")
}

func (s shape) holdsNumber(text string) (ok bool) {
	switch s {
	case durationShape:
		_, ok = sacctDuration(text, 1)
	case countShape:
		_, ok = sacctCount(text)
	case memoryShape:
		_, ok = requestedMemory(text, 1, 1)
	case exitCodeShape:
		ok = isDigit(text[0]) && strings.Contains(text, ":")
	}
	return ok
}

func isTime(text string) bool {
	const shortestDate = len("1.3.2024")
	if len(text) >= shortestDate && (isDigit(text[0]) || isDigit(text[len(text)-1])) {
		return true
	}
	_, isNumber := wholeNumber(text)
	return isNumber || isBlank(text)
}

// isTRES refuses a list that names something twice, since that is two lists.
func isTRES(text string) bool {
	var room [16]string
	names := room[:0]
	for item := range strings.SplitSeq(text, ",") {
		name, _, isPair := strings.Cut(item, "=")
		if !isPair && !strings.HasSuffix(item, "+") || slices.Contains(names, name) || len(names) > mostItems {
			return false
		}
		names = append(names, name)
	}
	return !strings.Contains(text, "\n")
}

// example is for messages.
func (s shape) example() string {
	return map[shape]string{
		word: "name", wordList: "gpu:2", partitionList: "main", nodeList: "n[1-4]", tresList: "cpu=2,node=1", idShape: "12 or 12_3", timeShape: "2024-03-01T14:30:00",
		durationShape: "1-02:00:00", countShape: "16", memoryShape: "200M", stateShape: "COMPLETED", exitCodeShape: "0:0", pathText: "/home",
	}[s]
}

// sacctDuration reads a plain number in a given unit, as the raw fields have it.
func sacctDuration(text string, unit float64) (float64, bool) {
	x, isPlain := decimal(text)
	if isPlain {
		return x * unit, true
	}
	return clockDuration(text)
}

// sacctCount takes the least of a range, which a job may ask for.
func sacctCount(text string) (float64, bool) {
	least, most, isRange := strings.Cut(text, "-")
	if isRange {
		_, ok := binaryAmount(most, 1)
		if !ok {
			return 0, false
		}
	}
	return binaryAmount(least, 1)
}

// cellTexts returns those of a header.
func cellTexts(cells []tabular.Cell) []string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.Text
	}
	return texts
}
