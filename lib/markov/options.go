package markov

import "fmt"

// Option sets the accuracy of a result that depends on time. Each probability p is
// computed with an error of at most tolerance·max(p, floor).
type Option func(*accuracy)

// Tolerance sets the relative error allowed, from 1e-12 to 0.01. The default is 1e-10.
func Tolerance(relative float64) Option { return func(a *accuracy) { a.tolerance = relative } }

// Floor sets the smallest probability that keeps its relative accuracy, from 1e-250
// to 1. The default is 1e-50. A higher floor is faster.
func Floor(probability float64) Option { return func(a *accuracy) { a.floor = probability } }

const minFloor = 1e-250

type accuracy struct{ tolerance, floor float64 }

func newAccuracy(options []Option) (accuracy, error) {
	a := accuracy{tolerance: 1e-10, floor: 1e-50}
	for i, set := range options {
		if set == nil {
			return a, fmt.Errorf("markov: option %d is nil, want one from Tolerance or Floor", i+1)
		}
		set(&a)
	}
	if !(a.tolerance >= 1e-12 && a.tolerance <= 0.01) {
		return a, fmt.Errorf("markov: tolerance is %v, want 1e-12 (the least that float64 can keep) to 0.01", a.tolerance)
	}
	if !(a.floor >= minFloor && a.floor <= 1) {
		return a, fmt.Errorf("markov: floor is %v, want %v to 1", a.floor, minFloor)
	}
	return a, nil
}
