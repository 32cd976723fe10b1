package sim

import (
	"context"
	"math"
	"slices"
)

// steering is importance sampling by the last exit from the start state:
//
//	mean(t) − base = ∫ P(at the start at time s) · Λ · g(t − s) ds,
//
// where base and Λ are the start's value and exit rate, and g(u) is the mean of
// value − base at time u of an excursion, which ends on return to the start. An
// ordinary path estimates the first factor, and an independent excursion the
// last. Only the excursion is steered, and only until its value first differs
// from base, so the weights do not spread as the horizon grows.
//
// Time is counted in grid steps.
type steering struct {
	plain, steered jumpTable
	start          int
	end            float64
	excess         []float64 // value − base
	worth          []float64 // roughly, the integral of |excess| until the excursion ends
}

// sweeps is the number of Gauss–Seidel passes that estimate worth. Any estimate
// is unbiased; the exact one would leave no variance in the choice of route.
const sweeps = 32

// newSteering also sets the base and scale of the tally.
func newSteering(c Chain, exits [][]Transition, total *tally) *steering {
	s := &steering{plain: newJumpTable(exits), start: c.Start, end: float64(total.Points - 1), worth: make([]float64, len(exits))}
	total.Base = c.Values[c.Start]
	for _, v := range c.Values {
		s.excess = append(s.excess, v-total.Base)
	}
	most := s.end * max(slices.Max(s.excess), -slices.Min(s.excess))
	order := s.backwards(exits)
	for range sweeps {
		for _, state := range order {
			// The mean stay, cut off at the horizon.
			stay := s.end
			if hold := s.plain.hold(state); !math.IsInf(hold, 1) {
				stay = -hold * math.Expm1(-s.end/hold)
			}
			flow := math.Abs(s.excess[state])
			for _, t := range exits[state] {
				flow += t.Rate * s.worth[t.To]
			}
			s.worth[state] = min(stay*flow, most)
		}
	}
	tilted := make([][]Transition, len(exits))
	for state, out := range exits {
		for _, t := range out {
			if t.Rate *= s.worth[t.To]; t.Rate > 0 {
				tilted[state] = append(tilted[state], t)
			}
		}
	}
	s.steered = newJumpTable(tilted)
	total.Scale = totalRate(tilted[s.start])
	return s
}

// backwards lists the states from which an excursion can reach another value,
// nearest first.
func (s *steering) backwards(exits [][]Transition) []int {
	sources := make([][]int, len(exits))
	listed := make([]bool, len(exits))
	var order []int
	for state, out := range exits {
		for _, t := range out {
			sources[t.To] = append(sources[t.To], state)
		}
		if listed[state] = s.excess[state] != 0; listed[state] {
			order = append(order, state)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, state := range sources[order[i]] {
			if !listed[state] && state != s.start {
				listed[state] = true
				order = append(order, state)
			}
		}
	}
	return order
}

// A visit is a stay in one state.
type visit struct {
	state    int
	from, to float64
}

func (s *steering) worker(ctx context.Context, counts []int64) worker {
	scores := make([]float64, int(s.end)+1)
	var home, away []visit
	return func(_ int, r stream) (stream, error) {
		if math.IsInf(s.steered.hold(s.start), 1) {
			return r, nil
		}
		r, hit, weight, err := s.steer(ctx, r)
		if err != nil || weight == 0 {
			return r, err
		}
		home, away = home[:0], away[:0]
		r, err = s.follow(ctx, r, hit, func(v visit) bool {
			if s.excess[v.state] != 0 {
				away = append(away, v)
			}
			return v.state != s.start
		})
		if err != nil {
			return r, err
		}
		r, err = s.follow(ctx, r, visit{state: s.start}, func(v visit) bool {
			if v.state == s.start {
				home = append(home, v)
			}
			return true
		})
		clear(scores)
		for i := 0; i < len(away) && ctx.Err() == nil; i++ {
			convolve(scores, home, away[i], weight*s.excess[away[i].state])
		}
		if ctx.Err() != nil {
			return r, cancelled(ctx)
		}
		addScores(counts, scores)
		return r, err
	}
}

// steer leads an excursion to its first state with another value, forcing each
// jump to come before the horizon. The weight is Λ times the likelihood ratio,
// in units of the tally's scale.
func (s *steering) steer(ctx context.Context, r stream) (_ stream, hit visit, weight float64, err error) {
	r, hit.state = s.steered.next(r, s.start)
	weight = 1 / s.worth[hit.state]
	for events := 0; s.excess[hit.state] == 0 && err == nil; events++ {
		hold, steeredHold := s.plain.hold(hit.state), s.steered.hold(hit.state)
		if math.IsInf(steeredHold, 1) {
			return r, hit, 0, nil // its worth has underflowed
		}
		inTime := -math.Expm1((hit.from - s.end) / hold)
		var u float64
		r, u = r.uniform()
		hit.from -= hold * math.Log1p(-u*inTime)
		r, hit.state = s.steered.next(r, hit.state)
		weight *= inTime * hold / steeredHold / s.worth[hit.state]
		err = checkPath(ctx, events)
	}
	return r, hit, weight, err
}

// follow continues a path without steering until the horizon, or until each
// returns false.
func (s *steering) follow(ctx context.Context, r stream, v visit, each func(visit) bool) (stream, error) {
	for events := 0; ; events++ {
		v.to = s.end
		if hold := s.plain.hold(v.state); !math.IsInf(hold, 1) {
			var wait float64
			r, wait = r.exponential()
			v.to = min(v.from+wait*hold, s.end)
		}
		if !each(v) || !(v.to < s.end) {
			return r, nil
		}
		r, v.state = s.plain.next(r, v.state)
		v.from = v.to
		if err := checkPath(ctx, events); err != nil {
			return r, err
		}
	}
}

// convolve adds to the score of each grid time t the weight times the time spent
// at home during which an excursion would have had to begin to be in v at t.
func convolve(scores []float64, home []visit, v visit, weight float64) {
	for _, h := range home {
		last := min(int(h.to+v.to), len(scores)-1)
		for i := int(h.from+v.from) + 1; i <= last; i++ {
			t := float64(i)
			scores[i] += weight * max(0, min(v.to, t-h.from)-max(v.from, t-h.to))
		}
	}
}
