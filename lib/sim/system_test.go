package sim_test

import (
	"math"
	"testing"

	"github.com/rederive/rederive/lib/life"
	"github.com/rederive/rederive/lib/sim"
)

var systemMethods = []sim.Method{sim.InverseTransform, sim.Stepping}

func constant(rate float64) sim.Hazard { return func(float64, *sim.State) float64 { return rate } }

func ageing(law life.Law) sim.Hazard {
	return func(age float64, _ *sim.State) float64 { return law.Hazard(age) }
}

// erlangPair has two units with lives of two stages, and one repairer who is
// shared when both are down. With the stages as states, it is a Markov chain.
func erlangPair() (sim.System, sim.Chain) {
	stageRate, repairRate := [2]float64{3, 5}, [2]float64{2, 3}
	var system sim.System
	chain := sim.Chain{Values: []float64{1, 1, 1, 1, 1, 1, 1, 1, 0}}
	for unit, stride := range []int{1, 3} {
		system.Components = append(system.Components, sim.Component{
			Failure: ageing(life.Erlang{Stages: 2, Rate: stageRate[unit]}),
			Repair: func(_ float64, s *sim.State) float64 {
				if s.Down[1-unit] {
					return repairRate[unit] / 2
				}
				return repairRate[unit]
			},
		})
		for state := range 9 {
			next := sim.Transition{From: state, To: state + stride, Rate: stageRate[unit]}
			if state/stride%3 == 2 {
				next.To, next.Rate = state-2*stride, repairRate[unit]
			}
			if state == 8 {
				next.Rate /= 2
			}
			chain.Transitions = append(chain.Transitions, next)
		}
	}
	return system, chain
}

func TestErlangSystemAgainstItsChain(t *testing.T) {
	system, chain := erlangPair()
	for method, paths := range map[sim.Method]int{sim.InverseTransform: 60_000, sim.Stepping: 4000} {
		curve := must(system.Simulate(t.Context(), sim.Options{Paths: paths, Horizon: 2, Points: 21, Method: method}))
		wantInside(t, curve, exactMeans(chain, curve.Times))
	}
}

func TestMethodsAgreeWhereHazardsDependOnEverything(t *testing.T) {
	unit := func(other int) sim.Component {
		return sim.Component{
			Failure: func(age float64, s *sim.State) float64 {
				if s.Down[other] {
					return 3*age + 4*s.Age[other] + s.Time
				}
				return 3 * age
			},
			Repair: func(age float64, _ *sim.State) float64 { return 1 / math.Sqrt(age) },
		}
	}
	system := sim.System{Components: []sim.Component{unit(1), unit(0)}}
	opts := sim.Options{Paths: 20_000, Horizon: 2, Points: 5}
	exact := must(system.Simulate(t.Context(), opts))
	opts.Method, opts.Seed, opts.StepProbability = sim.Stepping, 1, 0.004
	wantAlike(t, exact, must(system.Simulate(t.Context(), opts)))
}

func TestSystemWithoutRepairIsABlockDiagram(t *testing.T) {
	laws := []life.Law{life.Weibull{Shape: 0.5, Scale: 2}, life.Weibull{Shape: 3, Scale: 1}, life.Lognormal{Median: 1, Sigma: 0.5}}
	system := sim.System{Works: func(down []bool) bool { return !down[0] && (!down[1] || !down[2]) }}
	for _, law := range laws {
		system.Components = append(system.Components, sim.Component{Failure: ageing(law)})
	}
	block := life.Series(laws[0], life.Parallel(laws[1:]...))
	for _, method := range systemMethods {
		curve := must(system.Simulate(t.Context(), sim.Options{Paths: 5000, Horizon: 2, Points: 21, Method: method, StepProbability: 0.005}))
		var want []float64
		for _, at := range curve.Times {
			want = append(want, block.Survival(at))
		}
		wantInside(t, curve, want)
	}
}

// At a large K, this shows that a system and a chain take the same steps.
func TestSystemStepsLikeAChain(t *testing.T) {
	system := sim.System{Components: []sim.Component{{Failure: constant(2), Repair: constant(3)}, {Failure: constant(5), Repair: constant(1)}}}
	chain := sim.Chain{Values: []float64{1, 1, 1, 0}}
	for state := range 4 {
		chain.Transitions = append(chain.Transitions,
			sim.Transition{From: state, To: state ^ 1, Rate: []float64{2, 3}[state&1]},
			sim.Transition{From: state, To: state ^ 2, Rate: []float64{5, 1}[state>>1]})
	}
	opts := sim.Options{Paths: 100_000, Horizon: 1.0001, Points: 11, Method: sim.Stepping, StepProbability: 0.3}
	stepped := must(system.Simulate(t.Context(), opts))
	opts.Method, opts.Seed = sim.GeometricStepping, 1
	wantAlike(t, stepped, must(chain.Simulate(t.Context(), opts)))
}

func TestInfiniteHazardIsAFixedTime(t *testing.T) {
	after := func(limit float64) sim.Hazard {
		return func(age float64, _ *sim.State) float64 {
			if age < limit {
				return 0
			}
			return math.Inf(1)
		}
	}
	// Both units fail at 1.5 and 4.3; the first is back at 2.8 and 5.6.
	system := sim.System{Components: []sim.Component{{Failure: after(1.5), Repair: after(1.3)}, {Failure: after(1.5)}}}
	for _, method := range systemMethods {
		curve := must(system.Simulate(t.Context(), sim.Options{Paths: 20, Horizon: 6, Points: 7, Method: method}))
		if want := [7]float64{1, 1, 0, 1, 1, 0, 1}; [7]float64(curve.Mean) != want {
			t.Errorf("%v: availability is %v, want %v", method, curve.Mean, want)
		}
	}
}

func TestSystemErrorsNameTheValue(t *testing.T) {
	inf := constant(math.Inf(1))
	for text, components := range map[string][]sim.Component{
		"no components":                          nil,
		"failure hazard of component 1 is -2 at": {{}, {Failure: constant(-2)}},
		"repair hazard of component 0 is NaN at": {{Failure: constant(50), Repair: constant(math.NaN())}},
		"component 0 keeps switching at time":    {{Failure: inf, Repair: inf}},
	} {
		for _, method := range systemMethods {
			_, err := sim.System{Components: components}.Simulate(t.Context(), sim.Options{Paths: 10, Horizon: 1, Method: method})
			wantError(t, err, text)
		}
	}
}

func BenchmarkSystem(b *testing.B) {
	system, _ := erlangPair()
	for _, method := range systemMethods {
		b.Run(method.String(), func(b *testing.B) {
			must(system.Simulate(b.Context(), sim.Options{Paths: b.N, Horizon: 2, Method: method, Workers: 1}))
		})
	}
}
