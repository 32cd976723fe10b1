package markov

import (
	"math"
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

func (p *Passage) solve() (*absorption, error) {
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
	system, err := part.absorbing(classes)
	if err != nil {
		return nil, err
	}

	// One solve gives the time in each passing state and the chance of each final one.
	times, err := system.solve(part.start)
	if err != nil {
		return nil, err
	}
	entry := make([]float64, len(times))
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
		return system.variance(times, a.mean)
	})
	return a, nil
}
