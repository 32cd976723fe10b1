// Package sparse solves the linear systems of a Markov chain by eliminating
// states one at a time, with no subtraction.
package sparse

import "slices"

// Graph holds the positive rates between distinct states, row by row.
// The zero value has no states.
type Graph struct {
	ends []int
	to   []int32
	rate []float64
}

// Add appends a transition to the row under construction. A zero rate is dropped.
func (g *Graph) Add(to int, rate float64) {
	if rate > 0 {
		g.to = append(g.to, int32(to))
		g.rate = append(g.rate, rate)
	}
}

// EndRow completes the row of the next state.
func (g *Graph) EndRow() { g.ends = append(g.ends, len(g.to)) }

// Reserve makes room for further states and transitions.
func (g *Graph) Reserve(states, transitions int) {
	g.ends = slices.Grow(g.ends, states)
	g.to = slices.Grow(g.to, transitions)
	g.rate = slices.Grow(g.rate, transitions)
}

// States returns the number of states.
func (g *Graph) States() int { return len(g.ends) }

// Transitions returns the number of transitions.
func (g *Graph) Transitions() int { return len(g.to) }

// Row returns the transitions out of state i.
func (g *Graph) Row(i int) (to []int32, rate []float64) {
	begin := 0
	if i > 0 {
		begin = g.ends[i-1]
	}
	return g.to[begin:g.ends[i]], g.rate[begin:g.ends[i]]
}

// Exit returns the total rate out of state i.
func (g *Graph) Exit(i int) float64 {
	_, rates := g.Row(i)
	sum := 0.0
	for _, r := range rates {
		sum += r
	}
	return sum
}

// MaxExit returns the largest total rate out of a state.
func (g *Graph) MaxExit() float64 {
	most := 0.0
	for i := range g.States() {
		most = max(most, g.Exit(i))
	}
	return most
}

// IsLine reports whether every transition leads to a neighbouring state.
func (g *Graph) IsLine() bool {
	for i := range g.States() {
		to, _ := g.Row(i)
		for _, j := range to {
			if int(j) != i-1 && int(j) != i+1 {
				return false
			}
		}
	}
	return true
}

// Stopped returns a copy in which the states that satisfy stop have no exit.
func (g *Graph) Stopped(stop func(state int) bool) *Graph {
	out := new(Graph)
	out.Reserve(g.States(), g.Transitions())
	for i := range g.States() {
		if !stop(i) {
			to, rate := g.Row(i)
			out.to, out.rate = append(out.to, to...), append(out.rate, rate...)
		}
		out.EndRow()
	}
	return out
}

// Reachable returns the part of g that can be reached from the distinct roots,
// renumbered breadth first, and the old number of each of its states.
func (g *Graph) Reachable(roots []int32) (*Graph, []int32) {
	states := slices.Clone(roots)
	rank := make([]int32, g.States()) // the new number plus one
	for k, i := range states {
		rank[i] = int32(k + 1)
	}
	out := new(Graph)
	for k := 0; k < len(states); k++ {
		to, rate := g.Row(int(states[k]))
		for e, j := range to {
			if rank[j] == 0 {
				states = append(states, j)
				rank[j] = int32(len(states))
			}
			out.Add(int(rank[j]-1), rate[e])
		}
		out.EndRow()
	}
	return out, states
}
