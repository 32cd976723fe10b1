package markov_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/rederive/rederive/lib/markov"
)

func TestRootsOfIndependentMachines(t *testing.T) {
	const n, lambda = 300, 0.03
	for e, root := range must(machineRepair(n, n, lambda).Characteristic(n)).Roots() {
		wantRelative(t, fmt.Sprint("root ", e), root, -float64(e)*(1+lambda), 1e-13)
	}
}

func TestTinyRootKeepsRelativeAccuracy(t *testing.T) {
	roots := must(machineRepair(10, 1, 1e-3).Characteristic(9)).Roots()
	wantRelative(t, "slowest root", roots[0], -1/2.7863283786977e23, 1e-13)
}

func TestPolynomialByHand(t *testing.T) {
	// det [[s+2, −2], [−3, s+5]] = s² + 7s + 4
	p := must(must(markov.BirthDeath(5, constant(2), constant(3))).Characteristic(1))
	if got := fmt.Sprint(p.Degree(), p.Coefficients()); got != "2 [4 7 1]" {
		t.Errorf("degree and coefficients are %s, want 2 [4 7 1]", got)
	}
	for _, s := range []float64{-10, -2, -1, 0, 3, math.Inf(1)} {
		wantRelative(t, fmt.Sprint("Δ at ", s), p.At(s), s*s+7*s+4, 1e-14)
	}
	wantRelative(t, "first root", p.Roots()[0], (math.Sqrt(33)-7)/2, 1e-15)
}

func TestSpectralMatchesTransient(t *testing.T) {
	for _, repairers := range []int{0, 1, 4, 16} {
		c := machineRepair(16, repairers, 0.035)
		s := must(c.Spectral(markov.At(0)))
		for _, time := range []float64{40, 100, 1000} {
			got, want := must(s.At(time)), at(c, 0, time)
			for k := range 17 {
				wantAbsolute(t, fmt.Sprintf("m = %d: P%d(%g)", repairers, k, time), got.P(k), want.P(k), 1e-10)
			}
		}
		wantRelative(t, "amplitude of the zero root", s.Amplitude(16, 0), must(c.Stationary()).P(16), 1e-12)
	}
}

// This is W3 cut to 400 states, where an unguarded eigen-expansion looks right and is not.
func TestSpectralRefusesCancellation(t *testing.T) {
	c := must(markov.BirthDeath(400, func(k int) float64 { return float64(1_000_000-k) * 1e-4 }, func(k int) float64 { return float64(min(k, 200)) }))
	s := must(c.Spectral(markov.At(0)))
	if _, err := s.At(0.1); !errors.Is(err, markov.ErrUnsolvable) {
		t.Errorf("at time 0.1 the error is %v, want ErrUnsolvable", err)
	}
	wantRelative(t, "mean at time 10", must(s.At(10)).Mean(), 99.9854659981477, 1e-10)
}
