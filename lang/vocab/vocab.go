// Package vocab describes a vocabulary: the kinds, verbs, fields and choices
// that scripts may use. The checker and the reference pages both read it.
//
// Types are written as the reference shows them:
//
//	number, time, data, bandwidth, work, speed, frequency, energy, power, bool, string, choice
//	host, link, ...              the objects that kinds declare and verbs return
//	list of T, map of K to T     a capital letter stands for one type throughout an entry
//	sequence of T                a list, or the objects of an indexed declaration
//	indexed set of T             such objects, indexed by numbers
//	process, process of T        T is the type of its messages
//	channel of T                 an object that holds values; "stock of quantity" shares its dimension with its keys and fields
//	profile of T, func of T to U
//	quantity, root of quantity   a number of one dimension throughout an entry
//	power of quantity            that dimension raised to the second argument
//	metric                       the dimension of the metric that the first argument names
//	metric name                  a string that names a metric
//	message                      the type of the calling process's messages
//	anything                     a type of its own at each use
//	site or farm                 a parameter that takes either
//	T or nil                     the parameter accepts nil, or the verb may return it
package vocab

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// A Vocabulary is the whole registry.
type Vocabulary struct {
	Kinds   []*Entry
	Verbs   []*Entry // entries that share a name differ in their first parameter or their number
	Fields  []*Entry
	Choices []*Entry
	// Runs is the type of what follows "on", and Ends that of each side of "--".
	Runs, Ends string
	Words      []Word // the language's own, for the reference only
}

// A Word is a part of the grammar, with a line of help.
type Word struct{ Name, Usage, Help string }

// An Entry is a kind, a verb, a field or a choice.
type Entry struct {
	Name  string
	Help  string
	Topic string // the heading that a verb is listed under
	// Params are a verb's parameters or a kind's keys. A field's are its object and, if it is a policy, that key.
	Params []Param
	// Result is the type of a verb or a field, or of the objects that a kind declares.
	Result string
	Form   Form
	// Nests marks a kind whose body may hold declarations beside its keys.
	Nests bool
	// Subject describes the expression after a kind of the form WithSubject.
	Subject Param
	Effects Effects
	// Values lists the strings that a field can hold, if they are few.
	Values []string
	// Settable marks a field that scripts may assign, within Bound.
	Settable bool
	Bound    Bound

	// The rest is for a script's own Go functions.
	Span     source.Span // none for one that is compiled in
	Policy   string      // the type in package sim that it has, if any
	Receives string      // the type of the messages that it takes from its process's mailbox
	Refusal  string      // why a script cannot call it
}

// A Form says how a declaration or a verb is written.
type Form uint8

// The forms.
const (
	Called      Form = iota // verb(a, b)
	Bare                    // verb, without parentheses
	Named                   // kind a, b[1..n] { ... }
	MaybeNamed              // kind [a, b[1..n]] { ... }
	Between                 // kind [name:] a -- b { ... }
	WithSubject             // kind EXPR { ... }
	Plain                   // kind { ... }
)

// Effects say what an entry needs and does, which decides where it may be used.
// The checker passes on the bits that have no name here, so a vocabulary may use the highest ones for its own.
type Effects uint16

// The effects.
const (
	NeedsProcess Effects = 1 << iota // only a process may use it
	NeedsRun                         // not while declarations are being made
	ReadsNames                       // sees the hosts and links declared so far
	AddsNames                        // declares hosts
	Sends                            // may put a message into a mailbox
	Controls                         // may unblock any process, or end the run
	Alters                           // changes something, so its result may be dropped
	Records                          // creates the metric that its first argument names
	Draws                            // takes random numbers
)

// A Param is a verb's parameter or a kind's key.
type Param struct {
	Name string
	Type string
	Help string
	// Default is script text. Without one, an Optional parameter is simply absent.
	Default   string
	Optional  bool
	Repeated  bool     // takes all further arguments
	Choices   []string // the names that a choice may have
	Policy    string   // the type in package sim of the Go functions that it takes as well
	Signature string   // of that type
	Bound     Bound
	Varies    bool // also takes a profile of its type
	Afresh    bool // evaluated each time that it is needed
}

// TakesNil reports whether nil may be passed: as an item to store or show, not as something to act on.
func (p *Param) TakesNil() bool { return strings.HasSuffix(p.Type, " or nil") }

// Allow returns nil if the parameter accepts the named choice, and otherwise the reason. The name may be that of a Go function.
func (p *Param) Allow(choice string, function *Entry) *source.Diagnostic {
	if slices.Contains(p.Choices, choice) || function != nil && function.Policy == p.Policy && p.Policy != "" {
		return nil
	}
	d := source.Errorf(source.Span{}, "%s cannot be %s", p.Name, choice).Mendf("choose %s", source.List(p.Choices, "or"))
	if function != nil && p.Policy != "" {
		return d.Relate(function.Span, "it is a "+function.Help).Mendf("a Go function here must be a sim.%s: %s", p.Policy, p.Signature)
	}
	return d
}

// A Bound is the range that a number must lie in.
type Bound uint8

// The bounds. All but Unbounded exclude NaN and the infinities.
const (
	Unbounded Bound = iota
	Finite
	NotNegative
	Positive
	Fraction // from 0 to 1
	Whole    // 0, 1, 2, ...
	Count    // 1, 2, 3, ...
	Weight   // from 1e-12 to 1e12, which keeps sums of weights meaningful
)

// Holds reports whether x is within the bound.
func (b Bound) Holds(x float64) bool {
	switch b {
	case Finite:
		return math.Abs(x) <= math.MaxFloat64
	case NotNegative:
		return x >= 0 && x <= math.MaxFloat64
	case Positive:
		return x > 0 && x <= math.MaxFloat64
	case Fraction:
		return x >= 0 && x <= 1
	case Whole:
		return x >= 0 && x <= 1<<53 && x == math.Trunc(x)
	case Count:
		return x >= 1 && Whole.Holds(x)
	case Weight:
		return x >= 1e-12 && x <= 1e12
	}
	return true
}

func (b Bound) String() string {
	return [...]string{
		"", "finite", "zero or more", "above zero", "from 0 to 1",
		"a whole number, 0 or more", "a whole number, 1 or more", "from 1e-12 to 1e12",
	}[b]
}

// Explain says why the value x of what is called name is not within the bound.
func (b Bound) Explain(name string, x float64, dim units.Dim) *source.Diagnostic {
	none := source.Span{}
	switch {
	case math.IsNaN(x):
		return source.Errorf(none, "%s is NaN (not a number)", name).
			Mendf("look for 0/0, the root or logarithm of a negative number, or a statistic of an empty metric")
	case math.IsInf(x, 0):
		return source.Errorf(none, "%s is infinite", name).Mendf("look for a division by zero")
	}
	d := source.Errorf(none, "%s must be %v, but it is %s", name, b, units.Format(x, dim, 10))
	switch {
	case (b == Whole || b == Count) && x != math.Trunc(x):
		return d.Mendf("round it with floor, ceil or round")
	case b == NotNegative:
		return d.Mendf("correct the value, or keep it in range with max(x, 0%s)", dim.Base())
	}
	return d.Mendf("give a value that is %v", b)
}

// Usage shows how the entry is written, with what must be given and no more.
func (e *Entry) Usage() string {
	var needed []string
	for _, p := range e.Params {
		switch {
		case p.Repeated:
			needed = append(needed, p.Name+"...")
		case p.Required() && e.Form == Called:
			needed = append(needed, p.Name)
		case p.Required():
			needed = append(needed, p.Name+" = ...")
		}
	}
	body := ""
	if len(e.Params) > 0 {
		body = " { " + cmp.Or(strings.Join(needed, ", "), "...") + " }"
	}
	switch e.Form {
	case Called:
		return e.Name + "(" + strings.Join(needed, ", ") + ")"
	case Named:
		return e.Name + " a, b[1..n]" + body
	case MaybeNamed:
		return e.Name + " [name]" + body
	case Between:
		return e.Name + " [name:] a -- b" + body
	case WithSubject:
		return e.Name + " " + strings.ToUpper(e.Subject.Name) + body
	}
	return e.Name + body
}

// Required reports whether a script must give the parameter.
func (p *Param) Required() bool { return p.Default == "" && !p.Optional && !p.Repeated }
