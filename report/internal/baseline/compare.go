package baseline

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rederive/rederive/report/internal/result"
	"github.com/rederive/rederive/report/internal/textfile"
)

// Processors round differently (some fuse a multiplication and an addition), so the last bits of a result may vary.
const (
	// Tolerance is the relative change up to which a value counts as the same.
	Tolerance = 1e-9
	// noiseFloor is the change, relative to the largest value of its series, that a
	// point may also show: a value that is zero by cancellation has no digits to keep.
	noiseFloor = 1e-14
)

// Drift returns a line for each way in which fresh differs from b, which lies in dir.
func (b *Baseline) Drift(dir string, fresh *Baseline) ([]string, error) {
	var lines []string
	old := map[string]result.Claim{}
	for _, c := range b.Claims {
		old[c.ID] = c
	}
	for _, now := range fresh.Claims {
		was, ok := old[now.ID]
		delete(old, now.ID)
		if !ok {
			lines = append(lines, fmt.Sprintf("claim %s appeared%s\n  new: %s", now.ID, place(now), describe(now)))
		} else if change := claimChange(was, now); change != "" {
			lines = append(lines, fmt.Sprintf("claim %s: %s%s\n  old: %s\n  new: %s", now.ID, change, place(now), describe(was), describe(now)))
		}
	}
	for _, was := range b.Claims {
		if _, ok := old[was.ID]; ok {
			lines = append(lines, fmt.Sprintf("claim %s vanished%s\n  old: %s", was.ID, place(was), describe(was)))
		}
	}

	drawn := map[string]bool{}
	for _, now := range fresh.Figures {
		drawn[now.path()] = true
		was := now
		if i := slices.IndexFunc(b.Figures, func(f Figure) bool { return f.path() == now.path() }); i >= 0 {
			was = b.Figures[i]
		} else if err := was.load(dir); err != nil { // claims.json need not list the figures
			return nil, err
		}
		if change := figureChange(was, now); change != "" {
			lines = append(lines, "figure "+now.path()+change)
		}
	}
	for _, was := range b.Figures {
		if !drawn[was.path()] {
			lines = append(lines, "figure "+was.path()+" vanished")
		}
	}
	return lines, nil
}

func claimChange(was, now result.Claim) string {
	switch {
	case was.Verdict != now.Verdict:
		return "the verdict changed"
	case was.Printed != now.Printed:
		return "the printed value changed"
	case was.Kind != now.Kind:
		return "the kind changed"
	case was.Tolerance != nil && !sameValue(was.Tolerance, now.Tolerance, 0):
		return "the tolerance changed"
	}
	// A formula's deviation is the rounding and truncation error of two methods, up to its tolerance.
	var slack float64
	if now.Kind == result.Formula && now.Tolerance != nil {
		slack = *now.Tolerance
	}
	// The same goes for what is left where a paper prints an exact zero.
	bothExact := was.Gap != nil && now.Gap != nil && max(math.Abs(*was.Gap), math.Abs(*now.Gap)) <= Tolerance &&
		was.Computed != nil && now.Computed != nil && max(math.Abs(*was.Computed), math.Abs(*now.Computed)) <= Tolerance
	switch {
	case was.NonFinite != now.NonFinite, !bothExact && !sameValue(was.Computed, now.Computed, slack):
		return "the value drifted"
	case was.Predicted != nil && !sameValue(was.Predicted, now.Predicted, 0):
		return "the predicted share drifted"
	}
	return ""
}

func sameValue(a, b *float64, slack float64) bool {
	if a == nil || b == nil {
		return a == b
	}
	return near(*a, *b, slack)
}

func near(a, b, slack float64) bool {
	if a == b || math.IsNaN(a) && math.IsNaN(b) {
		return true
	}
	change := math.Abs(a - b)
	return !math.IsInf(change, 0) && change <= max(slack, Tolerance*max(math.Abs(a), math.Abs(b)))
}

func place(c result.Claim) string { return fmt.Sprintf(" (%s, cell %s)", c.Notebook, c.Cell) }

func describe(c result.Claim) string {
	text := c.Verdict + ", " + c.Kind
	if c.Printed != "" {
		text += fmt.Sprintf(", printed %q", c.Printed)
	}
	if c.Computed == nil {
		text += ", computed " + cmp.Or(c.NonFinite, "nothing")
	} else {
		text += fmt.Sprint(", computed ", *c.Computed)
	}
	if c.Tolerance != nil {
		text += fmt.Sprint(", tolerance ", *c.Tolerance)
	}
	if c.Predicted != nil {
		text += fmt.Sprint(", predicted ", *c.Predicted)
	}
	return text
}

// figureChange compares data, not drawings, whose bytes depend on the plotting library.
func figureChange(was, now Figure) string {
	switch {
	case was.svg == nil && was.csv == nil:
		return " appeared"
	case was.svg == nil:
		return ": the baseline lacks its SVG"
	case was.csv == nil && now.csv != nil:
		return ": the baseline lacks its CSV"
	case bytes.Equal(was.csv, now.csv):
		return ""
	}
	old, err := readRows(was.path()+".csv", was.csv)
	if err != nil {
		return ": the baseline cannot be read: " + err.Error()
	}
	rows, err := readRows("the new CSV", now.csv)
	if err != nil {
		return ": " + err.Error()
	}
	scales := seriesScales(old)
	first, changed := 0, 0
	for i := range max(len(old), len(rows)) {
		if i >= len(old) || i >= len(rows) || !sameRow(old[i], rows[i], scales) {
			if changed++; changed == 1 {
				first = i
			}
		}
	}
	if changed == 0 {
		return ""
	}
	show := func(rows [][]string) string {
		if first >= len(rows) {
			return "(no such row)"
		}
		return strings.Join(rows[first], ",")
	}
	return fmt.Sprintf(": the data drifted in %d of %d rows, first in row %d (%s, cell %s)\n  old: %s\n  new: %s",
		changed, max(len(old), len(rows)), first+1, now.Notebook, now.Cell, show(old), show(rows))
}

func readRows(name string, data []byte) ([][]string, error) {
	data, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	r := csv.NewReader(bytes.NewReader(data))
	r.FieldsPerRecord, r.LazyQuotes = -1, true
	return r.ReadAll()
}

// seriesColumn is one column of the rows that share their first two fields: panel and series.
type seriesColumn struct {
	panel, series string
	column        int
}

func columnOf(row []string, column int) seriesColumn {
	return seriesColumn{row[0], row[min(1, len(row)-1)], column}
}

func seriesScales(rows [][]string) map[seriesColumn]float64 {
	scales := map[seriesColumn]float64{}
	for _, row := range rows {
		for j, field := range row {
			if x, err := strconv.ParseFloat(field, 64); err == nil && math.Abs(x) <= math.MaxFloat64 {
				scales[columnOf(row, j)] = max(scales[columnOf(row, j)], math.Abs(x))
			}
		}
	}
	return scales
}

func sameRow(was, now []string, scales map[seriesColumn]float64) bool {
	if len(was) != len(now) {
		return false
	}
	for j := range was {
		a, errA := strconv.ParseFloat(was[j], 64)
		b, errB := strconv.ParseFloat(now[j], 64)
		if was[j] != now[j] && (errA != nil || errB != nil || !near(a, b, noiseFloor*scales[columnOf(was, j)])) {
			return false
		}
	}
	return true
}
