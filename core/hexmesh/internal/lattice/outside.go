package lattice

import (
	"slices"

	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// measureBody sets the scale of each face, and returns the largest. The box round a body is many times its size,
// so the tolerance refers to the body alone.
func (p *Planner) measureBody() (span float64) {
	m := p.model
	if p.Body == nil {
		p.scale = slices.Repeat([]float64{1}, m.Faces)
		return 1
	}
	p.scale = make([]float64, m.Faces)
	for _, face := range p.Body {
		p.scale[face] = 1
	}
	var points []mesh.Vec
	for t, face := range m.FaceOf {
		if p.scale[face] > 0 {
			points = append(points, nearest.Array(m.Points.At(int32(m.Triangles[t][0]))))
		}
	}
	lo, hi := mesh.Bounds(points)
	for _, face := range p.Body {
		p.scale[face] = lo.Dist(hi)
	}
	return lo.Dist(hi)
}

// demandBody keeps slabs at their plain size along the body's part of a shell.
func (p *Planner) demandBody(s *shell) {
	var points []mesh.Vec
	for f, t := range s.Surface.Mesh.Triangles {
		if p.Body != nil && p.scale[p.model.FaceOf[s.First.Triangle+int32(s.Source[f])]] > 0 {
			points = append(points, s.image[t[0]], s.image[t[1]], s.image[t[2]])
		}
	}
	if lo, hi := mesh.Bounds(points); points != nil {
		for a := range p.demands {
			p.demands[a] = append(p.demands[a], demand{lo[a], hi[a], 0, body})
		}
	}
}
