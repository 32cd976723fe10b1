package markov

import "math"

const (
	// maxWork bounds one transient solution, in multiplications: under a minute.
	maxWork = 4e10
	// forecastWork is spent before any forecast is trusted: about a second.
	forecastWork = maxWork / 40
)

// milestone is where a solver stood when its work last doubled.
type milestone struct {
	time, work, relativeError float64
	last                      float64 // the time that it was heading for
	ahead                     int     // the states that its bulk had still to drift through
}

// checkBudget refuses a solution that has used up its work, or that will clearly use up its
// work or its tolerance before the time last.
func (s *solver) checkBudget(last float64) error {
	before := s.milestone
	if s.work > maxWork {
		return s.tooLong(last)
	}
	if s.work < max(2*before.work, forecastWork/2) {
		return nil
	}
	ahead, err := s.space.travel(s.p, last-s.now)
	s.milestone = milestone{s.now, s.work, s.relativeError, last, ahead}
	if err != nil || before.work == 0 || s.now <= before.time {
		return err
	}

	// A chain that will not settle costs a power of the time.
	power := math.Log(s.work/before.work) / math.Log(s.now/before.time)
	if s.work*math.Pow(last/s.now, power) > maxWork && s.space.keepsSpreading(s.p) {
		return s.tooLong(last)
	}
	// One that drifts costs no less for each state ahead than for those just passed, give or take a third.
	if last == before.last && ahead < before.ahead {
		repeats := float64(ahead) / float64(before.ahead-ahead) / 1.5
		switch {
		case s.work+repeats*(s.work-before.work) > maxWork:
			return s.tooLong(last)
		case s.relativeError+repeats*(s.relativeError-before.relativeError) > s.tolerance:
			return s.tooInexact(last)
		}
	}
	return nil
}

func (s *solver) tooLong(last float64) error {
	return unsolvable("reaching time %g takes over %g operations (at time %g, %d states hold probability); a higher Floor costs less", last, maxWork, s.now, len(s.p.values))
}

func (s *solver) tooInexact(time float64) error {
	return unsolvable("by time %g the errors add up to more than the tolerance %g; a higher Tolerance or Floor goes further", time, s.tolerance)
}
