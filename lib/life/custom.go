package life

import (
	"errors"
	"fmt"
	"math"
)

// A Distribution is the least that [From] needs. The continuous distributions
// of gonum's stat/distuv have these methods.
type Distribution interface {
	CDF(t float64) float64
	Survival(t float64) float64
	Prob(t float64) float64 // the density
}

// From completes a distribution to a Law, finding quantiles and the mean
// numerically. Any probability at negative times counts as failure at time 0.
// The tails are as accurate as those of d, and the hazard is +Inf where the
// survival of d is 0.
func From(d Distribution) Law { return custom{d} }

type custom struct{ d Distribution }

func (c custom) Validate() error {
	if c.d == nil {
		return errors.New("life: the distribution is nil")
	}
	if f := c.d.CDF(0); !(f >= 0 && f <= 1) {
		return fmt.Errorf("life: the distribution's CDF at time 0 is %v, want a probability", f)
	}
	return nil
}

func (c custom) CDF(t float64) float64      { return cdf(c, t) }
func (c custom) Survival(t float64) float64 { return survival(c, t) }
func (c custom) Density(t float64) float64  { return density(c, t) }
func (c custom) Hazard(t float64) float64   { return hazard(c, t) }
func (c custom) Quantile(p float64) float64 { return quantile(c, p) }
func (c custom) Mean() float64              { return mean(c) }

func (c custom) tails(t float64) tails { return tails{math.Log(c.d.CDF(t)), math.Log(c.d.Survival(t))} }

func (c custom) hazard(t float64) float64 {
	s := c.d.Survival(t)
	if s == 0 {
		return math.Inf(1)
	}
	return c.d.Prob(t) / s
}

func (c custom) quantile(p float64) float64 { return invert(c.tails, p) }
