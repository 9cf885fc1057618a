package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// stem returns what like names share: all but their numbers and indices, as in "queue 1" and "queue[east]", or else all but the last word.
func stem(name string) string {
	numbers := regexp.MustCompile(`\[[^]]*]|[\s_#]+\d+\b|\d+$`)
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

// likeOnes draws the use of some farms or resources in one chart, and their queues in another. It is given the busiest first.
func (r *Recorder) likeOnes(names []string, use, queue string) []*figure {
	caption := ""
	if len(names) > mostLines {
		caption = fmt.Sprintf("The %d busiest of %d.", mostLines, len(names))
		names = names[:mostLines]
	}
	slices.SortFunc(names, func(a, b string) int { // as they were declared
		return slices.Index(r.order, trackName{a, use}) - slices.Index(r.order, trackName{b, use})
	})
	return []*figure{
		r.overTime("Use of "+stem(names[0]), caption, axis{name: use}, nil, r.traces(use, names...)...),
		r.overTime("The queues of "+stem(names[0]), caption, axis{name: queue}, nil, r.traces(queue, names...)...),
	}
}
