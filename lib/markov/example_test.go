package markov_test

import (
	"fmt"
	"log"
	"math"

	"github.com/rederive/rederive/lib/markov"
)

// A mirrored pair of disks: state k has k of them failed, and rates are per hour.
func Example() {
	pair, err := markov.New(3, []markov.Transition{
		{From: 0, To: 1, Rate: 2e-5},
		{From: 1, To: 0, Rate: 0.1},
		{From: 1, To: 2, Rate: 1e-5},
	})
	if err != nil {
		log.Fatal(err)
	}
	loss := pair.Absorption(markov.At(0))
	mean, err := loss.Mean()
	if err != nil {
		log.Fatal(err)
	}
	risk, err := loss.CDF([]float64{8760})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean time to data loss %.5g h, risk in a year %.4g\n", mean, risk[0])
	// Output: mean time to data loss 5.0015e+08 h, risk in a year 1.749e-05
}

// A million machines and 200 repairers. The solver visits only the few hundred states that matter.
func ExampleChain_Transient() {
	const machines = 1_000_000
	down, err := markov.BirthDeath(machines+1,
		func(k int) float64 { return float64(machines-k) * 1e-4 },
		func(k int) float64 { return float64(min(k, 200)) })
	if err != nil {
		log.Fatal(err)
	}
	later, err := down.Transient(markov.At(0), []float64{1, 10})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range later {
		fmt.Printf("%.4f ± %.4f down, none with probability %.6g\n", d.Mean(), d.StdDev(), d.P(0))
	}
	// Output:
	// 63.2094 ± 7.9502 down, none with probability 3.52885e-28
	// 99.9855 ± 9.9988 down, none with probability 3.75572e-44
}

// Jobs arrive at 10 an hour and each takes 10 hours on average.
func ExampleAffine_Moments() {
	jobs := markov.Affine{Birth: 10, DeathSlope: 0.1}
	moments, err := jobs.Moments(markov.At(0), 6, []float64{math.Inf(1)})
	if err != nil {
		log.Fatal(err)
	}
	m := moments[0]
	fmt.Printf("mean %.0f, skewness %.2f, kurtosis %.2f, sixth central moment %.0f\n", m.Mean(), m.Skewness(), m.Kurtosis(), m.Central(6))
	// Output: mean 100, skewness 0.10, kurtosis 3.01, sixth central moment 15250100
}
