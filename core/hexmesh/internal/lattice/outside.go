package lattice

import (
	"cmp"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// measureBody returns the diagonal of the body. The box round it is many times its size, so the tolerance refers
// to the body alone.
func (p *Planner) measureBody() float64 {
	var points []mesh.Vec
	for t, on := range p.Body {
		if on {
			points = append(points, nearest.Array(p.model.Points.At(int32(p.model.Triangles[t][0]))))
		}
	}
	lo, hi := mesh.Bounds(points)
	return cmp.Or(lo.Dist(hi), 1)
}

// demandBody keeps slabs at their plain size along the body's part of a shell.
func (p *Planner) demandBody(s *shell) {
	var points []mesh.Vec
	for f, t := range s.Surface.Mesh.Triangles {
		if p.Body != nil && p.Body[s.First.Triangle+int32(s.Source[f])] {
			points = append(points, s.image[t[0]], s.image[t[1]], s.image[t[2]])
		}
	}
	if lo, hi := mesh.Bounds(points); points != nil {
		for a := range p.demands {
			p.demands[a] = append(p.demands[a], demand{lo[a], hi[a], 0, body})
		}
	}
}
