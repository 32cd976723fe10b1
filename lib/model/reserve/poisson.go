package reserve

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// poissonAtLeast is P(X ≥ k) for a Poisson variable X, accurate when it is tiny.
func poissonAtLeast(k int, mean float64) float64 {
	if k == 0 || math.IsInf(mean, 1) {
		return 1
	}
	return mathext.GammaIncReg(float64(k), mean)
}

// poissonBelow is P(X < k), likewise.
func poissonBelow(k int, mean float64) float64 {
	if k == 0 || math.IsInf(mean, 1) {
		return 0
	}
	return mathext.GammaIncRegComp(float64(k), mean)
}

// poissonExactly is P(X = k).
func poissonExactly(k int, mean float64) float64 {
	if k == 0 || math.IsInf(mean, 1) {
		return math.Exp(-mean)
	}
	logFactorial, _ := math.Lgamma(float64(k + 1))
	return math.Exp(float64(k)*math.Log(mean) - mean - logFactorial)
}
