package lattice

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
)

// A slab runs through the whole solid, so the narrow slabs of a small hole would refine a cross of rows. Such a
// hole is made wider on the polycube, where its slabs are then nearly plain. The padding round it makes up the
// difference, and is later split into an O-grid.
const (
	holeSlab      = 0.8 // of the plain width, for the slabs across a widened hole
	holeClearance = 0.5 // the share of the way to the next wall that its O-grid may take
	leastRoom     = 0.3 // the share of the wanted widening, below which the slabs of a hole are needles
	sharedRoom    = 0.7 // of that, if the wall is another hole's
	finestRim     = 0.2 // of the plain width: the shortest edge round a hole, unless that leaves fewer than leastAround
	leastAround   = 8
)

// hole is four faces of a polycube round a straight tunnel.
type hole struct {
	axis              mesh.Axis
	faces             [4]int32
	lo, hi            mesh.Vec
	length, perimeter float64 // on the model
	size, along       float64 // of its cells, round it and along it; the latter may be +Inf
	urgency           urgency
	face              int32 // of the model
	wall              bool  // it gets layers
}

// widenHoles moves the planes of the holes whose cells are smaller than plain ones.
func (p *planner) widenHoles(s *shell, planes []float64, plain float64) {
	holes := p.findHoles(s, planes, plain)
	if len(holes) == 0 {
		return
	}
	inHole, boxes := map[int32]bool{}, make([][2]mesh.Vec, len(s.layout.Faces))
	for f := range boxes {
		boxes[f][0], boxes[f][1] = extent(s.layout, planes, int32(f))
	}
	for _, h := range holes {
		for _, f := range h.faces {
			inHole[f] = true
		}
	}
	for _, h := range holes {
		u, v := (h.axis+1)%3, (h.axis+2)%3
		width := (h.hi[u] - h.lo[u] + h.hi[v] - h.lo[v]) / 2
		wanted := width * (holeSlab*plain/h.size - 1) / 2
		depth := wanted
		for f, box := range boxes {
			gap := func(a mesh.Axis) float64 { return max(box[0][a]-h.hi[a], h.lo[a]-box[1][a]) }
			if room := max(gap(u), gap(v)); room > 0 && gap(h.axis) <= 0 && s.layout.Faces[f].Label.Axis() != h.axis {
				if inHole[int32(f)] {
					room *= sharedRoom
				}
				depth = min(depth, holeClearance*room)
			}
		}
		// Without room for its rings, a sized hole is better refined by halving the cells round it. So is
		// a wall: the cells above its layers are not compared with them, so nothing would split them into rings.
		if cramped := depth < leastRoom*wanted || h.wall; depth <= 0 || cramped && h.size == h.along && p.beforeHalving(h.size, plain) > h.size {
			continue
		}
		s.holes = append(s.holes, h)
		for _, f := range h.faces {
			face := s.layout.Faces[f]
			planes[face.Plane] -= depth * face.Label.Vec()[face.Label.Axis()]
		}
	}
}

// demandHoles divides each widened hole evenly, by its size.
func (p *planner) demandHoles(s *shell) {
	planes := make([]float64, len(s.rank))
	for i, a := range s.layout.Axes {
		planes[i] = p.stops[a][s.rank[i]]
	}
	for _, h := range s.holes {
		lo, hi := extent(s.layout, planes, h.faces[:]...)
		side := hi.Sub(lo)
		for a := range mesh.Axis(3) {
			step := 2 * (side[0] + side[1] + side[2] - side[h.axis]) / h.perimeter * h.size
			if a == h.axis {
				step = side[a] / h.length * h.along
			}
			if !math.IsInf(step, 1) {
				p.demands.add(a, demand{lo[a], hi[a], step, h.urgency})
			}
			if a != h.axis {
				p.demands.add(a, demand{lo[a], hi[a], side[a] / (leastAround / 4), room})
			}
		}
		p.widened[h.face] = true
	}
}

// findHoles returns the tunnels of four rectangles that are one face of the model.
func (p *planner) findHoles(s *shell, planes []float64, plain float64) (holes []hole) {
	l := s.layout
	for i, e := range l.Edges {
		h := hole{axis: e.Axis}
		edge, face, lowest := int32(i), e.Left, true
		for k := range h.faces {
			if h.faces[k] = face; len(l.Faces[face].Edges) != 4 {
				lowest = false
				break
			}
			for _, next := range l.Faces[face].Edges {
				if n := l.Edges[next]; n.Axis == e.Axis && next != edge {
					edge, face = next, n.Left+n.Right-face
					break
				}
			}
			lowest = lowest && edge >= int32(i)
		}
		if !lowest || edge != int32(i) {
			continue
		}
		// The walls of a hole face each other, and those of a pin face away.
		a, b := l.Faces[h.faces[0]], l.Faces[h.faces[2]]
		if (planes[a.Plane] < planes[b.Plane]) == (a.Label.Negative() != s.cavity) {
			continue
		}
		h.lo, h.hi = extent(l, planes, h.faces[:]...)
		if p.sizeHole(s, &h, plain) {
			holes = append(holes, h)
		}
	}
	return holes
}

// sizeHole sets the sizes of a hole, and reports whether it is one face of the model.
func (p *planner) sizeHole(s *shell, h *hole, plain float64) bool {
	h.face = p.model.FaceOf[s.First.Triangle+int32(s.Source[s.charts[h.faces[0]][0]])]
	var heights []float64
	straight := s.Straightened().Mesh
	for _, f := range h.faces {
		for _, t := range s.charts[f] {
			for _, v := range s.Surface.Mesh.Triangles[t] {
				heights = append(heights, s.Frame[h.axis].Dot(straight.Points[v]))
			}
			at := s.First.Triangle + int32(s.Source[t])
			if p.model.FaceOf[at] != h.face {
				return false
			}
			h.wall = h.wall || p.WallDepth != nil && p.WallDepth[at] > 0
			h.perimeter, h.along = h.perimeter+s.Surface.Mesh.AreaNormal(t).Len(), max(h.along, p.Local.OnTriangle(at))
		}
	}
	h.length = (slices.Max(heights) - slices.Min(heights)) / p.model.Unit
	h.perimeter /= p.model.Unit * p.model.Unit * h.length
	h.along = cmp.Or(h.along, math.Inf(1))
	h.size, h.urgency = min(h.along, h.perimeter/float64(p.Around)), needed
	if math.IsInf(h.size, 1) {
		around := min(max(4*math.Round(h.perimeter/4/(finestRim*plain)), leastAround), defaultAround)
		h.size, h.urgency = h.perimeter/around, wanted
	}
	return true
}

// extent returns the box round some faces.
func extent(l *layout.Layout, planes []float64, faces ...int32) (lo, hi mesh.Vec) {
	var corners []mesh.Vec
	for _, f := range faces {
		for _, e := range l.Faces[f].Edges {
			for _, node := range [2][3]int32{l.Nodes[l.Edges[e].From], l.Nodes[l.Edges[e].To]} {
				corners = append(corners, mesh.Vec{planes[node[0]], planes[node[1]], planes[node[2]]})
			}
		}
	}
	return mesh.Bounds(corners)
}
