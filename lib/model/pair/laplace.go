package pair

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// transforms holds, for each state, the numerator N of the Laplace transform
// N(r)/(r·D(r)) of its probability, with the coefficient of rᵏ at index k.
type transforms [4][4]float64

// transforms uses the matrix-forest theorem, which has no subtractions. In a
// forest, each state either is a root or follows one of its two exits, with no
// cycle. A forest of k+1 trees adds the product of its rates to the coefficient
// of rᵏ, for the root that the start leads to.
func (s System) transforms() transforms {
	var n transforms
	rates := s.rates()
	for forest := range 3 * 3 * 3 * 3 {
		next := [4]int{0, 1, 2, 3}
		weight, trees := 1.0, 4
		for state, choices := 0, forest; state < 4; state, choices = state+1, choices/3 {
			if unit := choices % 3; unit < 2 {
				next[state] ^= 1 << unit
				weight *= rates[state][unit]
				trees--
			}
		}
		end := func(state int) int { return next[next[next[state]]] }
		rooted := func(state int) bool { return next[end(state)] == end(state) }
		if rooted(0) && rooted(1) && rooted(2) && rooted(3) {
			n[end(BothUp)][trees-1] += weight
		}
	}
	return n
}

// denominator returns D, the sum of the numerators: probabilities add up to 1.
func (n transforms) denominator() (d [4]float64) {
	for _, numerator := range n {
		for k, coefficient := range numerator {
			d[k] += coefficient
		}
	}
	return d
}

// limit returns N/D as r → 0. With several closed classes, D(0) is zero.
func (n transforms) limit() (p [4]float64) {
	d := n.denominator()
	k := slices.IndexFunc(d[:], func(coefficient float64) bool { return coefficient > 0 })
	for state := range p {
		p[state] = n[state][k] / d[k]
	}
	return p
}

// invert returns the probabilities at time t. The inverse transform of
// 1/Π(r − rᵢ) is the divided difference of exp(rt) at the rᵢ, whether or not they
// coincide, and a factor r above is a derivative in t.
func (n transforms) invert(t float64) (p [4]float64) {
	d := n.denominator()
	r := cubicRoots(d[2], d[1], d[0])
	two, three := expDifference(t, r[1:]...), expDifference(t, r[:]...)
	inverse := [4]complex128{
		expDifference(t, 0, r[0], r[1], r[2]),
		three,
		two + r[0]*three,
		expDifference(t, r[2]) + (r[0]+r[1])*two + r[0]*r[0]*three,
	}
	for state, numerator := range n {
		for k, coefficient := range numerator {
			p[state] += coefficient * real(inverse[k])
		}
		p[state] = min(max(p[state], 0), 1)
	}
	return p
}

// expDifference returns the divided difference of r ↦ exp(rt) at the nodes. It
// divides only by the widest gap, and only when that is wide.
func expDifference(t float64, nodes ...complex128) complex128 {
	if len(nodes) == 1 {
		return cmplx.Exp(nodes[0] * complex(t, 0))
	}
	var i, j int
	widest := 0.0
	for a := range nodes {
		for b := range a {
			if gap := cmplx.Abs(nodes[a] - nodes[b]); gap > widest {
				i, j, widest = a, b, gap
			}
		}
	}
	if widest*t <= 1 {
		return clusteredDifference(t, nodes)
	}
	without := func(k int) complex128 { return expDifference(t, slices.Concat(nodes[:k], nodes[k+1:])...) }
	return (without(j) - without(i)) / (nodes[i] - nodes[j])
}

// clusteredDifference sums the Taylor series about the first node. The divided
// differences of powers are the complete symmetric polynomials of the nodes.
func clusteredDifference(t float64, nodes []complex128) complex128 {
	symmetric := [20]complex128{1}
	factor := 1.0 // t^order/order!
	for order, node := range nodes[1:] {
		offset := (node - nodes[0]) * complex(t, 0)
		for k := 1; k < len(symmetric); k++ {
			symmetric[k] += offset * symmetric[k-1]
		}
		factor *= t / float64(order+1)
	}
	var sum complex128
	for k, h := range symmetric {
		sum += h * complex(factor, 0)
		factor /= float64(len(nodes) + k)
	}
	return sum * expDifference(t, nodes[0])
}

// cubicRoots solves r³ + ar² + br + c = 0, for roots in the left half-plane.
// It finds a real root by bisection and divides it out. Close roots are then
// inexact one by one, but together are those of a cubic within rounding of this
// one, which is all that the solution depends on.
func cubicRoots(a, b, c float64) [3]complex128 {
	x, sum, product := 0.0, a, b // the roots are −x, and two with −sum and product
	if c != 0 {
		low, high := uint64(0), math.Float64bits(2*a) // positive floats are ordered like their bits
		for low < high {
			mid := low + (high-low)/2
			if x = math.Float64frombits(mid); ((a-x)*x-b)*x+c > 0 {
				low = mid + 1
			} else {
				high = mid
			}
		}
		x = math.Float64frombits(low)
		if sum, product = a-x, c/x; b < a*x {
			sum = (b - product) / x // the form with less cancellation
		}
	}
	fast := -complex(sum/2, 0) - cmplx.Sqrt(complex(sum*sum/4-product, 0))
	slow := cmplx.Conj(fast)
	if imag(fast) == 0 && fast != 0 {
		slow = complex(product/real(fast), 0)
	}
	roots := [3]complex128{complex(-x, 0), slow, fast}
	slices.SortStableFunc(roots[:], func(p, q complex128) int { return cmp.Compare(real(q), real(p)) })
	return roots
}
