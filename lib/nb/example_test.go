package nb_test

import (
	"math"

	"github.com/rederive/rederive/lib/nb"
)

func Example() {
	rate := nb.Param("rate", 0.024, "failures per hour")

	table := nb.NewTable("mission", "hours", "reliability")
	table.Digits = 3
	table.Row("shift", 8, math.Exp(-8*rate))
	table.Row("week", 168, math.Exp(-168*rate))
	table.Show()
	// Output:
	// mission  hours  reliability
	// shift        8        0.825
	// week       168       0.0177
}
