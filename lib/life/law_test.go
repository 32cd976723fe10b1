package life_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rederive/rederive/lib/life"
)

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= relative*math.Abs(want) && !math.IsInf(want, 0)) {
		t.Errorf("%s = %.16g, want %.16g", what, got, want)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error is %v, want one with %q", err, text)
	}
}

var laws = []life.Law{
	life.Exponential{Rate: 2},
	life.Erlang{Stages: 1, Rate: 3},
	life.Erlang{Stages: 7, Rate: 0.01},
	life.Weibull{Shape: 0.3, Scale: 1e6},
	life.Weibull{Shape: 2000, Scale: 0.5},
	life.Lognormal{Median: 1e-4, Sigma: 2},
	life.Redundant{Rate: 5, Redundancy: 0.4},
	life.Redundant{Rate: 0.005, Redundancy: 20.5},
	life.From(distuv.Exponential{Rate: 4}),
	life.KOfN(2, life.Exponential{Rate: 1}, life.Weibull{Shape: 2, Scale: 3}, life.Lognormal{Median: 1, Sigma: 1}),
}

// The reference values come from mpmath at 2500 digits; 0 marks an underflow.
func TestBothTails(t *testing.T) {
	for _, c := range []struct {
		law                               life.Law
		t, cdf, survival, density, hazard float64
	}{
		{life.Exponential{Rate: 2}, 1e-30, 2.0e-30, 1.0, 2.0, 2.0},
		{life.Exponential{Rate: 2}, 0.7, 0.7534030360583935, 0.2465969639416065, 0.493193927883213, 2.0},
		{life.Exponential{Rate: 2}, 300, 1.0, 2.650396553004311e-261, 5.300793106008622e-261, 2.0},
		{life.Weibull{Shape: 0.6, Scale: 40}, 1e-40, 1.093362073943278e-25, 1.0, 6.560172443659668e+14, 6.560172443659668e+14},
		{life.Weibull{Shape: 0.6, Scale: 40}, 25, 0.52964711274953, 0.47035288725047, 0.008514576786217443, 0.01810252900963549},
		{life.Weibull{Shape: 0.6, Scale: 40}, 1e6, 1.0, 9.169529907765483e-190, 2.39476182790977e-193, 2.611651689888372e-4},
		{life.Weibull{Shape: 2000, Scale: 0.5}, 0.4, 1.513470582304237e-194, 1.0, 7.567352911521185e-191, 7.567352911521185e-191},
		{life.Weibull{Shape: 3, Scale: 2}, 1000, 1.0, 0, 0, 375000.0},
		{life.Weibull{Shape: 0.01, Scale: 1e+30}, 1e-300, 0.0005010616602851582, 0.9994989383397148, 5.009361079198772e+294, 5.011872336272722e+294},
		{life.Erlang{Stages: 3, Rate: 2}, 1e-20, 1.333333333333333e-60, 1.0, 4.0e-40, 4.0e-40},
		{life.Erlang{Stages: 3, Rate: 2}, 0.9, 0.2693789140605875, 0.7306210859394125, 0.5355683978379404, 0.7330316742081448},
		{life.Erlang{Stages: 3, Rate: 2}, 1.1, 0.3772862500036836, 0.6227137499963164, 0.536287286473696, 0.8612099644128114},
		{life.Erlang{Stages: 3, Rate: 2}, 250, 1.0, 8.941414636224381e-213, 1.781144101685321e-212, 1.992015999872511},
		{life.Erlang{Stages: 3, Rate: 2}, 2000, 1.0, 0, 0, 1.999000249999969},
		{life.Erlang{Stages: 500, Rate: 2}, 60, 3.218873025753306e-147, 1.0, 2.04030650516029e-146, 2.04030650516029e-146},
		{life.Erlang{Stages: 500, Rate: 2}, 249, 0.4702468165899737, 0.5297531834100263, 0.03567644021979821, 0.06734540034313456},
		{life.Erlang{Stages: 500, Rate: 2}, 700, 1.0, 5.120517984954392e-170, 6.594875538462663e-170, 1.287931329963174},
		{life.Lognormal{Median: 3, Sigma: 0.5}, 1e-6, 8.406813727699273e-196, 1.0, 5.020834321098507e-188, 5.020834321098507e-188},
		{life.Lognormal{Median: 3, Sigma: 0.5}, 2, 0.2087028733844713, 0.7912971266155287, 0.2871523289914446, 0.3628881229730089},
		{life.Lognormal{Median: 3, Sigma: 0.5}, 270, 1.0, 1.132508208335282e-19, 7.640778553052754e-21, 0.0674677542892535},
		{life.Lognormal{Median: 3, Sigma: 0.5}, 1e6, 1.0, 5.334033800368636e-143, 2.71747618460537e-147, 5.094598733921717e-5},
		{life.Lognormal{Median: 3, Sigma: 0.5}, 1e15, 1.0, 0, 0, 1.337905472283298e-13},
		{life.Lognormal{Median: 1, Sigma: 10}, 1e-170, 0.0, 1.0, 7.53987469120417e-165, 7.53987469120417e-165},
		{life.Lognormal{Median: 1e-10, Sigma: 100}, 1e+300, 0.9999999999995266, 4.734456775007382e-13, 3.4434096637e-314, 7.273082906035676e-302},
		{life.Redundant{Rate: 2, Redundancy: 2.5}, 1e-50, 5.65685424949238e-125, 1.0, 1.414213562373095e-74, 1.414213562373095e-74},
		{life.Redundant{Rate: 2, Redundancy: 2.5}, 1, 0.6952153365306068, 0.3047846634693932, 0.5440673283859305, 1.785087616262444},
		{life.Redundant{Rate: 2, Redundancy: 2.5}, 200, 1.0, 4.787923991785014e-174, 9.575847983570028e-174, 2.0},
		{life.Redundant{Rate: 2, Redundancy: 2.5}, 1000, 1.0, 0, 0, 2.0},
		{life.Redundant{Rate: 2, Redundancy: 0.3}, 1e-50, 1.231144413344916e-15, 0.9999999999999988, 3.693433240034749e+34, 3.693433240034753e+34},
		{life.Redundant{Rate: 2, Redundancy: 0.3}, 20, 1.0, 1.274506276587477e-18, 2.549012553174953e-18, 2.0},
		{life.Redundant{Rate: 1e-30, Redundancy: 0.01}, 1e-300, 0.0005011872336272722, 0.9994988127663728, 5.011872336272722e+294, 5.014385482260917e+294},
		{life.Redundant{Rate: 1, Redundancy: 1e-30}, 699, 1.0, 0.0, 0.0, 1.0},
	} {
		for _, law := range []life.Law{c.law, life.Series(c.law)} {
			near(t, "CDF", law.CDF(c.t), c.cdf, 2e-12)
			near(t, "Survival", law.Survival(c.t), c.survival, 2e-12)
			near(t, "Density", law.Density(c.t), c.density, 2e-12)
			near(t, "Hazard", law.Hazard(c.t), c.hazard, 2e-12)
		}
		if t.Failed() {
			t.Fatalf("for %#v at t = %v", c.law, c.t)
		}
	}
}

// NIST/SEMATECH e-Handbook of Statistical Methods, section 8.1.6.2.
func TestWeibullOfNIST(t *testing.T) {
	w := life.Weibull{Shape: 1.5, Scale: 5000}
	near(t, "Density", w.Density(1000), 0.0001226851, 4e-7)
	near(t, "CDF", w.CDF(1000), 0.08555936, 6e-8)
}

func TestDensityWhereTheHazardOverflows(t *testing.T) {
	near(t, "Density", life.Weibull{Shape: 2000, Scale: 0.5}.Density(0.712), 0, 0)
}

func TestNormalTailAtNineSigma(t *testing.T) {
	near(t, "Survival", life.Lognormal{Median: 1, Sigma: 1}.Survival(math.Exp(9)), 1.1285884059538e-19, 1e-12)
}

func TestDensityAtZero(t *testing.T) {
	for want, laws := range map[float64][]life.Law{
		0.5: {
			life.Weibull{Shape: 1, Scale: 2}, life.Erlang{Stages: 1, Rate: 0.5}, life.Redundant{Rate: 0.5, Redundancy: 1},
			life.Parallel(life.Copies(2, life.Weibull{Shape: 0.5, Scale: 2})...),
		},
		0: {
			life.Weibull{Shape: 2, Scale: 2}, life.Erlang{Stages: 2, Rate: 1}, life.Lognormal{Median: 1, Sigma: 1},
			life.Redundant{Rate: 1, Redundancy: 2}, life.Parallel(life.Copies(2, life.Weibull{Shape: 0.6, Scale: 2})...),
		},
		math.Inf(1): {
			life.Weibull{Shape: 0.5, Scale: 2}, life.Redundant{Rate: 1, Redundancy: 0.5},
			life.Parallel(life.Copies(2, life.Weibull{Shape: 0.4, Scale: 2})...),
		},
	} {
		for _, law := range laws {
			near(t, "Density(0)", law.Density(0), want, 1e-12)
			near(t, "Hazard(0)", law.Hazard(0), want, 1e-12)
		}
	}
}

func TestEndsOfTheDomain(t *testing.T) {
	inf := math.Inf(1)
	for _, law := range laws {
		got := [...]float64{law.CDF(-1), law.CDF(0), law.Density(-1), law.Hazard(-1), law.Survival(inf), law.Density(inf), law.Quantile(0)}
		if got != [len(got)]float64{} || law.Survival(0) != 1 || law.CDF(inf) != 1 || law.Quantile(1) != inf || !(law.Hazard(inf) >= 0) {
			t.Errorf("%#v is wrong at an end of its domain", law)
		}
		for _, v := range []float64{law.Quantile(-0.1), law.Quantile(1.1), law.Quantile(math.NaN()), law.CDF(math.NaN()), law.Hazard(math.NaN())} {
			if !math.IsNaN(v) {
				t.Errorf("%#v gives %v outside its domain, want NaN", law, v)
			}
		}
	}
}

func TestQuantileInvertsBothTails(t *testing.T) {
	for _, law := range laws {
		for _, p := range []float64{0x1p-200, 0x1p-50, 0x1p-10, 0.25, 0.5} {
			near(t, "CDF(Quantile(p))", law.CDF(law.Quantile(p)), p, 1e-10)
			if 1-p < 1 {
				near(t, "Survival(Quantile(1−p))", law.Survival(law.Quantile(1-p)), p, 1e-10)
			}
		}
	}
}

func TestMeanIsTheIntegralOfSurvival(t *testing.T) {
	for _, law := range laws {
		near(t, "integral", life.Series(law).Mean(), law.Mean(), 1e-11)
	}
	near(t, "mean at small ν", life.Redundant{Rate: 1, Redundancy: 1e-20}.Mean(), 1e-20*math.Pi*math.Pi/6, 1e-14)
	near(t, "uniform mean", life.From(distuv.Uniform{Min: 1, Max: 4}).Mean(), 2.5, 1e-9)
	near(t, "heavy-tailed mean", life.From(distuv.Pareto{Xm: 1, Alpha: 1.5}).Mean(), 3, 1e-9)
	near(t, "infinite mean", life.From(distuv.Pareto{Xm: 1, Alpha: 0.9}).Mean(), math.Inf(1), 0)
}

func TestInvalidLawsNameTheValue(t *testing.T) {
	unit := life.Exponential{Rate: 1}
	for text, law := range map[string]life.Law{
		"exponential rate is -1":    life.Exponential{Rate: -1},
		"Erlang stages is 0":        life.Erlang{Rate: 1},
		"Erlang rate is +Inf":       life.Erlang{Stages: 2, Rate: math.Inf(1)},
		"Weibull shape is NaN":      life.Weibull{Shape: math.NaN(), Scale: 1},
		"Weibull scale is 0":        life.Weibull{Shape: 1},
		"lognormal median is 0":     life.Lognormal{Sigma: 1},
		"lognormal sigma is -2":     life.Lognormal{Median: 1, Sigma: -2},
		"redundancy ν is 0":         life.Redundant{Rate: 1},
		"distribution is nil":       life.From(nil),
		"CDF at time 0 is NaN":      life.From(distuv.Normal{}),
		"no parts":                  life.Parallel(life.Copies(-1, unit)...),
		"needs 3 of its 2 parts":    life.KOfN(3, unit, unit),
		"law is nil (part 2 of 2)":  life.Series(unit, nil),
		"(part 1 of 1) (part 2 of ": life.Tiers([]life.Law{unit}, []life.Law{life.Exponential{}}),
	} {
		wantError(t, law.Validate(), text)
		for _, v := range []float64{law.CDF(1), law.Survival(1), law.Density(1), law.Hazard(1), law.Quantile(0.5), law.Mean()} {
			if !math.IsNaN(v) {
				t.Errorf("%s: a method gives %v, want NaN", text, v)
			}
		}
	}
}
