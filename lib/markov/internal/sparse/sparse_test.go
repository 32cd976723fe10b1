package sparse

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomAbsorbing returns a graph in which every state can reach state 0, which has no exit.
func randomAbsorbing(r *rand.Rand) *Graph {
	n, decades := 2+r.IntN(80), 8*r.Float64()
	g := new(Graph)
	g.EndRow()
	for i := 1; i < n; i++ {
		g.Add(r.IntN(i), math.Pow(10, -decades*r.Float64()))
		for range r.IntN(4) {
			if j := 1 + r.IntN(n-1); j != i {
				g.Add(j, math.Pow(10, -decades*r.Float64()))
			}
		}
		g.EndRow()
	}
	return g
}

// The iteration may give up on a chain of loosely linked parts, but must never be wrong.
func TestIterationAgreesWithEliminationOrGivesUp(t *testing.T) {
	r, solved := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 400
	for trial := range trials {
		g := randomAbsorbing(r)
		n := g.States()
		start, want, got := make([]float64, n), make([]float64, n), make([]float64, n)
		start[n-1] = 1
		plan, _ := NewPlan(g, g.Classes(), math.Inf(1))
		plan.Factor(0).SolveLeft(want, start)
		if it, ok := NewIteration(g, start, 1e6); !ok || !it.SolveLeft(got, start) {
			continue
		}
		solved++
		for i := range want {
			if !(math.Abs(got[i]-want[i]) <= 1e-10*want[i]) {
				t.Fatalf("trial %d: state %d has %.15g, want %.15g", trial, i, got[i], want[i])
			}
		}
	}
	if solved < trials/2 {
		t.Errorf("solved only %d of %d chains", solved, trials)
	}
}

// b·(A⁻¹·c) = (b·A⁻¹)·c, for any shift.
func TestLeftAndRightSolvesAreAdjoint(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		g := randomAbsorbing(r)
		n := g.States()
		b, c, left, right := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		for i := range n {
			b[i], c[i] = r.Float64(), r.Float64()
		}
		plan, _ := NewPlan(g, g.Classes(), math.Inf(1))
		factor := plan.Factor(float64(trial%2) * 1e-3)
		factor.SolveLeft(left, b)
		factor.SolveRight(right, c)
		var one, other float64
		for i := range n {
			one, other = one+left[i]*c[i], other+b[i]*right[i]
		}
		if !(math.Abs(one/other-1) < 1e-13) {
			t.Fatalf("trial %d: the products are %.15g and %.15g", trial, one, other)
		}
	}
}
