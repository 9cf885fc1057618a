package value

// What a Value, an Object and a key in a map's index take, in bytes.
const (
	Bytes       = 16
	ObjectBytes = 64
	keyBytes    = 72
)

// Weigh guesses the memory of some items in a few steps, taking all to be like the last.
func Weigh(items []Value) int { return weighItems(items, 4) }

func weighItems(items []Value, depth int) int {
	if len(items) == 0 {
		return 0
	}
	const most = 1 << 40 // which a list that contains itself would pass
	each := Bytes + weighObject(items[len(items)-1].Ref, depth-1)
	return int(min(most, float64(len(items))*float64(each)))
}

func weighObject(o *Object, depth int) int {
	if o == nil || o.Kind == Opaque || depth == 0 {
		return 0
	}
	bytes := ObjectBytes + len(o.Text)
	if o.Kind == Record {
		for _, field := range o.Items {
			bytes += Bytes + weighObject(field.Ref, depth-1)
		}
		return bytes
	}
	if o.table != nil {
		bytes += keyBytes * len(o.table.keys)
	}
	return bytes + weighItems(o.Items, depth)
}

// A Hoard adds up the lists, maps and records that it is shown.
type Hoard struct {
	Bytes        int
	Largest      *Object
	LargestBytes int
	seen         map[*Object]bool // the large ones, which many variables may share
}

// Add reports whether a value is the largest so far.
func (h *Hoard) Add(v Value) bool {
	const large = 16 << 10
	if v.Ref == nil || v.Ref.Kind < List || h.seen[v.Ref] {
		return false
	}
	bytes := weighObject(v.Ref, 4)
	h.Bytes += bytes
	if bytes > large {
		if h.seen == nil {
			h.seen = map[*Object]bool{}
		}
		h.seen[v.Ref] = true
	}

	if bytes <= h.LargestBytes {
		return false
	}
	h.Largest, h.LargestBytes = v.Ref, bytes
	return true
}

// Growth returns the bytes that append takes to add one to some items.
func Growth(items []Value) int {
	if len(items) < cap(items) {
		return 0
	}
	return Bytes * (len(items) + len(items)/4)
}

// MapGrowth returns the most bytes that Set takes to add a key.
func (o *Object) MapGrowth() int { return 2*Growth(o.Items) + Growth(o.table.keys) }
