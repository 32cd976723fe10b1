package life_test

import (
	"fmt"
	"log"

	"github.com/rederive/rederive/lib/life"
)

func Example() {
	disks := life.KOfN(2, life.Copies(3, life.Exponential{Rate: 1e-5})...)
	server := life.Series(disks, life.Exponential{Rate: 2e-5})
	fmt.Printf("mean life %.0f h; fails in the first year with probability %.3f\n", server.Mean(), server.CDF(8760))
	// Output: mean life 35000 h; fails in the first year with probability 0.177
}

func ExampleMinimax() {
	site := life.Tiers(life.Copies(2, life.Exponential{Rate: 0.001}), life.Copies(2, life.Exponential{Rate: 0.005}))
	fit, err := life.Minimax(site, life.FitOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("λ = %.6f, ν = %.4f\n", fit.Law.Rate, fit.Law.Redundancy)
	for _, p := range fit.Peaks {
		fmt.Printf("error %+.6f at t = %.0f\n", p.Error, p.Time)
	}
	// Output:
	// λ = 0.005421, ν = 2.0958
	// error -0.002147 at t = 60
	// error +0.002147 at t = 249
	// error -0.002147 at t = 679
}
