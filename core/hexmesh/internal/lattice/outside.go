package lattice

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// demandBody keeps slabs at their plain size along the body's part of a shell.
func (p *planner) demandBody(s *shell) {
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

// farRatio is the widest slab over the narrowest, where they meet the box round a body.
const farRatio = 4

// fanOut widens the slabs of a body with the distance from it. Were they to run straight on to the box, its cells
// would be too flat for a finite-volume solver.
func (p *planner) fanOut(g *topology.Mesh, places nearest.Coordinates, l *lines) {
	var lo, hi mesh.Vec // of the bodies
	var far [3][]float64
	widest := 0.0
	for a := range l {
		lo[a], hi[a] = math.Inf(1), math.Inf(-1)
		for _, d := range p.demands[a] {
			if d.urgency == body {
				lo[a], hi[a] = min(lo[a], d.lo), max(hi[a], d.hi)
			}
		}
		at := l[a].at
		far[a] = floats.SubTo(make([]float64, len(at)-1), at[1:], at[:len(at)-1])
		widest = max(widest, floats.Max(far[a]))
	}
	for a, widths := range far {
		at := l[a].at
		for i, width := range widths {
			widths[i] = max(width, widest/farRatio)
		}
		floats.Scale((at[len(at)-1]-at[0])/floats.Sum(widths), widths)
		far[a] = append([]float64{at[0]}, widths...)
		floats.CumSum(far[a], far[a])
	}
	reach := 0.0 // the furthest that the box is from the bodies
	for a := range l {
		reach = max(reach, lo[a]-l[a].at[0], l[a].at[len(l[a].at)-1]-hi[a])
	}
	for v := range g.X.Len() {
		rest := nearest.Array(places.At(v))
		var away, move mesh.Vec
		for a, x := range rest {
			away[a] = max(lo[a]-x, x-hi[a], 0)
		}
		for a, line := range l.toSquares(rest) {
			share := min(math.Hypot(away[(a+1)%3], away[(a+2)%3])/reach, 1)
			move[a] = share * (far[a][int(math.Round(line))] - rest[a])
			g.X.Add(v, r3.Scale(move[a], nearest.Vec(p.shells[0].Frame[a])))
		}
		places.Add(v, nearest.Vec(move))
	}
}
