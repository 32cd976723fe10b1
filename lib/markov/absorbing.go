package markov

import (
	"slices"

	"github.com/rederive/rederive/lib/markov/internal/sparse"
)

// absorbing is a part whose closed classes are stopped, ready to be solved by one of two methods.
type absorbing struct {
	part
	factor    *sparse.Factor
	iteration *sparse.Iteration
}

func (p part) absorbing(classes sparse.Classes) (absorbing, error) {
	final := func(i int) bool { return classes.Closed[classes.Of[i]] }
	for i := range p.start {
		if final(i) && p.graph.Exit(i) > 0 {
			p.graph = p.graph.Stopped(final)
			return p.absorbing(p.graph.Classes())
		}
	}
	plan, iteration, err := p.method(classes, true)
	if plan == nil {
		return absorbing{part: p, iteration: iteration}, err
	}
	return absorbing{part: p, factor: plan.Factor(0)}, nil
}

// solve returns, from start, the time in each passing state and the chance of each final one.
func (a absorbing) solve(start []float64) ([]float64, error) {
	x := make([]float64, len(start))
	if a.factor != nil {
		a.factor.SolveLeft(x, start)
	} else if !a.iteration.SolveLeft(x, start) {
		return nil, a.tooDense()
	}
	if !(sum(x) < 1e300) {
		return nil, unsolvable("the mean time to leave the passing states exceeds 1e300")
	}
	return x, nil
}

// variance returns the variance of the time to absorption, given the time in each passing state.
func (a absorbing) variance(times []float64, mean float64) (float64, error) {
	// Half the second moment is the mean time still to go, summed over the time spent.
	share := slices.Clone(times)
	scale(share, 1/mean)
	ahead, err := a.solve(share)
	if err != nil {
		return 0, err
	}
	passing := Where(func(i int) bool { return a.graph.Exit(i) > 0 })
	variance := mean * (2*vector{0, ahead}.within(passing) - mean)
	switch {
	case !finite(variance):
		return 0, unsolvable("the variance of a time with mean %g exceeds float64", mean)
	case variance > mean*mean/100:
		return variance, nil
	case a.factor == nil:
		return 0, unsolvable("the time is nearly fixed, and the chain too densely linked to find so small a variance")
	}

	// A nearly fixed time cancels above. Its variance is also the sum of the squared changes
	// in the time to go over all jumps, which cancels only when the jumps are countless.
	toGo := make([]float64, len(times))
	for i := range toGo {
		if passing.Has(i) {
			toGo[i] = 1
		}
	}
	a.factor.SolveRight(toGo, toGo)
	var squares, jumps accumulator
	for i, time := range times {
		squares.add(a.start[i] * (toGo[i] - mean) * (toGo[i] - mean))
		to, rate := a.graph.Row(i)
		for e, j := range to {
			change := toGo[j] - toGo[i]
			squares.add(time * rate[e] * change * change)
			jumps.add(time * rate[e])
		}
	}
	if jumps.total() < 1/epsilon {
		return squares.total(), nil
	}
	return variance, nil
}
