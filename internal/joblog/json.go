package joblog

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"

	"github.com/gsl-sim/gsl/lang/source"
)

// A jsonFile is one reading of the objects in a file, of which dumps that were joined have several. It holds one job at a time.
type jsonFile struct {
	*head
	in       io.ReadCloser
	decoder  *json.Decoder
	inObject bool
	inJobs   bool
	hasJobs  bool
	objects  int
	offset   int64 // of the value that is being read
}

func openJSON(file *head) (*jsonFile, error) {
	in, err := file.seal.Open(file.path)
	if err != nil {
		return nil, err
	}
	_, _ = io.CopyN(io.Discard, in, int64(file.json)) // a failure shows again on reading on
	return &jsonFile{head: file, in: in, decoder: json.NewDecoder(in)}, nil
}

func (f *jsonFile) Close() { _ = f.in.Close() } // nothing was written

// nextKey moves to the following key of an outermost object. At the end it returns io.EOF.
func (f *jsonFile) nextKey() (string, error) {
	for !f.inObject || !f.decoder.More() {
		f.offset = f.decoder.InputOffset()
		token, err := f.decoder.Token()
		if errors.Is(err, io.EOF) && !f.inObject {
			return "", err
		}
		if err != nil {
			return "", f.explain(err)
		}
		if !f.inObject && token != json.Delim('{') {
			return "", f.errorf("more follows the end of the JSON").Mendf("remove it")
		}
		f.inObject = !f.inObject
		f.objects++
	}

	f.offset = f.decoder.InputOffset()
	token, err := f.decoder.Token()
	key, _ := token.(string)
	return key, f.explain(err)
}

// enter reads the bracket with which the value of a key starts, or the one that ends it.
func (f *jsonFile) enter(bracket json.Delim, key string) error {
	f.offset = f.decoder.InputOffset()
	token, err := f.decoder.Token()
	if err == nil && token != bracket {
		return f.errorf("%s has no %v here", key, bracket).Mendf("check that this is the right file")
	}
	return f.explain(err)
}

func (f *jsonFile) decode(into any) error {
	f.offset = f.decoder.InputOffset()
	return f.explain(f.decoder.Decode(into))
}

// skip passes over a value, and holds no more than one of its members.
func (f *jsonFile) skip() error {
	token, err := f.decoder.Token()
	if err != nil || token != json.Delim('{') && token != json.Delim('[') {
		return f.explain(err)
	}
	var member json.RawMessage
	for err == nil && f.decoder.More() {
		if token == json.Delim('{') {
			_, err = f.decoder.Token()
		}
		if err != nil {
			return f.explain(err)
		}
		err = f.decode(&member)
	}
	if err != nil {
		return err
	}
	_, err = f.decoder.Token()
	return f.explain(err)
}

// nextJob decodes the following member of the list "jobs". At the end it returns io.EOF.
func (f *jsonFile) nextJob(into any) error {
	for !f.inJobs || !f.decoder.More() {
		err := f.seekJobs()
		if errors.Is(err, io.EOF) && !f.hasJobs {
			return f.errorf(`this JSON has no list "jobs"`).Mendf("check that this is the right file")
		}
		if err != nil {
			return err
		}
	}
	return f.decode(into)
}

// seekJobs takes one step towards the next job.
func (f *jsonFile) seekJobs() error {
	if f.inJobs {
		f.inJobs = false
		return f.enter(']', "jobs")
	}
	key, err := f.nextKey()
	if err != nil {
		return err
	}
	if key != "jobs" {
		return f.skip()
	}
	f.inJobs, f.hasJobs = true, true
	return f.enter('[', key)
}

func (f *jsonFile) explain(err error) error {
	var placed *source.Diagnostic
	var mistyped *json.UnmarshalTypeError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &placed):
		return source.Place(placed, f.place())
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return f.errorf("the JSON is cut short in what starts here").Mendf("write the file again")
	case errors.As(err, &mistyped):
		return f.errorf("in what starts here, %s cannot be a JSON %s", cmp.Or(mistyped.Field, "the whole"), mistyped.Value).Mendf("correct it")
	}
	return f.errorf("what starts here is not valid JSON: %v", err).Mendf("correct it, or write the file again")
}

func (f *jsonFile) errorf(format string, args ...any) *source.Diagnostic {
	return source.Errorf(f.place(), format, args...)
}

// place reads the file again to count its lines, so that a reading with no fault need not.
func (f *jsonFile) place() source.Span {
	file := &source.File{Path: f.path}
	in, err := source.Open(f.path)
	if err != nil {
		return file.At(0, 0)
	}
	defer func() { _ = in.Close() }() // nothing was written

	text := bufio.NewReader(in)
	for offset := int64(0); ; offset++ {
		c, err := text.ReadByte()
		if err != nil || offset >= int64(f.json)+f.offset && c > ' ' && c != ',' && c != ':' {
			return file.At(0, 0)
		}
		if c == '\n' {
			file.Skipped++
		}
	}
}
