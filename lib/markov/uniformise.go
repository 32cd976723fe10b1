package markov

import "math"

// maxJumps bounds the mean number of jumps in one step, so that e^−jumps is a normal float64.
const maxJumps = 500

// poissonTerms estimates the terms that a step with this mean number of jumps takes.
func poissonTerms(jumps float64) float64 { return jumps + 8*math.Sqrt(jumps) + 12 }

// uniformise steps towards the time goal by p(t) = Σ Poisson(k; Λt)·p·Pᵏ, where
// P = I + Q/Λ. Every term is positive. It overwrites p.
func (s *solver) uniformise(p []float64, goal float64) *step {
	rate := s.window.rate()
	result := &step{until: goal, end: make([]float64, len(p))}
	if rate*(goal-s.now) > maxJumps {
		result.until = s.now + (goal-s.now)/math.Ceil(rate*(goal-s.now)/maxJumps)
	}
	span := result.until - s.now
	if s.integrating {
		result.integral = make([]float64, len(p))
	}
	relative, absolute := s.stepTolerance()
	relative = min(relative, 1e-12) / 100
	weights, shares := poisson(rate*span, absolute/1e3)

	next := make([]float64, len(p))
	var laggard, terms int
	for k, weight := range weights {
		terms++
		if weight > absolute/1e6 {
			addScaled(result.end, weight, p)
		}
		if s.integrating {
			addScaled(result.integral, span*shares[k], p)
		}
		// Waiting for the mean keeps a small early weight from passing for convergence.
		if float64(k) > rate*span && weight < relative && negligible(p, weight, result.end, relative, absolute/float64(10*len(p)), &laggard) {
			break
		}
		s.window.jump(next, p)
		p, next = next, p
	}
	s.work += float64(terms) * s.window.jumpCost()
	result.relative = relative + float64(terms)*epsilon/2
	return result
}

// poisson returns the Poisson probabilities until they fall below least, and for each k
// the share of the step that is spent between jumps k and k+1.
func poisson(mean, least float64) (weights, shares []float64) {
	weights = make([]float64, 0, int(2*poissonTerms(mean)))
	for k, w := 0.0, math.Exp(-mean); k <= mean+1 || w > least; k++ {
		weights = append(weights, w)
		w *= mean / (k + 1)
	}
	shares = make([]float64, len(weights))
	tail := 0.0
	for k := len(weights) - 1; k >= 0; k-- {
		tail += weights[k] / float64(k+1)
		shares[k] = tail
	}
	return weights, shares
}

// negligible reports whether |weight·term| ≤ relative·|total| + absolute in every entry.
// It looks first at the entry that failed last time, which usually fails again.
func negligible(term []float64, weight float64, total []float64, relative, absolute float64, laggard *int) bool {
	small := func(i int) bool { return math.Abs(weight*term[i]) <= relative*math.Abs(total[i])+absolute }
	if !small(*laggard) {
		return false
	}
	worst := 1.0
	for i := range term {
		if !small(i) {
			excess := math.Abs(weight*term[i]) / (relative*math.Abs(total[i]) + absolute)
			if !(excess < worst) {
				worst, *laggard = excess, i
			}
		}
	}
	return small(*laggard)
}
