package markov

import "slices"

// Set is a set of states. The zero value is empty.
type Set struct {
	has   func(state int) bool
	named []int // the states that the caller spelled out, to be checked against a chain
}

// States returns the set of the listed states.
func States(states ...int) Set {
	sorted := slices.Sorted(slices.Values(states))
	return Set{named: sorted, has: func(k int) bool {
		_, found := slices.BinarySearch(sorted, k)
		return found
	}}
}

// AtLeast returns the set of the states from k up.
func AtLeast(k int) Set {
	return Set{named: []int{k}, has: func(state int) bool { return state >= k }}
}

// AtMost returns the set of the states up to and including k.
func AtMost(k int) Set {
	return Set{named: []int{k}, has: func(state int) bool { return state <= k }}
}

// Where returns the set of the states for which in is true, which is empty if in is nil.
func Where(in func(state int) bool) Set { return Set{has: in} }

// Has reports whether state is in the set.
func (s Set) Has(state int) bool { return s.has != nil && s.has(state) }

// Not returns the set of all other states.
func (s Set) Not() Set {
	return Set{named: s.named, has: func(state int) bool { return !s.Has(state) }}
}
