package fig

import (
	"slices"
	"strings"
)

const scriptScale = 0.72

// run is a stretch of text at one size and height, both as shares of the label's font size.
type run struct {
	text        string
	scale, rise float64
}

// The font lacks many of Unicode's raised and lowered characters, so all are set from plain ones.
var (
	raised, raisedPlain   = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉᵏᵐʳˢᵗˣᴺᵀ"), []rune("0123456789+−=()niabcdekmrstxNT")
	lowered, loweredPlain = []rune("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ"), []rune("0123456789+−=()aeoxhklmnpstijruv")
)

func (r run) superscript() run { return run{scale: r.scale * scriptScale, rise: r.rise + 0.38*r.scale} }
func (r run) subscript() run   { return run{scale: r.scale * scriptScale, rise: r.rise - 0.2*r.scale} }

// parseLabel splits one line into runs. Anything that is not a complete _{…} or ^{…} is text.
func parseLabel(label string) []run {
	return appendRuns(nil, []rune(label), run{scale: 1})
}

func appendRuns(runs []run, label []rune, level run) []run {
	for i := 0; i < len(label); i++ {
		c, at := label[i], level
		if end := scriptEnd(label, i); end > 0 {
			if at = level.subscript(); c == '^' {
				at = level.superscript()
			}
			runs, i = appendRuns(runs, label[i+2:end], at), end
			continue
		}
		if k := slices.Index(raised, c); k >= 0 {
			c, at = raisedPlain[k], level.superscript()
		} else if k := slices.Index(lowered, c); k >= 0 {
			c, at = loweredPlain[k], level.subscript()
		} else if c == '-' && level.scale < 1 {
			c = '−'
		}
		if n := len(runs) - 1; n < 0 || runs[n].scale != at.scale || runs[n].rise != at.rise {
			runs = append(runs, at)
		}
		runs[len(runs)-1].text += string(c)
	}
	return runs
}

// scriptEnd returns the index of the brace that closes a script starting at start, or 0.
func scriptEnd(label []rune, start int) int {
	if start+1 >= len(label) || label[start+1] != '{' || !strings.ContainsRune("_^", label[start]) {
		return 0
	}
	depth := 0
	for i := start + 1; i < len(label); i++ {
		switch label[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return 0
}

// words splits a line at the spaces outside scripts.
func words(line string) []string {
	var words []string
	label, from := []rune(line), 0
	for i := 0; i < len(label); i++ {
		if end := scriptEnd(label, i); end > 0 {
			i = end
		} else if label[i] == ' ' {
			words, from = append(words, string(label[from:i])), i+1
		}
	}
	return append(words, string(label[from:]))
}
