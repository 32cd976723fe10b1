package markov_test

import (
	"flag"
	"math"
	"math/big"
	"os"
	"testing"

	"github.com/rederive/rederive/lib/markov"
)

func TestMain(m *testing.M) {
	// A fixed seed keeps the property tests repeatable; -rapid.seed overrides it.
	must(0, flag.Set("rapid.seed", "1"))
	must(0, flag.Set("rapid.nofailfile", "true"))
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

func wantRelative(t reporter, what string, got, want, tolerance float64) {
	t.Helper()
	wantAboveFloor(t, what, got, want, tolerance, 0)
}

func wantAboveFloor(t reporter, what string, got, want, tolerance, floor float64) {
	t.Helper()
	if got != want && (math.IsInf(want, 0) || !(math.Abs(got-want) <= tolerance*max(math.Abs(want), floor))) {
		t.Errorf("%s = %.16g, want %.16g (relative error %.2g)", what, got, want, got/want-1)
	}
}

func wantAbsolute(t reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.16g, want %.16g ± %g", what, got, want, tolerance)
	}
}

func constant(rate float64) func(int) float64 { return func(int) float64 { return rate } }
func linear(slope float64) func(int) float64 {
	return func(k int) float64 { return slope * float64(k) }
}

// machineRepair has k of n machines failed, and repairs at rate 1.
func machineRepair(n, repairers int, lambda float64) *markov.Chain {
	return must(markov.BirthDeath(n+1,
		func(k int) float64 { return float64(n-k) * lambda },
		func(k int) float64 { return float64(min(k, repairers)) }))
}

// grid returns n equally spaced times up to last.
func grid(last float64, n int) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = last * float64(i+1) / float64(n)
	}
	return times
}

func at(c *markov.Chain, start int, t float64, options ...markov.Option) markov.Distribution {
	return must(c.Transient(markov.At(start), []float64{t}, options...))[0]
}

// components returns independent two-state components; bit i of the state is set while i is down.
func components(failure, repair []float64) *markov.Chain {
	var transitions []markov.Transition
	for state := range 1 << len(failure) {
		for i := range failure {
			rate := failure[i]
			if state>>i&1 == 1 {
				rate = repair[i]
			}
			transitions = append(transitions, markov.Transition{From: state, To: state ^ 1<<i, Rate: rate})
		}
	}
	return must(markov.New(1<<len(failure), transitions))
}

// lattice returns two independent birth–death chains on side states each; the state is x·side + y.
func lattice(side int, birth, death [2]func(int) float64) *markov.Chain {
	var transitions []markov.Transition
	for state := range side * side {
		for axis, stride := range []int{side, 1} {
			k := state / stride % side
			if k+1 < side {
				transitions = append(transitions, markov.Transition{From: state, To: state + stride, Rate: birth[axis](k)})
			}
			if k > 0 {
				transitions = append(transitions, markov.Transition{From: state, To: state - stride, Rate: death[axis](k)})
			}
		}
	}
	return must(markov.New(side*side, transitions))
}

// The oracle shares no method with the package: dense matrices in 640-bit arithmetic.
type matrix [][]*big.Float

func number(x float64) *big.Float { return new(big.Float).SetPrec(640).SetFloat64(x) }

func float(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

func diagonal(n int, value float64) matrix {
	m := make(matrix, n)
	for i := range m {
		for range n {
			m[i] = append(m[i], number(0))
		}
		m[i][i] = number(value)
	}
	return m
}

func generator(n int, transitions []markov.Transition) matrix {
	q := diagonal(n, 0)
	for _, t := range transitions {
		q[t.From][t.To].Add(q[t.From][t.To], number(t.Rate))
		q[t.From][t.From].Sub(q[t.From][t.From], number(t.Rate))
	}
	return q
}

// affine returns shift·I + factor·a·b.
func affine(shift float64, factor *big.Float, a, b matrix) matrix {
	out, product := diagonal(len(a), 0), number(0)
	for i := range a {
		for j := range a {
			for k := range a {
				if a[i][k].Sign() != 0 && b[k][j].Sign() != 0 {
					out[i][j].Add(out[i][j], product.Mul(a[i][k], b[k][j]))
				}
			}
			// Flushing keeps exponents close, which big.Float needs to add quickly.
			if out[i][j].Mul(out[i][j], factor).MantExp(nil) < -3000 {
				out[i][j] = number(0)
			}
		}
		out[i][i].Add(out[i][i], number(shift))
	}
	return out
}

// exponential returns exp(q·t) by Taylor's series and squaring.
func exponential(q matrix, t float64) matrix {
	norm := 0.0
	for i := range q {
		for j := range q {
			norm = max(norm, math.Abs(float(q[i][j]))*t)
		}
	}
	squarings := 16 + int(math.Log2(1+norm))
	e := diagonal(len(q), 1)
	for k := 24; k > 0; k-- {
		e = affine(1, number(0).Quo(number(math.Ldexp(t, -squarings)), number(float64(k))), q, e)
	}
	for range squarings {
		e = affine(0, number(1), e, e)
	}
	return e
}

// inverse returns (shift·I − q)⁻¹ by Gauss–Jordan elimination.
func inverse(shift float64, q matrix) matrix {
	a, inv := affine(shift, number(-1), q, diagonal(len(q), 1)), diagonal(len(q), 1)
	for k := range a {
		pivot := number(0).Set(a[k][k])
		for j := range a {
			a[k][j].Quo(a[k][j], pivot)
			inv[k][j].Quo(inv[k][j], pivot)
		}
		for i := range a {
			factor := number(0).Set(a[i][k])
			for j := 0; j < len(a) && i != k; j++ {
				a[i][j].Sub(a[i][j], number(0).Mul(factor, a[k][j]))
				inv[i][j].Sub(inv[i][j], number(0).Mul(factor, inv[k][j]))
			}
		}
	}
	return inv
}
