package result

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rederive/rederive/lib/claim"
)

// bandCoverage is the share of points that theory must put inside a band, as in [claim.Paper.Band].
const bandCoverage = 0.95

// settle checks a claim as a cell emitted it, and decides its verdict from its
// values. In any language, the only verdict that an author can set is Undetermined.
func (c *Claim) settle() error {
	c.Kind = cmp.Or(c.Kind, Number)
	switch {
	case c.ID == "" || strings.ContainsFunc(c.ID, unicode.IsSpace):
		return errors.New(`field "id" must be a name with no spaces`)
	case strings.ContainsFunc(c.ID+c.Paper, unicode.IsControl):
		return errors.New(`fields "id" and "paper" must hold no control characters`)
	case c.Kind != Number && c.Kind != Model && c.Kind != Formula && c.Kind != Statistical:
		return fmt.Errorf("kind is %.40q, want number, model, formula or statistical", c.Kind)
	case c.Verdict != "" && c.Verdict != Reproduced && c.Verdict != Differs && c.Verdict != Undetermined:
		return fmt.Errorf("verdict is %.40q, want undetermined or none", c.Verdict)
	case c.Verdict == Undetermined:
		c.Match = ""
		return nil
	}
	match, err := c.judge()
	if c.Match, c.Verdict = string(match), Reproduced; match == "" {
		c.Verdict = Differs
	}
	return err
}

func (c *Claim) judge() (claim.Match, error) {
	value := math.NaN()
	if c.Computed != nil {
		value = *c.Computed
	} else if infinite, err := strconv.ParseFloat(c.NonFinite, 64); err == nil && math.IsInf(infinite, 0) {
		value = infinite
	}
	switch c.Kind {
	case Formula:
		if c.Tolerance == nil {
			return "", errors.New(`a formula needs the field "tolerance"`)
		}
		if math.Abs(value) <= *c.Tolerance {
			return claim.Tolerance, nil
		}
	case Statistical:
		if c.Computed != nil && c.Predicted != nil && *c.Predicted >= bandCoverage {
			return claim.Bound, nil
		}
	default:
		return claim.Judge(c.Printed, value)
	}
	return "", nil
}

// CheckUnique reports the claim ids that appear twice.
func CheckUnique(claims []Claim) error {
	var errs []error
	seen := make(map[string]*Claim, len(claims))
	for i, c := range claims {
		if first, ok := seen[c.ID]; ok {
			errs = append(errs, fmt.Errorf("%s: cell %s: duplicate claim id %q, first used in %s, cell %s",
				c.Notebook, c.Cell, c.ID, first.Notebook, first.Cell))
			continue
		}
		seen[c.ID] = &claims[i]
	}
	return errors.Join(errs...)
}
