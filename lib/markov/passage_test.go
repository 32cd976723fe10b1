package markov_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/rederive/rederive/lib/markov"
)

func TestHugeMeanTime(t *testing.T) {
	const mean = 2.7863283786977e23
	allDown := machineRepair(10, 1, 1e-3).Passage(markov.At(0), markov.States(10))
	wantRelative(t, "mean", must(allDown.Mean()), mean, 1e-13)
	// So rare an event has an exponential time, to twenty digits.
	wantRelative(t, "variance", must(allDown.Variance()), mean*mean, 1e-13)
	wantRelative(t, "CDF", must(allDown.CDF([]float64{1e15}))[0], -math.Expm1(-1e15/mean), 1e-10)
	wantRelative(t, "survival", must(allDown.Survival([]float64{100 * mean}))[0], math.Exp(-100), 1e-10)
	wantRelative(t, "high quantile", must(allDown.Quantile(1-0x1p-40)), 40*math.Ln2*mean, 1e-10)
}

func TestTinyRate(t *testing.T) {
	wantRelative(t, "mean", must(fromTriples(2, [][3]float64{{0, 1, 1e-16}}).Absorption(markov.At(0)).Mean()), 1e16, 1e-15)
}

func TestNearlyFixedTimeKeepsItsVariance(t *testing.T) {
	const stages = 1_000_000
	erlang := must(markov.BirthDeath(stages+1, constant(0), constant(0.3))).Absorption(markov.At(stages))
	wantRelative(t, "mean", must(erlang.Mean()), stages/0.3, 1e-14)
	wantRelative(t, "variance", must(erlang.Variance()), stages/0.09, 1e-10)
}

func TestBusyPeriodWithoutBound(t *testing.T) {
	busy := must(markov.BirthDeath(markov.Unbounded, constant(0.9), constant(1))).Passage(markov.At(1), markov.States(0))
	wantRelative(t, "mean", must(busy.Mean()), 10, 1e-13)
	wantRelative(t, "variance", must(busy.Variance()), 1900, 1e-12)
}

func TestTargetThatMayBeMissed(t *testing.T) {
	c := fromTriples(4, [][3]float64{{0, 1, 1}, {0, 2, 3}, {2, 3, 1}, {3, 2, 1}})
	p := c.Passage(markov.At(0), markov.States(1))
	wantRelative(t, "probability", must(p.Probability()), 0.25, 1e-15)
	wantRelative(t, "mean", must(p.Mean()), math.Inf(1), 0)
	wantRelative(t, "median", must(p.Quantile(0.5)), math.Inf(1), 0)
	wantRelative(t, "octile", must(p.Quantile(0.125)), math.Ln2/4, 1e-10)
	wantRelative(t, "entry", must(p.Entry()).P(1), 1, 0)
	wantRelative(t, "time at the start", must(p.Occupancy()).In(markov.States(0)), 0.25, 1e-15)
	wantRelative(t, "time in the trap", must(p.Occupancy()).Time(3), math.Inf(1), 0)
}

func TestStartInsideTarget(t *testing.T) {
	p := machineRepair(10, 1, 0.1).Passage(markov.At(3), markov.AtMost(5))
	wantRelative(t, "mean", must(p.Mean()), 0, 0)
	wantRelative(t, "variance", must(p.Variance()), 0, 0)
	wantRelative(t, "quantile", must(p.Quantile(0.9)), 0, 0)
	wantRelative(t, "CDF", must(p.CDF([]float64{0}))[0], 1, 0)
}

// Like components lump into a birth–death chain, which checks the iteration on a hypercube.
func TestPassageOfManyComponents(t *testing.T) {
	const n, lambda, fatal = 15, 1e-4, 10
	cube := components(slices.Repeat([]float64{lambda}, n), slices.Repeat([]float64{1}, n))
	got := cube.Passage(markov.At(7), markov.Where(func(k int) bool { return bits.OnesCount(uint(k)) >= fatal }))
	want := machineRepair(n, n, lambda).Passage(markov.At(3), markov.AtLeast(fatal))
	wantRelative(t, "mean", must(got.Mean()), must(want.Mean()), 1e-10)
	wantRelative(t, "variance", must(got.Variance()), must(want.Variance()), 1e-10)
}

func BenchmarkRecoveryQuantile(b *testing.B) {
	c := machineRepair(10_000, 10, 1e-4)
	for b.Loop() {
		must(c.Passage(markov.At(5000), markov.AtMost(10)).Quantile(0.99))
	}
}
