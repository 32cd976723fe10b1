// Package claim sets what a paper prints against what its model gives.
//
// Each method of [Paper] judges one claim and displays it: readably for people, and as JSON
// for the report. The code decides whether a claim holds; an author can only explain.
// A malformed claim panics, which fails the cell.
package claim

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/rederive/rederive/lib/nb"
)

// bandCoverage is the share of points that theory must put inside a band for it to hold.
const bandCoverage = 0.95

// Paper is the short key of a paper, such as "reserve". It prefixes the ids of its claims.
//
// Every method takes an id, unique within the paper and made of letters, digits, '.', '-'
// and '_', and where the paper makes the claim, such as "Table 1".
type Paper string

// Number checks a number as the paper prints it against its value in the paper's own model.
// See [Judge] for the forms that printed may take.
func (p Paper) Number(id, where, printed string, computed float64, options ...Option) Verdict {
	return p.record("number", id, where, printed, computed).judged().show(options)
}

// Model checks what the paper's approximation gives against the same quantity in the exact model.
func (p Paper) Model(id, where, printed string, exact float64, options ...Option) Verdict {
	return p.record("model", id, where, printed, exact).judged().show(options)
}

// Formula checks a formula or a stated property by its largest deviation from an independent
// method. The tolerance should be that method's error, not what lets the formula pass.
func (p Paper) Formula(id, where string, deviation, tolerance float64, options ...Option) Verdict {
	r := p.record("formula", id, where, "", math.Abs(deviation))
	if !(tolerance >= 0) || math.IsInf(tolerance, 0) {
		r.fail(fmt.Errorf("tolerance is %v, want a finite value ≥ 0", tolerance))
	}
	r.Tolerance = &tolerance
	return r.decided(Tolerance.when(math.Abs(deviation) <= tolerance)).show(options)
}

// Band checks a band that the paper draws around simulated curves, given the share of points
// observed inside it and the share that theory predicts. It holds when the predicted share
// is at least 95 %, so that no lucky seed decides it.
func (p Paper) Band(id, where, printed string, observed, predicted float64, options ...Option) Verdict {
	r := p.record("statistical", id, where, printed, observed)
	if observed < 0 || observed > 1 || predicted < 0 || predicted > 1 {
		r.fail(fmt.Errorf("the shares are %v observed and %v predicted, want both in [0, 1]", observed, predicted))
	}
	r.Predicted = finite(predicted)
	return r.decided(Bound.when(predicted >= bandCoverage && r.Computed != nil)).show(options)
}

// Undetermined records a number that cannot be judged, and why. Printed is empty where the
// paper prints nothing, and computed is NaN where nothing can be computed. A computed value
// still guards against drift.
func (p Paper) Undetermined(id, where, printed string, computed float64, why string, options ...Option) Verdict {
	r := p.record("number", id, where, printed, computed)
	if strings.TrimSpace(why) == "" {
		r.fail(errors.New("say why it is undetermined"))
	}
	r.Verdict, r.Note = Undetermined, why
	if math.IsNaN(computed) {
		r.NonFinite = ""
	}
	return r.show(options)
}

func (p Paper) record(kind, id, where, printed string, computed float64) *record {
	r := &record{
		Format: 1, ID: string(p) + "." + id, Paper: string(p), Where: where, Kind: kind,
		Printed: printed, Computed: finite(computed),
	}
	if r.Computed == nil {
		r.NonFinite = fmt.Sprint(computed)
	}
	r.value = computed
	foreign := func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune(".-_", c)
	}
	if p == "" || id == "" || strings.ContainsFunc(r.ID, foreign) {
		r.fail(errors.New("want a paper key and an id made of letters, digits, '.', '-' and '_'"))
	}
	return r
}

func (r *record) judged() *record {
	printed, err := parsePrinted(r.Printed)
	if err != nil {
		r.fail(err)
	}
	r.Gap = finite(printed.gap(r.value))
	return r.decided(printed.match(r.value))
}

func (r *record) decided(match Match) *record {
	r.Match, r.Verdict = match, Reproduced
	if match == "" {
		r.Verdict = Differs
	}
	return r
}

func (r *record) show(options []Option) Verdict {
	for _, option := range options {
		option.apply(r)
	}
	nb.Display(r.bundle())
	return r.Verdict
}

func (r *record) fail(err error) {
	panic(fmt.Errorf("claim: %q: %w", r.ID, err))
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
