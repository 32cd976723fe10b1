package markov

import (
	"math"

	"github.com/rederive/rederive/lib/markov/internal/sparse"
)

// line is a stretch of a birth–death chain that cannot be left.
type line struct {
	first    int
	up, down []float64
	cut      bool
}

// negligibleLog is the logarithm of a weight just out of the range of float64.
const negligibleLog = -760

// line returns the states that can be reached from first to last. A chain too long to
// hold is cut where the stationary weight has fallen out of the range of float64 for good.
func (c *Chain) line(first, last int) (line, error) {
	for lowest := first - maxStates; first > lowest; first-- {
		if _, down, err := c.rates(first); err != nil {
			return line{}, err
		} else if down == 0 {
			break
		}
	}
	l := line{first: first}
	if c.states <= maxStates {
		l.up, l.down = make([]float64, 0, c.states-first), make([]float64, 0, c.states-first)
	}
	logWeight := 0.0 // against the heaviest state from last up
	keep := last     // no cut falls at or below this state
	for k := first; len(l.up) < maxStates; k++ {
		up, down, err := c.rates(k)
		if err != nil {
			return line{}, err
		}
		if k > last && c.states > maxStates {
			logWeight = min(0, logWeight+math.Log(l.up[len(l.up)-1]/down))
			if logWeight < negligibleLog && k > keep {
				keep = c.comeback(k, logWeight)
				if l.cut = keep == 0; l.cut {
					up = 0
				}
			}
		}
		l.up, l.down = append(l.up, up), append(l.down, down)
		if k >= last && up == 0 {
			return l, nil
		}
	}
	return line{}, unsolvable("the chain does not settle within %d states from state %d; it may drift away for ever", maxStates, first)
}

// comeback returns a state beyond k by which the stationary weight may have risen into range
// again, as for a server that slows down under load, or else 0. It samples the drift at
// states a sixteenth apart, and gives each gap the more upward of the drifts at its ends.
func (c *Chain) comeback(k int, logWeight float64) int {
	const run = 12 // states in one sample, so that rates with a short period even out
	end := c.states - 1 - run
	if c.states == Unbounded {
		end = math.MaxInt32 // a rate function that squares its state would overflow beyond
	}
	for gap, before := 0, math.Inf(-1); ; k += gap {
		slope := 0.0
		for i := range run {
			up, down, err := c.rates(k + i)
			if err != nil || up == 0 {
				slope = math.Inf(-1)
				break
			}
			slope += math.Log(up/down) / run
		}
		if gap > 0 {
			if logWeight += float64(gap) * max(before, slope); logWeight >= negligibleLog && max(before, slope) > 0 {
				return k
			}
		}
		if k >= end || !(slope > math.Inf(-1)) {
			return 0
		}
		gap, before = min(max(run, k/16), end-k), slope
	}
}

func (l line) part(start Distribution) part {
	p := part{graph: new(sparse.Graph), start: make([]float64, len(l.up)), offset: l.first, cut: l.cut}
	p.graph.Reserve(len(l.up), 2*len(l.up))
	for i := range l.up {
		p.graph.Add(i-1, l.down[i])
		p.graph.Add(i+1, l.up[i])
		p.graph.EndRow()
	}
	copy(p.start[start.first-l.first:], start.values)
	return p
}
