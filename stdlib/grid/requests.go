package grid

import "slices"

// A request is a move's turn at one store.
type request struct {
	move      *move
	store     *Store
	cartridge *cartridge
	drive     *drive
	since     float64
	serial    uint64
	admitted  bool
	withdrawn bool
}

func (s *Store) enqueue(q *request) {
	s.grid.serial++
	q.since, q.serial = s.grid.clock.Now(), s.grid.serial
	s.Waiting++
	if s.library != nil {
		s.library.enqueue(q)
	} else {
		s.queue = append(s.queue, q)
	}
	s.serve()
}

// leave ends a request, whether it has had its turn or not.
func (s *Store) leave(q *request) {
	q.withdrawn = true
	if !q.admitted {
		s.Waiting--
		return
	}

	s.Serving--
	if q.drive != nil {
		q.drive.busy = false
	}
	s.serve()
}

func (s *Store) serve() {
	if s.down() {
		return
	}
	if s.library != nil {
		s.library.serve()
	}
	for ; len(s.queue) > 0 && (s.Requests == 0 || s.Serving < s.Requests); s.queue[0], s.queue = nil, s.queue[1:] {
		if q := s.queue[0]; !q.withdrawn {
			s.admit(q, s.ServiceTime)
		}
	}
}

func (s *Store) admit(q *request, delay float64) {
	q.admitted, s.Serving, s.Waiting = true, s.Serving+1, s.Waiting-1
	s.Counts.Requests++
	s.Counts.Waited += s.grid.clock.Now() - q.since
	q.move.after(delay)
}

// A library is the drives and cartridges of a tape store. A cartridge is in one drive at most.
type library struct {
	store  *Store
	drives []drive
	open   []*cartridge // being filled, one for each drive
	turn   int
	wanted []*cartridge // those with requests
}

type drive struct {
	mounted *cartridge
	ready   float64 // when its latest mount ends, which goes on if the request leaves
	busy    bool
	used    uint64 // when it last took a request
}

type cartridge struct {
	filled float64
	drive  *drive
	queue  []*request
}

func newLibrary(s *Store) *library {
	return &library{store: s, drives: make([]drive, s.Drives), open: make([]*cartridge, s.Drives)}
}

// cartridgeFor finds a place for a file. Files that are there from the start
// fill one cartridge after another; those written in the run are spread so that all drives can work.
func (l *library) cartridgeFor(size float64, spread bool) *cartridge {
	if spread {
		l.turn = (l.turn + 1) % len(l.open)
	}
	if c := l.open[l.turn]; c == nil || c.filled+size > l.store.Cartridge {
		l.open[l.turn] = new(cartridge)
	}
	l.open[l.turn].filled += size
	return l.open[l.turn]
}

func (l *library) enqueue(q *request) {
	if len(q.cartridge.queue) == 0 {
		l.wanted = append(l.wanted, q.cartridge)
	}
	q.cartridge.queue = append(q.cartridge.queue, q)
}

func (l *library) serve() {
	for l.store.Serving < len(l.drives) {
		c := l.next()
		if c == nil {
			return
		}
		q, delay := c.queue[0], l.store.Seek
		c.queue[0], c.queue = nil, c.queue[1:]
		if len(c.queue) == 0 {
			l.wanted = slices.DeleteFunc(l.wanted, func(other *cartridge) bool { return other == c })
		}

		if q.withdrawn {
			continue
		}
		if c.drive == nil {
			l.mount(c)
			delay += l.store.Mount
		} else {
			delay += max(0, c.drive.ready-l.store.grid.clock.Now())
		}
		q.drive, c.drive.busy, c.drive.used = c.drive, true, q.serial
		l.store.admit(q, delay)
	}
}

// next returns the cartridge with the oldest request that can be served now or, if requests are grouped, one that is mounted.
func (l *library) next() (oldest *cartridge) {
	for _, c := range l.wanted {
		switch {
		case c.drive != nil && c.drive.busy:
		case c.drive != nil && l.store.Grouped:
			return c
		case oldest == nil || c.queue[0].serial < oldest.queue[0].serial:
			oldest = c
		}
	}
	return oldest
}

// mount puts a cartridge into the free drive that has been idle longest.
func (l *library) mount(c *cartridge) {
	for i := range l.drives {
		if d := &l.drives[i]; !d.busy && (c.drive == nil || d.used < c.drive.used) {
			c.drive = d
		}
	}
	if c.drive.mounted != nil {
		c.drive.mounted.drive = nil
	}
	c.drive.mounted = c
	c.drive.ready = l.store.grid.clock.Now() + l.store.Mount
	l.store.Counts.Mounts++
}

// abortMounts empties the drives whose cartridges are not yet in.
func (l *library) abortMounts() {
	for i := range l.drives {
		d := &l.drives[i]
		if d.mounted != nil && d.ready > l.store.grid.clock.Now() {
			d.mounted.drive = nil
			d.mounted = nil
		}
	}
}
