package markov

import (
	"math"
	"slices"
	"sync"
)

// absorption is what the linear system of a passage yields.
type absorption struct {
	probability float64
	mean        float64
	entry       Distribution
	occupancy   Occupancy
	variance    func() (float64, error)
}

// leftRightSolver solves the systems of −Q, where states with no exit count as left at rate 1.
type leftRightSolver interface {
	SolveLeft(x, b []float64)
	SolveRight(x, b []float64)
}

func (p *Passage) solve() (*absorption, error) {
	if p.err != nil {
		return nil, p.err
	}
	part, err := p.chain.part(p.start)
	if err != nil {
		return nil, err
	}
	classes, reached := part.graph.Classes(), part.reached()
	final := func(i int) bool { return classes.Closed[classes.Of[i]] }
	trap := func(i int) bool { return reached[i] && final(i) && !p.target.Has(part.state(i)) }
	trapped := false
	for i := range reached {
		trapped = trapped || trap(i)
	}
	if top := len(reached) - 1; part.cut && trap(top) {
		return nil, unsolvable("no target state lies below state %d, and the mean time to get further exceeds float64", part.state(top))
	}
	stoppedClasses := classes
	for i := range reached {
		if final(i) && part.graph.Exit(i) > 0 { // a trap of several states: only entering it matters
			part.graph = part.graph.Stopped(final)
			stoppedClasses = part.graph.Classes()
			break
		}
	}
	plan, ok := part.plan(stoppedClasses)
	if !ok {
		return nil, part.tooDense()
	}
	factor := plan.Factor(0)

	// One solve gives the time in each passing state and the chance of each final one.
	times, entry := make([]float64, len(reached)), make([]float64, len(reached))
	factor.SolveLeft(times, part.start)
	if total := sum(times); !(total < 1e300) {
		return nil, unsolvable("the mean time to reach the target exceeds 1e300")
	}
	for i := range times {
		switch {
		case trap(i):
			times[i] = math.Inf(1)
		case final(i):
			entry[i], times[i] = times[i], 0
		}
	}
	a := &absorption{probability: 1, mean: sum(times), occupancy: Occupancy{part.restore(times)}}
	if total := sum(entry); total > 0 {
		for i := range entry {
			entry[i] /= total
		}
		a.entry = Distribution{vector: part.restore(entry)}
		if trapped {
			a.probability = min(total, 1)
		}
	} else {
		a.probability = 0
	}
	a.variance = sync.OnceValues(func() (float64, error) {
		if trapped || a.mean == 0 {
			return a.mean, nil
		}
		return part.variance(factor, times, a.mean)
	})
	return a, nil
}

// variance returns the variance of the time to absorption, given the time in each state.
func (p part) variance(solver leftRightSolver, times []float64, mean float64) (float64, error) {
	// remaining[i] is the mean time still to go from state i.
	remaining := make([]float64, len(times))
	for i := range remaining {
		if p.graph.Exit(i) > 0 {
			remaining[i] = 1
		}
	}
	solver.SolveRight(remaining, remaining)
	ahead := vector{0, slices.Clone(times)}
	scale(ahead.values, 1/mean)
	variance := mean * (2*ahead.weighted(func(i int) float64 { return remaining[i] }) - mean)
	if !finite(variance) {
		return 0, unsolvable("the variance of a time with mean %g exceeds float64", mean)
	}
	if variance > mean*mean/100 {
		return variance, nil
	}

	// A nearly fixed time cancels above. Its variance is also the sum of the squared changes
	// in the remaining time over all jumps, which cancels only when the jumps are countless.
	var squares, jumps accumulator
	for i, time := range times {
		squares.add(p.start[i] * (remaining[i] - mean) * (remaining[i] - mean))
		to, rate := p.graph.Row(i)
		for e, j := range to {
			change := remaining[j] - remaining[i]
			squares.add(time * rate[e] * change * change)
			jumps.add(time * rate[e])
		}
	}
	if jumps.total() < 1/epsilon {
		return squares.total(), nil
	}
	return variance, nil
}
