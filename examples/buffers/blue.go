// Package buffers holds a buffer policy that blue.gsl loads.
package buffers

import "github.com/gsl-sim/gsl/stdlib/sim"

// Blue is the policy of Feng, Kandlur, Saha and Shin. It keeps one probability of a mark,
// which rises when the queue grows too long and falls when the link runs idle.
func Blue(queue *sim.Queue) func(*sim.Packet) sim.Verdict {
	const rise, fall, freeze = 0.02, 0.002, 0.1
	var chance float64
	var changed sim.Time
	world, tooLong := queue.World(), queue.Limit()/4

	return func(*sim.Packet) sim.Verdict {
		now := world.Now()
		if now-changed >= freeze {
			if queue.Len() >= tooLong {
				chance, changed = min(1, chance+rise), now
			} else if queue.Idle() > 0 {
				chance, changed = max(0, chance-fall), now
			}
		}

		if queue.Random() < chance {
			return sim.Mark
		}
		return sim.Accept
	}
}
