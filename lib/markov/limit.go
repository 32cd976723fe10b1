package markov

import (
	"fmt"
	"math"
	"slices"

	"github.com/rederive/rederive/lib/markov/internal/sparse"
)

// Stationary returns the distribution that the chain settles to from every start.
// It is an error if that depends on the start; [Chain.Limit] answers then.
//
// A chain of over ten million states is followed until its probabilities fall below the
// range of float64. The states beyond are only sampled, for a drift that brings them back.
func (c *Chain) Stationary() (Distribution, error) {
	if c.states == 0 {
		return Distribution{}, errNoStates
	}
	if c.graph != nil {
		classes := c.graph.Classes()
		var homes []int // a state of each of the first two closed classes
		for state, class := range classes.Of {
			if classes.Closed[class] && (len(homes) == 0 || classes.Of[homes[0]] != class) {
				if homes = append(homes, state); len(homes) == 2 {
					return Distribution{}, notUnique(homes[0], homes[1])
				}
			}
		}
		return c.Limit(At(homes[0]))
	}

	last := c.states - 1
	if c.states > maxStates {
		last = 0
	}
	l, err := c.line(0, last)
	if err != nil {
		return Distribution{}, err
	}
	closed := l.closedClasses()
	if len(closed) > 1 {
		return Distribution{}, notUnique(closed[0].first, closed[1].first)
	}
	// States that 0 cannot reach may form a closed class too.
	if top := len(l.up); !l.cut && top < c.states {
		for k := top; k < min(c.states, top+maxStates/10); k++ {
			if _, down, err := c.rates(k); err != nil {
				return Distribution{}, err
			} else if down == 0 {
				return Distribution{}, notUnique(closed[0].first, k)
			}
		}
	}
	return closed[0].productForm(), nil
}

func notUnique(a, b int) error {
	return fmt.Errorf("markov: states %d and %d cannot reach each other, so the long run depends on the start; use Limit", a, b)
}

// Limit returns the distribution that the chain settles to from start.
// The chain may be reducible: each closed class gets the probability of ending in it.
func (c *Chain) Limit(start Distribution) (Distribution, error) {
	if err := c.checkStart(start); err != nil {
		return Distribution{}, err
	}
	if c.graph != nil {
		return reachablePart(c.graph, start).limit()
	}
	l, err := c.line(start.Support())
	if err != nil {
		return Distribution{}, err
	}
	closed := l.closedClasses()
	if len(closed) == 1 {
		return closed[0].productForm(), nil
	}
	settled := make([]bool, len(l.up))
	for _, class := range closed {
		for i := range class.up {
			settled[class.first-l.first+i] = true
		}
	}
	entry, err := c.Passage(start, Where(func(k int) bool { return k-l.first < len(settled) && settled[k-l.first] })).Entry()
	if err != nil {
		return Distribution{}, err
	}
	var limit vector
	for _, class := range closed {
		share := 0.0
		for i := range class.up {
			share += entry.at(class.first + i)
		}
		law := class.productForm()
		scale(law.values, share)
		limit = limit.plus(law.vector)
	}
	return Distribution{vector: limit.trimmed()}, nil
}

func (l line) closedClasses() (closed []line) {
	begin := 0
	for i := range l.up {
		if l.up[i] > 0 && l.down[i+1] > 0 {
			continue
		}
		if l.down[begin] == 0 && l.up[i] == 0 {
			closed = append(closed, line{first: l.first + begin, up: l.up[begin : i+1], down: l.down[begin : i+1]})
		}
		begin = i + 1
	}
	return closed
}

// productForm solves an irreducible line by π(k+1)·down(k+1) = π(k)·up(k).
// Exponents are carried apart, as the weights may span any range.
func (l line) productForm() Distribution {
	weights, exponents := make([]float64, len(l.up)), make([]int, len(l.up))
	weights[0], exponents[0] = 0.5, 0
	for i := 1; i < len(weights); i++ {
		up, upExponent := math.Frexp(l.up[i-1])
		down, downExponent := math.Frexp(l.down[i])
		weight, exponent := math.Frexp(weights[i-1] * up / down)
		weights[i], exponents[i] = weight, exponents[i-1]+exponent+upExponent-downExponent
	}
	largest := slices.Max(exponents)
	for i := range weights {
		weights[i] = math.Ldexp(weights[i], exponents[i]-largest)
	}
	v := vector{l.first, weights}.trimmed()
	v.values = slices.Clone(v.values)
	scale(v.values, 1/sum(v.values))
	return Distribution{vector: v.trimmed()}
}

func (p part) limit() (Distribution, error) {
	classes := p.graph.Classes()
	if only := slices.Index(classes.Closed, true); only > 0 && !slices.Contains(classes.Closed[only+1:], true) {
		// With one way to end, the way there does not matter.
		return p.from(At(slices.Index(classes.Of, int32(only))).vector).limit()
	}
	if p.graph.Transitions() == 0 {
		return Distribution{vector: p.restore(p.start)}, nil
	}
	if slices.Contains(classes.Closed, false) {
		return p.limitAfterEntry(classes)
	}
	plan, iteration, err := p.method(classes, len(classes.Closed) == 1)
	if err != nil {
		return Distribution{}, err
	}
	if iteration != nil {
		weights := iteration.Stationary()
		scale(weights, 1/sum(weights))
		return Distribution{vector: p.restore(weights)}, nil
	}
	return p.limitByShift(classes, plan)
}

// limitAfterEntry first finds where the closed classes are entered.
func (p part) limitAfterEntry(classes sparse.Classes) (Distribution, error) {
	system, err := p.absorbing(classes)
	if err != nil {
		return Distribution{}, err
	}
	entry, err := system.solve(p.start)
	if err != nil {
		return Distribution{}, err
	}
	for i, class := range classes.Of {
		if !classes.Closed[class] {
			entry[i] = 0
		}
	}
	scale(entry, 1/sum(entry))
	return p.from(vector{0, entry}).limit()
}

// limitByShift solves closed classes by the distribution after an exponential time of 1e200
// jumps. That is the limit to all digits, and unlike the singular system it cannot overflow,
// however unlikely the state that is eliminated last.
func (p part) limitByShift(classes sparse.Classes, plan *sparse.Plan) (Distribution, error) {
	shift := 1e-200 * p.graph.MaxExit()
	factor := plan.Factor(shift)
	// The shift must stop nothing but each class as a whole, which shows as one pivot near it.
	stalled := make([]bool, len(classes.Closed))
	for i, class := range classes.Of {
		if factor.Pivot(i) < 1e30*shift {
			if stalled[class] {
				return Distribution{}, unsolvable("leaving the states around %d takes over 1e170 jumps", p.state(i))
			}
			stalled[class] = true
		}
	}
	x := p.start
	for range 4 { // each pass all but erases what remains of the start
		factor.SolveLeft(x, x)
		scale(x, shift)
	}
	total := sum(x)
	if !(math.Abs(total-1) < 1e-6) {
		return Distribution{}, unsolvable("rates near %g are out of the range of float64", p.graph.MaxExit())
	}
	scale(x, 1/total)
	return Distribution{vector: p.restore(x)}, nil
}
