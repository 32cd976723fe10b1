package claim

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

var judgeCases = []struct {
	printed  string
	computed float64
	want     Match
}{
	{"0.67", 2.0 / 3, Rounded},
	{"0.66", 2.0 / 3, Truncated},
	{"0.65", 2.0 / 3, ""},
	{"0.68", 2.0 / 3, ""},
	{"0.660", 2.0 / 3, ""},
	{".5", 0.55, Rounded},
	{"5.", 5.2, Rounded},
	{"0,911450", 0.9114504, Rounded},
	{"0,911450", 0.911452, ""},
	{"−207.583", -207.5833, Rounded},
	{"−207.583", -207.5838, Truncated},
	{"−207.583", -207.5824, ""},
	{"−207.583", 207.583, ""},
	{"2.99·10⁴", 29958, Truncated},
	{"2.99 × 10^4", 29900, Rounded},
	{"2.99x10^{4}", 29900, Rounded},
	{"1.5·10⁻¹²", 1.5e-12, Rounded},
	{"10⁻³", 0.001, Rounded},
	{"10²", 102, Rounded},
	{"10²", 1e3, ""},
	{"2.2e4", 21973, Rounded},
	{"2.2E+4", 23000, ""},
	{"0.9316e-4", 9.3164e-5, Rounded},
	{"0.15 %", 0.0015, Rounded},
	{"0.15\u00a0%", 0.15, ""},
	{"1 711 710.592", 1711710.5926, Truncated},
	{"1,711,710.592", 1711710.592, Rounded},
	{"1.711.710,592", 1711710.592, Rounded},
	{"1,000,000", 1e6, Rounded},
	{"12,444", 12.4444, Rounded},
	{"≈ 2", 2.157, Rounded},
	{"5", 6, ""},
	{"5", math.Nextafter(6, 0), ""},
	{"6", 5, ""},
	{"0", 1e-15, Rounded},
	{"0", 0.9, ""},
	{"0.13", 0.125, Rounded},
	{"0.12", 0.125, Rounded},
	{"3.141592653589793", math.Pi, Rounded},
	{"3.141592653589799", math.Pi, ""},
	{"< 0.0035", 0.00343, Bound},
	{"< 0.0035", 0.0035, ""},
	{"<= 0.15 %", 15.0 / 10000, Bound},
	{"≤ 0.3", math.Nextafter(0.3, 1), Bound},
	{"> 5", 5, ""},
	{"≥ 5", math.Inf(1), Bound},
	{"40 ± 2", 41.9, Tolerance},
	{"0.3 +/- 0.1", 0.2, Tolerance},
	{"40 ± 2", 42.1, ""},
	{"1", math.Inf(1), ""},
}

func TestJudge(t *testing.T) {
	for _, c := range judgeCases {
		if got, err := Judge(c.printed, c.computed); got != c.want || err != nil {
			t.Errorf("Judge(%q, %v) = %q, %v; want %q", c.printed, c.computed, got, err, c.want)
		}
	}
}

func TestJudgeRefuses(t *testing.T) {
	for printed, want := range map[string]string{
		"": "want a number", "about 5": "want a number", "1.2.3": "want a number", "1 2": "want a number",
		"5²": "want a number", "NaN": "want a number", "0x10": "want a number", ".": "want a number",
		"1,23.4": "want a number", "< 4 ± 1": "want a number", "4 ± -1": "want a number",
		"1e999": "outside", "1e-99999999999999999999": "outside",
		"3.14159265358979323846": "21 digits", strings.Repeat("1", 201): "the limit is 200",
	} {
		if _, err := Judge(printed, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Judge(%q) gives %v, want an error with %q", printed, err, want)
		}
	}
}

// strconv is the independent rounder.
func TestRoundedValuesHoldAndTheirNeighboursDoNot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(80)-40)
		digits := random.IntN(10)
		printed := strconv.FormatFloat(x, 'e', digits, 64)
		if got, err := Judge(printed, x); got != Rounded {
			t.Fatalf("Judge(%q, %v) = %q, %v", printed, x, got, err)
		}
		p, _ := parsePrinted(printed)
		for _, units := range []float64{-1.01, 1.01} {
			far := p.value.float() + units*math.Pow10(p.value.exponent)
			if got, _ := Judge(printed, far); got != "" {
				t.Fatalf("Judge(%q, %v) = %q", printed, far, got)
			}
		}
	}
}

func FuzzPrinted(f *testing.F) {
	for _, c := range judgeCases {
		f.Add(c.printed)
	}
	f.Fuzz(func(t *testing.T, printed string) {
		p, err := parsePrinted(printed)
		if err != nil {
			return
		}
		if got := p.match(math.NaN()); got != "" {
			t.Errorf("%q holds for NaN: %s", printed, got)
		}
		strict := p.relation == "<" || p.relation == ">"
		if holds := p.match(p.value.float()) != ""; holds == strict {
			t.Errorf("%q against its own value %v: holds is %v", printed, p.value.float(), holds)
		}
	})
}
