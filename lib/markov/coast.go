package markov

import "math"

// steadiness is the evidence that a distribution has stopped changing its shape: over one
// step, the states that can be left all lost the same share of their probability.
// The flow is positive, so the departures from that can only add up over later steps.
type steadiness struct {
	window             *graphWindow // nil until measured
	relative, absolute float64      // the departures per unit of time
}

// measureSteadiness compares the two ends of a step.
func (s *solver) measureSteadiness(w *graphWindow, start, end []float64, span float64) {
	kept := w.moving(end) / w.moving(start)
	_, absolute := s.stepTolerance()
	var relativeGap, absoluteGap float64
	for i, exit := range w.exit {
		if gap := math.Abs(end[i] - kept*start[i]); exit > 0 && gap > absolute/float64(len(end)) {
			relativeGap = max(relativeGap, gap/end[i])
		} else if exit > 0 {
			absoluteGap += gap
		}
	}
	s.steady = steadiness{w, relativeGap/span + w.lambda*epsilon/2, absoluteGap / span}
}

// mayCoast reports whether the shape will hold, within the tolerance, until the time last.
func (s *solver) mayCoast(last float64) bool {
	remaining := last - s.now
	return s.steady.window != nil && s.steady.window == s.window &&
		s.relativeError+s.steady.relative*remaining < 0.9*s.tolerance &&
		s.absoluteError+s.steady.absolute*remaining < s.tolerance*s.floor/4
}

// coast steps to the time goal in closed form, keeping the shape of p. It is the way through
// a long time for a chain that is too densely linked to factorise.
func (s *solver) coast(p []float64, goal float64) *step {
	w, span := s.steady.window, goal-s.now
	decay, inflow := w.decay(p)
	x := decay * span
	// once and twice are the first and second integrals of e^(−x·u) up to u = 1.
	twice := 0.5 - x/6 + x*x/24 - x*x*x/120
	once := 1 - x*twice
	if x > 2e-3 {
		once = -math.Expm1(-x) / x
		twice = (1 - once) / x
	}
	result := &step{until: goal, end: make([]float64, len(p)), integral: make([]float64, len(p)), relative: s.steady.relative * span}
	for i, exit := range w.exit {
		if exit > 0 {
			result.end[i], result.integral[i] = p[i]*math.Exp(-x), p[i]*span*once
		} else {
			result.end[i], result.integral[i] = p[i]+inflow[i]*span*once, (p[i]+inflow[i]*span*twice)*span
		}
	}
	s.absoluteError += s.steady.absolute * span
	s.work += w.jumpCost()
	return result
}

// decay returns the rate at which the states that can be left lose probability to those
// that cannot, and the flow into each of the latter.
func (w *graphWindow) decay(p []float64) (rate float64, inflow []float64) {
	inflow = make([]float64, len(p))
	for i := range p {
		to, rates := w.graph.Row(i)
		for e, j := range to {
			if w.exit[j] == 0 {
				inflow[j] += p[i] * rates[e]
			}
		}
	}
	return sum(inflow) / w.moving(p), inflow
}

// moving returns the probability of the states that can be left, as a divisor: never zero.
func (w *graphWindow) moving(p []float64) float64 {
	return max(vector{0, p}.within(Where(func(i int) bool { return w.exit[i] > 0 })), math.SmallestNonzeroFloat64)
}
