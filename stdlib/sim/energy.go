package sim

// Power is in watts.
type Power float64

// Energy is in joules.
type Energy float64
