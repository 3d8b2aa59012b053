// Package sets has the two set structures that searches use without allocating.
package sets

import "slices"

// Of is a union-find over the indices from 0, of any type.
type Of[T ~int32] []T

// Union is a union-find over plain integers.
type Union = Of[int32]

// NewOf returns n single-element sets.
func NewOf[T ~int32](n int) Of[T] {
	u := make(Of[T], 0, n)
	u.Reset(n)
	return u
}

// New returns n single-element sets of plain integers.
func New(n int) Union { return NewOf[int32](n) }

// Reset makes n single-element sets, reusing memory.
func (u *Of[T]) Reset(n int) {
	*u = (*u)[:0]
	for i := range T(n) {
		*u = append(*u, i)
	}
}

// Find returns the smallest element of i's set.
func (u Of[T]) Find(i T) T {
	for u[i] != i {
		u[i] = u[u[i]]
		i = u[i]
	}
	return i
}

// Join merges the sets of a and b.
func (u Of[T]) Join(a, b T) {
	a, b = u.Find(a), u.Find(b)
	u[max(a, b)] = min(a, b)
}

// Number replaces each element by the index of its set, counted in order of first appearance, and
// returns the number of sets. The union cannot be used afterwards, until Reset.
func (u Of[T]) Number() int {
	count := T(0)
	for i, parent := range u {
		if parent == T(i) {
			u[i] = count
			count++
		} else {
			u[i] = u[parent] // a parent is smaller than its child, so it has its number already
		}
	}
	return int(count)
}

// Marks is a set of small integers that empties in constant time.
type Marks struct {
	stamp []uint32
	epoch uint32
}

// Reset empties the set and makes room for the integers below n.
func (m *Marks) Reset(n int) {
	m.epoch++
	if n > len(m.stamp) || m.epoch == 0 {
		m.stamp, m.epoch = make([]uint32, n+n/8), 1
	}
}

// Add puts i in the set.
func (m *Marks) Add(i int32) { m.stamp[i] = m.epoch }

// Has reports whether i is in the set.
func (m *Marks) Has(i int32) bool { return m.stamp[i] == m.epoch }

// Filled returns s with length n and every element set to value, reusing its memory if it can.
func Filled[T comparable](s []T, n int, value T) []T {
	s = Sized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// Cleared is Filled with the zero value, and faster.
func Cleared[T comparable](s []T, n int) []T {
	s = Sized(s, n)
	clear(s)
	return s
}

// Sized returns a slice of length n with unspecified content. It reuses the memory of s if it can,
// and otherwise leaves room to grow.
func Sized[T comparable](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	return s[:n]
}

// Lacking returns the indices of the wanted members that have lacks, and of any that is wanted twice.
func Lacking[T comparable](have, wanted []T) (indices []int) {
	for i, member := range wanted {
		if !slices.Contains(have, member) || slices.Contains(wanted[:i], member) {
			indices = append(indices, i)
		}
	}
	return indices
}
