package life_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rederive/rederive/lib/life"
)

// From the tests of the Python package "reliability" (commit 86c9330).
func TestSeriesOfWeibullAndNormal(t *testing.T) {
	system := life.Series(life.Weibull{Shape: 2, Scale: 30}, life.From(distuv.Normal{Mu: 35, Sigma: 5}))
	near(t, "Mean", system.Mean(), 23.707625152181073, 1e-12)
	near(t, "Quantile(0.2)", system.Quantile(0.2), 14.170929225710184, 1e-10)
}

// The two-train benchmark of SCRAM (commit b85b7894).
func TestTwoTrains(t *testing.T) {
	failsByOne := func(p float64) life.Law { return life.Exponential{Rate: -math.Log1p(-p)} }
	train := life.Series(failsByOne(0.5), failsByOne(0.7))
	near(t, "CDF", life.Parallel(train, train).CDF(1), 0.7225, 1e-15)
}

func randomBlock(r *rand.Rand, depth int) (k int, parts []life.Law) {
	parts = make([]life.Law, 1+r.IntN(6))
	for i := range parts {
		parts[i] = life.Weibull{Shape: 0.5 + 2*r.Float64(), Scale: math.Exp(r.NormFloat64())}
		if depth > 0 && r.IntN(3) == 0 {
			k, inner := randomBlock(r, depth-1)
			parts[i] = life.KOfN(k, inner...)
		}
	}
	return 1 + r.IntN(len(parts)), parts
}

func TestBlocksAgainstEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		k, parts := randomBlock(r, 2)
		at := math.Exp(-6 + 6*r.Float64())
		var failed, works, density float64
		for up := range uint(1) << len(parts) {
			p, hazard := 1.0, 0.0
			for i, part := range parts {
				if up>>i&1 == 1 {
					p, hazard = p*part.Survival(at), hazard+part.Hazard(at)
				} else {
					p *= part.CDF(at)
				}
			}
			switch n := bits.OnesCount(up); {
			case n < k:
				failed += p
			case n == k:
				works, density = works+p, density+p*hazard
			default:
				works += p
			}
		}
		block := life.KOfN(k, parts...)
		near(t, "CDF", block.CDF(at), failed, 1e-12)
		near(t, "Survival", block.Survival(at), works, 1e-12)
		near(t, "Density", block.Density(at), density, 1e-12)
	}
}

func TestBlocksFarInTheTails(t *testing.T) {
	unit := life.Exponential{Rate: 1}
	twenty, same := life.Parallel(life.Copies(20, unit)...), life.Redundant{Rate: 1, Redundancy: 20}
	for _, at := range []float64{1e-14, 3, 600, 1e5, 1e15} {
		near(t, "CDF", twenty.CDF(at), same.CDF(at), 1e-12)
		near(t, "Survival", twenty.Survival(at), same.Survival(at), 1e-12)
		near(t, "Hazard", twenty.Hazard(at), same.Hazard(at), 1e-12)
	}
	near(t, "3-of-5 hazard", life.KOfN(3, life.Copies(5, unit)...).Hazard(1e12), 3, 1e-12)
	near(t, "3-of-5 mean", life.KOfN(3, life.Copies(5, unit)...).Mean(), 1.0/5+1.0/4+1.0/3, 1e-12)
	near(t, "beside a part long dead", life.Parallel(unit, life.Weibull{Shape: 2000, Scale: 1}).Hazard(10), 1, 1e-12)
}

func TestHazardAtTheEndOfTime(t *testing.T) {
	two, three := life.Exponential{Rate: 2}, life.Exponential{Rate: 3}
	for _, at := range []float64{1e308, math.Inf(1)} {
		near(t, "series", life.Series(two, three).Hazard(at), 5, 0)
		near(t, "parallel", life.Parallel(three, two).Hazard(at), 2, 0)
	}
	near(t, "past a bounded life", life.Series(two, life.From(distuv.Uniform{Max: 1})).Hazard(2), math.Inf(1), 0)
}

func TestMeanSeesASuddenEndAnywhere(t *testing.T) {
	for end := 0.8; end < 4; end += 0.01 {
		retired := life.From(distuv.Uniform{Min: end - 1e-9, Max: end + 1e-9})
		near(t, "with a fixed retirement", life.Series(life.Exponential{Rate: 1}, retired).Mean(), -math.Expm1(-end), 1e-11)
		near(t, "uniform", life.From(distuv.Uniform{Min: end, Max: 5}).Mean(), (end+5)/2, 1e-10)
	}
}

func TestManyLikeParts(t *testing.T) {
	unit, odd := life.Exponential{Rate: 1}, life.Weibull{Shape: 2, Scale: 1}
	want := 0.0
	for working := 9000.0; working <= 10_000; working++ {
		want += 1 / working
	}
	near(t, "mean of 9000-of-10000", life.KOfN(9000, life.Copies(10_000, unit)...).Mean(), want, 1e-11)

	// With the odd part first, the like ones are counted one by one.
	like := life.Copies(200, unit)
	for _, k := range []int{20, 100, 180} {
		together, singly := life.KOfN(k, append(like, odd)...), life.KOfN(k, append([]life.Law{odd}, like...)...)
		for _, at := range []float64{0, 1e-3, 0.1, 0.7, 3, 30, 1e6} {
			near(t, "CDF", together.CDF(at), singly.CDF(at), 1e-11)
			near(t, "Survival", together.Survival(at), singly.Survival(at), 1e-11)
			near(t, "Hazard", together.Hazard(at), singly.Hazard(at), 1e-11)
		}
	}
}

// delayed is a user's law that embeds one of ours and overrides its tails.
type delayed struct{ life.Exponential }

func (d delayed) CDF(t float64) float64      { return d.Exponential.CDF(t - 5) }
func (d delayed) Survival(t float64) float64 { return d.Exponential.Survival(t - 5) }

func TestBlocksHonourAnEmbeddingLaw(t *testing.T) {
	near(t, "Mean", life.Series(delayed{life.Exponential{Rate: 1}}).Mean(), 6, 1e-9)
}

func BenchmarkTiersCDF(b *testing.B) {
	site := twoTiers(20)
	for b.Loop() {
		site.CDF(500)
	}
}
