package markov_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/rederive/rederive/lib/markov"
)

// The raw moments of a Poisson law with mean 1 are the Bell numbers.
func TestHighOrderMoments(t *testing.T) {
	m := must(markov.Affine{Birth: 3, DeathSlope: 3}.Moments(markov.At(50), 25, []float64{math.Inf(1)}))[0]
	for n, bell := range map[int]float64{0: 1, 5: 52, 10: 115975, 25: 4638590332229999353} {
		wantRelative(t, fmt.Sprint("moment ", n), m.Raw(n), bell, 1e-15)
	}
	if !math.IsNaN(m.Raw(26)) || !math.IsNaN(m.Central(-1)) {
		t.Error("an order that was not computed must be NaN")
	}
}

// Central moments of a billion machines are lost if they are taken from float64 raw moments.
func TestCentralMomentsOfAHugeSystem(t *testing.T) {
	const n, lambda, mu = 1e9, 0.3, 0.9
	m := must(markov.Affine{Birth: n * lambda, BirthSlope: -lambda, DeathSlope: mu}.Moments(markov.At(0), 2, []float64{0.7}))[0]
	p := -lambda / (lambda + mu) * math.Expm1(-(lambda+mu)*0.7)
	variance := n * p * (1 - p)
	wantRelative(t, "variance", m.Variance(), variance, 1e-14)
	wantRelative(t, "skewness", m.Skewness(), (1-2*p)/math.Sqrt(variance), 1e-14)
	wantRelative(t, "kurtosis", m.Kurtosis(), 3+(1-6*p*(1-p))/variance, 1e-14)
}

func TestMomentsAtTheEndsOfTime(t *testing.T) {
	m := must(markov.Affine{DeathSlope: 1}.Moments(markov.At(10), 4, []float64{0, 1e-30, 200}))
	wantRelative(t, "variance at the start", m[0].Variance(), 0, 0)
	wantRelative(t, "variance just after", m[1].Variance(), 1e-29, 1e-14)
	wantRelative(t, "mean long after", m[2].Mean(), 10*math.Exp(-200), 1e-14)
}

func TestMomentsFromADistribution(t *testing.T) {
	start := must(markov.NewDistribution([]float64{0.1, 0, 0.9}))
	m := must(markov.Affine{Birth: 2}.Moments(start, 2, []float64{3}))[0]
	wantRelative(t, "mean", m.Mean(), 1.8+6, 1e-15)
	wantRelative(t, "variance", m.Variance(), 0.36+6, 1e-15)
}
