package markov

import (
	"math"

	"github.com/rederive/rederive/lib/markov/internal/sparse"
)

// minPrefix is the size below which cutting a general chain saves nothing.
const minPrefix = 512

// graphSpace is a general chain in breadth-first order from its start. A window is a
// prefix of that order, and doubles when too much probability leaves it.
type graphSpace struct{ part }

func (g graphSpace) states() []int32                   { return g.numbers }
func (graphSpace) travel(vector, float64) (int, error) { return 0, nil }

func (graphSpace) keepsSpreading(vector) bool { return false }

func (g graphSpace) cover(old window, p vector, margin [2]int) (window, error) {
	size, needed := minPrefix, min(p.end()+margin[1], g.graph.States())
	if old != nil {
		if _, size = old.bounds(); size >= needed {
			return old, nil
		}
	}
	for size < needed {
		size *= 2
	}
	size = min(size, g.graph.States())

	cut := new(sparse.Graph)
	cut.EndRow() // the lower sink, which nothing reaches
	for i := range size {
		to, rate := g.graph.Row(i)
		for e, j := range to {
			cut.Add(min(int(j), size)+1, rate[e])
		}
		cut.EndRow()
	}
	cut.EndRow()
	w := &graphWindow{graph: cut, lambda: headroom * cut.MaxExit(), exit: make([]float64, size+2)}
	if w.lambda > 0 {
		w.lambda = max(w.lambda, 2/math.MaxFloat64) // its inverse must be finite
		w.perJump = 1 / w.lambda
	}
	for i := range w.exit {
		w.exit[i] = cut.Exit(i)
	}
	return w, nil
}

type graphWindow struct {
	graph           *sparse.Graph
	lambda, perJump float64
	exit            []float64

	plan    *sparse.Plan
	refused float64 // the largest budget that no plan met
	h       float64
	factor  *sparse.Factor
}

func (w *graphWindow) bounds() (lo, hi int) { return 0, len(w.exit) - 2 }
func (w *graphWindow) rate() float64        { return w.lambda }

func (w *graphWindow) jumpCost() float64 {
	return float64(w.graph.Transitions() + 4*len(w.exit) + 20)
}

func (w *graphWindow) jump(dst, src []float64) {
	for i, exit := range w.exit {
		dst[i] = (1 - exit*w.perJump) * src[i]
	}
	for i, p := range src {
		if p == 0 {
			continue
		}
		p *= w.perJump
		to, rate := w.graph.Row(i)
		for e, j := range to {
			dst[j] += p * rate[e]
		}
	}
}

func (w *graphWindow) resolventCost(budget float64) (solve, factor float64, ok bool) {
	// Planning itself costs as much as a few hundred jumps.
	if w.plan == nil && budget > max(100*w.jumpCost(), 2*w.refused) {
		if w.plan, ok = sparse.NewPlan(w.graph, w.graph.Classes(), budget); !ok {
			w.refused = budget
		}
	}
	if w.plan == nil {
		return 0, 0, false
	}
	solve, factor = w.plan.Cost()
	return solve, factor, true
}

func (w *graphWindow) resolvent(h float64) (func(dst, src []float64), bool) {
	fresh := h != w.h
	if fresh {
		w.h, w.factor = h, w.plan.Factor(1/h)
	}
	return func(dst, src []float64) {
		w.factor.SolveLeft(dst, src)
		scale(dst, 1/h)
	}, fresh
}
