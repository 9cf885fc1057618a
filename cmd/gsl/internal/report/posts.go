package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/interp"
)

func postCounts(result *interp.Result) map[string]int64 {
	counts := map[string]int64{}
	for _, f := range result.Figures {
		if f.Kind == messages.FigureKind {
			counts[f.Name] = int64(f.Value)
		}
	}
	return counts
}

// onlyPosts reports whether there were transfers, and each was a post.
func onlyPosts(result *interp.Result) bool {
	t, posted := result.Transfers, postCounts(result)["posted"]
	return posted > 0 && posted == t.Done+t.Failed+t.Rejected+t.Unfinished
}

// postAnswers says how many posts were lost. The count of transfers does not, since one that is lost by chance is done.
func postAnswers(result *interp.Result) []answer {
	counts := postCounts(result)
	if counts["posted"] == 0 {
		return nil
	}
	note := fmt.Sprintf("of %d; %d lost", counts["posted"], counts["lost"])
	if counts["dropped"] > 0 {
		note += fmt.Sprintf(", %d dropped", counts["dropped"])
	}
	if counts["under_way"] > 0 {
		note += fmt.Sprintf(", %d under way", counts["under_way"])
	}
	return []answer{{Name: "Posts delivered", Value: fmt.Sprint(counts["delivered"]), Note: note}}
}

// transferAnswers does not count the posts a second time if there was nothing else.
func transferAnswers(result *interp.Result) []answer {
	if onlyPosts(result) {
		return nil
	}
	name, t := "Transfers", result.Transfers
	if postCounts(result)["posted"] > 0 {
		name = "Transfers, with posts"
	}
	return endings(name, t.Done, t.Failed, 0, t.Rejected, t.Unfinished)
}
