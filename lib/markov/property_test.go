package markov_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rederive/rederive/lib/markov"
)

func power(t *rapid.T, label string, low, high int) float64 {
	return math.Pow(10, float64(rapid.IntRange(100*low, 100*high).Draw(t, label))/100)
}

// randomChain draws a small chain, often reducible, whose rates span twelve decades.
// Half of them are birth–death chains.
func randomChain(t *rapid.T) (n int, transitions []markov.Transition) {
	n = rapid.IntRange(2, 7).Draw(t, "states")
	line := rapid.Bool().Draw(t, "line")
	for from := range n {
		for to := range n {
			near := from-to == 1 || to-from == 1
			if near && rapid.IntRange(0, 7).Draw(t, "near") < 7 || !line && rapid.IntRange(0, 2).Draw(t, "far") == 2 {
				transitions = append(transitions, markov.Transition{From: from, To: to, Rate: power(t, "rate", -8, 4)})
			}
		}
	}
	return n, transitions
}

func TestTransientMatchesMatrixExponential(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, transitions := randomChain(t)
		start := rapid.IntRange(0, n-1).Draw(t, "start")
		last := power(t, "time", -4, 12)
		times := []float64{last, last * 0.83, last / 1000}
		got := must(must(markov.New(n, transitions)).Transient(markov.At(start), times))
		for i, time := range times {
			for k, want := range exponential(generator(n, transitions), time)[start] {
				wantAboveFloor(t, fmt.Sprintf("P%d(%g)", k, time), got[i].P(k), float(want), 1e-10, 1e-50)
			}
		}
	})
}

func TestOccupancyMatchesMatrixExponential(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, transitions := randomChain(t)
		state := rapid.IntRange(0, n-1).Draw(t, "state")
		to := power(t, "time", -4, 12)
		from := to * float64(rapid.IntRange(0, 1).Draw(t, "from")) / 4
		// An extra column that feeds on the state integrates its probability.
		q := generator(n+1, transitions)
		q[state][n] = number(1)
		want := number(0).Sub(exponential(q, to)[0][n], exponential(q, from)[0][n])
		got := must(must(markov.New(n, transitions)).Occupancy(markov.At(0), from, to))
		wantAboveFloor(t, "time", got.Time(state), float(want), 1e-10, 1e-50*to)
	})
}

func TestLimitMatchesResolvent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, transitions := randomChain(t)
		const shift = 1e-130
		resolvent := inverse(shift, generator(n, transitions))
		start := make([]float64, n)
		start[0], start[n-1] = 0.25, 0.75
		chain := must(markov.New(n, transitions))
		got := must(chain.Limit(must(markov.NewDistribution(start))))
		stationary, err := chain.Stationary()
		unique := true
		for k := range n {
			want := shift * (0.25*float(resolvent[0][k]) + 0.75*float(resolvent[n-1][k]))
			wantAboveFloor(t, fmt.Sprint("limit of ", k), got.P(k), want, 1e-13, 1e-30)
			for i := range n {
				unique = unique && shift*math.Abs(float(resolvent[i][k])-float(resolvent[0][k])) < 1e-9
			}
			if err == nil {
				wantAboveFloor(t, fmt.Sprint("stationary ", k), stationary.P(k), want, 1e-13, 1e-30)
			}
		}
		if unique != (err == nil) {
			t.Errorf("Stationary gave the error %v, and the limit is unique: %v", err, unique)
		}
	})
}

func TestPassageMatchesResolvent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, transitions := randomChain(t)
		target := rapid.IntRange(0, n-1).Draw(t, "target")
		start := rapid.IntRange(0, n-1).Draw(t, "start")
		passage := must(markov.New(n, transitions)).Passage(markov.At(start), markov.States(target))

		stopped := slices.DeleteFunc(slices.Clone(transitions), func(tr markov.Transition) bool { return tr.From == target })
		const shift = 1e-140
		first := inverse(shift, generator(n, stopped))
		second := affine(0, number(2), first, first)
		mean, square := number(0), number(0)
		for k := range n {
			if k != target {
				mean.Add(mean, first[start][k])
				square.Add(square, second[start][k])
			}
		}
		probability := shift * float(first[start][target])
		wantAboveFloor(t, "probability", must(passage.Probability()), probability, 1e-13, 1e-40)
		if float(mean) > 1e75 {
			wantRelative(t, "mean", must(passage.Mean()), math.Inf(1), 0)
			wantRelative(t, "variance", must(passage.Variance()), math.Inf(1), 0)
		} else {
			wantRelative(t, "mean", must(passage.Mean()), float(mean), 1e-13)
			wantRelative(t, "variance", must(passage.Variance()), float(square.Sub(square, mean.Mul(mean, mean))), 1e-12)
		}
		if start != target && probability > 1e-30 {
			median := must(passage.Quantile(probability / 2))
			reached := float(exponential(generator(n, stopped), median)[start][target])
			wantRelative(t, "CDF at the quantile", reached, probability/2, 1e-9)
		}
	})
}

// Scattering the states of a birth–death chain sends it through the general methods.
func TestLineMatchesGeneralMethods(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(3, 60).Draw(t, "states")
		label := rapid.Permutation(grid(float64(n), n)).Draw(t, "labels")
		name := func(k int) int { return int(math.Round(label[k])) - 1 }
		var straight, scattered []markov.Transition
		for k := range n - 1 {
			for _, pair := range [][2]int{{k, k + 1}, {k + 1, k}} {
				rate := power(t, "rate", -1, 1)
				straight = append(straight, markov.Transition{From: pair[0], To: pair[1], Rate: rate})
				scattered = append(scattered, markov.Transition{From: name(pair[0]), To: name(pair[1]), Rate: rate})
			}
		}
		line, general := must(markov.New(n, straight)), must(markov.New(n, scattered))
		time := power(t, "time", -1, 9)
		a, b := at(line, 0, time), at(general, name(0), time)
		lineLaw, generalLaw := must(line.Stationary()), must(general.Stationary())
		spectral, err := line.Spectral(markov.At(0))
		var sum markov.Distribution
		if err == nil {
			sum, err = spectral.At(time)
		}
		for k := range n {
			wantAboveFloor(t, "transient", b.P(name(k)), a.P(k), 2e-10, 1e-50)
			wantRelative(t, "stationary", generalLaw.P(name(k)), lineLaw.P(k), 1e-13)
			if err == nil {
				wantAbsolute(t, "spectral", sum.P(k), a.P(k), 1e-10)
			}
		}
		wantRelative(t, "mean passage", must(general.Passage(markov.At(name(0)), markov.States(name(n-1))).Mean()),
			must(line.Passage(markov.At(0), markov.States(n-1)).Mean()), 1e-13)
	})
}

func TestMomentEquationsMatchTransient(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start := rapid.IntRange(0, 30).Draw(t, "start")
		process := markov.Affine{Birth: power(t, "birth", -1, 2), DeathSlope: power(t, "death", -1, 0)}
		switch rapid.IntRange(0, 3).Draw(t, "kind") {
		case 1:
			process.BirthSlope = -process.Birth / 40
		case 2:
			process.BirthSlope = process.DeathSlope
		case 3:
			process.BirthSlope = 1.2 * process.DeathSlope
		}
		time := power(t, "time", -3, 0) * 3
		m := must(process.Moments(markov.At(start), 8, []float64{time}))[0]
		d := at(must(process.Chain()), start, time)
		mean := d.Mean()
		for n := range 9 {
			raw := d.Expect(func(k int) float64 { return math.Pow(float64(k), float64(n)) })
			central := d.Expect(func(k int) float64 { return math.Pow(float64(k)-mean, float64(n)) })
			size := d.Expect(func(k int) float64 { return math.Pow(math.Abs(float64(k)-mean), float64(n)) })
			wantRelative(t, fmt.Sprint("raw moment ", n), m.Raw(n), raw, 1e-10)
			wantAboveFloor(t, fmt.Sprint("central moment ", n), m.Central(n), central, 1e-9, size)
		}
	})
}
