package domain

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// contactShare is the gap up to which two bodies touch, as a share of the sum of their diagonals. The triangles of a
	// CAD body are that near to its faces.
	contactShare = 4.5e-4
	// facing is the cosine between the normals of two surfaces that lie on each other.
	facing = -0.9
)

// Contact is where two bodies lie on each other.
type Contact struct {
	Bodies [2]int
	Faces  [2][]string // of each, in order
	At     mesh.Vec
}

// body is a solid with its index.
type body struct {
	Solid
	*Index
	lo, hi mesh.Vec
}

func newBody(s Solid) *body {
	b := &body{Solid: s, Index: NewIndex(s)}
	b.lo, b.hi = Bounds(s)
	return b
}

// outward returns the sign that turns the normals of a solid's shell out of the solid.
func outward(shell int) float64 { return float64(1 - 2*min(shell, 1)) }

func (b *body) gapTo(other *body) float64 { return contactShare * (b.Size + other.Size) }

func (b *body) mayTouch(other *body) bool {
	for a := range 3 {
		if max(b.lo[a]-other.hi[a], other.lo[a]-b.hi[a]) > b.gapTo(other) {
			return false
		}
	}
	return b != other
}

// under returns the triangle of a body that lies against a point with some normal.
func (b *body) under(p, normal mesh.Vec, gap float64) (f mesh.Face, found bool) {
	margin, least := mesh.Vec{gap, gap, gap}, gap*gap
	b.surface.Visit(p.Sub(margin), p.Add(margin), func(g mesh.Face) {
		if b.normals[g].Dot(normal) < facing {
			if square := b.whole.On(g, nearest.Vec(p)).Square; square < least {
				f, found, least = g, true, square
			}
		}
	})
	return f, found
}

// faces reports whether a point is on a triangle or in front of it, and not beside it.
func (b *body) faces(f mesh.Face, p mesh.Vec) bool {
	const squarely, rounding = 0.9, 1e-7 // a cosine; diagonals
	off := nearest.Array(b.whole.On(f, nearest.Vec(p)).Point).Sub(p)
	return off.Len() < rounding*b.Size || math.Abs(off.Unit().Dot(b.normals[f])) > squarely
}

// inside returns a triangle's centroid, and a point near each corner.
func (b *body) inside(f int) (points [4]mesh.Vec) {
	const toCorner = 0.9
	t := b.whole.Triangles[f]
	points[0] = nearest.Array(b.whole.Points.Centre([]int32{int32(t[0]), int32(t[1]), int32(t[2])}))
	for k, v := range t {
		points[k+1] = points[0].Lerp(nearest.Array(b.whole.Points.At(int32(v))), toCorner)
	}
	return points
}

// depth returns how far a point is inside a body, or less than 0 outside it.
func (b *body) depth(p mesh.Vec) float64 {
	hit := b.surface.Closest(nearest.Vec(p))
	at, distance := nearest.Array(hit.Point), math.Sqrt(hit.Square)
	// At an edge or a corner, the triangle that faces the point most squarely tells its side.
	reach, side := 1e-9*b.Size, 0.0
	b.surface.Visit(at.Sub(mesh.Vec{reach, reach, reach}), at.Add(mesh.Vec{reach, reach, reach}), func(f mesh.Face) {
		if own := b.normals[f].Dot(at.Sub(p)); math.Abs(own) > math.Abs(side) && b.whole.On(f, hit.Point).Square <= reach*reach {
			side = own
		}
	})
	return math.Copysign(distance, side)
}

// Contacts returns the pairs of solids that touch in more than a line.
func Contacts(ctx context.Context, solids []Solid) (contacts []Contact) {
	var bodies []*body
	for j, s := range solids {
		bodies = append(bodies, newBody(s))
		for i := range j {
			if ctx.Err() == nil && bodies[i].mayTouch(bodies[j]) {
				if c := contactOf(bodies[i], bodies[j]); c.Faces[0] != nil {
					c.Bodies = [2]int{i, j}
					contacts = append(contacts, c)
				}
			}
		}
	}
	return contacts
}

func contactOf(a, b *body) (c Contact) {
	pair := [2]*body{a, b}
	for side, own := range pair {
		other := pair[1-side]
		for f, normal := range own.normals {
			for _, p := range own.inside(f) {
				if g, found := other.under(p, normal, a.gapTo(b)); found && other.faces(g, p) {
					c.Faces[side], c.Faces[1-side], c.At = append(c.Faces[side], own.names[f]), append(c.Faces[1-side], other.names[g]), p
					break
				}
			}
		}
	}
	for side := range c.Faces {
		slices.Sort(c.Faces[side])
		c.Faces[side] = slices.Compact(c.Faces[side])
	}
	return c
}
