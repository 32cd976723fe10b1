package life

import "math"

// epsilon is the relative rounding error of a float64.
const epsilon = 0x1p-53

// invert returns the least t at which the CDF reaches p. Positive floats are
// ordered like their bits, so 63 halvings find it at any scale.
func invert(at func(t float64) tails, p float64) float64 {
	logF, logS := math.Log(p), math.Log1p(-p)
	low, high := uint64(0), math.Float64bits(math.Inf(1))
	for low < high {
		mid := low + (high-low)/2
		both := at(math.Float64frombits(mid))
		switch {
		case math.IsNaN(both.logF + both.logS):
			return math.NaN()
		case p <= 0.5 && both.logF >= logF, p > 0.5 && both.logS <= logS:
			high = mid
		default:
			low = mid + 1
		}
	}
	return math.Float64frombits(low)
}

// mean integrates the survival function over ln t, outwards from the median.
// It returns +Inf if the tail has not died out within the range of a float64.
func mean[F formula](f F) float64 {
	if f.Validate() != nil {
		return math.NaN()
	}
	atStart := f.tails(0)
	centre := invert(f.tails, (1+math.Exp(atStart.logF))/2)
	if math.IsInf(atStart.logS, -1) || !(centre > 0 && centre <= math.MaxFloat64) {
		return centre
	}
	at := func(u float64) tails { return f.tails(centre * math.Exp(u)) }
	// The mean is centre·(1 − what fails before it + what survives beyond it).
	before := outwards(func(u float64) float64 { return math.Exp(at(-u).logF - u) }, 40)
	beyond := outwards(func(u float64) float64 { return math.Exp(at(u).logS + u) }, farTail-max(0, math.Log(centre)))
	return centre * (1 - before + beyond)
}

// outwards integrates f from 0 until it is negligible beside 1, on panels that
// start narrow enough for the steepest law.
func outwards(f func(float64) float64, limit float64) float64 {
	sum := 0.0
	for a, width := 0.0, 0x1p-20; a < limit; a, width = a+width, min(2*width, 1) {
		sum += integrate(f, a, a+width, lobatto(f, a, a+width), 1e-14*max(1, sum), 40)
		if !(f(a+width) > epsilon/8*max(1, sum)) {
			return sum
		}
	}
	return math.Inf(1)
}

func integrate(f func(float64) float64, a, b, whole, tolerance float64, depth int) float64 {
	mid := (a + b) / 2
	left, right := lobatto(f, a, mid), lobatto(f, mid, b)
	if depth == 0 || !(math.Abs(left+right-whole) > max(tolerance, 1e-12*whole)) {
		return left + right
	}
	return integrate(f, a, mid, left, tolerance, depth-1) + integrate(f, mid, b, right, tolerance, depth-1)
}

// lobatto is the seven-point Gauss–Lobatto rule. As it uses both ends and the
// middle, no sudden drop in survival can hide from it and from its halves alike.
func lobatto(f func(float64) float64, a, b float64) float64 {
	const (
		inner, innerWeight = 0.46884879347071421380, 0.43174538120986262342
		outer, outerWeight = 0.83022389627856692987, 0.27682604736156594801
	)
	mid, half := (a+b)/2, (b-a)/2
	return half * (256.0/525*f(mid) + innerWeight*(f(mid-inner*half)+f(mid+inner*half)) +
		outerWeight*(f(mid-outer*half)+f(mid+outer*half)) + (f(a)+f(b))/21)
}

// bisect returns the point of [low, high] at which tooLow stops holding.
func bisect(low, high float64, tooLow func(float64) bool) float64 {
	for high-low > 8*epsilon*max(1, math.Abs(low)) {
		if mid := (low + high) / 2; tooLow(mid) {
			low = mid
		} else {
			high = mid
		}
	}
	return (low + high) / 2
}

// argmax returns the peak of f, which has only one in [a, b], by golden section.
func argmax(f func(float64) float64, a, b float64) float64 {
	const shrink = math.Phi - 1
	x, y := b-shrink*(b-a), a+shrink*(b-a)
	fx, fy := f(x), f(y)
	for range 32 {
		if fx > fy {
			b, y, fy = y, x, fx
			x = b - shrink*(b-a)
			fx = f(x)
		} else {
			a, x, fx = x, y, fy
			y = a + shrink*(b-a)
			fy = f(y)
		}
	}
	return (a + b) / 2
}
