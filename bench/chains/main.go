// Command chains times lib/markov on the machine-repair workloads of bench/peers/chains.py,
// at its default accuracy and on the whole chains, and prints one JSON object.
//
// A plain name gives seconds, NAME_error the larger relative error of the mean and the
// variance, and NAME_x10 the seconds with ten times the machines and the repairers.
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/rederive/rederive/lib/model/repair"
)

const runs = 9

type workload struct {
	name                 string
	system               repair.System
	start, times         int
	last, mean, variance float64
}

func system(machines, repairers int, failureRate float64) repair.System {
	return repair.System{Machines: machines, Repairers: repairers, FailureRate: failureRate, RepairRate: 1}
}

// W3 goes first, so that the memory taken by then is its own.
var workloads = []workload{
	{"w3", system(1_000_000, 200, 1e-4), 0, 1, 10, 99.9854659981477, 99.9754689047368},
	{"w1", system(1000, 10, 0.01), 0, 100, 100, 27.5412729450605, 282.921811362169},
	{"w2", system(10_000, 1, 1e-4), 4, 100, 600, 26.5512986495072, 417.011282937939},
	{"w2_long", system(10_000, 1, 1e-4), 4, 100, 60_000, 79.3653872090185, 3621.70860671425},
}

// measure builds the chain and finds the mean and variance at every time.
// It returns the best time of several runs, and the error at the last time.
func (w workload) measure() (seconds, relativeError float64) {
	times := make([]float64, w.times)
	for i := range times {
		times[i] = w.last * float64(i+1) / float64(w.times)
	}
	seconds = math.Inf(1)
	for range runs {
		begin := time.Now()
		distributions, err := w.system.Transient(w.start, times)
		if err != nil {
			log.Fatalf("%s: %v", w.name, err)
		}
		for _, d := range distributions {
			relativeError = max(math.Abs(d.Mean()/w.mean-1), math.Abs(d.Variance()/w.variance-1))
		}
		seconds = min(seconds, time.Since(begin).Seconds())
	}
	return seconds, relativeError
}

func main() {
	results := map[string]float64{}
	for _, w := range workloads {
		results[w.name], results[w.name+"_error"] = w.measure()
		if w.name == "w3" {
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			results["w3_peak_bytes"] = float64(memory.Sys) // all that was ever reserved: it never shrinks
		}
		w.system.Machines *= 10
		w.system.Repairers *= 10
		results[w.name+"_x10"], _ = w.measure()
	}
	if err := json.NewEncoder(os.Stdout).Encode(results); err != nil {
		log.Fatal(err)
	}
}
