// Package domain builds the solids that are meshed in place of a part: the space between it and a box, one
// side of its planes of symmetry, a sector, and a slab of a prism. It also finds those symmetries.
package domain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// Solid is an outer shell, then its cavities. The normals of every shell point out of what it encloses.
type Solid []*part.Part

// BoxFaces are the names of a box's sides, low then high along each axis.
var BoxFaces = [6]string{"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"}

// autoMargin is how many of its greatest extents an automatic box leaves on each side of a body. A ball then
// blocks 1% of the section.
const autoMargin = 4

// Bounds returns the corners of the smallest box around some shells.
func Bounds(shells []*part.Part) (lo, hi mesh.Vec) {
	var corners []mesh.Vec
	for _, p := range shells {
		lo, hi = mesh.Bounds(p.Mesh.Points)
		corners = append(corners, lo, hi)
	}
	return mesh.Bounds(corners)
}

// AutoBox returns a box of several body lengths, with the bodies in its centre.
func AutoBox(bodies []*part.Part) (lo, hi mesh.Vec) {
	lo, hi = Bounds(bodies)
	extent := hi.Sub(lo)
	margin := mesh.Vec{1, 1, 1}.Scale(autoMargin * slices.Max(extent[:]))
	return lo.Sub(margin), hi.Add(margin)
}

// Outside returns what is left of a box without the bodies: one solid, or more if the bodies divide it. A body
// that the box does not cut is a cavity, and the very same Part.
func Outside(ctx context.Context, bodies []*part.Part, lo, hi mesh.Vec) ([]Solid, error) {
	low, high := Bounds(bodies)
	size := low.Dist(high)
	if at, meet := contact(ctx, bodies, snapShare*size); meet {
		return nil, fmt.Errorf("two bodies touch or overlap at %.6g, so there is no space to mesh between them: unite them with --wrap", at)
	}
	// The box starts out clear of the bodies, and is then cut down.
	wide, wanted, reach := [2]mesh.Vec{lo, hi}, [2]mesh.Vec{lo, hi}, [2]mesh.Vec{low, high}
	var cuts []Cut
	for side, name := range BoxFaces {
		a, end := side/2, side%2
		c := Cut{Axis: mesh.Axis(a), At: wanted[end][a], Below: end == 1, Name: name, Snap: snapShare * size}
		if c.height(reach[end]) <= 0 {
			wide[end][a], cuts = reach[end][a]+float64(2*end-1)*size, append(cuts, c)
		}
	}
	shells := []shell{{Part: box(wide)}}
	for _, body := range bodies {
		if !slices.ContainsFunc(bodies, func(other *part.Part) bool { return other != body && encloses(other, body) }) {
			shells = append(shells, shell{body, true})
		}
	}
	for _, c := range cuts {
		var err error
		if shells, err = c.apply(shells); errors.Is(err, errTouches) {
			return nil, fmt.Errorf("the box's side %s %w: move it so that it clears the body, or cuts into it", c.Name, err)
		} else if err != nil {
			return nil, fmt.Errorf("cannot cut the body at the box's side %s: %w; move that side a little", c.Name, err)
		}
	}
	onBody := func(f part.Face) bool { return !slices.Contains(BoxFaces[:], f.Name) }
	if !slices.ContainsFunc(shells, func(s shell) bool { return slices.ContainsFunc(s.Faces, onBody) }) {
		return nil, fmt.Errorf("the box from %.6g to %.6g holds none of the body's surface, which reaches from %.6g to %.6g", lo, hi, low, high)
	}
	return solids(shells), nil
}

// joined returns the triangles of some shells as one surface, and the shell of each.
func joined(shells []*part.Part) (whole nearest.Surface, shellOf []int) {
	for i, p := range shells {
		first := mesh.Vertex(whole.Points.Len())
		whole.Points = append(whole.Points, nearest.Flatten(p.Mesh.Points)...)
		for _, t := range p.Mesh.Triangles {
			whole.Triangles, shellOf = append(whole.Triangles, [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]}), append(shellOf, i)
		}
	}
	return whole, shellOf
}

// contact returns a place where two bodies cross, or where a vertex of one is within a gap of another.
func contact(ctx context.Context, bodies []*part.Part, gap float64) (at mesh.Vec, found bool) {
	if len(bodies) < 2 {
		return at, false
	}
	whole, bodyOf := joined(bodies)
	tree, margin := nearest.NewTree(whole, nil), mesh.Vec{gap, gap, gap}
	for _, c := range tree.Crossings(ctx) {
		if bodyOf[c.Faces[0]] != bodyOf[c.Faces[1]] {
			return c.Ends[0], true
		}
	}
	for i, body := range bodies {
		for _, p := range body.Mesh.Points {
			tree.Visit(p.Sub(margin), p.Add(margin), func(f mesh.Face) {
				found = found || bodyOf[f] != i && whole.On(f, nearest.Vec(p)).Square < gap*gap
			})
			if found || ctx.Err() != nil {
				return p, found
			}
		}
	}
	return at, false
}

func box(corners [2]mesh.Vec) *part.Part {
	s := soup{}
	for k := range 8 {
		s.points = append(s.points, mesh.Vec{corners[k&1][0], corners[k>>1&1][1], corners[k>>2][2]})
	}
	for side, q := range [6][4]mesh.Vertex{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}} {
		s.addFan(q[:], BoxFaces[side])
	}
	m, _ := mesh.New(s.points, s.triangles) // it is closed
	return part.New(m, s.names)
}

// shell is one closed surface of a solid.
type shell struct {
	*part.Part
	cavity bool
}

func (s Solid) shells() []shell {
	all := make([]shell, len(s))
	for i, p := range s {
		all[i] = shell{p, i > 0}
	}
	return all
}

// solids gives each cavity to the smallest outer shell around it.
func solids(shells []shell) (all []Solid) {
	for _, s := range shells {
		if !s.cavity {
			all = append(all, Solid{s.Part})
		}
	}
	for _, s := range shells {
		owner, least := -1, math.Inf(1)
		for i, solid := range all {
			if volume := solid[0].Mesh.Volume(); s.cavity && volume < least && encloses(solid[0], s.Part) {
				owner, least = i, volume
			}
		}
		if owner >= 0 {
			all[owner] = append(all[owner], s.Part)
		}
	}
	return all
}

// encloses reports whether one shell lies inside another that it does not cross, by the winding number of a point.
func encloses(outer, inner *part.Part) bool {
	p, m, angle := inner.Mesh.Centroid(0), outer.Mesh, 0.0
	for _, t := range m.Triangles {
		a, b, c := m.Points[t[0]].Sub(p).Unit(), m.Points[t[1]].Sub(p).Unit(), m.Points[t[2]].Sub(p).Unit()
		angle += 2 * math.Atan2(a.Dot(b.Cross(c)), 1+a.Dot(b)+b.Dot(c)+c.Dot(a))
	}
	return angle > 3*math.Pi // of 4π inside, and 2π on the surface
}

// Volume returns that of the solid, without its cavities.
func (s Solid) Volume() float64 {
	volume := s[0].Mesh.Volume()
	for _, cavity := range s[1:] {
		volume -= cavity.Mesh.Volume()
	}
	return volume
}
