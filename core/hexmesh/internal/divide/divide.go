// Package divide parts the mesh of several bonded bodies along the surfaces that they share.
//
// Each cell goes to the body that holds it. The faces between two bodies are then moved onto the shared surface. Where
// the lattice does not run along that, a pillow on either side takes up its steps.
package divide

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/quads"
)

// Bodies are those of one mesh, in its model's scale.
type Bodies struct {
	Count  int32
	At     func(r3.Vec) int32 // the body that holds a point
	OfQuad []int32            // the body whose face a quad is on
	Shared *Surface
}

// Result is a mesh whose vertices between two bodies are frozen on what those share.
type Result struct {
	*optimize.Optimizer
	BodyOf []int32 // per cell
}

// Divide returns a divided copy of a mesh.
func Divide(ctx context.Context, m *topology.Mesh, options optimize.Options, b Bodies) Result {
	l := m.Clone().Link()
	bodyOf := assign(ctx, l, b)
	original := len(bodyOf)
	border := b.Shared.borderOf(l, bodyOf)
	border.fit(l.Mesh)
	settled := func(m *topology.Mesh) Result {
		r := Result{optimize.New(ctx, m, options), bodyOf}
		r.settle(ctx, border, original)
		return r
	}
	if !border.stepped {
		if plain := settled(l.Clone()); plain.Tangled() == nil {
			return plain
		}
	}
	for body := range b.Count {
		inside := make([]bool, len(bodyOf))
		for c, own := range bodyOf {
			inside[c] = own == body
		}
		bodyOf = append(bodyOf, slices.Repeat([]int32{body}, len(l.Pillow(inside, b.Shared.tangent(l, inside)...)))...)
		l = l.Link()
	}
	return settled(l.Mesh)
}

// tangent returns a body's quads that carry the shared surface straight on, as those of a pin do beside its hole, up to
// the convex edges. A pillow that came to the boundary there would have to open its cells to a straight angle.
func (s *Surface) tangent(l *topology.Links, inside []bool) (found []int32) {
	const straight = 0.8 // the cosine of 37°
	marks := make([]bool, len(l.Quads))
	mark := func(q int32) {
		if inside[l.Owner(q)] && !marks[q] {
			marks[q], found = true, append(found, q)
		}
	}
	for side := range l.Boundary.Sides() {
		if q := side.Quad(); inside[l.Owner(q)] && !inside[l.Owner(l.Boundary.Twin(side).Quad())] {
			middle := l.X.Centre([]int32{l.Boundary.From(side), l.Boundary.To(side)})
			if math.Abs(r3.Dot(s.normals[s.triangles.Closest(middle).Face], r3.Unit(l.X.Across(l.Quads[q])))) > straight {
				mark(q)
			}
		}
	}
	for i := 0; i < len(found); i++ {
		q := found[i]
		for side := quads.Side(4 * q); side.Quad() == q; side++ {
			next := l.Boundary.Twin(side).Quad()
			if _, sharp := l.CurveOf(side); !sharp || l.Owner(next) != l.Owner(q) {
				mark(next)
			}
		}
	}
	return found
}

// assign gives each cell its body, such that manifolds part the bodies and end on the borders of their faces.
func assign(ctx context.Context, l *topology.Links, b Bodies) []int32 {
	const chunk = 512 // cells
	bodyOf, outer := make([]int32, len(l.Cells)), make([]bool, len(l.Cells))
	chunks.Each(ctx, len(bodyOf), chunk, func(from, to int) {
		for c := from; c < to; c++ {
			bodyOf[c] = b.At(l.X.Centre(l.Cells[c][:]))
		}
	})
	for q, body := range b.OfQuad {
		bodyOf[l.Owner(int32(q))], outer[l.Owner(int32(q))] = body, true
	}
	smooth(l, bodyOf, outer, b.Count)
	for body := range b.Count {
		var cells []int32
		for c, own := range bodyOf {
			if own == body {
				cells = append(cells, int32(c))
			}
		}
		for _, c := range l.Enclose(cells) {
			bodyOf[c] = body
		}
	}
	return bodyOf
}

// smooth hands each inner cell to the body that most of its neighbours are in. Each change takes faces out of the
// border, so that comes to an end.
func smooth(l *topology.Links, bodyOf []int32, outer []bool, bodies int32) {
	votes := make([]int, bodies)
	for changed := true; changed; {
		changed = false
		for c, own := range bodyOf {
			if outer[c] {
				continue
			}
			clear(votes)
			for _, side := range l.Across[6*c : 6*c+6] {
				votes[bodyOf[side.Cell()]]++
			}
			if most := slices.Max(votes); most > votes[own] {
				bodyOf[c], changed = int32(slices.Index(votes, most)), true
			}
		}
	}
}

// settle optimizes the cells round a border, and those that were added. The border's vertices slide by turns of moving
// freely and being put back.
func (r *Result) settle(ctx context.Context, b *border, firstAdded int) {
	const turns, rings, attempts = 2, 3, 6
	var cells []int32
	for _, v := range b.vertices {
		cells = append(cells, r.Stars.Of(v)...)
	}
	for c := firstAdded; c < len(r.Cells); c++ {
		cells = append(cells, int32(c))
	}
	near := r.Near(cells, rings)
	relax := func(m *topology.Mesh, state topology.State) *optimize.Optimizer {
		for _, v := range b.vertices {
			m.States[v] = state
		}
		o := optimize.New(ctx, m, r.Options)
		o.Untangle(ctx, attempts)
		o.Improve(ctx, near, optimize.Effort{Passes: 2})
		return o
	}
	r.Optimizer = relax(r.Mesh, topology.Frozen)
	for turn := 0; turn < turns && ctx.Err() == nil; turn++ {
		free := relax(r.Clone(), topology.Held).Mesh
		b.project(free)
		next := relax(free, topology.Frozen)
		if floats.Sum(next.Costs()) >= floats.Sum(r.Costs()) {
			return
		}
		r.Optimizer = next
	}
}

// borderOf finds the faces between cells of different bodies.
func (s *Surface) borderOf(l *topology.Links, bodyOf []int32) *border {
	b := &border{Surface: s, neighbours: map[int32][]int32{}, onCurve: map[int32]bool{}}
	normals := map[int32][]r3.Vec{}
	for side, other := range l.Across {
		if other == volume.None || bodyOf[side/6] >= bodyOf[other.Cell()] {
			continue
		}
		face := topology.Face(&l.Cells[side/6], side%6)
		for k, v := range face {
			if l.Anchors[v].Kind != geometry.Inside {
				continue
			}
			if b.neighbours[v] == nil {
				b.vertices = append(b.vertices, v)
			}
			b.neighbours[v] = append(b.neighbours[v], face[(k+1)%4], face[(k+3)%4])
			normals[v] = append(normals[v], r3.Unit(l.X.Across(face)))
		}
	}
	b.findCreases(l.Mesh, normals)
	return b
}
