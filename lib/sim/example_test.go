package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rederive/rederive/lib/sim"
)

// Two pumps wear out, and each wears three times as fast while the other is down.
func Example() {
	pump := func(other int) sim.Component {
		return sim.Component{
			Failure: func(age float64, s *sim.State) float64 {
				if s.Down[other] {
					return 3 * age
				}
				return age
			},
			Repair: func(float64, *sim.State) float64 { return 4 },
		}
	}
	station := sim.System{Components: []sim.Component{pump(1), pump(0)}}
	curve, err := station.Simulate(context.Background(), sim.Options{Paths: 10_000, Horizon: 2, Points: 3})
	if err != nil {
		log.Fatal(err)
	}
	for i, t := range curve.Times {
		fmt.Printf("t = %v: %.3f, from %.3f to %.3f\n", t, curve.Mean[i], curve.Low[i], curve.High[i])
	}
	// Output:
	// t = 0: 1.000, from 1.000 to 1.000
	// t = 1: 0.950, from 0.946 to 0.954
	// t = 2: 0.944, from 0.939 to 0.948
}

// Three units with one repairer are all down with probability 5.98·10⁻⁹.
func ExampleChain_Simulate() {
	chain := sim.Chain{Values: []float64{0, 0, 0, 1}}
	for down := range 3 {
		chain.Transitions = append(chain.Transitions,
			sim.Transition{From: down, To: down + 1, Rate: float64(3-down) * 1e-3},
			sim.Transition{From: down + 1, To: down, Rate: 1})
	}
	curve, err := chain.Simulate(context.Background(), sim.Options{Paths: 10_000, Horizon: 100, Points: 2, Method: sim.ImportanceSampling})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from %.2e to %.2e\n", curve.Low[1], curve.High[1])
	// Output: from 5.86e-09 to 6.09e-09
}
