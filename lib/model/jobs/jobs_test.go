package jobs_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rederive/rederive/lib/markov"
	"github.com/rederive/rederive/lib/model/jobs"
	"github.com/rederive/rederive/lib/nb"
)

func Example() {
	stream := jobs.Stream{ArrivalRate: 10, ServiceRate: 0.1, Initial: 50}
	for _, hours := range []float64{10, math.Inf(1)} {
		e := stream.At(hours)
		fmt.Printf("%.1f ± %.1f jobs\n", e.Mean, e.StdDev())
	}
	// Output:
	// 81.6 ± 8.7 jobs
	// 100.0 ± 10.0 jobs
}

func agree(got, want float64) bool { return math.Abs(got/want-1) < 1e-11 }

func TestClosedFormsMatchTheChains(t *testing.T) {
	for _, c := range []struct {
		start int
		model interface {
			At(t float64) jobs.Estimate
			Process() markov.Affine
		}
	}{
		{90, jobs.Stream{ArrivalRate: 10, ServiceRate: 0.1, Initial: 90}},
		{10, jobs.Batch{Jobs: 10, ServiceRate: 0.1}},
		{400, jobs.ParallelBatch{Jobs: 400, Machines: 100, ServiceRate: 0.1}},
	} {
		times := []float64{1e-8, 0.7, 25}
		for i, d := range nb.Must(nb.Must(c.model.Process().Chain()).Transient(markov.At(c.start), times)) {
			if e := c.model.At(times[i]); !agree(e.Mean, d.Mean()) || !agree(e.Variance, d.Variance()) || e.Warning != "" {
				t.Errorf("%+v at %g is %+v, want %v", c.model, times[i], e, d)
			}
		}
	}
}

func TestBatchTimes(t *testing.T) {
	batch := jobs.Batch{Jobs: 10, ServiceRate: 0.1}
	if left := batch.At(batch.HalfTime()).Mean; !agree(left, 5) {
		t.Errorf("%g jobs are left at the half time, want 5", left)
	}
	parallel := jobs.ParallelBatch{Jobs: 400, Machines: 100, ServiceRate: 0.1}
	finish := nb.Must(parallel.Process().Chain()).Absorption(markov.At(400))
	if mean, sigma := parallel.FinishTime(); !agree(mean, nb.Must(finish.Mean())) || !agree(sigma*sigma, nb.Must(finish.Variance())) {
		t.Errorf("the finish time is %g ± %g, unlike the chain's", mean, sigma)
	}
}

func TestWarningsNameTheCause(t *testing.T) {
	for want, got := range map[string]jobs.Estimate{
		"assumed not to end": jobs.ParallelBatch{Jobs: 400, Machines: 100, ServiceRate: 0.1}.At(39),
		"Machines is 0":      jobs.ParallelBatch{Jobs: 1, ServiceRate: 1}.At(1),
		"Jobs is 0":          jobs.Batch{ServiceRate: 1}.At(1),
		"ServiceRate is 0":   jobs.Stream{}.At(1),
		"ArrivalRate is -1":  jobs.Stream{ArrivalRate: -1}.At(1),
		"time is NaN":        jobs.Stream{ServiceRate: 1}.At(math.NaN()),
	} {
		if !strings.Contains(got.Warning, want) || math.IsNaN(got.Mean) != strings.HasPrefix(got.Warning, "jobs:") {
			t.Errorf("got %+v, want a warning that says %q", got, want)
		}
	}
}

func TestAnInvalidModelHasNoProcess(t *testing.T) {
	for i, process := range []markov.Affine{
		jobs.Stream{ArrivalRate: 1}.Process(),
		jobs.Batch{ServiceRate: 1}.Process(),
		jobs.ParallelBatch{Jobs: 5, ServiceRate: 1}.Process(),
	} {
		if process.Validate() == nil {
			t.Errorf("process %d is valid: %+v", i, process)
		}
	}
}
