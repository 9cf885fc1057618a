package slurmconf

import (
	"cmp"
	"iter"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// A hostList is names with ranges, such as "login,rack[1-4]n[01-16,20]".
type hostList []pattern

// A pattern is one of its parts between commas.
type pattern []segment

// A segment is some text, and the numbers in the brackets after it, if any.
type segment struct {
	text   string
	ranges []numberRange
}

type numberRange struct {
	low, high uint64
	width     int // to which zeros fill up
}

func parseHostList(p pair) (hostList, *source.Diagnostic) {
	var list hostList
	for rest := p.value; rest != ""; {
		if rest[0] == ',' || rest[0] == ' ' {
			rest = rest[1:]
			continue
		}
		name, after, fault := cutPattern(rest)
		if fault != "" {
			return nil, source.Errorf(p.span, "cannot read this list of nodes: %s", fault).Mendf("write it as in login,n[001-016,020]")
		}
		list = append(list, name)
		rest = after
	}
	return list, nil
}

func cutPattern(text string) (name pattern, rest, fault string) {
	length := 0
	for text != "" && text[0] != ',' && text[0] != ' ' {
		end := strings.IndexAny(text, "[], ")
		if end < 0 {
			end = len(text)
		}
		part := segment{text: text[:end]}
		text = text[end:]
		length += end
		if strings.HasPrefix(text, "]") {
			return nil, "", "a ] has no [ before it"
		}
		if strings.ContainsFunc(part.text, notInName) {
			return nil, "", part.text + " cannot be in a node's name"
		}

		if strings.HasPrefix(text, "[") {
			inside, after, closed := strings.Cut(text[1:], "]")
			if !closed {
				return nil, "", "a [ is not closed"
			}
			widest := 0
			for item := range strings.SplitSeq(inside, ",") {
				numbers, fault := parseRange(strings.TrimSpace(item))
				if fault != "" {
					return nil, "", fault
				}
				part.ranges = append(part.ranges, numbers)
				widest = max(widest, numbers.width, len(strconv.FormatUint(numbers.high, 10)))
			}
			length += widest
			text = after
		}
		if length > maxNameLength {
			return nil, "", "a name is longer than the limit of " + strconv.Itoa(maxNameLength) + " characters"
		}
		name = append(name, part)
	}
	return name, text, ""
}

func notInName(r rune) bool { return !inKey(r) && !strings.ContainsRune("-+:@", r) }

func parseRange(text string) (numbers numberRange, fault string) {
	first, last, isRange := strings.Cut(text, "-")
	if !isRange {
		last = first
	}
	low, errLow := strconv.ParseUint(first, 10, 63)
	high, errHigh := strconv.ParseUint(last, 10, 63)
	switch {
	case errLow != nil || errHigh != nil:
		return numbers, "[" + text + "] is no number or range of numbers"
	case low > high:
		return numbers, "the range " + text + " runs backwards"
	}
	return numberRange{low, high, len(first)}, ""
}

// count says how many names there are, without making them. It is a float since it may be huge.
func (l hostList) count() float64 {
	total := 0.0
	for _, name := range l {
		product := 1.0
		for _, part := range name {
			choices := 0.0
			for _, numbers := range part.ranges {
				choices += float64(numbers.high-numbers.low) + 1
			}
			product *= max(choices, 1)
		}
		total += product
	}
	return total
}

func (l hostList) names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, name := range l {
			if !name.expand("", yield) {
				return
			}
		}
	}
}

func (p pattern) expand(prefix string, yield func(string) bool) bool {
	if len(p) == 0 {
		return yield(prefix)
	}
	prefix += p[0].text
	if p[0].ranges == nil {
		return yield(prefix)
	}
	for _, numbers := range p[0].ranges {
		for n := numbers.low; n <= numbers.high; n++ {
			digits := strconv.FormatUint(n, 10)
			zeros := strings.Repeat("0", max(0, numbers.width-len(digits)))
			if !p[1:].expand(prefix+zeros+digits, yield) {
				return false
			}
		}
	}
	return true
}

// compareNames is the order of Slurm's table of nodes: n2 comes before n10, but digits that start with 0 compare as text.
func compareNames(a, b string) int {
	for a != "" && b != "" {
		digitsA, digitsB := leadingDigits(a), leadingDigits(b)
		order, step := cmp.Compare(a[0], b[0]), 1
		if digitsA > 0 && digitsB > 0 {
			order, step = strings.Compare(a[:digitsA], b[:digitsB]), digitsA
			if a[0] != '0' && b[0] != '0' && digitsA != digitsB {
				order = cmp.Compare(digitsA, digitsB)
			}
		}
		if order != 0 {
			return order
		}
		a, b = a[step:], b[step:]
	}
	return cmp.Compare(len(a), len(b))
}

func leadingDigits(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}
