package choose

import "math/bits"

type bitset []uint64

func (b bitset) has(i int32) bool { return b[i>>6]>>(i&63)&1 == 1 }

func (b bitset) flip(i int32) { b[i>>6] ^= 1 << (i & 63) }

// last returns the highest member that is at least from and below to, or -1.
func (b bitset) last(from, to int32) int32 {
	w := to >> 6
	word := b[w] & (1<<(to&63) - 1)
	for word == 0 && w > from>>6 {
		w--
		word = b[w]
	}
	if i := w<<6 + int32(bits.Len64(word)) - 1; word != 0 && i >= from {
		return i
	}
	return -1
}
