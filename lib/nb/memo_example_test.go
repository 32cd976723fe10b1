package nb_test

import (
	"fmt"

	"github.com/rederive/rederive/lib/nb"
)

func harmonic(terms int) (sum float64) {
	for n := terms; n > 0; n-- {
		sum += 1 / float64(n)
	}
	return sum
}

func ExampleMemo() {
	// In a notebook, only the first cell that gets here waits for the sum.
	fmt.Printf("%.4f\n", nb.Memo(harmonic, 1_000_000))
	// Output: 14.3927
}
