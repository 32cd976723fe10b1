package sim

import (
	"context"
	"fmt"
	"math"
	"slices"
)

const (
	minSweeps    = 32
	maxAppraisal = 5e8 // multiplications: a few seconds
)

// appraise estimates worth by Gauss–Seidel sweeps. Any estimate is unbiased, and
// the exact one would leave no variance in the choice of route. But each sweep
// sees one more turn of a loop, and with too few of them the paths that circle
// for long get weights so large and rare that no interval holds.
func (s *steering) appraise(ctx context.Context, exits [][]Transition) error {
	most := s.end * max(slices.Max(s.excess), -slices.Min(s.excess))
	order := s.backwards(exits)
	stay := make([]float64, len(exits)) // the mean stay, cut off at the horizon
	var jumps, cost float64             // the most that a path makes on average; of a sweep
	for _, state := range order {
		stay[state] = s.end
		if hold := s.plain.hold(state); !math.IsInf(hold, 1) {
			stay[state], jumps = -hold*math.Expm1(-s.end/hold), max(jumps, s.end/hold)
		}
		cost += float64(len(exits[state]) + 4)
	}
	for sweeps := 1.0; ctx.Err() == nil; sweeps++ {
		settled := true
		for _, state := range order {
			flow := math.Abs(s.excess[state])
			for _, t := range exits[state] {
				flow += t.Rate * s.worth[t.To]
			}
			worth := min(stay[state]*flow, most)
			s.worth[state], settled = worth, settled && worth <= s.worth[state]*(1+1e-6)
		}
		switch {
		case sweeps < minSweeps:
		case settled || sweeps >= jumps:
			return nil
		case sweeps*cost > maxAppraisal:
			return fmt.Errorf("sim: the chain circles too long away from its Start %d for importance sampling, which has not settled in %.0f sweeps", s.start, sweeps)
		}
	}
	return cancelled(ctx)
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
