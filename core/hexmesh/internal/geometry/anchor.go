package geometry

import (
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Kind is what holds a vertex.
type Kind uint8

// The kinds, by falling freedom.
const (
	Inside Kind = iota
	OnFace
	OnCurve
	OnCorner
)

// Anchor says what a vertex slides on, and where it is.
type Anchor struct {
	Kind Kind
	Of   int32 // the region, curve or corner
	At   int32 // the triangle or segment
}

// Regions is a model whose faces are grouped: a vertex on a face may slide over its whole region.
type Regions struct {
	*Model
	of    []int32 // per triangle
	trees []func() *nearest.Tree
	// Seam says of each region whether it has one of the Seams.
	Seam []bool
}

// Grouped returns m with the given region for each face; with nil, each face is a region.
func (m *Model) Grouped(regionOf []int32) *Regions {
	r := &Regions{Model: m, of: m.FaceOf, Seam: make([]bool, m.Faces)}
	if regionOf != nil {
		r.of = make([]int32, len(m.FaceOf))
		for t, face := range m.FaceOf {
			r.of[t] = regionOf[face]
		}
	}
	members := make([][]mesh.Face, m.Faces)
	for t, region := range r.of {
		members[region] = append(members[region], mesh.Face(t))
		r.Seam[region] = r.Seam[region] || m.Seams != nil && m.Seams[t]
	}
	for _, triangles := range members {
		r.trees = append(r.trees, sync.OnceValue(func() *nearest.Tree { return nearest.NewTree(m.Surface, triangles) }))
	}
	return r
}

// AnchorOn returns the anchor of p on a region. It walks from the hinted triangle, if that is in the region.
func (r *Regions) AnchorOn(region, hint int32, p r3.Vec) Anchor {
	if hint < 0 || r.of[hint] != region {
		hint = int32(r.trees[region]().Closest(p).Face)
	}
	hit, _ := r.Walk(hint, p)
	return Anchor{OnFace, region, int32(hit.Face)}
}

// Foot returns the point of what holds p that is locally closest to it, and its triangle or segment. A region
// goes on flat beyond its border, so that nothing gets stuck there while cells are untangled.
func (r *Regions) Foot(a Anchor, p r3.Vec) (int32, r3.Vec) {
	switch a.Kind {
	case OnFace:
		triangle, foot, _ := r.FootOnFace(a.At, p)
		return triangle, foot
	case OnCurve:
		return r.Curves[a.Of].Walk(a.At, p)
	case OnCorner:
		if r.Loose(a) {
			return r.Curves[r.Ends[a.Of].Of].Walk(a.At, p)
		}
		return 0, r.Corners[a.Of]
	default:
		return 0, p
	}
}

// FootOnFace is Foot from a triangle. It also returns the way from the region's border to a foot beyond it, or zero.
func (r *Regions) FootOnFace(from int32, p r3.Vec) (triangle int32, foot, astray r3.Vec) {
	hit, beyond := r.Walk(from, p)
	if n := r.Normals[hit.Face]; beyond {
		foot = r3.Sub(p, r3.Scale(r3.Dot(r3.Sub(p, hit.Point), n), n))
		return int32(hit.Face), foot, r3.Sub(foot, hit.Point)
	}
	return int32(hit.Face), hit.Point, r3.Vec{}
}

// Loose reports whether an anchor is the free end of a curve. A vertex there may retreat along that curve.
func (m *Model) Loose(a Anchor) bool { return a.Kind == OnCorner && m.Ends[a.Of].Kind == OnCurve }

// Axis returns the normal of an anchor's triangle, or the direction of its segment, or else zero.
func (m *Model) Axis(a Anchor) r3.Vec {
	switch {
	case a.Kind == OnFace:
		return m.Normals[a.At]
	case a.Kind == OnCurve:
		return m.Curves[a.Of].Tangent(a.At)
	case m.Loose(a):
		return m.Curves[m.Ends[a.Of].Of].Tangent(a.At)
	default:
		return r3.Vec{}
	}
}

// Walk goes downhill from a triangle, within its region, to a point that is locally closest to p. It never
// jumps to the far side of a thin wall. It reports whether it stopped at the region's border.
func (r *Regions) Walk(from int32, p r3.Vec) (best nearest.Hit, stopped bool) {
	best = r.On(mesh.Face(from), p)
	region := r.of[from]
	for {
		w, f := best.Weights, best.Face
		if w.X > 0 && w.Y > 0 && w.Z > 0 {
			return best, false
		}
		stopped = false
		try := func(g mesh.Face) {
			if r.of[g] != region {
				stopped = true
			} else if hit := r.On(g, p); hit.Square < best.Square {
				best = hit
			}
		}
		for k, weight := range [3]float64{w.X, w.Y, w.Z} {
			switch {
			case weight == 1:
				for h := r.twin[f.HalfEdge(k).Prev()]; h.Face() != f; h = r.twin[h.Prev()] {
					try(h.Face())
				}
			case weight == 0 && w.X != 1 && w.Y != 1 && w.Z != 1:
				try(r.twin[f.HalfEdge(k).Next()].Face())
			}
		}
		if best.Face == f {
			return best, stopped
		}
	}
}

// RegionOf returns the region of a triangle.
func (r *Regions) RegionOf(triangle int32) int32 { return r.of[triangle] }

// PerRegion returns for each region the largest value among its triangles.
func (r *Regions) PerRegion(perTriangle []float64) []float64 {
	values := make([]float64, r.Faces)
	for t, value := range perTriangle {
		values[r.of[t]] = max(values[r.of[t]], value)
	}
	return values
}
