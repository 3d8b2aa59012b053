package loops

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Straighten is Relax that also takes out kinks, by moving loops over the vertices that they hook
// around, a few edges at most. Each vertex in keep stays in its region.
func (s *Structure) Straighten(keep []mesh.Vertex) ([]*Loop, error) {
	const rounds = 4
	own, err := Build(s.Mesh, s.relax(3))
	var locked sets.Marks
	for round := 0; err == nil && round < rounds; round++ {
		locked.Reset(len(s.Mesh.Points))
		for _, v := range keep {
			locked.Add(int32(v))
		}
		moved := slices.Clone(own.Loops)
		for i, l := range moved {
			if !l.Pinned {
				moved[i] = own.unhook(own.unhook(l, false, &locked), true, &locked)
			}
		}
		if err = own.Rebuild(moved); err == nil {
			err = own.Rebuild(own.relax(2))
		}
	}
	if err != nil {
		return nil, err
	}
	return own.Relax(), nil
}

// unhook moves a loop over the hooking vertices on one of its sides. It locks each one's neighbours,
// so that moves do not meet and s stays true around every vertex that is not locked.
func (s *Structure) unhook(l *Loop, right bool, locked *sets.Marks) *Loop {
	m, n := s.Mesh, len(l.Steps)
	spoke := func(step Step) Step {
		if right {
			return Step{m.Twin(step.Edge), Span - step.At}
		}
		return step
	}
	hub := func(i int) mesh.Vertex { return m.From(spoke(l.Steps[(i+n)%n]).Edge) }
	out := &Loop{Axis: l.Axis, Steps: make([]Step, 0, n)}
	for i := 0; i < n; {
		v, end := hub(i), i+1
		for end < n && hub(end) == v {
			end++
		}
		fan := l.Steps[i:end]
		const lookout = 4 // steps
		free := !locked.Has(int32(v)) && hub(i-1) != v && hub(end) != v && n > 4*lookout &&
			!slices.ContainsFunc(fan, func(step Step) bool { return s.endsOn(spoke(step).Edge)[0].at != spoke(step).At }) &&
			hooks(m, v, l.Steps[(i+n-lookout)%n], l.Steps[(end+lookout-1)%n], right)
		if free {
			if other := s.otherWay(spoke(fan[0]).Edge, spoke(fan[len(fan)-1]).Edge, right); other != nil {
				fan = other
				locked.Add(int32(v))
				for h := range m.Spokes(v) {
					locked.Add(int32(m.To(h)))
				}
			}
		}
		out.Steps, i = append(out.Steps, fan...), end
	}
	return out
}

// hooks reports whether v lies clearly on the other side of the straight line between two steps
// than of the loop.
func hooks(m *mesh.Mesh, v mesh.Vertex, before, after Step, right bool) bool {
	p, q := before.Point(m), after.Point(m)
	left := m.Normal(m.Out(v).Face()).Cross(q.Sub(p)).Dot(m.Points[v].Sub(p))
	if right {
		left = -left
	}
	return left < -0.04*q.Sub(p).Dot(q.Sub(p))
}

// otherWay returns the steps that pass a vertex by the spokes outside a fan, inside all other
// loops. It returns nil if there are none, or if the move could change the structure.
func (s *Structure) otherWay(first, last mesh.HalfEdge, counterClockwise bool) []Step {
	m := s.Mesh
	var steps []Step
	for h := first; ; {
		if counterClockwise {
			h = m.Turn(h)
		} else {
			h = m.Twin(h).Next()
		}
		if h == last {
			return steps
		}
		at, room := s.middle(gap{edge: h})
		if !room || s.delicate(h.Face()) || s.delicate(m.Twin(h).Face()) {
			return nil
		}
		if counterClockwise {
			steps = append(steps, Step{h, at})
		} else {
			steps = append(steps, Step{m.Twin(h), Span - at})
		}
	}
}
