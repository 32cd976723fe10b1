package claim

import (
	"cmp"
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/rederive/rederive/lib/nb"
)

const claimMIME = "application/vnd.rederive.claim+json"

// record is a claim as it leaves the cell; docs/formats.md describes its fields.
type record struct {
	Format    int      `json:"format"`
	ID        string   `json:"id"`
	Paper     string   `json:"paper"`
	Where     string   `json:"where"`
	Kind      string   `json:"kind"`
	Printed   string   `json:"printed"`
	Computed  *float64 `json:"computed"`
	Verdict   Verdict  `json:"verdict"`
	Match     Match    `json:"match"`
	Note      string   `json:"note"`
	About     string   `json:"about,omitempty"`
	Unit      string   `json:"unit,omitempty"`
	Assumes   []string `json:"assumes,omitempty"`
	Finding   string   `json:"finding,omitempty"`
	Tolerance *float64 `json:"tolerance,omitempty"`
	Predicted *float64 `json:"predicted,omitempty"`
	Gap       *float64 `json:"gap,omitempty"`
	NonFinite string   `json:"nonfinite,omitempty"`

	value float64 // Computed, even where JSON cannot hold it
}

func (r *record) bundle() nb.Bundle {
	verdict := string(r.Verdict)
	if r.Match != "" {
		verdict += " (" + string(r.Match) + ")"
	}
	summary := fmt.Sprintf("%s, %s: %s", r.ID, r.Where, r.comparison())
	var details []string
	for _, text := range []string{r.About, r.Note} {
		if text != "" {
			details = append(details, text)
		}
	}
	for _, text := range r.Assumes {
		details = append(details, "Assumes: "+text)
	}

	colour := map[Verdict]string{Reproduced: "#009e73", Differs: "#d55e00", Undetermined: "#888888"}[r.Verdict]
	// The classes keep Jupyter from typesetting dollar signs.
	page := fmt.Sprintf(`<div class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid %s;padding:2px 10px"><b>%s</b> %s`,
		colour, verdict, html.EscapeString(summary))
	text := verdict + ": " + summary
	for _, detail := range details {
		page += "<br><small>" + html.EscapeString(detail) + "</small>"
		text += "\n  " + detail
	}
	return nb.Bundle{"text/plain": text, "text/html": page + "</div>", claimMIME: r}
}

func (r *record) comparison() string {
	withUnit := func(value string) string { return strings.TrimSpace(value + " " + r.Unit) }
	switch r.Kind {
	case "formula":
		return fmt.Sprintf("deviation %.2g, tolerance %.2g", r.value, *r.Tolerance)
	case "statistical":
		predicted := "NaN"
		if r.Predicted != nil {
			predicted = fmt.Sprintf("%.1f %%", 100**r.Predicted)
		}
		return fmt.Sprintf("%s holds %.1f %% of the points, and theory predicts %s",
			strings.TrimSpace("band "+withUnit(r.Printed)), 100*r.value, predicted)
	}
	printed, computed := "nothing", cmp.Or(r.NonFinite, "nothing")
	if r.Printed != "" {
		printed = withUnit(r.Printed)
	}
	if r.Computed != nil {
		computed = withUnit(r.computedText())
	}
	if r.Kind == "model" {
		return "printed " + printed + ", the exact model gives " + computed
	}
	return "printed " + printed + ", computed " + computed
}

// computedText shows a few more digits than were printed, so that the gap can be seen.
func (r *record) computedText() string {
	digits := 6
	if p, err := parsePrinted(r.Printed); err == nil {
		digits = min(max(digits, len(strconv.FormatInt(p.value.digits, 10))+2), maxDigits)
	}
	if strings.Contains(r.Printed, "%") {
		return strconv.FormatFloat(100*r.value, 'g', digits, 64) + " %"
	}
	return strconv.FormatFloat(r.value, 'g', digits, 64)
}
