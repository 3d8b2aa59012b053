package objective

import (
	"math/bits"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

const (
	// A label suits a face if nowhere it falls further short of the nearest than slack, in normal · label.
	slack = 0.12
	// leanLength is that of Objective.Lean. It outweighs the slack.
	leanLength = 0.2
)

// fit is what suits a face. Only one that is slanted by about 45 degrees has two labels.
type fit struct {
	labels uint8 // as a set
	chosen mesh.Label
}

// leans returns Objective.Lean.
func leans(g *feature.Graph) []mesh.Vec {
	fits := fitsOf(g)
	settlePrisms(g, fits)
	leans := make([]mesh.Vec, len(g.FaceOf))
	for f, face := range g.FaceOf {
		if fits[face].labels != 0 {
			leans[f] = fits[face].chosen.Vec().Scale(leanLength)
		}
	}
	return leans
}

func fitsOf(g *feature.Graph) []fit {
	sums, unsuited := make([][6]float64, g.Faces), make([][6]bool, g.Faces)
	for f, face := range g.FaceOf {
		n := g.Mesh.AreaNormal(mesh.Face(f))
		least := mesh.NearestLabel(n).Dot(n) - slack*n.Len()
		for l := range mesh.Label(6) {
			sums[face][l] += l.Dot(n)
			unsuited[face][l] = unsuited[face][l] || l.Dot(n) < least
		}
	}
	fits := make([]fit, g.Faces)
	for face := range fits {
		best := 0.0
		for l := range mesh.Label(6) {
			if sum := sums[face][l]; !unsuited[face][l] && sum > 0 {
				if fits[face].labels |= 1 << l; sum > best*(1-slack/10) { // near ties go to the last axis
					fits[face].chosen, best = l, sum
				}
			}
		}
	}
	return fits
}

// slantAxis returns the axis that a face with two labels runs along.
func (f fit) slantAxis() (axis mesh.Axis, slanted bool) {
	low, high := mesh.Label(bits.TrailingZeros8(f.labels)), mesh.Label(bits.Len8(f.labels)-1)
	return 3 - low.Axis() - high.Axis(), bits.OnesCount8(f.labels) == 2
}

// settlePrisms chooses again where slanted faces along one axis meet with opposite labels, which would flatten a
// diamond hole or a V to nothing. The faces of a V take the label that they share. Those of a diamond are all turned
// the same way round its axis, into a square.
func settlePrisms(g *feature.Graph, fits []fit) {
	prisms, opposed := sets.New(len(fits)), []int32{}
	for _, c := range g.Curves {
		left, right := fits[c.Left], fits[c.Right]
		a, slanted := left.slantAxis()
		if b, too := right.slantAxis(); slanted && too && a == b {
			if prisms.Join(c.Left, c.Right); left.chosen == right.chosen^1 {
				opposed = append(opposed, c.Left)
			}
		}
	}
	shared := map[int32]uint8{} // per prism that has to change: the labels that suit all its faces
	for _, face := range opposed {
		shared[prisms.Find(face)] = fits[face].labels
	}
	for face, f := range fits {
		if labels, changes := shared[prisms.Find(int32(face))]; changes {
			shared[prisms.Find(int32(face))] = labels & f.labels
		}
	}
	for face, f := range fits {
		labels, changes := shared[prisms.Find(int32(face))]
		low, high := mesh.Label(bits.TrailingZeros8(f.labels)), mesh.Label(bits.Len8(f.labels)-1)
		switch {
		case !changes:
		case labels != 0:
			fits[face].chosen = mesh.Label(bits.TrailingZeros8(labels))
		case low.Negative() == high.Negative():
			fits[face].chosen = low
		default:
			fits[face].chosen = high
		}
	}
}
