package repair

import (
	"fmt"
	"math"

	"github.com/rederive/rederive/lib/markov"
)

// Estimate is a shortcut's value for the number of machines down.
// It is NaN for an invalid system or argument.
type Estimate struct {
	Mean, Variance float64
	// Warning says why the shortcut should not be trusted here, and is otherwise empty.
	Warning string
}

// StdDev returns the standard deviation.
func (e Estimate) StdDev() float64 { return math.Sqrt(e.Variance) }

// clearance is how many standard deviations must lie between the number down and the
// number of repairers for a shortcut to ignore the other side.
const clearance = 3

func (s System) checkMoment(failed int, t float64) error {
	if err := s.checkCount("failed", failed); err != nil {
		return err
	}
	if !(t >= 0) {
		return fmt.Errorf("repair: time is %v, want a time ≥ 0", t)
	}
	return nil
}

// Ample returns the paper's case 1, equations (6) and (7): every failed machine is under
// repair at once. failed machines are down at time 0, and t may be +Inf.
// It is exact when there are as many repairers as machines.
func (s System) Ample(failed int, t float64) Estimate {
	if err := s.checkMoment(failed, t); err != nil {
		return Estimate{math.NaN(), math.NaN(), err.Error()}
	}
	n, i, m := float64(s.Machines), float64(failed), float64(s.Repairers)
	lambda, mu := s.FailureRate, s.RepairRate
	sum := lambda + mu
	decay, rise := math.Exp(-sum*t), -math.Expm1(-sum*t)
	// The chances that a machine is down or up at t, having started up or down.
	upDown, upUp := lambda/sum*rise, (mu+lambda*decay)/sum
	downDown, downUp := (lambda+mu*decay)/sum, mu/sum*rise
	e := Estimate{Mean: (n-i)*upDown + i*downDown, Variance: (n-i)*upDown*upUp + i*downDown*downUp}
	switch {
	case m >= n:
	case n*lambda > m*sum:
		e.Warning = fmt.Sprintf("ample repair needs Nλ ≤ m(λ+μ), but %.6g > %.6g", n*lambda, m*sum)
	case failed > s.Repairers && finite(t):
		e.Warning = fmt.Sprintf("ample repair is assumed, but %d machines start down with %d repairers", failed, s.Repairers)
	case e.Mean+clearance*e.StdDev() > m:
		e.Warning = fmt.Sprintf("ample repair is assumed, but %.3g ± %.3g machines down often exceeds %d repairers", e.Mean, e.StdDev(), s.Repairers)
	}
	return e
}

// AmpleProcess returns the process behind [System.Ample], for its higher moments and its
// distribution: births at (N − k)λ and deaths at kμ.
func (s System) AmpleProcess() markov.Affine {
	if s.Validate() != nil {
		return invalidProcess()
	}
	return markov.Affine{Birth: float64(s.Machines) * s.FailureRate, BirthSlope: -s.FailureRate, DeathSlope: s.RepairRate}
}

// Scarce returns the paper's case 2, equations (11) and (12): every repairer is always
// busy. failed machines are down at time 0, and t may be +Inf.
//
// Its mean is right for as long as the repairers do stay busy. Its variance is not: the
// shortcut nets failures against repairs, which keeps their drift and drops their noise.
// So there is always a warning after time 0, and the variance is NaN where (11) is negative.
func (s System) Scarce(failed int, t float64) Estimate {
	if err := s.checkMoment(failed, t); err != nil {
		return Estimate{math.NaN(), math.NaN(), err.Error()}
	}
	i, m := float64(failed), float64(s.Repairers)
	level := s.netFailureRate() / s.FailureRate
	decay, rise := math.Exp(-s.FailureRate*t), -math.Expm1(-s.FailureRate*t)
	e := Estimate{Mean: level*rise + i*decay, Variance: rise * (level + i*decay)}
	// While every repairer is busy, the working machines are survivors of the start plus
	// a Poisson number of mended ones, which gives the exact chain this spread.
	spread := math.Sqrt(rise * ((float64(s.Machines)-i)*decay + m*s.RepairRate/s.FailureRate))
	switch {
	case t == 0:
	case failed < s.Repairers && finite(t):
		e.Warning = fmt.Sprintf("scarce repair is assumed, but only %d machines start down with %d repairers", failed, s.Repairers)
	case s.Repairers > 0 && !(e.Mean-clearance*spread >= m):
		e.Warning = fmt.Sprintf("scarce repair is assumed, but %.3g ± %.3g machines down often leaves repairers idle (m = %d)", e.Mean, spread, s.Repairers)
	default:
		e.Warning = fmt.Sprintf("the mean holds, but the variance leaves out the noise of failures and repairs that cancel: σ is %.3g", spread)
	}
	if e.Variance < 0 {
		e.Variance = math.NaN()
	}
	return e
}

// netFailureRate returns Nλ − mμ, taking a difference within rounding error as zero.
func (s System) netFailureRate() float64 {
	failures, repairs := float64(s.Machines)*s.FailureRate, float64(s.Repairers)*s.RepairRate
	if math.Abs(failures-repairs) <= 0x1p-51*failures {
		return 0
	}
	return failures - repairs
}

// ScarceProcess returns the process behind [System.Scarce], equation (8): births at
// Nλ − mμ and deaths at kλ. It is invalid where that birth rate is negative.
func (s System) ScarceProcess() markov.Affine {
	if s.Validate() != nil {
		return invalidProcess()
	}
	return markov.Affine{Birth: s.netFailureRate(), DeathSlope: s.FailureRate}
}

// CatchUpTime returns the paper's time to pass from scarce to ample repair, equation (13):
// when the mean of [System.Scarce] has fallen from failed to the long-run mean of
// [System.Ample]. It is an error outside the paper's conditions.
//
// It ignores chance, so near the limit of the repairers' capacity it is far longer than
// the mean of [System.Recovery].
func (s System) CatchUpTime(failed int) (float64, error) {
	if err := s.checkCount("failed", failed); err != nil {
		return 0, err
	}
	lambda, sum := s.FailureRate, s.FailureRate+s.RepairRate
	settled := float64(s.Machines) * lambda / sum
	// The paper's third condition, mμ > (N − i)λ, follows from these two.
	switch {
	case float64(failed) <= settled:
		return 0, fmt.Errorf("repair: the catch-up time needs more than Nλ/(λ+μ) = %.6g machines down, and there are %d", settled, failed)
	case float64(s.Repairers) <= settled:
		return 0, fmt.Errorf("repair: the catch-up time needs more than Nλ/(λ+μ) = %.6g repairers, and there are %d", settled, s.Repairers)
	}
	return math.Log1p(lambda*(float64(failed)-settled)/(s.RepairRate*(float64(s.Repairers)-settled))) / lambda, nil
}

// invalidProcess stands for an invalid system: all its methods return an error.
func invalidProcess() markov.Affine { return markov.Affine{Birth: math.NaN()} }

func finite(t float64) bool { return !math.IsInf(t, 1) }
