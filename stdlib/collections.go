package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func collectionVerbs() entries {
	verb := func(name, result, help string, given ...vocab.Param) *vocab.Entry {
		return &vocab.Entry{Name: name, Result: result, Help: help, Params: given}
	}
	altering := func(e *vocab.Entry) *vocab.Entry {
		e.Effects = vocab.Alters
		return e
	}
	var (
		items   = vocab.Param{Name: "items", Type: "sequence of T"}
		list    = vocab.Param{Name: "list", Type: "list of T"}
		item    = vocab.Param{Name: "item", Type: "T or nil"}
		index   = number("index", vocab.Whole)
		mapping = vocab.Param{Name: "map", Type: "map of K to T"}
		key     = vocab.Param{Name: "key", Type: "K"}
		text    = vocab.Param{Name: "text", Type: "string"}
		values  = vocab.Param{Name: "values", Type: "anything or nil", Repeated: true}
	)
	return entries{
		verb("len", "number", "The number of items.", items),
		verb("len", "number", "The number of keys.", mapping),
		verb("len", "number", "The number of characters.", text),
		verb("contains", "bool", "Whether an item is among them.", items, item),
		verb("contains", "bool", "Whether a map has a key.", mapping, key),
		verb("contains", "bool", "Whether a text has a part.", text, vocab.Param{Name: "part", Type: "string"}),
		altering(verb("append", "list of T", "Adds an item to the end of a list, and returns that list.", list, item)),
		verb("insert", "", "Puts an item into a list, at an index.", list, index, item),
		altering(verb("remove", "T", "Takes the item at an index out of a list, and returns it.", list, index)),
		verb("repeat", "list of T", "A new list of so many copies of an item.", item, number("count", vocab.Whole)),
		verb("slice", "list of T", "A new list of at most count items, from an index on.", items, index, number("count", vocab.Whole)),
		verb("sorted", "list of T", "A new list in rising order: numbers by value, strings and objects by name, bytewise. Ties keep their order.", items,
			vocab.Param{Name: "by", Type: "func of T to U", Optional: true, Help: "gives what to order each item by"}),
		verb("reversed", "list of T", "A new list in the opposite order.", items),
		verb("copy", "list of T", "A new list with copies of the items, all the way down.", items),
		verb("copy", "T", "A copy of a map or a record, all the way down.", vocab.Param{Name: "value", Type: "T"}),
		verb("get", "T", "The value of a key, or the fallback if the map lacks it.", mapping, key, vocab.Param{Name: "fallback", Type: "T or nil"}),
		verb("delete", "", "Takes a key out of a map, if it is there.", mapping, key),
		verb("keys", "list of K", "A new list of a map's keys, in the order that they were added.", mapping),
		verb("values", "list of T", "A new list of a map's values, in the same order.", mapping),
		verb("str", "string", "The values as text, with their units and nothing between them.", values),
		verb("print", "", "Writes the values on one line, with spaces between them.", values),
	}
}
