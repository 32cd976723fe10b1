package degrading

import (
	"fmt"
	"math"
	"math/big"
)

// maxAlternating bounds the machines of an alternating sum, which needs bits for each.
const maxAlternating = 2000

// AvailabilityWithoutRepair returns Sₖ(t) if no machine were repaired: the upper tail of a
// binomial law (3.3). It is NaN for an invalid system, k or t.
func (s System) AvailabilityWithoutRepair(k int, t float64) float64 {
	if s.checkWorking(k) != nil || !(t >= 0) {
		return math.NaN()
	}
	// Weights relative to the likeliest count neither overflow nor need factorials.
	n, odds := s.Machines, 1/math.Expm1(s.FailureRate*t)
	mode := min(n, int(float64(n+1)*math.Exp(-s.FailureRate*t)))
	var tail, total float64
	add := func(i int, weight float64) {
		if total += weight; i >= k {
			tail += weight
		}
	}
	add(mode, 1)
	for i, weight := mode+1, 1.0; i <= n && weight > 0; i++ {
		weight *= odds * float64(n-i+1) / float64(i)
		add(i, weight)
	}
	for i, weight := mode-1, 1.0; i >= 0 && weight > 0; i-- {
		weight *= float64(i+1) / (odds * float64(n-i))
		add(i, weight)
	}
	return tail / total
}

// AlternatingSum returns Pₖ(t), the probability that exactly k machines work if none were
// repaired, by the partial fractions of (3.1):
//
//	Pₖ(t) = (N!/k!)·Σₗ (−1)^(l−k)·e^(−lλt) / ((l − k)!·(N − l)!), for l from k to N.
//
// Its terms reach 3^N, so it is summed in extended precision, for up to 2000 machines.
func (s System) AlternatingSum(k int, t float64) (float64, error) {
	if err := s.checkWorking(k); err != nil {
		return 0, err
	}
	if s.Machines > maxAlternating {
		return 0, fmt.Errorf("degrading: Machines is %d, want at most %d for the alternating sum", s.Machines, maxAlternating)
	}
	if !(t >= 0) {
		return 0, fmt.Errorf("degrading: time is %v, want a time ≥ 0", t)
	}
	// Two bits a machine cover the largest term, and the rest the range of float64.
	precision := uint(2*s.Machines + 1200)
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }
	survives := number(math.Exp(-s.FailureRate * t))
	if s.FailureRate*t < 0.5 {
		survives.Add(number(1), number(math.Expm1(-s.FailureRate*t)))
	}
	term, total := number(1), number(0)
	for i := 1; i <= k; i++ {
		term.Mul(term, survives).Mul(term, number(float64(s.Machines-i+1))).Quo(term, number(float64(i)))
	}
	for l := k; l <= s.Machines; l++ {
		total.Add(total, term)
		term.Mul(term, survives).Mul(term, number(float64(l-s.Machines))).Quo(term, number(float64(l-k+1)))
	}
	p, _ := total.Float64()
	return max(p, 0), nil
}
