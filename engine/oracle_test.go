package engine

import (
	"math"
	"slices"
)

// A plainFlow is a flow as the oracle sees it: a cost for every resource.
type plainFlow struct {
	costs                 []float64
	weight, limit, amount float64
}

func plainLoad(flows []*plainFlow, rates []float64, resource int) (load float64) {
	for i, f := range flows {
		load += f.costs[resource] * rates[i]
	}
	return load
}

// plainMaxMin is progressive filling, from scratch, one bottleneck at a time.
func plainMaxMin(capacities []float64, flows []*plainFlow) []float64 {
	rates, fixed := make([]float64, len(flows)), make([]bool, len(flows))
	for slices.Contains(fixed, false) {
		bounds := make([]float64, len(flows))
		for i, f := range flows {
			bounds[i] = f.limit / f.weight
			if fixed[i] {
				bounds[i] = math.Inf(1)
			}
		}
		for r, capacity := range capacities {
			weight := 0.0
			for i, f := range flows {
				if !fixed[i] {
					weight += f.costs[r] * f.weight
				}
			}
			level := max(0, capacity-plainLoad(flows, rates, r)) / weight
			for i, f := range flows {
				if !fixed[i] && f.costs[r] > 0 {
					bounds[i] = min(bounds[i], level)
				}
			}
		}
		least := slices.Min(bounds)
		for i, f := range flows {
			if !fixed[i] && bounds[i] == least {
				rates[i], fixed[i] = least*f.weight, true
			}
		}
	}
	return rates
}

func plainEqual(capacities []float64, flows []*plainFlow) []float64 {
	rates, weights := make([]float64, len(flows)), make([]float64, len(flows))
	for i, f := range flows {
		rates[i], weights[i] = f.limit, f.weight
	}
	for r, capacity := range capacities {
		total := plainLoad(flows, weights, r)
		for i, f := range flows {
			if f.costs[r] > 0 {
				rates[i] = min(rates[i], capacity*f.weight/total)
			}
		}
	}
	return rates
}

// dualityGap bounds how far the sum of weight * log(rate) is below its greatest
// value. By weak duality any prices that are not negative give a true bound, so
// it does not matter where they come from.
func dualityGap(capacities, prices []float64, flows []*plainFlow, rates []float64) float64 {
	gap := 0.0
	for r, capacity := range capacities {
		gap += max(0, prices[r]) * capacity
	}
	for i, f := range flows {
		price, blocked := 0.0, false
		for r, cost := range f.costs {
			price += cost * max(0, prices[r])
			blocked = blocked || cost > 0 && capacities[r] == 0
		}
		if !blocked {
			best := min(f.limit, f.weight/price)
			gap += f.weight*math.Log(best/rates[i]) - price*best
		}
	}
	return gap
}
