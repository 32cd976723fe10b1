package fig_test

import (
	"fmt"
	"math"

	"github.com/rederive/rederive/lib/fig"
)

func Example() {
	f := fig.New("fig01", "Reliability of one machine.")
	f.X = fig.Axis{Label: "time t", Unit: "h"}
	f.Y = fig.Axis{Label: "R(t) = 2^{-t}", Log: true}
	f.Curve("half-life 1 h", fig.Span(0, 2, 3), func(t float64) float64 { return math.Exp2(-t) })
	f.Show() // a picture in a notebook

	files, err := f.Render()
	fmt.Print(string(files.CSV), err)
	// Output:
	// fig01: Reliability of one machine.
	// panel,series,x,y,low,high
	// 1,half-life 1 h,0,1,,
	// 1,half-life 1 h,1,0.5,,
	// 1,half-life 1 h,2,0.25,,
	// <nil>
}

func ExampleDiagram() {
	d := fig.NewDiagram("states", "One repairable unit.")
	up, down := d.Circle("up", 0, 0), d.Circle("down", 1, 0, fig.Vermilion)
	d.Arrow(up, down, "λ")
	d.Arrow(down, up, "μ")

	files, err := d.Render()
	fmt.Print(string(files.CSV), err)
	// Output:
	// element,label,x,y,to_x,to_y
	// circle,up,0,0,,
	// circle,down,1,0,,
	// arrow,λ,0,0,1,0
	// arrow,μ,1,0,0,0
	// <nil>
}
