package joblog

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/internal/say"
)

// A jsonNumber may be plain, null or in quotes, or an object {set, infinite, number} as Slurm writes since 23.02.
type jsonNumber struct {
	value   float64
	isSet   bool
	present bool // its key is there
}

func (n *jsonNumber) UnmarshalJSON(data []byte) error {
	*n = jsonNumber{present: true}
	if data[0] == '{' {
		var object struct {
			Set, Infinite bool
			Number        json.Number
		}
		err := json.Unmarshal(data, &object)
		if err != nil || !object.Set || object.Infinite {
			return err
		}
		data = []byte(object.Number)
	}

	text := string(bytes.Trim(data, `"`))
	if isBlank(text) {
		return nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) {
		return say.Errorf("in what starts here, %.40s is not a number", data).Mendf("correct it")
	}
	n.value = x
	n.isSet = math.Abs(x) < largest // Slurm's marks for no value are just under 2^64
	return nil
}

// get gives NaN if there is no value.
func (n jsonNumber) get() float64 {
	if !n.isSet {
		return math.NaN()
	}
	return n.value
}

// A jsonWord may be a string, a number or null, or a list of which the first counts.
type jsonWord string

func (w *jsonWord) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '[':
		var words []string
		err := json.Unmarshal(data, &words)
		if len(words) > 0 {
			*w = jsonWord(words[0])
		}
		return err
	case '"', '{', 'n':
		return json.Unmarshal(data, (*string)(w))
	}
	*w = jsonWord(data)
	return nil
}
