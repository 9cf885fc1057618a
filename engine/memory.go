package engine

import "slices"

// Append is append for slices that may reach millions of items. Go grows those
// by a quarter at a time, which leaves four times their size as garbage; this doubles them.
func Append[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = slices.Grow(items, len(items))
	}
	return append(items, item)
}

// Reuse takes an item from a list of spare ones, or makes a new one.
func Reuse[T any](spare *[]*T) *T {
	last := len(*spare) - 1
	if last < 0 {
		return new(T)
	}
	item := (*spare)[last]
	*spare = (*spare)[:last]
	return item
}
