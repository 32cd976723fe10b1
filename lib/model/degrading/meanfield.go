package degrading

import (
	"fmt"
	"math"
)

// Estimate is the mean-field value of survivability and of the repair load.
// Both are NaN for an invalid system or time, and the load is NaN without repairers.
type Estimate struct {
	Survivability, RepairLoad float64
	// Warning says why the estimate should not be trusted here, and is otherwise empty.
	Warning string
}

// SaturationTime returns t₀, the time at which the mean-field load reaches 1: +Inf if it
// never does, and 0 without repairers. It is NaN for an invalid system.
func (s System) SaturationTime() float64 {
	if s.Validate() != nil {
		return math.NaN()
	}
	sum := s.FailureRate + s.RepairRate
	capacity := float64(s.Repairers) * sum / s.failures(s.Machines)
	if capacity >= 1 {
		return math.Inf(1)
	}
	return -math.Log1p(-capacity) / sum
}

// MeanField returns (2.6) and (2.7) at time t, which may be +Inf. They replace the random
// number of machines down by its mean. That is exact with no repairers or one for each
// machine, and poor while the number down is within a few standard deviations of theirs.
func (s System) MeanField(t float64) Estimate {
	if err := s.Validate(); err != nil {
		return Estimate{math.NaN(), math.NaN(), err.Error()}
	}
	if !(t >= 0) {
		return Estimate{math.NaN(), math.NaN(), fmt.Sprintf("degrading: time is %v, want a time ≥ 0", t)}
	}
	n, m := float64(s.Machines), float64(s.Repairers)
	lambda, mu := s.FailureRate, s.RepairRate
	if s.Repairers == 0 {
		return Estimate{Survivability: math.Exp(-lambda * t), RepairLoad: math.NaN()}
	}

	var e Estimate
	var variance float64 // of the number down, were the regime never to change
	if saturation := s.SaturationTime(); t <= saturation {
		down := -lambda / (lambda + mu) * math.Expm1(-(lambda+mu)*t)
		e.Survivability, e.RepairLoad = (mu+lambda*math.Exp(-(lambda+mu)*t))/(lambda+mu), n*down/m
		variance = n * down * e.Survivability
	} else {
		decay, level := math.Exp(-lambda*(t-saturation)), m*mu/lambda
		e.Survivability, e.RepairLoad = (level*(1-decay)+(n-m)*decay)/n, 1
		variance = (1-decay)*(level+(n-m)*decay) + decay*decay*m*(1-m/n)
	}
	if down, spread := n*(1-e.Survivability), math.Sqrt(variance); m < n && math.Abs(down-m) < 3*spread {
		e.Warning = fmt.Sprintf("the mean stands for the number down, but %.3g ± %.3g lies on both sides of %d repairers", down, spread, s.Repairers)
	}
	return e
}
