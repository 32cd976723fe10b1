package sim

import (
	"math"
	"math/bits"
)

// A stream is the state of Wang Yi's wyrand generator: a counter, scrambled by
// one wide multiplication. It is passed by value to stay in a register; a
// math/rand source would cost an interface call for each draw.
type stream uint64

const (
	increment        = 0xa0761d6478bd642f
	inverseIncrement = 0x939c72e4af1e62cf // modulo 2⁶⁴
)

// newStream returns the stream of one path, given the scrambled seed.
func newStream(key uint64, path int) stream {
	return stream(scramble(key + uint64(path)*0x9e3779b97f4a7c15))
}

// scramble is the output function of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// drawsSince recovers the number of draws from the counter.
func (r stream) drawsSince(start stream) int64 { return int64((r - start) * inverseIncrement) }

func (r stream) next() (stream, uint64) {
	r += increment
	high, low := bits.Mul64(uint64(r), uint64(r)^0xe7037ed1a0b428db)
	return r, high ^ low
}

// uniform draws from the open interval (0, 1).
func (r stream) uniform() (stream, float64) {
	r, u := r.next()
	return r, (float64(int64(u>>12)) + 0.5) * 0x1p-52
}

// exponential draws from the exponential law of mean 1.
func (r stream) exponential() (stream, float64) {
	r, u := r.next()
	x, inside := zigguratPoint(u)
	if inside {
		return r, x
	}
	return r.exponentialEdge(u)
}

// The ziggurat of Marsaglia and Tsang covers exp(−x) with layers of equal area.
// It gives the law of −ln U, and needs a logarithm or exponential in only 2 % of
// the draws.
const (
	zigguratLayers = 256
	zigguratTail   = 7.69711747013104972 // where the bottom layer's tail begins
)

// zigguratWidth[i] is the width of layer i, from the bottom up.
var zigguratWidth = func() (width [zigguratLayers + 1]float64) {
	area := (zigguratTail + 1) * math.Exp(-zigguratTail)
	width[0], width[1] = zigguratTail+1, zigguratTail
	for i := 1; i < zigguratLayers-1; i++ {
		width[i+1] = -math.Log(math.Exp(-width[i]) + area/width[i])
	}
	return width
}()

// zigguratPoint turns random bits into a point of a layer, and reports whether
// it is certain to lie under the curve.
func zigguratPoint(u uint64) (x float64, inside bool) {
	layer := u % zigguratLayers
	x = float64(int64(u>>11)) * 0x1p-53 * zigguratWidth[layer]
	return x, x < zigguratWidth[layer+1]
}

// exponentialEdge finishes a draw whose point was not inside.
func (r stream) exponentialEdge(u uint64) (stream, float64) {
	layer := u % zigguratLayers
	r, height := r.uniform()
	if layer == 0 {
		return r, zigguratTail - math.Log(height)
	}
	x, _ := zigguratPoint(u)
	bottom, top := zigguratHeight[layer], zigguratHeight[layer+1]
	if bottom+height*(top-bottom) < math.Exp(-x) {
		return r, x
	}
	return r.exponential()
}

var zigguratHeight = func() (height [zigguratLayers + 1]float64) {
	for i, width := range zigguratWidth {
		height[i] = math.Exp(-width)
	}
	return height
}()
