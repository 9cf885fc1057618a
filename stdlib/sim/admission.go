package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// An Admission decides whether a transfer gets the guarantee that it asks for.
// It is asked about every such transfer, but may admit only those that fit.
type Admission func(booking *Booking) bool

// IfFits admits whatever fits.
func IfFits(booking *Booking) bool { return booking.Fits() }

// A Booking is a request for a guaranteed rate. It describes another at each call of the policy.
type Booking facts.Handle[facts.Booking]

type booking interface {
	inhabitant
	Ends() (from, to *Host)
	Route() []*Link
}

func (b *Booking) facts() *facts.Booking { return facts.Of((*facts.Handle[facts.Booking])(b)) }

func (b *Booking) own() booking { return behind[booking]((*facts.Handle[facts.Booking])(b)) }

// Size returns that of the transfer, or what is left of one that has lost its route and asks anew.
func (b *Booking) Size() Data { return Data(b.facts().Size) }

// Class returns that of the transfer, or "".
func (b *Booking) Class() string { return b.facts().Class }

// Rate returns what it needs. That is infinite if its deadline leaves no time.
func (b *Booking) Rate() Bandwidth { return Bandwidth(b.facts().Rate) }

// Start returns when it would begin: now, or later if it is made in advance.
func (b *Booking) Start() Time { return Time(b.facts().Start) }

// End returns when it would be done at the latest.
func (b *Booking) End() Time { return Time(b.facts().End) }

// Spare returns the greatest rate that its route could guarantee from its start to its end.
func (b *Booking) Spare() Bandwidth { return Bandwidth(b.facts().Spare) }

// Capacity returns what its route could guarantee if nothing were reserved.
func (b *Booking) Capacity() Bandwidth { return Bandwidth(b.facts().Capacity) }

// Fits reports whether its rate is spare.
func (b *Booking) Fits() bool { return b.facts().Fits }

// From returns the sender.
func (b *Booking) From() *Host {
	from, _ := b.own().Ends()
	return from
}

// To returns the receiver.
func (b *Booking) To() *Host {
	_, to := b.own().Ends()
	return to
}

// Route returns the links on its way.
func (b *Booking) Route() []*Link { return b.own().Route() }

// World returns the run.
func (b *Booking) World() *World { return b.own().World() }
