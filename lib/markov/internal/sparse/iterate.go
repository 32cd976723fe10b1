package sparse

import "math"

const (
	// iterationTolerance is the relative width that the bounds on a solution must shrink to.
	iterationTolerance = 1e-11
	// relaxation below 1 makes the sweeps aperiodic, so that their ratios settle.
	relaxation = 0.95
	// vanishing is the size below which an increment is lost to underflow.
	vanishing = 1e-290
)

// Iteration solves a chain that is too densely linked to factorise, by Gauss–Seidel sweeps
// that never subtract and that stop on proven bounds, not on a small change.
//
// Paths are split at each visit to a frequent state, the anchor. So the number of sweeps
// depends on how soon the chain returns there, and not on how rare its absorption is.
type Iteration struct {
	graph  *Graph
	exit   []float64
	anchor int
	budget float64
	cycle  []float64 // the time in each state, from the anchor until it is next entered
}

// NewIteration prepares g for solving from start. It reports false if that takes more
// than budget multiplications.
func NewIteration(g *Graph, start []float64, budget float64) (*Iteration, bool) {
	n := g.States()
	it := &Iteration{graph: g, exit: make([]float64, n), anchor: -1, budget: budget}
	for i := range it.exit {
		it.exit[i] = g.Exit(i)
	}
	inflow, time := append([]float64(nil), start...), make([]float64, n)
	for range 50 {
		it.sweep(inflow, time)
	}
	it.anchor = 0
	for i := range time {
		if time[i]*it.exit[i] > time[it.anchor]*it.exit[it.anchor] {
			it.anchor = i
		}
	}

	clear(inflow)
	to, rate := g.Row(it.anchor)
	for e, j := range to {
		inflow[j] += rate[e]
	}
	var ok bool
	it.cycle, ok = it.untilAnchor(inflow)
	return it, ok
}

// sweep moves the pending inflow of each state on to its successors, and records the time
// that it spends there. States with no exit, and the anchor, keep nothing.
func (it *Iteration) sweep(inflow, time []float64) {
	for i, exit := range it.exit {
		if exit == 0 || i == it.anchor || inflow[i] < vanishing {
			inflow[i], time[i] = 0, 0
			continue
		}
		t := relaxation * inflow[i] / exit
		inflow[i], time[i] = (1-relaxation)*inflow[i], t
		to, rate := it.graph.Row(i)
		for e, j := range to {
			inflow[j] += t * rate[e]
		}
	}
}

// untilAnchor returns the time in each state until the anchor or a state with no exit is
// entered, and for those states what enters them.
//
// If one sweep's times lie between low and high times those of the sweep before, then so
// do all later ones (Collatz and Wielandt), and two geometric series enclose the rest.
func (it *Iteration) untilAnchor(start []float64) ([]float64, bool) {
	n := len(start)
	inflow := append([]float64(nil), start...)
	total, time, previous := make([]float64, n), make([]float64, n), make([]float64, n)
	cost := float64(it.graph.Transitions() + 10*n)
	for spent := 0.0; spent < it.budget; spent += cost {
		time, previous = previous, time
		it.sweep(inflow, time)
		low, high, latest := 1.0, 0.0, 0.0
		for i, t := range time {
			total[i] += t
			if t*it.exit[i] > 1e20*vanishing {
				low, high = min(low, t/previous[i]), max(high, t/previous[i])
				latest = max(latest, t/total[i])
			}
		}
		low, high = min(low, high)*(1-0x1p-52), high*(1+0x1p-52)
		least, most := low/(1-low), high/(1-high)
		if high < 1 && (most-least)*latest <= iterationTolerance*(1+least*latest) {
			for i, t := range time {
				total[i] += t * (least + most) / 2
			}
			it.addEntries(total, start)
			return total, true
		}
		if high-low < 1e-14 && high > 1-1e-6 {
			break // settled, but too slow for float64 to bound the rest
		}
	}
	return nil, false
}

func (it *Iteration) addEntries(time, start []float64) {
	entered := append([]float64(nil), start...)
	for i, t := range time {
		to, rate := it.graph.Row(i)
		for e, j := range to {
			entered[j] += t * rate[e]
		}
	}
	for i, exit := range it.exit {
		if exit == 0 || i == it.anchor {
			time[i] = entered[i]
		}
	}
}

// Stationary returns the stationary weights of an irreducible chain, up to a factor.
func (it *Iteration) Stationary() []float64 {
	weights := append([]float64(nil), it.cycle...)
	weights[it.anchor] = 1
	return weights
}

// SolveLeft is [Factor.SolveLeft] with a zero shift, for b ≥ 0. It reports false if it runs
// out of budget.
func (it *Iteration) SolveLeft(x, b []float64) bool {
	first, ok := it.untilAnchor(b)
	if !ok {
		return false
	}
	copy(x, first)
	if it.exit[it.anchor] == 0 || first[it.anchor] == 0 {
		return true
	}
	escape := 0.0 // the rate of absorption per unit of time at the anchor
	for i, exit := range it.exit {
		if exit == 0 {
			escape += it.cycle[i]
		}
	}
	atAnchor := math.Inf(1)
	if escape > 1e40*vanishing {
		atAnchor = first[it.anchor] / escape
	}
	for i, t := range it.cycle {
		x[i] += atAnchor * t
	}
	x[it.anchor] = atAnchor
	return true
}
