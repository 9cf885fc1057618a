package report

import (
	"regexp"
	"slices"
	"strings"
)

// stem returns what like names share: all but their numbers, as in "queue 1" and "queue[2]", or else all but the last word.
func stem(name string) string {
	numbers := regexp.MustCompile(`[\s_#]*\[?\d+]?`)
	bare := strings.TrimSpace(numbers.ReplaceAllString(name, ""))
	lastSpace := strings.LastIndexByte(name, ' ')
	if bare == name && lastSpace > 0 {
		return name[:lastSpace]
	}
	return bare
}

// grouped puts the things with one key together, in the order of the first of each.
func grouped[T any, K comparable](things []T, key func(T) K) (groups [][]T) {
	var keys []K
	for _, thing := range things {
		own := key(thing)
		if !slices.Contains(keys, own) {
			keys = append(keys, own)
			groups = append(groups, nil)
		}
		at := slices.Index(keys, own)
		groups[at] = append(groups[at], thing)
	}
	return groups
}
