package sim

import "math"

// An exactSum adds up to 2³¹ finite floats with no rounding, so the order of the
// terms does not matter. It is a fixed-point number that spans the whole range
// of a float64, in limbs of 32 bits whose carries are left in place.
type exactSum []int64

const limbs = 2048/32 + 2

func (s exactSum) add(x float64) {
	b := math.Float64bits(x)
	exponent, mantissa := b>>52&0x7ff, b&(1<<52-1)
	if exponent == 0 {
		exponent = 1
	} else {
		mantissa |= 1 << 52
	}
	sign := 1 - 2*int64(b>>63)
	at, shift := s[exponent/32:][:3], exponent%32
	high := mantissa >> (32 - shift)
	at[0] += sign * int64(uint32(mantissa<<shift))
	at[1] += sign * int64(uint32(high))
	at[2] += sign * int64(high>>32)
}

func (s exactSum) value() float64 {
	sum := 0.0
	for i := limbs - 1; i >= 0; i-- {
		sum += math.Ldexp(float64(s[i]), 32*i-1075)
	}
	return sum
}

// A weighted tally has, for each grid time, the sum of the scores there and the
// sum of their squares.
const weightedCounters = 2 * limbs

func weightedPoint(counts []int64, i int) (sum, squares exactSum) {
	at := counts[i*weightedCounters:]
	return at[:limbs], at[limbs:weightedCounters]
}

func addScores(counts []int64, scores []float64) {
	for i, x := range scores {
		if x != 0 {
			sum, squares := weightedPoint(counts, i)
			sum.add(x)
			squares.add(x * x)
		}
	}
}
