package mesh

import "math"

// Axis is X, Y or Z.
type Axis uint8

// The three axes.
const (
	X Axis = iota
	Y
	Z
)

func (a Axis) String() string { return "XYZ"[a : a+1] }

// Label is a signed axis: 0 to 5 for +X -X +Y -Y +Z -Z.
type Label uint8

// LabelOf returns the label that points along an axis, or against it.
func LabelOf(a Axis, negative bool) Label {
	if negative {
		return Label(2*a + 1)
	}
	return Label(2 * a)
}

// NearestLabel returns the label that makes the smallest angle with n.
func NearestLabel(n Vec) Label {
	best := X
	for a := Y; a <= Z; a++ {
		if math.Abs(n[a]) > math.Abs(n[best]) {
			best = a
		}
	}
	return LabelOf(best, n[best] < 0)
}

// Axis returns the label without its sign.
func (l Label) Axis() Axis { return Axis(l >> 1) }

// Negative reports whether the label points against its axis.
func (l Label) Negative() bool { return l&1 == 1 }

// Opposite returns the label with the other sign.
func (l Label) Opposite() Label { return l ^ 1 }

// Dot returns the component of v along the label.
func (l Label) Dot(v Vec) float64 {
	if l.Negative() {
		return -v[l>>1]
	}
	return v[l>>1]
}

// Vec returns the label's unit vector.
func (l Label) Vec() Vec {
	var v Vec
	v[l>>1] = 1 - 2*float64(l&1)
	return v
}

func (l Label) String() string { return "+-"[l&1:l&1+1] + l.Axis().String() }
