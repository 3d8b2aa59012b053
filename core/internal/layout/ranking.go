package layout

import "slices"

// ranking is a set of orders without a cycle.
type ranking struct {
	orders []order
	words  int      // per plane in above
	above  []uint64 // per plane, a bit for itself and for each plane that the orders put above it
}

func newRanking(planes int, orders []order) *ranking {
	r := &ranking{words: (planes + 63) / 64}
	r.above = make([]uint64, planes*r.words)
	for p := range planes {
		r.above[p*r.words+p/64] = 1 << (p % 64)
	}
	for _, o := range orders {
		r.add(o)
	}
	return r
}

func (r *ranking) clone() *ranking {
	return &ranking{slices.Clone(r.orders), r.words, slices.Clone(r.above)}
}

func (r *ranking) leads(from, to int32) bool {
	return r.above[int(from)*r.words+int(to/64)]>>(to%64)&1 == 1
}

// allows reports whether o would close no cycle.
func (r *ranking) allows(o order) bool { return !r.leads(o.high, o.low) }

// add needs an order that is allowed.
func (r *ranking) add(o order) {
	if r.leads(o.low, o.high) && slices.Contains(r.orders, o) {
		return
	}
	r.orders = append(r.orders, o)
	gained := r.above[int(o.high)*r.words:][:r.words]
	for p := range len(r.above) / r.words {
		if r.leads(int32(p), o.low) {
			for i, word := range gained {
				r.above[p*r.words+i] |= word
			}
		}
	}
}
