package core

import (
	"math"
	"slices"

	"loopcube/core/internal/domain"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// HalvingSides returns the sides of a box, by their names as faces, that lie in a plane of symmetry of the bodies
// and so cut them in half. For a flow, such a side is usually meant to have the type symmetry.
func HalvingSides(bodies []Body, box *Box) (sides []string) {
	const nearShare = 0.002 // of the diagonal: the two sides of a symmetric part seldom have the same triangles
	if box == nil || *box == (Box{}) || len(bodies) == 0 {
		return nil
	}
	var outer []*part.Part
	for _, b := range bodies {
		outer = append(outer, b.Shells[0])
	}
	lo, hi := domain.Bounds(outer)
	near := nearShare * lo.Dist(hi)
	for i, name := range domain.BoxFaces {
		axis, at := mesh.Axis(i/2), [2]mesh.Vec{box.Min, box.Max}[i%2][i/2]
		if math.Abs(at-(lo[axis]+hi[axis])/2) <= near && ownImage(outer, axis, at, near) {
			sides = append(sides, name)
		}
	}
	return sides
}

// ownImage reports whether the image of every vertex in a plane is near one of the surfaces. Unlike a mirror, it
// does not ask the faces to match: those of the half that is cut off do not matter.
func ownImage(surfaces []*part.Part, axis mesh.Axis, at, near float64) bool {
	var trees []*nearest.Tree
	for _, s := range surfaces {
		trees = append(trees, nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil))
	}
	for _, s := range surfaces {
		for _, p := range s.Mesh.Points {
			p[axis] = 2*at - p[axis]
			if !slices.ContainsFunc(trees, func(t *nearest.Tree) bool { return t.Closest(nearest.Vec(p)).Square <= near*near }) {
				return false
			}
		}
	}
	return true
}
