package sim

import (
	"context"
	"math"
)

// steering is importance sampling by the last exit from the start state:
//
//	mean(t) − base = ∫ P(at the start at time s) · Λ · g(t − s) ds,
//
// where base and Λ are the start's value and exit rate, and g(u) is the mean of
// value − base at time u of an excursion, which ends on return to the start. An
// ordinary path estimates the first factor, and an independent excursion the
// last. Only the excursion is steered, so the weights do not spread as the horizon
// grows: fully until its value first differs from base, and from there only at
// jumps to a far worse state, such as from a brief outage to a long one.
//
// Time is counted in grid steps.
type steering struct {
	plain, steered, onward jumpTable
	start                  int
	end                    float64
	excess                 []float64 // value − base
	worth                  []float64 // roughly, the integral of |excess| until the excursion ends
}

// newSteering also sets the base and scale of the tally.
func newSteering(ctx context.Context, c Chain, exits [][]Transition, total *tally) (*steering, error) {
	s := &steering{plain: newJumpTable(exits), start: c.Start, end: float64(total.Points - 1), worth: make([]float64, len(exits))}
	total.Base = c.Values[c.Start]
	for _, v := range c.Values {
		s.excess = append(s.excess, v-total.Base)
	}
	if err := s.appraise(ctx, exits); err != nil {
		return nil, err
	}
	tilted := tilt(exits, func(_, to int) float64 { return s.worth[to] })
	s.steered, s.onward = newJumpTable(tilted), newJumpTable(tilt(exits, s.boost))
	total.Scale = totalRate(tilted[s.start])
	return s, nil
}

// tilt multiplies each rate by a factor.
func tilt(exits [][]Transition, factor func(from, to int) float64) [][]Transition {
	tilted := make([][]Transition, len(exits))
	for state, out := range exits {
		for _, t := range out {
			if t.Rate *= factor(t.From, t.To); t.Rate > 0 {
				tilted[state] = append(tilted[state], t)
			}
		}
	}
	return tilted
}

// boost is the factor on a rate once the excursion has had another value. Jumps
// to a state of much the same worth are left alone, as a long excursion would
// otherwise multiply up many weights.
func (s *steering) boost(from, to int) float64 {
	if gain := s.worth[to] / s.worth[from]; gain > 4 && s.worth[from] > 0 {
		return min(gain, 1e300)
	}
	return 1
}

// A visit is a stay in one state.
type visit struct {
	state    int
	from, to float64
	weight   float64
}

func (s *steering) worker(ctx context.Context, counts []int64) worker {
	scores := make([]float64, int(s.end)+1)
	var home, away []visit
	return func(_ int, r stream) (stream, error) {
		if math.IsInf(s.steered.hold(s.start), 1) {
			return r, nil
		}
		r, hit, err := s.steer(ctx, r)
		if err != nil || hit.weight == 0 {
			return r, err
		}
		home, away = home[:0], away[:0]
		r, err = s.follow(ctx, r, hit, true, func(v visit) bool {
			if s.excess[v.state] != 0 {
				away = append(away, v)
			}
			return v.state != s.start
		})
		if err != nil {
			return r, err
		}
		r, err = s.follow(ctx, r, visit{state: s.start}, false, func(v visit) bool {
			if v.state == s.start {
				home = append(home, v)
			}
			return true
		})
		clear(scores)
		for i := 0; i < len(away) && ctx.Err() == nil; i++ {
			convolve(scores, home, away[i], away[i].weight*s.excess[away[i].state])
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
func (s *steering) steer(ctx context.Context, r stream) (_ stream, hit visit, err error) {
	r, hit.state = s.steered.next(r, s.start)
	hit.weight = 1 / s.worth[hit.state]
	for events := 0; s.excess[hit.state] == 0 && err == nil; events++ {
		hold, steeredHold := s.plain.hold(hit.state), s.steered.hold(hit.state)
		if math.IsInf(steeredHold, 1) {
			return r, visit{}, nil // its worth has underflowed
		}
		inTime := -math.Expm1((hit.from - s.end) / hold)
		var u float64
		r, u = r.uniform()
		hit.from -= hold * math.Log1p(-u*inTime)
		r, hit.state = s.steered.next(r, hit.state)
		hit.weight *= inTime * hold / steeredHold / s.worth[hit.state]
		err = checkPath(ctx, events)
	}
	return r, hit, err
}

// follow continues a path until the horizon, or until each returns false.
func (s *steering) follow(ctx context.Context, r stream, v visit, boosted bool, each func(visit) bool) (stream, error) {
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
		if left := v.state; boosted {
			r, v.state = s.onward.next(r, left)
			v.weight *= s.plain.hold(left) / s.onward.hold(left) / s.boost(left, v.state)
		} else {
			r, v.state = s.plain.next(r, left)
		}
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
