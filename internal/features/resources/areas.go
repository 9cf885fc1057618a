package resources

// Areas are the integrals of a resource's units in use, its queue and its capacity, since its statistics last started.
type Areas struct {
	Name                     string
	InUse, Waiting, Capacity float64
}

// Count returns how many there are.
func (r *Resources) Count() int { return len(r.all) }

// AreasOf returns those of one, by the order of their declarations.
func (r *Resources) AreasOf(index int) Areas {
	one, now := r.all[index], r.run.Clock.Now()
	return Areas{Name: one.name, InUse: one.inUse.Area(now), Waiting: one.waiting.Area(now), Capacity: one.meanCapacity() * (now - one.since)}
}
