package markov

import (
	"math"
	"sort"
)

const (
	// laguerreSpan is the length of a step in units of the resolvent's time h. A longer
	// one takes fewer solves, but magnifies rounding errors by e^(span/2).
	laguerreSpan = 12
	// laguerreTerms is the number of terms that the stride is tuned to.
	laguerreTerms    = 32
	maxLaguerreTerms = 2 * laguerreTerms
	maxGrowth        = 4
	// taperTerms fade a long series out. Cut off sharply, it would amplify the ripples that
	// rounding leaves in a drifting distribution, until they forced the steps to be short.
	taperTerms = 18
)

// laguerre takes a step of any stiffness by the generating function of the Laguerre
// polynomials: with the resolvent R = (I − hQ)⁻¹,
//
//	exp(xhQ) = Σ Lₙ(x)·(I − R)ⁿ·R.
//
// R is computed without subtraction, so even a tiny probability is found relative to its
// own size, and the same terms serve every time within the step. It overwrites p, and
// returns nil after shortening a stride that was too long.
func (s *solver) laguerre(p []float64, pending []float64) *step {
	h := s.stride / laguerreSpan
	result := &step{until: min(s.now+s.stride, pending[len(pending)-1]), end: make([]float64, len(p))}
	x := (result.until - s.now) / h
	atEnd := newLaguerre(x)
	within := make([]laguerrePolynomials, sort.SearchFloat64s(pending, result.until))
	if limit := max(1, 1<<24/len(p)); len(within) > limit {
		return s.laguerre(p, pending[:limit]) // bounds the memory of one step
	}
	for i := range within {
		within[i] = newLaguerre((pending[i] - s.now) / h)
		result.passed = append(result.passed, make([]float64, len(p)))
	}
	if s.integrating {
		result.integral = make([]float64, len(p))
	}

	solveCost, factorCost, _ := s.window.resolventCost(0)
	resolve, fresh := s.window.resolvent(h)
	if fresh {
		s.work += factorCost
	}
	relative, absolute := s.stepTolerance()
	// Rounding errors add up over the states that a solve passes through, and a series that
	// tried to get below them would stall. Such a step may spend ten times its share.
	noise := 128 * epsilon * math.Sqrt(min(float64(len(p)), s.stride*s.window.rate()))
	relative = max(relative, min(noise, (s.tolerance-s.relativeError)/100))
	// |Lₙ(x)| ≤ e^(x/2), and the polynomials oscillate, so the tail is near its first term.
	envelope := max(math.Exp(x/2)/2, 4)
	term, magnitude := make([]float64, len(p)), make([]float64, len(p))
	terms, smallTerms, laggard, quiet := 0, 0, 0, false
	addTerm := func(share float64) {
		resolve(term, p)
		if s.integrating {
			addScaled(result.integral, share*h*atEnd.integral(), term)
		}
		takeTerm(p, result.end, magnitude, share*atEnd.next(), term)
		for i := range within {
			addScaled(result.passed[i], share*within[i].next(), term)
		}
		s.work += solveCost
	}
	for ; smallTerms < 2 && terms < maxLaguerreTerms; terms++ {
		addTerm(1)
		if terms == 0 && negligible(p, 1, term, 1e-8, absolute, &laggard) {
			quiet = true // next to nothing moves, so the count of terms only measures noise
		}
		smallTerms++
		if !negligible(term, envelope, result.end, relative/2, absolute/8, &laggard) {
			smallTerms = 0
		}
	}
	if smallTerms == 2 && terms > laguerreTerms/2 {
		for k := 1.0; k < taperTerms; k++ {
			addTerm((1 + math.Cos(math.Pi*k/taperTerms)) / 2)
		}
	}

	// Cancellation is how much larger the terms were than their sum.
	cancellation, allowed := 1.0, relative/(2*epsilon)
	for i, m := range magnitude {
		if size := result.end[i] + absolute/(8*relative); m > cancellation*size {
			cancellation = m / max(size, 0)
		}
	}
	if smallTerms < 2 || !(cancellation <= allowed) {
		s.stride /= 2
		return nil
	}
	result.relative = relative/4 + cancellation*epsilon

	growth := min(maxGrowth, laguerreTerms/float64(terms), 0.85*math.Log(allowed)/math.Log(cancellation))
	if quiet {
		growth = maxGrowth * maxGrowth
	}
	worthwhile := 1.1
	if factorCost > 10*solveCost {
		worthwhile = 1.6
	}
	if growth < 0.8 || growth > worthwhile && x > laguerreSpan/2 {
		s.stride *= growth
	}
	return result
}

// takeTerm moves p on from (I − R)ⁿ to (I − R)ⁿ⁺¹ and adds the weighted term to the sums.
func takeTerm(p, total, magnitude []float64, weight float64, term []float64) {
	p, total, magnitude = p[:len(term)], total[:len(term)], magnitude[:len(term)]
	for i, r := range term {
		p[i] -= r
		total[i] += weight * r
		magnitude[i] += math.Abs(weight * r)
	}
}

// laguerrePolynomials yields L₀(x), L₁(x), … It carries the difference Lₙ − Lₙ₊₁, which
// is the integral of Lₙ and would cancel for a small x.
type laguerrePolynomials struct{ x, n, value, drop float64 }

func newLaguerre(x float64) laguerrePolynomials { return laguerrePolynomials{x: x, value: 1, drop: x} }

// integral returns the integral over [0, x] of the polynomial that next will yield.
func (l *laguerrePolynomials) integral() float64 { return l.drop }

func (l *laguerrePolynomials) next() float64 {
	value := l.value
	l.n++
	l.value -= l.drop
	l.drop = (l.n*l.drop + l.x*l.value) / (l.n + 1)
	return value
}
