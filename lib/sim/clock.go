package sim

import (
	"cmp"
	"context"
	"math"
)

// A clock finds the time of the next event from a hazard function alone.
// Times are counted from the last event, so that a hazard which is infinite
// there can be followed as closely as floats allow.
type clock struct {
	ctx    context.Context
	opts   *Options
	hazard func(t float64) (float64, error)
	calls  int
	err    error // the first failure; the loops end once it is set
}

func (c *clock) at(t float64) float64 {
	if c.err != nil {
		return 0
	}
	h, err := c.hazard(t)
	if c.calls++; err == nil && c.calls%1024 == 0 && c.ctx.Err() != nil {
		err = cancelled(c.ctx)
	}
	if err != nil {
		c.err = err
		return 0
	}
	return h
}

// wait returns the time to the next event, or +Inf if none comes by the limit.
func (c *clock) wait(r stream, limit float64) (stream, float64) {
	if c.opts.Method == Stepping {
		return c.step(r, limit)
	}
	r, e := r.exponential()
	return r, c.advance(0, e, limit)
}

// maxDrift is the share by which the hazard may change across a published step.
const maxDrift = 0.25

// step is the published loop. Its step K/λ presumes that λ holds across the
// step, which fails at and near a zero or a pole: the step would pass over the
// whole life, or have no length. There the step instead ends where the
// cumulative hazard gives the same probability K, and an event within it is
// placed exactly.
func (c *clock) step(r stream, limit float64) (stream, float64) {
	k := c.opts.StepProbability
	t, h := 0.0, c.at(0)
	for t < limit && c.err == nil {
		var u float64
		r, u = r.uniform()
		if delta := k / h; delta > 0 && h > 0 && (c.opts.Resolution == 0 || delta <= c.opts.Resolution) && t+delta <= never {
			if next := c.at(min(t+delta, limit)); math.Abs(next-h) <= maxDrift*h {
				if h*delta > u {
					return r, t
				}
				t, h = t+delta, next
				continue
			}
		}
		t = c.advance(t, -math.Log1p(-min(u, k)), limit)
		if u < k || t > limit {
			return r, t
		}
		h = c.at(t)
	}
	return r, math.Inf(1)
}

const (
	never = 1e30 // the end of a life with no horizon
	// panelTolerance bounds the gap between the two rules on a panel. The result
	// is that of the better rule, whose error is far smaller where λ is smooth.
	panelTolerance = 1e-7
)

// advance returns the time at which the integral of the hazard from a reaches
// amount, or +Inf if it does not by the limit.
func (c *clock) advance(a, amount, limit float64) float64 {
	ha := c.at(a)
	if math.IsInf(ha, 1) && math.IsInf(c.at(a+narrowest(a)), 1) {
		return a + narrowest(a)
	}
	width := math.Inf(1)
	if guess := 1.5 * amount / ha; guess > 0 {
		width = guess
	}
	for a < limit && c.err == nil {
		width = max(min(width, c.widest(a), limit-a), narrowest(a))
		b := min(a+width, limit)
		area, gap, hb := c.panel(a, b, ha)
		switch {
		case gap <= panelTolerance:
			if area >= amount {
				return c.solve(a, b, ha, amount, area)
			}
		case width > narrowest(a):
			width *= resize(gap)
			continue
		default:
			// A jump or a pole. The lesser value keeps one infinite point from counting.
			if area, gap = width*min(c.at((a+b)/2), hb), 0; area >= amount {
				return b
			}
		}
		a, ha, amount, width = b, hb, amount-area, width*resize(gap)
	}
	return math.Inf(1)
}

// widest bounds a panel, so that it cannot straddle a feature of the hazard.
// Panels start narrow, as features just after an event can be on any scale.
func (c *clock) widest(t float64) float64 {
	horizon := c.opts.Horizon
	if horizon == 0 {
		return min(max(3*t, 1e-9), max(t/4, 1e-3))
	}
	return min(max(3*t, horizon*1e-6), horizon/16, cmp.Or(c.opts.Resolution, horizon))
}

func narrowest(t float64) float64 { return max(t*1e-15, 1e-300) }

// resize returns the factor for the next panel's width. The gap goes as the
// seventh power of the width; an eighth root is near enough, and cheap.
func resize(gap float64) float64 {
	if math.IsNaN(gap) {
		return 1.0 / 8
	}
	return min(max(0.8*math.Sqrt(math.Sqrt(math.Sqrt(panelTolerance/gap))), 1.0/8), 4)
}

// panel integrates the hazard by the four-point Lobatto rule and its seven-point
// Kronrod extension, and returns the latter, their gap and the hazard at b.
// Rules that use the ends see a jump anywhere in between.
func (c *clock) panel(a, b, ha float64) (area, gap, hb float64) {
	const inner, outer = 0.4472135954999579, 0.816496580927726 // √(1/5) and √(2/3)
	if math.IsInf(ha, 1) {
		ha = 0 // the gap then narrows the panel until it holds next to nothing
	}
	mid, half := (a+b)/2, (b-a)/2
	hb = c.at(b)
	ends := ha + hb
	inners := c.at(mid-inner*half) + c.at(mid+inner*half)
	outers := c.at(mid-outer*half) + c.at(mid+outer*half)
	area = half * (11.0/210*ends + 72.0/245*outers + 125.0/294*inners + 16.0/35*c.at(mid))
	return area, math.Abs(area - half*(ends/6+5.0/6*inners)), hb
}

// solve finds where the integral from a reaches amount, given the area up to b,
// by Newton's method kept within a bracket.
func (c *clock) solve(a, b, ha, amount, area float64) float64 {
	low, t := a, a
	if area > 0 {
		t += (b - a) * amount / area
	}
	for range 64 {
		reached, _, h := c.panel(a, t, ha)
		if math.Abs(reached-amount) <= 1e-10*amount {
			break
		}
		if reached < amount {
			low = t
		} else {
			b = t
		}
		if t += (amount - reached) / h; !(t > low && t < b) {
			t = (low + b) / 2
		}
	}
	return t
}
