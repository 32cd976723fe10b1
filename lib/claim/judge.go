package claim

import (
	"fmt"
	"math"
	"strconv"
)

// Verdict is the outcome of a claim.
type Verdict string

// The verdicts.
const (
	Reproduced   Verdict = "reproduced"
	Differs      Verdict = "differs"
	Undetermined Verdict = "undetermined" // the paper gives too little, or is illegible
)

// Match says how a claim holds. It is empty when the claim does not.
type Match string

// The ways to hold.
const (
	Rounded   Match = "rounded"   // the computed value rounds to the printed digits
	Truncated Match = "truncated" // it begins with the printed digits
	Bound     Match = "bound"     // it meets a printed inequality or band
	Tolerance Match = "tolerance" // it lies within a stated distance
)

// Judge compares a computed value with a printed one, at the precision of the printed digits.
//
// Printed may read 0.66, 0,911450, −207.583, 1 711 710.592, 2.99·10⁴, 2.2e4, 40 ± 2 or < 0.0035.
// A lone comma is a decimal mark, and every digit counts, so write 22 000 to two digits as
// 2.2e4. A percentage is compared as a fraction: 0.15 % is 0.0015. A NaN never holds.
func Judge(printed string, computed float64) (Match, error) {
	p, err := parsePrinted(printed)
	if err != nil {
		return "", fmt.Errorf("claim: %w", err)
	}
	return p.match(computed), nil
}

func (p printedValue) match(computed float64) Match {
	x, value := p.denoise(computed), p.value.float()
	switch p.relation {
	case "<":
		return Bound.when(x < value)
	case "≤":
		return Bound.when(x <= value)
	case ">":
		return Bound.when(x > value)
	case "≥":
		return Bound.when(x >= value)
	case "±":
		spread := p.spread.float()
		return Tolerance.when(p.denoise(value-spread) <= x && x <= p.denoise(value+spread))
	}
	switch d := p.value; {
	case d.shifted(-5) <= x && x <= d.shifted(5):
		return Rounded
	case d.digits > 0:
		return Truncated.when(value <= x && x < d.shifted(10))
	case d.digits < 0:
		return Truncated.when(d.shifted(-10) < x && x <= value)
	}
	return "" // a printed zero has no digit that a value could begin with
}

// denoise drops the last bits of x, so that an exact 6 computed as 5.999999999999999
// does not pass for a truncated 5. Values printed to nearly full precision keep them.
func (p printedValue) denoise(x float64) float64 {
	if math.Abs(float64(p.value.digits)) >= 1e12 {
		return x
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 13, 64), 64) // an overflow gives ±Inf
	return x
}

func (m Match) when(holds bool) Match {
	if holds {
		return m
	}
	return ""
}
