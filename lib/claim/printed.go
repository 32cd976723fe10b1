package claim

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

const (
	maxPrintedLength = 200
	maxDigits        = 17
	maxExponent      = 300
)

// decimal is digits × 10^exponent. Trailing zeros are kept: they carry precision.
type decimal struct {
	digits   int64
	exponent int
}

// float rounds once, where a product with a power of ten would round twice.
func (d decimal) float() float64 {
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", d.digits, d.exponent), 64) // always in range
	return x
}

// shifted moves d by tenths of a unit in its last digit.
func (d decimal) shifted(tenths int64) float64 {
	return decimal{10*d.digits + tenths, d.exponent - 1}.float()
}

// printedValue is a number as a paper prints it.
type printedValue struct {
	relation string // "<", "≤", ">", "≥", "±", or "" for an equality
	value    decimal
	spread   decimal // follows "±"
}

var typography = strings.NewReplacer(
	"−", "-", "–", "-", "‑", "-", "<=", "≤", ">=", "≥", "⩽", "≤", "⩾", "≥", "+/-", "±",
	"·", "*", "⋅", "*", "∙", "*", "×", "*", "x", "*", "E", "e", "_", " ", "'", " ", "’", " ",
	"\u00a0", " ", "\u2009", " ", "\u202f", " ", "\u2007", " ", "\t", " ",
	// Each superscript keeps a caret, so that 10² is not read as 102.
	"⁰", "^0", "¹", "^1", "²", "^2", "³", "^3", "⁴", "^4", "⁵", "^5", "⁶", "^6", "⁷", "^7", "⁸", "^8", "⁹", "^9",
	"⁻", "^-", "⁺", "^+",
)

var numberSyntax = sync.OnceValue(func() *regexp.Regexp {
	const power = `10 ?\^(\{[-+]?\d+\}|\([-+]?\d+\)|[-+]?\^?\d(?:\^?\d)*)`
	return regexp.MustCompile(`^([-+]?) ?(?:` + power + `|([\d.,](?:[\d., ]*[\d.])?)(?: ?e([-+]?\d+)| ?\* ?` + power + `)?)$`)
})

func parsePrinted(text string) (printedValue, error) {
	if len(text) > maxPrintedLength {
		return printedValue{}, fmt.Errorf("printed value is %d bytes long, the limit is %d", len(text), maxPrintedLength)
	}
	p, err := parseStatement(strings.Join(strings.Fields(typography.Replace(text)), " "))
	if err != nil {
		return p, fmt.Errorf("printed value %q: %w", text, err)
	}
	return p, nil
}

func parseStatement(text string) (p printedValue, err error) {
	text = strings.TrimLeft(text, "≈~= ")
	for _, relation := range []string{"<", "≤", ">", "≥"} {
		if rest, found := strings.CutPrefix(text, relation); found {
			p.relation, text = relation, rest
			break
		}
	}
	text, percent := strings.CutSuffix(text, "%")
	if centre, spread, found := strings.Cut(text, "±"); found && p.relation == "" {
		p.relation, text = "±", centre
		if p.spread, err = parseDecimal(spread, percent); err != nil {
			return p, err
		}
		if p.spread.digits < 0 {
			return p, errSyntax
		}
	}
	p.value, err = parseDecimal(text, percent)
	return p, err
}

var errSyntax = errors.New("want a number such as 0.66, 0,911450, −207.583, 2.99·10⁴, 2.2e4, 0.15 %, 40 ± 2 or < 0.0035")

func parseDecimal(text string, percent bool) (decimal, error) {
	parts := numberSyntax().FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return decimal{}, errSyntax
	}
	sign, mantissa := parts[1], parts[3]
	if mantissa == "" {
		mantissa = "1"
	}
	whole, fraction, ok := splitMantissa(mantissa)
	if !ok {
		return decimal{}, errSyntax
	}
	significant := strings.TrimLeft(whole+fraction, "0")
	if len(significant) > maxDigits {
		return decimal{}, fmt.Errorf("it has %d digits, and a float64 holds %d", len(significant), maxDigits)
	}
	d := decimal{exponent: -len(fraction)}
	d.digits, _ = strconv.ParseInt(sign+"0"+significant, 10, 64) // only digits, and few
	if percent {
		d.exponent -= 2
	}
	if power := parts[2] + parts[4] + parts[5]; power != "" {
		n, _ := strconv.ParseInt(strings.Trim(strings.ReplaceAll(power, "^", ""), "{}()"), 10, 16) // saturates
		d.exponent += int(n)
	}
	if d.exponent < -maxExponent || d.exponent+len(significant) > maxExponent {
		return decimal{}, fmt.Errorf("it lies outside 1e-%d to 1e%[1]d", maxExponent)
	}
	return d, nil
}

// splitMantissa returns the digits on each side of the decimal mark, which is the last
// point or comma unless that sign also appears earlier. Other signs must group thousands.
func splitMantissa(text string) (whole, fraction string, ok bool) {
	whole = text
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.IndexByte(text, text[i]) == i {
		whole, fraction = text[:i], strings.ReplaceAll(text[i+1:], " ", "")
	}
	if i := strings.IndexAny(whole, "., "); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		for n, group := range groups {
			if len(group) > 3 || group == "" || n > 0 && len(group) < 3 {
				return "", "", false
			}
		}
		whole = strings.Join(groups, "")
	}
	return whole, fraction, whole+fraction != "" && !strings.ContainsAny(whole, "., ")
}

// gap is computed − printed, in units of the last printed digit.
func (p printedValue) gap(computed float64) float64 {
	return (computed - p.value.float()) / math.Pow10(p.value.exponent)
}
