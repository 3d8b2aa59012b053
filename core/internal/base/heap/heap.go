// Package heap is the priority queue of the shortest-path searches. Unlike container/heap it makes
// no interface calls and no allocation per element.
package heap

import "math"

// Min yields ids in order of cost, and of id where costs are equal. The zero value is empty.
type Min struct {
	keys []uint64 // cost bits above the id: non-negative floats order like their bits
}

// Reset empties the heap.
func (h *Min) Reset() { h.keys = h.keys[:0] }

// Len returns the number of entries.
func (h *Min) Len() int { return len(h.keys) }

// Push adds an entry. Neither number may be negative.
func (h *Min) Push(cost float32, id int32) {
	h.keys = append(h.keys, 0)
	h.raise(len(h.keys)-1, uint64(math.Float32bits(cost))<<32|uint64(uint32(id)))
}

func (h *Min) raise(i int, key uint64) {
	keys := h.keys
	for i > 0 && keys[(i-1)>>1] > key {
		keys[i] = keys[(i-1)>>1]
		i = (i - 1) >> 1
	}
	keys[i] = key
}

// Pop removes and returns the cheapest entry.
func (h *Min) Pop() (cost float32, id int32) {
	keys := h.keys
	top, n := keys[0], len(keys)-1
	// The hole sinks to a leaf without a branch on the data; the last key then rarely has to rise.
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		child += int((keys[child+1] - keys[child]) >> 63)
		keys[i] = keys[child]
		i = child
	}
	h.raise(i, keys[n])
	h.keys = keys[:n]
	return math.Float32frombits(uint32(top >> 32)), int32(uint32(top))
}
