package backfill

import (
	"iter"
	"math/bits"
)

// A HostSet holds indexes of one farm's hosts. Sets that meet have the same length.
type HostSet []uint64

// NoHosts returns an empty set for a farm of so many.
func NoHosts(hosts int) HostSet { return make(HostSet, (hosts+63)/64) }

// AllHosts returns a full one.
func AllHosts(hosts int) HostSet {
	set := NoHosts(hosts)
	for host := range hosts {
		set.Add(host)
	}
	return set
}

// Has reports whether a host is in it. A nil pointer stands for all hosts.
func (s *HostSet) Has(host int) bool { return s == nil || (*s)[host>>6]&(1<<(host&63)) != 0 }

// Add puts a host in.
func (s HostSet) Add(host int) { s[host>>6] |= 1 << (host & 63) }

// Remove takes a host out.
func (s HostSet) Remove(host int) { s[host>>6] &^= 1 << (host & 63) }

// Keep takes out the hosts that another set lacks. A nil pointer lacks none.
func (s HostSet) Keep(other *HostSet) {
	if other == nil {
		return
	}
	for i, word := range *other {
		s[i] &= word
	}
}

// Drop takes out the hosts that another set has. A nil pointer has all.
func (s HostSet) Drop(other *HostSet) {
	if other == nil {
		clear(s)
		return
	}
	for i, word := range *other {
		s[i] &^= word
	}
}

// Meets reports whether it shares a host with another set.
func (s HostSet) Meets(other *HostSet) bool {
	for i, word := range s {
		if word != 0 && (other == nil || word&(*other)[i] != 0) {
			return true
		}
	}
	return false
}

// Count returns how many hosts it has.
func (s HostSet) Count() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// All yields its hosts in order.
func (s HostSet) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
