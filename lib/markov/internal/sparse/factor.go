package sparse

import "slices"

// Factor is the factorisation of shift·I − Q, for a generator Q.
//
// Each pivot is found as the sum of the rates that leave its state, never as a
// difference (Grassmann, Taksar and Heyman), so every entry of a solution keeps
// its relative accuracy when the right-hand side has one sign.
type Factor struct {
	plan  *Plan
	pivot []float64 // by turn
	out   []float64 // along plan.later: the chance of jumping to that later state
	in    []float64 // along plan.later: the rate back from that later state
	work  []float64
}

// Factor factorises shift·I − Q. With a zero shift every closed class must be a
// single state, which is then treated as if it were left at rate 1.
func (p *Plan) Factor(shift float64) *Factor {
	n, fill := len(p.order), len(p.later.index)
	f := &Factor{p, make([]float64, n), make([]float64, fill), make([]float64, fill), make([]float64, n)}
	escape := make([]float64, n) // the chance of leaving the class before any later state
	free := slices.Clone(p.later.start)
	row := f.work
	for c := range len(p.bounds) - 1 {
		for i, end := p.bounds[c], p.bounds[c+1]; i < end; i++ {
			leak := shift
			to, rate := p.graph.Row(int(p.order[i]))
			if shift == 0 && len(to) == 0 {
				leak = 1
			}
			for e, j := range to {
				if p.turn[j] < end {
					row[p.turn[j]] += rate[e]
				} else {
					leak += rate[e]
				}
			}
			for _, k := range p.earlier.row(i) {
				via := row[k]
				row[k], f.in[free[k]] = 0, via
				free[k]++
				if via != 0 {
					leak += via * escape[k]
					p.later.scatter(row, k, via, f.out)
				}
			}
			row[i] = 0 // a return to the same state is no transition
			pivot := leak
			for _, j := range p.later.row(i) {
				pivot += row[j]
			}
			for e, j := range p.later.row(i) {
				f.out[p.later.start[i]+e], row[j] = row[j]/pivot, 0
			}
			f.pivot[i], escape[i] = pivot, leak/pivot
		}
	}
	return f
}

// scatter adds scale times row k of values to x.
func (p pattern) scatter(x []float64, k int32, scale float64, values []float64) {
	index := p.row(k)
	values = values[p.start[k]:][:len(index)]
	for e, j := range index {
		x[j] += scale * values[e]
	}
}

// dot returns the product of x and row k of values.
func (p pattern) dot(x []float64, k int32, values []float64) float64 {
	index := p.row(k)
	values = values[p.start[k]:][:len(index)]
	sum := 0.0
	for e, j := range index {
		sum += x[j] * values[e]
	}
	return sum
}

// Pivot returns the rate at which a state is left for the states eliminated after it.
func (f *Factor) Pivot(state int) float64 { return f.pivot[f.plan.turn[state]] }

// SolveLeft sets x to b·(shift·I − Q)⁻¹: for a start b, the discounted time in each state.
// x and b may be the same slice.
func (f *Factor) SolveLeft(x, b []float64) {
	p, w := f.plan, f.work
	for k, i := range p.order {
		w[k] = b[i]
	}
	for c := range len(p.bounds) - 1 {
		begin, end := p.bounds[c], p.bounds[c+1]
		for k := begin; k < end; k++ {
			p.later.scatter(w, k, w[k], f.out)
		}
		for k := end - 1; k >= begin; k-- {
			w[k] = (w[k] + p.later.dot(w, k, f.in)) / f.pivot[k]
			x[p.order[k]] = w[k]
			to, rate := p.graph.Row(int(p.order[k]))
			for e, j := range to {
				if p.turn[j] >= end {
					w[p.turn[j]] += w[k] * rate[e]
				}
			}
		}
	}
}

// SolveRight sets x to (shift·I − Q)⁻¹·b: for reward rates b, the discounted reward
// from each state. x and b may be the same slice.
func (f *Factor) SolveRight(x, b []float64) {
	p, w := f.plan, f.work
	for k, i := range p.order {
		w[k] = b[i]
	}
	for c := len(p.bounds) - 2; c >= 0; c-- {
		begin, end := p.bounds[c], p.bounds[c+1]
		for k := begin; k < end; k++ {
			to, rate := p.graph.Row(int(p.order[k]))
			for e, j := range to {
				if p.turn[j] >= end {
					w[k] += rate[e] * w[p.turn[j]]
				}
			}
			w[k] /= f.pivot[k]
			p.later.scatter(w, k, w[k], f.in)
		}
		for k := end - 1; k >= begin; k-- {
			w[k] += p.later.dot(w, k, f.out)
			x[p.order[k]] = w[k]
		}
	}
}
