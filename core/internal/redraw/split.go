package redraw

import (
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Refinement is a mesh with some edges split, which knows where its triangles lie in the mesh before.
// The vertices of Base come first.
type Refinement struct {
	mesh.Editor
	Base   *mesh.Mesh
	Origin []mesh.Face // per triangle: the one of Base that it lies in

	spot []loops.Spot    // per half-edge: its first vertex, in its origin
	side []mesh.HalfEdge // per half-edge: the one of Base that it lies on, or -1
}

func newRefinement(base *mesh.Mesh) *Refinement {
	n := len(base.Triangles)
	r := &Refinement{Base: base, Origin: make([]mesh.Face, n, 2*n), spot: make([]loops.Spot, 3*n, 6*n), side: make([]mesh.HalfEdge, 3*n, 6*n)}
	r.Load(base)
	for h := range mesh.HalfEdge(3 * n) {
		r.Origin[h.Face()], r.spot[h], r.side[h] = h.Face(), loops.SpotOn(h, 0), h
	}
	return r
}

// split is mesh.Editor.Split, and returns the new vertex too.
func (r *Refinement) split(h mesh.HalfEdge, t float64) (mesh.Vertex, [2]mesh.HalfEdge) {
	halves := [2]mesh.HalfEdge{h, r.Twin(h)}
	rest := r.Split(h, t)
	for i, g := range halves {
		first := g.Face().HalfEdge(0)
		r.Origin = append(r.Origin, r.Origin[g.Face()])
		r.spot, r.side = append(r.spot, r.spot[first:first+3]...), append(r.side, r.side[first:first+3]...)
		at := r.spot[g].Lerp(r.spot[g.Next()], [2]float64{t, 1 - t}[i])
		r.spot[rest[i]], r.spot[g.Next()] = at, at
		r.side[rest[i].Prev()], r.side[g.Next()] = -1, -1
	}
	return mesh.Vertex(len(r.Points) - 1), rest
}

// quartered returns a mesh in which some triangles are split until their longest side is a quarter as long.
// Smaller steps take twice the rounds, and larger ones save none.
func quartered(m *mesh.Mesh, faces []bool) *Refinement {
	const quarter = 0.26 // with room for rounding
	r := newRefinement(m)
	for again := true; again; {
		again = false
		for f := mesh.Face(0); int(f) < len(r.Triangles); f++ {
			if !faces[r.Origin[f]] {
				continue
			}
			_, was := longestSide(m, r.Origin[f])
			if h, length := longestSide(&r.Mesh, f); length > quarter*was {
				r.split(h, 0.5)
				again = true
			}
		}
	}
	return r
}

func longestSide(m *mesh.Mesh, f mesh.Face) (longest mesh.HalfEdge, length float64) {
	for h := f.HalfEdge(0); h < f.HalfEdge(3); h++ {
		if d := m.Points[m.From(h)].Dist(m.Points[m.To(h)]); d > length {
			longest, length = h, d
		}
	}
	return longest, length
}

// ends returns where a half-edge that lies on one of Base begins and ends along that, in units of loops.Step.At.
func (r *Refinement) ends(h mesh.HalfEdge) (from, to float64) {
	along := func(s loops.Spot) float64 { return float64([3]int32{s.U, s.V, loops.Span - s.V}[r.side[h]%3]) }
	return along(r.spot[h]), along(r.spot[h.Next()])
}

func position(at float64) int32 { return int32(min(max(at, 1), loops.Span-1)) }

// lower returns a closed walk on the refinement as one on Base: straight through each triangle, and
// without the visits that leave a triangle by the side that they came in.
func (r *Refinement) lower(walk []loops.Step) []loops.Step {
	var steps []loops.Step
	for _, step := range walk {
		switch edge, n := r.side[step.Edge], len(steps); {
		case edge < 0:
		case n > 0 && steps[n-1].Edge == r.Base.Twin(edge):
			steps = steps[:n-1]
		default:
			from, to := r.ends(step.Edge)
			steps = append(steps, loops.Step{Edge: edge, At: position(from + (to-from)*float64(step.At)/loops.Span)})
		}
	}
	for len(steps) > 1 && steps[0].Edge == r.Base.Twin(steps[len(steps)-1].Edge) {
		steps = steps[1 : len(steps)-1]
	}
	return steps
}

// Lift returns loops of Base as the same curves on the refinement.
func (r *Refinement) Lift(ls []*loops.Loop) []*loops.Loop {
	pieces := map[mesh.HalfEdge][]mesh.HalfEdge{} // of the half-edges that are not their own only piece
	for h, edge := range r.side {
		if h := mesh.HalfEdge(h); edge >= 0 && (edge != h || r.To(h) != r.Base.To(h) || r.From(h) != r.Base.From(h)) {
			pieces[edge] = append(pieces[edge], h)
		}
	}
	enter := func(step loops.Step) loops.Step {
		best := step
		for _, h := range pieces[step.Edge] {
			if from, to := r.ends(h); from <= float64(step.At) && float64(step.At) <= to {
				best = loops.Step{Edge: h, At: position((float64(step.At) - from) / max(to-from, 1) * loops.Span)}
			}
		}
		return best
	}
	lifted := make([]*loops.Loop, len(ls))
	for i, l := range ls {
		lifted[i] = &loops.Loop{Axis: l.Axis, Pinned: l.Pinned}
		for k, step := range l.Steps {
			next := l.Steps[(k+1)%len(l.Steps)]
			from, to := loops.SpotOn(step.Edge, step.At), loops.SpotOn(r.Base.Twin(next.Edge), loops.Span-next.At)
			lifted[i].Steps = r.follow(lifted[i].Steps, enter(step), from, to)
		}
	}
	return lifted
}

// follow appends the steps of a straight line through one triangle of Base, from its first.
func (r *Refinement) follow(steps []loops.Step, step loops.Step, from, to loops.Spot) []loops.Step {
	left := func(h mesh.HalfEdge) float64 { return float64(from.Turn(to, r.spot[h])) }
	for {
		steps = append(steps, step)
		exit := step.Edge.Prev()
		if left(exit) > 0 {
			exit = step.Edge.Next()
		}
		if r.side[exit] >= 0 {
			return steps
		}
		step.Edge = r.Twin(exit)
		a, b := left(step.Edge), left(step.Edge.Next())
		step.At = position(a / max(a-b, 1) * loops.Span)
	}
}
