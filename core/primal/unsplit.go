package primal

import (
	"math"

	"loopcube/core/mesh"
)

// thinnest is the height, over length, below which taking out a vertex may not make triangles thinner.
const thinnest = 0.02

// unsplitter takes out the added vertices that neither the surface, nor a curve, nor a path needs.
type unsplitter struct {
	*mesh.Editor
	facets  []facet
	patchOf []int32      // per triangle
	labels  []mesh.Label // per patch; nil if every path has to stay where it is
}

// unsplit takes out vertices from keep on. Going newest first mostly undoes the splits as they were made.
func (u *unsplitter) unsplit(keep mesh.Vertex) {
	stuck := make([]bool, len(u.Points)) // and nothing next to it has changed since
	for progress := true; progress; {
		progress = false
		for v := mesh.Vertex(len(u.Points) - 1); v >= keep; v-- {
			if stuck[v] {
				continue
			}
			stuck[v] = true
			if h := u.harmlessCollapse(v); h >= 0 {
				for g := range u.Spokes(v) {
					stuck[u.To(g)] = false
				}
				u.Collapse(h)
				progress = true
			}
		}
	}
}

func (u *unsplitter) onCurve(h mesh.HalfEdge) bool {
	return u.facets[h.Face()].piece != u.facets[u.Twin(h).Face()].piece
}

// divides reports whether a path or a curve runs along an edge.
func (u *unsplitter) divides(h mesh.HalfEdge) bool {
	return u.patchOf[h.Face()] != u.patchOf[u.Twin(h).Face()] || u.onCurve(h)
}

// loose reports whether a dividing edge may be pulled straight. Nothing is lost by that if it is on a flat path alone.
func (u *unsplitter) loose(h mesh.HalfEdge) bool {
	return u.labels != nil && u.labels[u.patchOf[h.Face()]] == u.labels[u.patchOf[u.Twin(h).Face()]] && !u.onCurve(h)
}

// harmlessCollapse returns the collapse of v that leaves the plumpest triangles, among those that
// move neither the surface nor a line that has to stay; or -1.
func (u *unsplitter) harmlessCollapse(v mesh.Vertex) mesh.HalfEdge {
	var bend mesh.Vec
	arms, loose, plumpest := 0, true, thinnest
	for h := range u.Spokes(v) {
		_, height := shape(&u.Points[v], &u.Points[u.To(h)], &u.Points[u.From(h.Prev())])
		plumpest = min(plumpest, height*(1-1e-6))
		if u.divides(h) {
			bend, arms, loose = bend.Add(u.Points[u.To(h)].Sub(u.Points[v]).Unit()), arms+1, loose && u.loose(h)
		}
	}
	if arms > 2 || bend.Len() > 1e-9 && !loose {
		return -1
	}
	best := mesh.HalfEdge(-1)
	for h := range u.Spokes(v) {
		if arms > 0 && !u.divides(h) {
			continue
		}
		if height := u.afterCollapse(h, plumpest); height > plumpest && u.CanCollapse(h) {
			best, plumpest = h, height
		}
	}
	return best
}

// afterCollapse returns the least relative height of the faces that collapsing h moves. It returns 0
// if one would leave its plane, or be no higher than a floor.
func (u *unsplitter) afterCollapse(h mesh.HalfEdge, floor float64) float64 {
	least := math.Inf(1)
	for g := u.Turn(h); u.Turn(g) != h; g = u.Turn(g) {
		normal, height := shape(&u.Points[u.To(h)], &u.Points[u.To(g)], &u.Points[u.From(g.Prev())])
		if height <= floor || normal.Unit().Dist(u.Normal(g.Face())) > 1e-9 {
			return 0
		}
		least = min(least, height)
	}
	return least
}

// shape returns a triangle's normal, and its height over its longest side.
func shape(a, b, c *mesh.Vec) (mesh.Vec, float64) {
	ux, uy, uz, vx, vy, vz := b[0]-a[0], b[1]-a[1], b[2]-a[2], c[0]-a[0], c[1]-a[1], c[2]-a[2]
	wx, wy, wz := c[0]-b[0], c[1]-b[1], c[2]-b[2]
	nx, ny, nz := uy*vz-uz*vy, uz*vx-ux*vz, ux*vy-uy*vx
	return mesh.Vec{nx, ny, nz}, math.Sqrt(nx*nx+ny*ny+nz*nz) / max(ux*ux+uy*uy+uz*uz, vx*vx+vy*vy+vz*vz, wx*wx+wy*wy+wz*wz)
}
