package source

// A Mention is a place where a script names something, with what the checker has made of it.
type Mention struct {
	Span       Span
	Definition Span // without a File for a word of the vocabulary, or a field
	Type       string
	Unit       string // the base one, of a number
	Global     bool
	// For what follows a dot: the type before it, and the fields or members that the script has given that.
	Owner   string
	Members []string
}
