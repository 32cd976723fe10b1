package repair_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/rederive/rederive/lib/markov"
	"github.com/rederive/rederive/lib/model/repair"
	"github.com/rederive/rederive/lib/nb"
)

func Example() {
	sys := repair.System{Machines: 10_000, Repairers: 1, FailureRate: 1e-4, RepairRate: 1}
	exact, err := sys.Stationary()
	if err != nil {
		log.Fatal(err)
	}
	shortcut := sys.Scarce(4, math.Inf(1))
	fmt.Printf("machines down: %.1f exactly, %.1f by the shortcut\n%s\n", exact.Mean(), shortcut.Mean, shortcut.Warning)
	// Output:
	// machines down: 79.4 exactly, 0.0 by the shortcut
	// scarce repair is assumed, but 0 ± 100 machines down often leaves repairers idle (m = 1)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.15g, want %.15g", what, got, want)
	}
}

func TestAmpleIsExactWithARepairerEach(t *testing.T) {
	sys := repair.System{Machines: 500, Repairers: 500, FailureRate: 0.2, RepairRate: 0.7}
	times := []float64{1e-9, 0.3, 4, 100}
	moments := nb.Must(sys.AmpleProcess().Moments(markov.At(300), 2, times))
	for i, exact := range nb.Must(sys.Transient(300, times)) {
		e := sys.Ample(300, times[i])
		near(t, "mean", e.Mean, exact.Mean(), 1e-12)
		near(t, "variance", e.Variance, exact.Variance(), 1e-12)
		near(t, "variance of the process", moments[i].Variance(), exact.Variance(), 1e-12)
		if e.Warning != "" {
			t.Errorf("an exact estimate warns: %s", e.Warning)
		}
	}
}

func TestScarce(t *testing.T) {
	sys := repair.System{Machines: 10_000, Repairers: 1, FailureRate: 2e-4, RepairRate: 1}
	e := sys.Scarce(1000, 3000)
	own := nb.Must(nb.Must(sys.ScarceProcess().Chain()).Transient(markov.At(1000), []float64{3000}))[0]
	near(t, "mean on its own chain", e.Mean, own.Mean(), 1e-12)
	near(t, "variance on its own chain", e.Variance, own.Variance(), 1e-12)

	exact := nb.Must(sys.Transient(1000, []float64{3000}))[0]
	near(t, "mean while every repairer is busy", e.Mean, exact.Mean(), 1e-12)
	if want := fmt.Sprintf("σ is %.3g", exact.StdDev()); !strings.HasSuffix(e.Warning, want) {
		t.Errorf("the warning is %q, want it to end in %q", e.Warning, want)
	}
}

func TestAvailabilityOfIndependentMachines(t *testing.T) {
	sys := repair.System{Machines: 20, Repairers: 20, FailureRate: 1e-3, RepairRate: 1}
	near(t, "all work", nb.Must(sys.Availability(20)), math.Pow(1.001, -20), 1e-14)
	near(t, "none works", nb.Must(sys.Unavailability(1)), math.Pow(1001, -20), 1e-13)
	near(t, "none needed", nb.Must(sys.Availability(0)), 1, 1e-15)
}

func TestPassageTimes(t *testing.T) {
	sys := repair.System{Machines: 10, Repairers: 1, FailureRate: 1e-3, RepairRate: 1}
	near(t, "until all are down", nb.Must(nb.Must(sys.Outage(1)).Mean()), 2.7863283786977e23, 1e-13)
	near(t, "first repair", nb.Must(nb.Must(sys.Recovery(10, 9)).Quantile(0.5)), math.Ln2, 1e-10)
	near(t, "second repair", nb.Must(nb.Must(sys.Recovery(10, 8)).Mean()), 2.001, 1e-14)
}

func TestCatchUpTimeIsWhereTheMeansMeet(t *testing.T) {
	for _, machines := range []int{2000, 5000, 10_000} {
		sys := repair.System{Machines: machines, Repairers: 1, FailureRate: 1e-4, RepairRate: 1}
		near(t, "mean", sys.Scarce(20, nb.Must(sys.CatchUpTime(20))).Mean, sys.Ample(20, math.Inf(1)).Mean, 1e-10)
	}
}

func TestWarningsAndErrorsNameTheCause(t *testing.T) {
	with := func(repairers int) repair.System {
		return repair.System{Machines: 10_000, Repairers: repairers, FailureRate: 1e-3, RepairRate: 1}
	}
	text := func(_ any, err error) string { return fmt.Sprint(err) }
	for want, got := range map[string]string{
		"needs Nλ ≤ m(λ+μ)":         with(9).Ample(5, 1).Warning,
		"often exceeds 10":          with(10).Ample(5, 9).Warning,
		"50 machines start down":    with(30).Ample(50, 9).Warning,
		"only 2 machines start":     with(5).Scarce(2, 9).Warning,
		"time is -1":                with(5).Scarce(2, -1).Warning,
		"failed is -1":              with(5).Ample(-1, 1).Warning,
		"repairers, and there are":  text(with(9).CatchUpTime(50)),
		"down, and there are 9":     text(with(20).CatchUpTime(9)),
		"needed is 10001":           text(with(1).Availability(10_001)),
		"remaining is -1":           text(with(1).Recovery(5, -1)),
		"Repairers is -1":           text(with(-1).Stationary()),
		"Machines is 0":             text(repair.System{}.Chain()),
		"FailureRate is NaN":        text(repair.System{Machines: 1, FailureRate: math.NaN()}.Outage(1)),
		"RepairRate is 0, want a f": text(repair.System{Machines: 1, FailureRate: 1}.Transient(0, nil)),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want it to say %q", got, want)
		}
	}
	if e := with(30).Ample(5, 9); e.Warning != "" {
		t.Errorf("thirty repairers are ample, but: %s", e.Warning)
	}
}

func TestAnInvalidSystemHasNoProcess(t *testing.T) {
	s := repair.System{Machines: 10, Repairers: 1, FailureRate: 0.1}
	if s.AmpleProcess().Validate() == nil || s.ScarceProcess().Validate() == nil {
		t.Error("a system with no repair rate has a valid process")
	}
}
