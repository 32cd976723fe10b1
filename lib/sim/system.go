package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// A System is a set of components that fail and are repaired, at hazards that
// may depend on the whole [State]. All begin working and new.
type System struct {
	Components []Component
	// Works says whether the system works, given which components are down.
	// If it is nil, the system works while any component does.
	Works func(down []bool) bool
}

// A Component alternates between working and being down. A nil hazard is zero.
type Component struct {
	Failure, Repair Hazard
}

// A Hazard returns the rate, from 0 to +Inf, at which a component leaves the mode
// that it has been in for the time age. It is called from several goroutines, at
// times in any order, so it must depend on its arguments alone, and must neither
// change nor keep the state.
type Hazard func(age float64, s *State) float64

// A State is all that a hazard may depend on.
type State struct {
	Time float64
	Down []bool    // for each component
	Age  []float64 // for each component, the time since it last failed or was repaired
}

// Validate reports a system with no components.
func (s System) Validate() error {
	if len(s.Components) == 0 {
		return errors.New("sim: the system has no components")
	}
	return nil
}

// Simulate estimates the availability of the system over time, by
// [InverseTransform] or [Stepping]. All components take each step together: the
// step follows their total hazard, and each has its share of an event.
func (s System) Simulate(ctx context.Context, opts Options) (Curve, error) {
	if err := s.Validate(); err != nil {
		return Curve{}, err
	}
	if err := opts.settleCurve("a system", InverseTransform, Stepping); err != nil {
		return Curve{}, err
	}
	if s.Works == nil {
		s.Works = func(down []bool) bool { return slices.Contains(down, false) }
	}
	total := newTally(&opts, []float64{0, 1}, len(s.Components))
	return total.fill(ctx, &opts, func(counts []int64) worker {
		n := len(s.Components)
		// The spare capacity keeps workers off one another's cache lines.
		floats := func() []float64 { return make([]float64, n, n+16) }
		p := &systemPath{
			System: s, counts: counts, state: State{Down: make([]bool, n, n+128), Age: floats()},
			ageAtEvent: floats(), rates: floats(), scratch: floats(),
		}
		p.clock = clock{ctx: ctx, opts: &opts, hazard: p.totalHazard}
		return p.simulate
	})
}

type systemPath struct {
	System
	clock  clock
	counts []int64

	state      State
	lastEvent  float64
	ageAtEvent []float64
	// rates holds the hazards from the last time at which any was positive, as an
	// event can be placed a rounding error beyond the end of a hazard.
	rates, scratch []float64
}

// maxInstant is the number of events in a row that may take no time.
const maxInstant = 10_000

func (p *systemPath) simulate(_ int, r stream) (stream, error) {
	opts := p.clock.opts
	clear(p.state.Down)
	clear(p.ageAtEvent)
	p.lastEvent = 0
	row, instant := p.row(), 0
	p.counts[row]++
	for events := 1; ; events++ {
		var wait, u float64
		r, wait = p.clock.wait(r, opts.Horizon-p.lastEvent)
		if p.lastEvent+wait >= opts.Horizon {
			return r, p.clock.err
		}
		p.clock.at(wait)
		if p.clock.err != nil {
			return r, p.clock.err
		}
		r, u = r.uniform()
		i := pick(p.rates, u)
		p.lastEvent += wait
		copy(p.ageAtEvent, p.state.Age)
		p.state.Down[i], p.ageAtEvent[i] = !p.state.Down[i], 0

		point := min(int(p.lastEvent*opts.pointsPerTime())+1, opts.Points-1)
		p.counts[row+point]--
		row = p.row()
		p.counts[row+point]++

		if instant++; wait > opts.Horizon*1e-16 {
			instant = 0
		}
		if instant > maxInstant+2*len(p.Components) {
			return r, fmt.Errorf("sim: component %d keeps switching at time %.6g, where its hazard is %v", i, p.lastEvent, p.rates[i])
		}
		if err := checkPath(p.clock.ctx, events); err != nil {
			return r, err
		}
	}
}

// row returns where the counts of the system's present level begin.
func (p *systemPath) row() int {
	if p.Works(p.state.Down) {
		return p.clock.opts.Points
	}
	return 0
}

// totalHazard moves the state to the given time after the last event.
func (p *systemPath) totalHazard(elapsed float64) (float64, error) {
	p.state.Time = p.lastEvent + elapsed
	for i, age := range p.ageAtEvent {
		p.state.Age[i] = age + elapsed
	}
	total := 0.0
	for i, c := range p.Components {
		hazard, h := c.Failure, 0.0
		if p.state.Down[i] {
			hazard = c.Repair
		}
		if hazard != nil {
			h = hazard(p.state.Age[i], &p.state)
		}
		if !(h >= 0) {
			return 0, p.hazardError(i, h)
		}
		p.scratch[i] = h
		total += h
	}
	if total > 0 {
		p.rates, p.scratch = p.scratch, p.rates
	}
	return total, nil
}

func (p *systemPath) hazardError(i int, h float64) error {
	kind := "failure"
	if p.state.Down[i] {
		kind = "repair"
	}
	return fmt.Errorf("sim: the %s hazard of component %d is %v at age %v and time %v, want a rate ≥ 0", kind, i, h, p.state.Age[i], p.state.Time)
}

// pick chooses an index in proportion to its rate, by the uniform draw u.
// Infinite rates are equally likely.
func pick(rates []float64, u float64) int {
	largest := slices.Max(rates)
	share := func(rate float64) float64 {
		if rate == largest {
			return 1
		}
		return rate / largest
	}
	total := 0.0
	for _, rate := range rates {
		total += share(rate)
	}
	left := u * total
	for i, rate := range rates {
		if left -= share(rate); left < 0 {
			return i
		}
	}
	return slices.Index(rates, largest)
}
