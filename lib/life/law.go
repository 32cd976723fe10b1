// Package life describes how long things last: lifetime laws, reliability block
// diagrams built from them, and the best two-parameter summary of a diagram.
//
// Both tails keep their relative accuracy, because neither is ever computed as
// one minus a number close to one. The methods of an invalid law return NaN;
// Validate says why.
package life

import (
	"errors"
	"fmt"
	"math"
)

// A Law is the distribution of a lifetime. To use a law of your own, implement
// this interface, or pass three of its functions to [From].
type Law interface {
	// CDF is the probability of failure by time t.
	CDF(t float64) float64
	// Survival is the probability of still working at time t.
	Survival(t float64) float64
	// Density is the derivative of CDF.
	Density(t float64) float64
	// Hazard is the failure rate among survivors: Density/Survival.
	Hazard(t float64) float64
	// Quantile is the time by which the share p has failed; NaN unless 0 ≤ p ≤ 1.
	Quantile(p float64) float64
	// Mean is the mean time to failure.
	Mean() float64
	// Validate reports the first parameter that is out of range.
	Validate() error
}

// tails holds ln CDF and ln Survival, which stay usable where either underflows.
type tails struct{ logF, logS float64 }

func fromLogF(logF float64) tails { return tails{logF, logComplement(logF)} }
func fromLogS(logS float64) tails { return tails{logComplement(logS), logS} }

// logComplement returns ln(1 − eˣ) for x ≤ 0.
func logComplement(x float64) float64 {
	if x > -math.Ln2 {
		return math.Log(-math.Expm1(x))
	}
	return math.Log1p(-math.Exp(x))
}

// A formula is a law of this package. Its unexported methods may assume valid
// parameters and 0 ≤ t < ∞ (hazard also takes ∞) or 0 < p < 1; the functions
// below deal with the rest once for all laws.
type formula interface {
	Validate() error
	tails(t float64) tails
	hazard(t float64) float64
	quantile(p float64) float64
}

func tailsOf[F formula](f F, t float64) tails {
	switch {
	case f.Validate() != nil || math.IsNaN(t):
		return tails{math.NaN(), math.NaN()}
	case t < 0:
		return fromLogS(0)
	case math.IsInf(t, 1):
		return fromLogF(0)
	}
	return f.tails(t)
}

func cdf[F formula](f F, t float64) float64      { return math.Exp(tailsOf(f, t).logF) }
func survival[F formula](f F, t float64) float64 { return math.Exp(tailsOf(f, t).logS) }

func density[F formula](f F, t float64) float64 {
	logS := tailsOf(f, t).logS
	if logS < -1e4 { // no hazard makes up for that, though it may overflow
		return 0
	}
	return math.Exp(math.Log(hazard(f, t)) + logS)
}

func hazard[F formula](f F, t float64) float64 {
	switch {
	case f.Validate() != nil || math.IsNaN(t):
		return math.NaN()
	case t < 0:
		return 0
	}
	return f.hazard(t)
}

func quantile[F formula](f F, p float64) float64 {
	switch {
	case f.Validate() != nil || !(p >= 0 && p <= 1):
		return math.NaN()
	case p == 0:
		return 0
	case p == 1:
		return math.Inf(1)
	}
	return f.quantile(p)
}

// ifValid returns value, or NaN when the law is invalid.
func ifValid(law Law, value float64) float64 {
	if law.Validate() != nil {
		return math.NaN()
	}
	return value
}

// logRatio returns ln(a/b), also where a/b is out of the range of float64.
func logRatio(a, b float64) float64 {
	if ratio := a / b; isNormal(ratio) {
		return math.Log(ratio)
	}
	return math.Log(a) - math.Log(b)
}

const smallestNormal = 0x1p-1022

// isNormal reports whether x > 0 is finite and has all its digits.
func isNormal(x float64) bool { return x >= smallestNormal && x <= math.MaxFloat64 }

// positive returns an error unless x is finite and above zero.
func positive(name string, x float64) error {
	if x > 0 && x <= math.MaxFloat64 {
		return nil
	}
	return fmt.Errorf("life: %s is %v, want a finite number > 0", name, x)
}

// validate is law.Validate for a law that may be nil.
func validate(law Law) error {
	if law == nil {
		return errors.New("life: the law is nil")
	}
	return law.Validate()
}
