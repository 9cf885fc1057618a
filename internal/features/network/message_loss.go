package network

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func addMessageLossKey(keys *entry.Params) entry.Param {
	return keys.Default("message_loss", "number", "0", vocab.Fraction, "the chance that a posted message is lost; send and transfer are not affected")
}

// inspectMessageLoss cannot see into Go code.
func inspectMessageLoss(in *usage.Inspection, declared usage.Use) {
	if len(in.Calls("post")) == 0 && !in.HasGo {
		in.Ignore(declared, "in a script with no post", "use post in place of send, whose messages are never lost by chance", "message_loss")
	}
}
