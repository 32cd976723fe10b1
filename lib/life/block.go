package life

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Block is a reliability block diagram: it works while enough of its parts
// do. Parts fail independently and are not repaired; a law that appears twice
// stands for two separate units. A Block is a [Law], so blocks nest freely.
type Block struct {
	need  int
	parts []Law
}

// KOfN returns the block that works while at least k of its parts do.
func KOfN(k int, parts ...Law) Block { return Block{k, slices.Clone(parts)} }

// Series returns the block that needs all its parts.
func Series(parts ...Law) Block { return KOfN(len(parts), parts...) }

// Parallel returns the block that needs any one of its parts.
func Parallel(parts ...Law) Block { return KOfN(1, parts...) }

// Tiers returns the block that needs any one server in each of the tiers.
func Tiers(tiers ...[]Law) Block {
	parts := make([]Law, len(tiers))
	for i, servers := range tiers {
		parts[i] = Parallel(servers...)
	}
	return Series(parts...)
}

// Copies returns n separate units with the same law, or none if n < 1.
func Copies(n int, law Law) []Law { return slices.Repeat([]Law{law}, max(n, 0)) }

// Validate reports an empty block, a k out of range or an invalid part.
func (b Block) Validate() error {
	if len(b.parts) == 0 {
		return errors.New("life: a block has no parts")
	}
	if b.need < 1 || b.need > len(b.parts) {
		return fmt.Errorf("life: a block needs %d of its %d parts, want 1 to %[2]d", b.need, len(b.parts))
	}
	for i, part := range b.parts {
		if err := validate(part); err != nil {
			return fmt.Errorf("%w (part %d of %d)", err, i+1, len(b.parts))
		}
	}
	return nil
}

// CDF returns the probability of failure by time t.
func (b Block) CDF(t float64) float64 { return cdf(b, t) }

// Survival returns the probability of still working at time t.
func (b Block) Survival(t float64) float64 { return survival(b, t) }

// Density returns the derivative of CDF at time t.
func (b Block) Density(t float64) float64 { return density(b, t) }

// Hazard returns the failure rate among the survivors at time t.
func (b Block) Hazard(t float64) float64 { return hazard(b, t) }

// Quantile returns the time by which the share p has failed.
func (b Block) Quantile(p float64) float64 { return quantile(b, p) }

// Mean returns the mean time to failure, by integrating Survival.
func (b Block) Mean() float64 { return mean(b) }

func (b Block) quantile(p float64) float64 { return invert(b.tails, p) }

func (b Block) tails(t float64) tails {
	both, _ := b.count(t, false)
	return both
}

func (b Block) hazard(t float64) float64 {
	if math.IsInf(t, 1) {
		t = math.MaxFloat64
	}
	_, h := b.count(t, true)
	if t > 0 || !math.IsNaN(h) {
		return h
	}
	// A part's infinite hazard has met a zero chance of being the last one.
	// The limit follows from the trend of the hazard towards time 0.
	near, nearer := b.hazard(1e-60), b.hazard(1e-120)
	switch {
	case nearer > near*(1+1e-9):
		return math.Inf(1)
	case nearer < near*(1-1e-9):
		return 0
	}
	return nearer
}

// An outcome is a set of states of the parts: its probability, and the mean
// over it of the summed hazards of the parts that work.
type outcome struct{ logP, hazard float64 }

var impossible = outcome{logP: math.Inf(-1)}

func (o outcome) and(p outcome) outcome { return outcome{o.logP + p.logP, o.hazard + p.hazard} }

func (o outcome) or(p outcome) outcome {
	if o.logP < p.logP {
		o, p = p, o
	}
	if math.IsInf(p.logP, -1) {
		return o
	}
	odds := math.Exp(p.logP - o.logP)
	if odds == 0 {
		return o
	}
	return outcome{o.logP + math.Log1p(odds), (o.hazard + odds*p.hazard) / (1 + odds)}
}

// count finds the distribution of the number of parts that work, or that have
// failed if that takes fewer terms. The block's hazard is that of its working
// parts when none is to spare, times the chance of that given survival.
func (b Block) count(t float64, withHazard bool) (tails, float64) {
	spare := len(b.parts) - b.need
	countFailed := spare < b.need
	last := min(spare, b.need)
	exactly := slices.Repeat([]outcome{impossible}, last+1)
	exactly[0] = outcome{}
	more := impossible
	for _, part := range b.parts {
		counted, other := partOutcomes(part, t, withHazard)
		if countFailed {
			counted, other = other, counted
		}
		more = more.or(exactly[last].and(counted))
		for j := last; j > 0; j-- {
			exactly[j] = exactly[j].and(other).or(exactly[j-1].and(counted))
		}
		exactly[0] = exactly[0].and(other)
	}
	fewer := impossible
	for _, o := range exactly[:last] {
		fewer = fewer.or(o)
	}
	critical := exactly[last]
	failed, works := fewer, critical.or(more)
	if countFailed {
		failed, works = more, critical.or(fewer)
	}
	h := critical.hazard * math.Exp(critical.logP-works.logP)
	switch {
	case math.IsInf(works.logP, -1):
		h = math.Inf(1)
	case t > 0 && math.IsInf(critical.logP, -1):
		h = 0
	}
	if failed.logP < works.logP {
		return fromLogF(failed.logP), h
	}
	return fromLogS(works.logP), h
}

func partOutcomes(part Law, t float64, withHazard bool) (works, failed outcome) {
	both := lawTails(part, t)
	works.logP, failed.logP = both.logS, both.logF
	if withHazard {
		works.hazard = part.Hazard(t)
	}
	return works, failed
}

// lawTails evaluates a valid law, ours or a user's, at 0 ≤ t < ∞.
func lawTails(law Law, t float64) tails {
	// A user's type that embeds one of ours has its unexported methods too, but
	// may override the exported ones: hence the exact types.
	switch law.(type) {
	case Exponential, Erlang, Weibull, Lognormal, Redundant, Block, custom:
		return law.(formula).tails(t)
	}
	return tails{math.Log(law.CDF(t)), math.Log(law.Survival(t))}
}
