package fig

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	labelSize = 11
	tickSize  = 10
)

var (
	ink      = color.Gray{0x22}
	gridLine = draw.LineStyle{Color: color.Gray{0xe6}, Width: 0.5}
)

// frame is a panel with its ranges, ticks and legend settled.
type frame struct {
	*Panel
	plot    *plot.Plot
	entries []legendEntry

	style                 text.Style
	title, xTitle, yTitle string
}

func newFrame(p *Panel, t *typesetter, width vg.Length) (*frame, error) {
	if err := cmp.Or(p.err, p.X.validate(), p.Y.validate()); err != nil {
		return nil, err
	}
	fr := &frame{Panel: p, plot: plot.New(), style: t.style(labelSize, draw.XCenter, draw.YCenter)}
	fr.plot.BackgroundColor = nil

	xs, ys, hidden := p.survey()
	xPadding := 0.0
	if slices.ContainsFunc(p.series, func(s series) bool { return s.look.shape == points || s.look.shape == vertical }) {
		xPadding = 0.03
	}
	xs, ys = p.X.fit(xs, xPadding), p.Y.fit(ys, 0.04)
	const axisWidth, axisHeight = 55, 165
	setUp(&fr.plot.X, p.X, xs, fittingTicks(p.X, xs, t, width-axisWidth), t)
	setUp(&fr.plot.Y, p.Y, ys, p.Y.ticks(ys, 7), t)
	fr.title = t.wrap(p.Title, labelSize, width-axisWidth)
	fr.xTitle = t.wrap(p.X.title(), labelSize, width-axisWidth)
	fr.yTitle = t.wrap(p.Y.title(), labelSize, axisHeight)
	fr.plot.Add(fr)

	for _, s := range p.series {
		if entry := (legendEntry{s.label, s.look}); s.listed && !slices.Contains(fr.entries, entry) {
			fr.entries = append(fr.entries, entry)
		}
	}
	if hidden > 0 {
		fr.entries = append(fr.entries, legendEntry{label: fmt.Sprintf("values ≤ 0 clipped by the log axis: %d", hidden)})
	}
	return fr, nil
}

// survey returns the extent of the visible data, and how many values a log axis hides.
func (p *Panel) survey() (xs, ys extent, hidden int) {
	xs, ys = emptyExtent(), emptyExtent()
	left, right := p.X.limits()
	for _, s := range p.series {
		for _, edge := range [][]float64{s.ys, s.highs} {
			for i, y := range edge {
				x := s.xs[i]
				if p.X.Log && x <= 0 || p.Y.Log && y <= 0 {
					hidden++
				}
				if p.X.shows(x) {
					xs.include(x)
				}
				inView := s.look.shape == horizontal || p.X.shows(x) && left <= x && x <= right
				if inView && p.Y.shows(y) {
					ys.include(y)
				}
			}
		}
	}
	return xs, ys, hidden
}

// fittingTicks returns the densest ticks whose labels stand side by side in length.
func fittingTicks(a Axis, e extent, t *typesetter, length vg.Length) []plot.Tick {
	style := t.style(tickSize, draw.XCenter, draw.YTop)
	for most := 8; ; most-- {
		ticks := a.ticks(e, most)
		var widest, count vg.Length
		for _, tick := range ticks {
			if !tick.IsMinor() {
				widest, count = max(widest, style.Width(tick.Label)), count+1
			}
		}
		if most == 3 || (widest+12)*count <= length {
			return ticks
		}
	}
}

func setUp(axis *plot.Axis, a Axis, e extent, ticks []plot.Tick, t *typesetter) {
	axis.Min, axis.Max, axis.Padding = e.low, e.high, 0
	if a.Log {
		axis.Scale = plot.LogScale{}
	}
	axis.Color, axis.Width = ink, 0.7
	axis.Tick.Label = t.style(tickSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
	axis.Tick.LineStyle, axis.Tick.Length = axis.LineStyle, 4
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

// draw sets the titles itself: gonum centres an axis title on the range's arithmetic mean,
// which shrinks a panel with a log axis.
func (fr *frame) draw(c draw.Canvas) {
	room := func(title string) vg.Length {
		if title == "" {
			return 0
		}
		return fr.style.Height(title) + 4
	}
	left, bottom, top := room(fr.yTitle), room(fr.xTitle), room(fr.title)
	inner := draw.Crop(c, left, 0, bottom, -top)
	fr.plot.Draw(inner)

	data := fr.plot.DataCanvas(inner)
	middle := data.Center()
	c.FillText(fr.style, centred(fr.style, vg.Point{X: middle.X, Y: c.Max.Y - top/2}), fr.title)
	c.FillText(fr.style, centred(fr.style, vg.Point{X: middle.X, Y: c.Min.Y + bottom/2}), fr.xTitle)
	upright := fr.style
	upright.Rotation = math.Pi / 2
	c.FillText(upright, vg.Point{X: c.Min.X + left/2 - 2 - upright.FontExtents().Descent, Y: middle.Y}, fr.yTitle)
}

// Plot draws the grid and the data inside the axes. It implements plot.Plotter.
func (fr *frame) Plot(c draw.Canvas, p *plot.Plot) {
	// A point far off the canvas is pulled in, or clipping would overflow.
	const reach = 1e6
	place := func(x, y float64) vg.Point {
		return vg.Point{
			X: c.X(math.Min(math.Max(p.X.Norm(x), -reach), reach)),
			Y: c.Y(math.Min(math.Max(p.Y.Norm(y), -reach), reach)),
		}
	}
	v := view{Canvas: c, x: fr.X, y: fr.Y, xs: extent{p.X.Min, p.X.Max}, ys: extent{p.Y.Min, p.Y.Max}, place: place}
	for _, tick := range p.X.Tick.Marker.Ticks(0, 0) {
		if !tick.IsMinor() {
			v.vertical(gridLine, tick.Value)
		}
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(0, 0) {
		if !tick.IsMinor() {
			v.horizontal(gridLine, tick.Value)
		}
	}
	for _, behind := range []bool{true, false} {
		for _, s := range fr.series {
			if (s.look.shape == band) == behind {
				v.series(s)
			}
		}
	}
}
