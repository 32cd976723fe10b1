package reserve_test

import (
	"fmt"

	"github.com/rederive/rederive/lib/model/reserve"
)

func Example() {
	sys := reserve.System{Machines: 20_000, Spares: 4, FailureRate: 1e-4, RepairRate: 2.5}
	fmt.Printf("no spare is left %.1f %% of the time\n", 100*sys.Unavailability())
	fmt.Println(sys.SparesFor(0.9999))
	// Output:
	// no spare is left 3.9 % of the time
	// 12 <nil>
}
