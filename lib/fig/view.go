package fig

import (
	"iter"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// view is the area inside a panel's axes, drawn on in the units of the data.
type view struct {
	draw.Canvas
	x, y   Axis
	xs, ys extent
	place  func(x, y float64) vg.Point
}

func (v view) series(s series) {
	switch s.look.shape {
	case horizontal:
		v.horizontal(s.look.stroke(), s.ys[0])
	case vertical:
		v.vertical(s.look.stroke(), s.xs[0])
	case band:
		v.band(s)
	default:
		for from, to := range v.unbroken(s.xs, s.ys) {
			path := v.path(s.xs[from:to], s.ys[from:to], s.look.steps)
			// A point between two gaps has no line, and must not vanish.
			if s.look.shape == points || len(path) == 1 {
				v.marks(s.look, path)
			} else {
				v.StrokeLines(s.look.stroke(), v.ClipLinesXY(path)...)
			}
		}
	}
}

func (v view) marks(l look, at []vg.Point) {
	for _, point := range at {
		v.DrawGlyph(l.glyph(), point)
	}
}

func (v view) horizontal(style draw.LineStyle, y float64) {
	if v.ys.low <= y && y <= v.ys.high {
		v.StrokeLines(style, []vg.Point{v.place(v.xs.low, y), v.place(v.xs.high, y)})
	}
}

func (v view) vertical(style draw.LineStyle, x float64) {
	if v.xs.low <= x && x <= v.xs.high {
		v.StrokeLines(style, []vg.Point{v.place(x, v.ys.low), v.place(x, v.ys.high)})
	}
}

func (v view) band(s series) {
	// On a log axis, a band that reaches zero is shaded down to the bottom.
	lows := Map(s.ys, func(low float64) float64 {
		if v.y.Log && low <= 0 {
			return v.ys.low
		}
		return low
	})
	for from, to := range v.unbroken(s.xs, lows, s.highs) {
		upper := v.path(s.xs[from:to], s.highs[from:to], s.look.steps)
		slices.Reverse(upper)
		outline := append(v.path(s.xs[from:to], lows[from:to], s.look.steps), upper...)
		v.FillPolygon(s.look.shade(), v.ClipPolygonXY(outline))
	}
}

func (v view) path(xs, ys []float64, steps bool) []vg.Point {
	path := make([]vg.Point, 0, len(xs))
	for i, x := range xs {
		if steps && i > 0 {
			path = append(path, v.place(x, ys[i-1]))
		}
		path = append(path, v.place(x, ys[i]))
	}
	return path
}

// unbroken yields the index ranges between gaps.
func (v view) unbroken(xs []float64, edges ...[]float64) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		from := 0
		for i := 0; i <= len(xs); i++ {
			hidden := func(ys []float64) bool { return !v.y.shows(ys[i]) }
			if i < len(xs) && v.x.shows(xs[i]) && !slices.ContainsFunc(edges, hidden) {
				continue
			}
			if from < i && !yield(from, i) {
				return
			}
			from = i + 1
		}
	}
}
