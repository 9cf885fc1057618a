package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/interp"
)

// postAnswers says how many posts were lost. The count of transfers does not, since one that is lost by chance is done.
func postAnswers(result *interp.Result) []answer {
	counts := map[string]int64{}
	for _, f := range result.Figures {
		if f.Kind == messages.FigureKind {
			counts[f.Name] = int64(f.Value)
		}
	}
	if counts["posted"] == 0 {
		return nil
	}
	note := fmt.Sprintf("of %d; %d lost", counts["posted"], counts["lost"])
	return []answer{{Name: "Posts", Value: fmt.Sprint(counts["delivered"], " delivered"), Note: note}}
}
