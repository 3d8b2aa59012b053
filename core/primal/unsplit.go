package primal

import (
	"math"

	"loopcube/core/mesh"
)

// thinnest is the height, over length, below which taking out a vertex may not make triangles thinner.
const thinnest = 0.02

// unsplit takes out the added vertices, those from keep on, that neither the surface nor a path
// needs. Going newest first mostly undoes the splits as they were made.
func (b *Builder) unsplit(keep mesh.Vertex, patchOf []int32) {
	stuck := make([]bool, len(b.Points)) // and nothing next to it has changed since
	for progress := true; progress; {
		progress = false
		for v := mesh.Vertex(len(b.Points) - 1); v >= keep; v-- {
			if stuck[v] {
				continue
			}
			stuck[v] = true
			if h := b.harmlessCollapse(v, patchOf); h >= 0 {
				for g := range b.Spokes(v) {
					stuck[b.To(g)] = false
				}
				b.Collapse(h)
				progress = true
			}
		}
	}
}

// harmlessCollapse returns the collapse of v that leaves the plumpest triangles, among those that
// move neither the surface nor a path; or -1.
func (b *Builder) harmlessCollapse(v mesh.Vertex, patchOf []int32) mesh.HalfEdge {
	onPath := func(h mesh.HalfEdge) bool { return patchOf[h.Face()] != patchOf[b.Twin(h).Face()] }
	var bend mesh.Vec
	arms, plumpest := 0, thinnest
	for h := range b.Spokes(v) {
		_, height := shape(&b.Points[v], &b.Points[b.To(h)], &b.Points[b.From(h.Prev())])
		if plumpest = min(plumpest, height*(1-1e-6)); onPath(h) {
			bend, arms = bend.Add(b.Points[b.To(h)].Sub(b.Points[v]).Unit()), arms+1
		}
	}
	if arms > 2 || bend.Len() > 1e-9 {
		return -1
	}
	best := mesh.HalfEdge(-1)
	for h := range b.Spokes(v) {
		if arms > 0 && !onPath(h) {
			continue
		}
		if height := b.afterCollapse(h, plumpest); height > plumpest && b.CanCollapse(h) {
			best, plumpest = h, height
		}
	}
	return best
}

// afterCollapse returns the least relative height of the faces that collapsing h moves. It returns 0
// if one would leave its plane, or be no higher than a floor.
func (b *Builder) afterCollapse(h mesh.HalfEdge, floor float64) float64 {
	least := math.Inf(1)
	for g := b.Turn(h); b.Turn(g) != h; g = b.Turn(g) {
		normal, height := shape(&b.Points[b.To(h)], &b.Points[b.To(g)], &b.Points[b.From(g.Prev())])
		if height <= floor || normal.Unit().Dist(b.Normal(g.Face())) > 1e-9 {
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
