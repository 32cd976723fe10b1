package fig

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"strconv"
	"strings"
)

func (f *Figure) csv() []byte {
	rows := [][]string{{"panel", "series", "x", "y", "low", "high"}}
	for i, p := range f.panels() {
		panel := csvText(cmp.Or(p.Title, strconv.Itoa(i+1)))
		for j, s := range p.series {
			name := csvText(p.seriesName(j))
			for k := range s.xs {
				x, y := csvNumber(s.xs[k]), csvNumber(s.ys[k])
				row := []string{panel, name, x, y, "", ""}
				switch s.look.shape {
				case band:
					row[3], row[4], row[5] = "", y, csvNumber(s.highs[k])
				case horizontal:
					row[2] = ""
				case vertical:
					row[3] = ""
				default:
				}
				rows = append(rows, row)
			}
		}
	}
	return csvFile(rows)
}

// seriesName names an unlabelled series as a reader would: after the one whose colour it shares.
func (p *Panel) seriesName(i int) string {
	s := p.series[i]
	if s.label == "" && i > 0 && p.series[i-1].label != "" && p.series[i-1].look.colour == s.look.colour {
		switch before := p.series[i-1]; {
		case s.look.shape == band:
			return before.label + ", band"
		case s.look.dash == Dashed && before.look.dash != Dashed:
			return before.label + ", dashed"
		}
	}
	return cmp.Or(s.label, "series "+strconv.Itoa(i+1))
}

func (d *Diagram) csv() []byte {
	rows := [][]string{{"element", "label", "x", "y", "to_x", "to_y"}}
	for _, n := range d.nodes {
		rows = append(rows, []string{string(n.outline), csvText(n.label), csvNumber(n.x), csvNumber(n.y), "", ""})
	}
	for _, e := range d.edges {
		kind := "link"
		if e.directed {
			kind = "arrow"
		}
		rows = append(rows, []string{kind, csvText(e.label), csvNumber(e.from.x), csvNumber(e.from.y), csvNumber(e.to.x), csvNumber(e.to.y)})
	}
	return csvFile(rows)
}

func csvFile(rows [][]string) []byte {
	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // writing to memory cannot fail
	return file.Bytes()
}

// csvNumber stops at the 15 digits that a float64 always holds.
func csvNumber(x float64) string { return strconv.FormatFloat(x, 'g', 15, 64) }

// csvText keeps a spreadsheet from running a label as a formula.
func csvText(text string) string {
	if trimmed := strings.TrimSpace(text); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + text
	}
	return text
}
