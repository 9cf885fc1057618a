package files

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const topic = "Files"

func newFileVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "new_file", Result: "file", Effects: vocab.Alters, Help: "Enters a file in the catalogue. It has no replica until it is stored."})
	described := addFileParams(&verb.Params)
	name := verb.Optional("name", "string", vocab.Unbounded, "to find it by")

	verb.Does(func(f *Files, call entry.Call) (value.Value, error) { return f.add(call.Text(name), call, described) })
}

func operationVerb(set *entries, name, help string) (_ *entry.Verb[Files], file entry.Param) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Result: "outcome", Effects: vocab.NeedsProcess, Help: help})
	return verb, verb.Takes("file", "file")
}

func storeVerb(set *entries) {
	verb, file := operationVerb(set, "store", "Writes a file from the process's host, and blocks until that ends. Its dataset's replication follows by itself.")
	to := verb.Required("to", storage, vocab.Unbounded, "at a site, the disk with the most room")

	verb.Does(func(f *Files, call entry.Call) (value.Value, error) {
		writer, errHost := f.transfers.OwnHost()
		places, errPlace := f.places(call.Arg(to))
		err := cmp.Or(errHost, errPlace)
		if err != nil {
			return value.Value{}, err
		}
		return f.world.Await(call.Span(), func(cause grid.Cause, done func(grid.Failure)) *grid.Errand {
			return f.grid.Store(cause, Of(call.Value(file)), writer, places[0], done)
		})
	})
}

func fetchVerb(set *entries) {
	verb, file := operationVerb(set, "fetch", "Reads a file from the replica that the catalogue's source picks, recalling it from tape if need be.")
	to := verb.Optional("to", "host or site", vocab.Unbounded, "the reader; the process's own host without it")
	streams := transfers.AddStreamsParam(&verb.Params)
	retries := transfers.AddRetryParams(&verb.Params, "how often it picks a source for the rest after a failure; never without it")
	share := verb.Default("share", "number", "100%", vocab.Fraction, "how much of the file it reads, from its start")

	verb.Does(func(f *Files, call entry.Call) (value.Value, error) {
		count, err := streams.Read(call)
		if err != nil {
			return value.Value{}, err
		}
		rule, err := retries.Read(call)
		if err != nil {
			return value.Value{}, err
		}
		return f.fetchShare(Of(call.Value(file)), call.Number(share), call.Value(to), count, rule, call.Span())
	})
}

// Fetch is that verb. Its reader may be absent, and its streams 0.
func (f *Files) Fetch(file *grid.File, to value.Value, streams int, rule retry.Rule, at source.Span) (value.Value, error) {
	return f.fetchShare(file, 1, to, streams, rule, at)
}

func (f *Files) fetchShare(file *grid.File, share float64, to value.Value, streams int, rule retry.Rule, at source.Span) (value.Value, error) {
	reader, err := f.transfers.HostOrOwn(to, "to")
	if err != nil {
		return value.Value{}, err
	}
	return f.world.Await(at, func(cause grid.Cause, done func(grid.Failure)) *grid.Errand {
		hidden.Of(&cause).Streams = int32(streams)
		hidden.Of(&cause).Retry = rule
		return f.grid.FetchShare(cause, file, share, reader, done)
	})
}

func replicateVerb(set *entries) {
	verb, file := operationVerb(set, "replicate", "Copies a file to where it is not yet, and blocks until all copies end. They go on after an interrupt.")
	to := verb.Required("to", storage+" or sequence of site", vocab.Unbounded, "one place or many")
	agents := agentsParam(&verb.Params)
	streams := transfers.AddStreamsParam(&verb.Params)
	retries := transfers.AddRetryParams(&verb.Params, "how often each copy goes on from where a failure stopped it; the dataset's without it")

	verb.Does(func(f *Files, call entry.Call) (value.Value, error) {
		places, err := f.places(call.Arg(to))
		if err != nil {
			return value.Value{}, err
		}
		count, err := streams.Read(call)
		if err != nil {
			return value.Value{}, err
		}
		rule, err := retries.Read(call)
		if err != nil {
			return value.Value{}, err
		}
		return f.world.Await(call.Span(), func(cause grid.Cause, done func(grid.Failure)) *grid.Errand {
			hidden.Of(&cause).Streams = int32(count)
			hidden.Of(&cause).Retry = rule
			return f.grid.Replicate(cause, Of(call.Value(file)), places, call.Bool(agents), done)
		})
	})
}

func eraseVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "erase", Effects: vocab.NeedsProcess | vocab.Controls, Help: "Removes replicas, even the last."})
	file := verb.Takes("file", "file")
	at := verb.Optional("at", storage, vocab.Unbounded, "everywhere without it")

	verb.Acts(func(f *Files, call entry.Call) error {
		var place *grid.Place
		if call.Given(at) {
			place = new(f.stores.Place(call.Value(at), call.Node(at).Type))
		}
		f.grid.Erase(Of(call.Value(file)), place)
		return nil
	})
}
