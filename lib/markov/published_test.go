package markov_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/rederive/rederive/internal/testpeer"
	"github.com/rederive/rederive/lib/markov"
)

func fromTriples(states int, triples [][3]float64) *markov.Chain {
	var transitions []markov.Transition
	for _, r := range triples {
		transitions = append(transitions, markov.Transition{From: int(r[0]), To: int(r[1]), Rate: r[2]})
	}
	return must(markov.New(states, transitions))
}

// Bolch, Greiner, de Meer and Trivedi, Example 3.4, as in the tests of Octave's queueing 1.2.7.
func TestBolch(t *testing.T) {
	d := must(fromTriples(6, [][3]float64{
		{0, 1, 0.4}, {0, 2, 0.6}, {1, 0, 2}, {1, 3, 0.4}, {1, 4, 0.6}, {2, 0, 3},
		{2, 4, 0.4}, {2, 5, 0.6}, {3, 1, 2}, {4, 1, 3}, {4, 2, 2}, {5, 2, 3},
	}).Stationary())
	for k, want := range []float64{0.6578, 0.1315, 0.1315, 0.0263, 0.0263, 0.0263} {
		wantAbsolute(t, fmt.Sprint("state ", k), d.P(k), want, 1e-4)
	}
}

// Heimann, Mittal and Trivedi (1989), section 2.4, as in the tests of Octave's queueing 1.2.7.
func TestHeimannTwoProcessors(t *testing.T) {
	c := fromTriples(5, [][3]float64{{0, 1, 0.00036}, {0, 2, 4e-5}, {1, 3, 120}, {2, 3, 6}, {3, 0, 0.25}, {3, 4, 0.0002}, {4, 3, 0.25}})
	for k, want := range []float64{0.9983916, 2.995e-6, 6.6559e-6, 0.00159742, 1.2779e-6} {
		wantRelative(t, fmt.Sprint("state ", k), must(c.Stationary()).P(k), want, 1e-4)
	}
	wantAbsolute(t, "mean time to failure", must(c.Passage(markov.At(0), markov.States(2, 4)).Mean()), 24857, 1)
}

// Kwiatkowska, Norman and Parker, Stochastic Model Checking (2007), as in PRISM's tests.
func TestKwiatkowskaQueue(t *testing.T) {
	c := must(markov.BirthDeath(4, constant(1.5), constant(3)))
	full := c.Passage(markov.At(0), markov.States(3))
	services := func(k int) float64 { return 3 * float64(min(k, 1)) }
	wantAbsolute(t, "full by 7.5", must(full.CDF([]float64{7.5}))[0], 0.6404780884740766, 1e-10)
	wantAbsolute(t, "stationary full", must(c.Stationary()).P(3), 1.0/15, 1e-13)
	wantAbsolute(t, "mean at 1", at(c, 0, 1).Mean(), 0.5929374064162124, 1e-10)
	wantAbsolute(t, "services by 5.5", must(c.Occupancy(markov.At(0), 0, 5.5)).Reward(services), 7.069019518168792, 1e-10)
	wantAbsolute(t, "services before full", must(full.Occupancy()).Reward(services), 8, 1e-12)
}

// Case 001-01 of the Discrete Stochastic Models Test Suite, with no cut given.
func TestDSMTS(t *testing.T) {
	process := markov.Affine{BirthSlope: 0.1, DeathSlope: 0.11}
	for _, c := range []struct{ time, mean, sigma float64 }{{10, 90.48374, 13.44708}, {50, 60.65307, 22.38677}} {
		d := at(must(process.Chain()), 100, c.time)
		wantAbsolute(t, "mean", d.Mean(), c.mean, 5e-6)
		wantAbsolute(t, "σ", d.StdDev(), c.sigma, 5e-6)
		m := must(process.Moments(markov.At(100), 2, []float64{c.time}))[0]
		wantRelative(t, "variance by the moment equations", m.Variance(), d.Variance(), 1e-12)
	}
}

// benchmarkModel is a chain of the Quantitative Verification Benchmark Set (qcomp.org, CC BY 4.0).
// The expected values are that set's and the Storm model checker's.
type benchmarkModel struct {
	States  int
	Rates   [][3]float64
	Labels  map[string][]int
	Rewards map[string][]float64 `json:"reward_rates"`
}

func loadModel(t *testing.T, name string) (*markov.Chain, benchmarkModel) {
	var m benchmarkModel
	if err := json.Unmarshal(must(os.ReadFile(testpeer.Data(t, "known-answers", "models", name))), &m); err != nil {
		t.Fatal(err)
	}
	return fromTriples(m.States, m.Rates), m
}

func (m benchmarkModel) set(label string) markov.Set { return markov.States(m.Labels[label]...) }

func (m benchmarkModel) reward(name string) func(int) float64 {
	return func(k int) float64 { return m.Rewards[name][k] }
}

func TestQVBSCluster(t *testing.T) {
	c, m := loadModel(t, "cluster-2.json")
	below := m.set("below_minimum")
	wantAbsolute(t, "premium", must(c.Stationary()).Prob(m.set("premium")), 0.9999615335623628, 1e-12)
	wantAbsolute(t, "below by 100", must(c.Passage(markov.At(0), below).CDF([]float64{100}))[0], 5.5461254704419085e-05, 1e-12)
	wantAbsolute(t, "below at 100", at(c, 0, 100).Prob(below), 2.3397873548343415e-06, 1e-12)
	wantAbsolute(t, "repairs", must(c.Occupancy(markov.At(0), 0, 100)).Reward(m.reward("repairs")), 0.8602815057967503, 1e-6)
}

func TestQVBSTandem(t *testing.T) {
	c, m := loadModel(t, "tandem-5.json")
	customers := m.reward("customers")
	wantAbsolute(t, "stationary", must(c.Stationary()).Expect(customers), 5.679249959967679, 1e-12)
	wantAbsolute(t, "full by 10", must(c.Passage(markov.At(0), m.set("network_full")).CDF([]float64{10}))[0], 0.015446370562428037, 1e-6)
	wantAbsolute(t, "at 10", at(c, 0, 10).Expect(customers), 5.679243850315877, 1e-6)
	wantAbsolute(t, "integral", must(c.Occupancy(markov.At(0), 0, 10)).Reward(customers), 55.44792186036232, 1e-6)
	wantAbsolute(t, "until both full", must(c.Passage(markov.At(0), m.set("both_full")).Occupancy()).Reward(customers), 262.8510382427631, 1e-6)
}

func TestQVBSEmbedded(t *testing.T) {
	c, m := loadModel(t, "embedded-2.json")
	down := c.Passage(markov.At(0), m.set("down"))
	wantAbsolute(t, "hours up", must(down.Occupancy()).In(m.set("up"))/3600, 423.8443172811176, 1e-7)
	wantAbsolute(t, "hours in danger", must(down.Occupancy()).In(m.set("danger"))/3600, 0.2931856862419295, 1e-10)
	for label, want := range map[string]float64{
		"fail_sensors": 0.6213837036832706, "fail_actuators": 0.08767819037331588,
		"fail_io": 0.24252058277362362, "fail_main": 0.048417523169789894,
	} {
		wantAbsolute(t, label, must(down.Entry()).Prob(m.set(label)), want, 1e-10)
	}
	wantAbsolute(t, "down by 10000 s", must(down.CDF([]float64{1e4}))[0], 0.0019216435246119591, 1e-12)
	wantAbsolute(t, "hours up by 10000 s", must(c.Occupancy(markov.At(0), 0, 1e4)).In(m.set("up"))/3600, 2.7745274082080154, 1e-6)

	// Thirty thousand years is stiff, and long enough to agree with the limit.
	late, limit := at(c, 0, 1e12), must(c.Limit(markov.At(0)))
	for k := range m.States {
		wantAboveFloor(t, fmt.Sprint("state ", k), late.P(k), limit.P(k), 1e-10, 1e-50)
	}
}
