// Package pair models two repairable units whose failure and repair rates depend
// on whether the other is down. The pair works while either unit does.
//
// The model is that of Zverkina and Koshelev (2024). Where they give four
// solutions, one for each kind of roots of a cubic, this package has one, which
// stays accurate as roots approach one another.
package pair

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/rederive/rederive/lib/markov"
	"github.com/rederive/rederive/lib/sim"
)

// A Unit has two rates for failure and two for repair. Each is 0, or from 10⁻³⁰
// to 10³⁰.
type Unit struct {
	FailureRate      float64 // while the other unit works: λᵢ₁
	AloneFailureRate float64 // while the other is down: λᵢ₂
	RepairRate       float64 // while the other unit works: μᵢ₁
	SharedRepairRate float64 // while both are down: μᵢ₂
}

// A System is a pair of units. Both work at time 0.
type System struct {
	First, Second Unit
}

// The states, as indices of probabilities and as states of [System.Chain].
const (
	BothUp = iota
	FirstDown
	SecondDown
	BothDown
)

// Validate reports the first rate that is out of range.
func (s System) Validate() error {
	for state, rates := range s.rates() {
		for unit, rate := range rates {
			if rate != 0 && !(rate >= 1e-30 && rate <= 1e30) {
				own, other := state>>unit&1, state>>(1-unit)&1
				name := [2][2]string{{"FailureRate", "AloneFailureRate"}, {"RepairRate", "SharedRepairRate"}}[own][other]
				return fmt.Errorf("pair: %s.%s is %v, want 0 or a rate from 1e-30 to 1e30", [2]string{"First", "Second"}[unit], name, rate)
			}
		}
	}
	return nil
}

// rates returns the rate at which each unit switches in each state. Bit i of a
// state is set while unit i is down.
func (s System) rates() [4][2]float64 {
	return [4][2]float64{
		BothUp:     {s.First.FailureRate, s.Second.FailureRate},
		FirstDown:  {s.First.RepairRate, s.Second.AloneFailureRate},
		SecondDown: {s.First.AloneFailureRate, s.Second.RepairRate},
		BothDown:   {s.First.SharedRepairRate, s.Second.SharedRepairRate},
	}
}

// Chain returns the pair as a chain to solve.
func (s System) Chain() (*markov.Chain, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return markov.New(BothDown+1, s.SimChain().Transitions)
}

// SimChain returns the pair as a chain to simulate; its mean value is the availability.
func (s System) SimChain() sim.Chain {
	chain := sim.Chain{Values: []float64{1, 1, 1, 0}, Start: BothUp}
	for state, rates := range s.rates() {
		for unit, rate := range rates {
			chain.Transitions = append(chain.Transitions, sim.Transition{From: state, To: state ^ 1<<unit, Rate: rate})
		}
	}
	return chain
}

// Availability returns the probability that a unit works at time t ≥ 0, which
// may be +Inf.
func (s System) Availability(t float64) float64 { return 1 - s.Unavailability(t) }

// Unavailability returns the probability that both units are down at time t ≥ 0,
// which may be +Inf. It keeps its relative accuracy when small.
func (s System) Unavailability(t float64) float64 { return s.Probabilities(t)[BothDown] }

// Probabilities returns the probability of each state at time t ≥ 0; at +Inf,
// its limit. They are NaN if t or the system is invalid. That of BothDown keeps
// its relative accuracy, and the others are good to about 10⁻¹⁴; for more, solve
// [System.Chain].
func (s System) Probabilities(t float64) [4]float64 {
	if s.Validate() != nil || !(t >= 0) {
		return [4]float64{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	// Beyond this time every mode has died out, even at the lowest rates.
	if t > 1e95 {
		return s.transforms().limit()
	}
	return s.transforms().invert(t)
}

// Cubic returns the coefficients of r³ + ar² + br + c, whose roots are the
// exponents of the solution.
func (s System) Cubic() (a, b, c float64) {
	if s.Validate() != nil {
		return math.NaN(), math.NaN(), math.NaN()
	}
	d := s.transforms().denominator()
	return d[2], d[1], d[0]
}

// Roots returns the roots of [System.Cubic], the slowest mode first.
func (s System) Roots() [3]complex128 {
	if s.Validate() != nil {
		return [3]complex128{cmplx.NaN(), cmplx.NaN(), cmplx.NaN()}
	}
	return cubicRoots(s.Cubic())
}
