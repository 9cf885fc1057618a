// Package hidden lets a released struct carry what only this module can reach, so that no release freezes it.
package hidden

// A Part is embedded under an unexported alias, and so adds no exported name. It is comparable if its contents are.
type Part[T any] struct{ contents T }

// A holder is a pointer to a struct that embeds a Part. Its method holds is never called: it tells the compiler what T is.
type holder[T any] interface {
	opener
	holds(T)
}

// An opener has no type parameter, since a call through a generic interface would move the struct to the heap.
type opener interface{ open() any }

func (p *Part[T]) open() any { return &p.contents }

func (*Part[T]) holds(T) {}

// Of returns the contents of a struct's Part.
func Of[T any](h holder[T]) *T { return opener(h).open().(*T) }
