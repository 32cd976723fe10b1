// Package markov solves continuous-time Markov chains.
//
// Build a [Chain] from its transitions with [New], or from two rate functions with
// [BirthDeath], and ask for distributions over time ([Chain.Transient]), in the long
// run ([Chain.Stationary], [Chain.Limit]), the time spent in states ([Chain.Occupancy])
// or the time to reach them ([Chain.Passage]). States are numbered from 0.
//
// There is no method to choose. Results keep their relative accuracy however small a
// probability (down to a [Floor], for results that depend on time) or large a mean
// time, and are never negative. What cannot be computed to that standard is refused
// with an error that wraps [ErrUnsolvable].
//
// [Affine] solves the moment equations of a chain whose rates are affine in the
// state. [Chain.Characteristic] and [Chain.Spectral] give the classical solution of a
// birth–death chain by the roots of its polynomials.
//
// A Chain and every result are immutable and safe for concurrent use.
package markov
