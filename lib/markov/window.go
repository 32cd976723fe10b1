package markov

// space lays the states of a chain out in a row, so that those with probability are
// close together.
type space interface {
	// cover returns a window around p with about the given margins: old, if that will do.
	cover(old window, p vector, margin [2]int) (window, error)
	// states returns the state at each position, or nil where the two are the same.
	states() []int32
	// travel returns how many states the bulk of p will drift through within the span, as
	// far as that is known. It refuses at once what would exceed the limit on work only later.
	travel(p vector, span float64) (int, error)
	// keepsSpreading reports whether nothing within reach will hold p back.
	keepsSpreading(p vector) bool
}

// window is a chain cut to a range of positions. Its vectors have one more entry at each
// end, a sink for the probability that leaves on that side. Costs count multiplications.
type window interface {
	bounds() (lo, hi int)
	// rate returns Λ, which exceeds every exit rate, or 0 if nothing moves.
	rate() float64
	// jump sets dst to src·(I + Q/Λ).
	jump(dst, src []float64)
	jumpCost() float64
	// resolventCost reports false if a factorisation would cost more than the budget.
	resolventCost(budget float64) (solve, factor float64, ok bool)
	// resolvent returns the function that sets dst to src·(I − hQ)⁻¹, and whether that
	// took a new factorisation. The function is valid until the next call.
	resolvent(h float64) (resolve func(dst, src []float64), fresh bool)
}

// headroom keeps the diagonal of I + Q/Λ away from 0, where it would lose its digits.
const headroom = 1.02
