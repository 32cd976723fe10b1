package sim

import (
	"math/bits"
	"slices"
)

// A jumpTable picks the next state with one draw and no branch, by Walker's
// alias method: a state has equally likely slots, each shared between at most
// two exits. A path waits on each jump in turn, so the table is laid out to take
// one load from one state's slots to the next state's.
type jumpTable struct {
	places []place // of each state
	slots  []slot
}

// A place locates the slots of a state. Its low half is the index of the first,
// and its high half is their number, a power of two, less one.
type place uint64

// A slot leads to other when a draw is below the threshold, and else to usual.
// The first slot of a state also describes the state.
type slot struct {
	threshold    uint64
	usual, other place
	hold         float64 // the mean holding time; +Inf with no exits
	state        int32
	row          int32 // where the tally of the state's value begins
}

func newJumpTable(exits [][]Transition) jumpTable {
	var table jumpTable
	sizes, first := make([]int, len(exits)), 0
	for state, out := range exits {
		sizes[state] = 1 << bits.Len(uint(max(len(out), 1)-1))
		table.places = append(table.places, place(first)|place(sizes[state]-1)<<32)
		first += sizes[state]
	}
	table.slots = make([]slot, first)
	for state, out := range exits {
		slots := table.slots[uint32(table.places[state]):][:sizes[state]]
		slots[0].hold, slots[0].state = 1/totalRate(out), int32(state)
		if len(out) > 0 {
			table.share(slots, slices.Concat(out, make([]Transition, len(slots)-len(out))))
		}
	}
	return table
}

func totalRate(exits []Transition) float64 {
	total := 0.0
	for _, t := range exits {
		total += t.Rate
	}
	return total
}

// share gives each exit a slot, and lets the likely exits fill up the slots of
// the unlikely ones.
func (t *jumpTable) share(slots []slot, exits []Transition) {
	due := make([]float64, len(exits)) // in slots
	total := totalRate(exits)
	var small, large []int
	classify := func(i int) {
		if due[i] < 1 {
			small = append(small, i)
		} else {
			large = append(large, i)
		}
	}
	for i, exit := range exits {
		slots[i].usual, slots[i].other = t.places[exit.To], t.places[exit.To]
		due[i] = exit.Rate / total * float64(len(exits))
		classify(i)
	}
	for len(small) > 0 && len(large) > 0 {
		i, donor := small[0], large[0]
		small, large = small[1:], large[1:]
		slots[i].threshold, slots[i].usual = uint64(due[i]*0x1p64), t.places[exits[donor].To]
		due[donor] = due[donor] - 1 + due[i]
		classify(donor)
	}
}

// jump returns the place that the random bits u lead to.
func jump(slots []slot, from place, u uint64) place {
	s := &slots[uint32(from)+uint32(u)&uint32(from>>32)]
	_, below := bits.Sub64(u, s.threshold, 0)
	return s.usual ^ (s.usual^s.other)&place(-below)
}

// next draws the state after the given one, which must have an exit.
func (t *jumpTable) next(r stream, state int) (stream, int) {
	r, u := r.next()
	return r, int(t.slots[uint32(jump(t.slots, t.places[state], u))].state)
}

// of returns the slot that describes a state.
func (t *jumpTable) of(state int) *slot { return &t.slots[uint32(t.places[state])] }
