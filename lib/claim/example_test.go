package claim_test

import (
	"math"

	"github.com/rederive/rederive/lib/claim"
)

func Example() {
	paper := claim.Paper("demo")
	paper.Number("share", "Example 1", "0.66", 2.0/3)
	paper.Number("half-life", "Example 2", "6.5", math.Ln2/0.1, claim.Unit("h"),
		claim.Note("ln 2 / 0.1 is 6.93."))
	paper.Formula("eq3", "(3)", 2e-16, 1e-12)
	paper.Band("band", "Fig. 2", "0.01", 0.97, 0.9)
	paper.Undetermined("rate", "§6", "", math.NaN(), "The rate is not given.")
	// Output:
	// reproduced (truncated): demo.share, Example 1: printed 0.66, computed 0.666667
	// differs: demo.half-life, Example 2: printed 6.5 h, computed 6.93147 h
	//   ln 2 / 0.1 is 6.93.
	// reproduced (tolerance): demo.eq3, (3): deviation 2e-16, tolerance 1e-12
	// differs: demo.band, Fig. 2: band 0.01 holds 97.0 % of the points, and theory predicts 90.0 %
	// undetermined: demo.rate, §6: printed nothing, computed nothing
	//   The rate is not given.
}
