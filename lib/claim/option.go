package claim

import "strings"

// Option adds words to a claim. No option changes a verdict, and all text is plain text.
type Option interface{ apply(*record) }

type option func(*record)

func (o option) apply(r *record) { o(r) }

// About says what is computed.
func About(text string) Option { return option(func(r *record) { r.About = text }) }

// Unit names the unit of the printed and computed values.
func Unit(unit string) Option { return option(func(r *record) { r.Unit = unit }) }

// Note explains a difference. The report marks a difference without one as unexplained.
// Several notes are joined.
func Note(text string) Option {
	return option(func(r *record) { r.Note = strings.TrimSpace(r.Note + " " + text) })
}

// Assumes names a value or a reading that the paper does not give. It may be repeated.
func Assumes(text string) Option {
	return option(func(r *record) { r.Assumes = append(r.Assumes, text) })
}

// Finding puts a plain sentence on the report's front page, linked to this claim.
func Finding(text string) Option { return option(func(r *record) { r.Finding = text }) }
