package loops

import (
	"slices"

	"loopcube/core/mesh"
)

// Relax returns the same loops, through the same edges and in the same order, but slid along the
// edges to run straighter and keep apart. Crossings, segments and regions stay as they are, though
// their numbers may change.
func (s *Structure) Relax() []*Loop { return s.relax(10) }

func (s *Structure) relax(rounds int) []*Loop {
	type place struct{ loop, step int32 }
	relaxed := make([]*Loop, len(s.Loops))
	places := make([]place, 0, len(s.chords))
	for i, l := range s.Loops {
		relaxed[i] = &Loop{Axis: l.Axis, Steps: slices.Clone(l.Steps), Pinned: l.Pinned}
		for k := range l.Steps {
			places = append(places, place{int32(i), int32(k)})
		}
	}
	// Each end stands for the step that its chord starts or ends on.
	stepOf := func(e end) (l *Loop, k int) {
		l, k = relaxed[places[e.chord].loop], int(places[e.chord].step)
		if e.exit {
			k = (k + 1) % len(l.Steps)
		}
		return l, k
	}
	var movable []mesh.HalfEdge
	for _, f := range s.cut {
		for h := f.HalfEdge(0); h < f.HalfEdge(3); h++ {
			if twin := s.Mesh.Twin(h); h < twin && s.Passes(h) > 0 && !s.delicate(f) && !s.delicate(twin.Face()) {
				movable = append(movable, h)
			}
		}
	}
	var at []float64
	for range rounds {
		for _, h := range movable {
			at = at[:0]
			for _, e := range s.endsOn(h) {
				l, k := stepOf(e)
				at = append(at, straightest(s.Mesh, h, l.Steps[(k+len(l.Steps)-1)%len(l.Steps)], l.following(k)))
			}
			spreadOut(at)
			for i, e := range s.endsOn(h) {
				l, k := stepOf(e)
				if l.Steps[k].At = int32(at[i]*Span) + scatter(h, int32(Span/4/len(at)-i)); e.exit {
					l.Steps[k].At = Span - l.Steps[k].At
				}
			}
		}
	}
	return relaxed
}

// delicate reports whether three chords may cross each other in a face. Only then does the
// structure depend on positions, and not just on their order.
func (s *Structure) delicate(f mesh.Face) bool {
	busy := 0
	for _, e := range s.endsIn(f) {
		if !e.exit && s.chords[e.chord].hits.count > 1 {
			busy++
		}
	}
	return busy >= 3
}

// straightest returns the parameter on h of the shortest way across it between two steps.
func straightest(m *mesh.Mesh, h mesh.HalfEdge, before, after Step) float64 {
	origin := m.Points[m.From(h)]
	edge := m.Points[m.To(h)].Sub(origin)
	p, q := before.Point(m).Sub(origin), after.Point(m).Sub(origin)
	hp, hq := p.Cross(edge).Len(), q.Cross(edge).Len()
	if weight := (hp + hq) * edge.Dot(edge); weight > 0 {
		return (p.Dot(edge)*hq + q.Dot(edge)*hp) / weight
	}
	return 0.5
}

// spreadOut makes parameters rise through the unit interval with room between them and at its ends.
func spreadOut(at []float64) {
	room := 0.4 / float64(len(at)+1)
	if len(at) > 1 {
		room *= 2
	}
	floor := room / 2
	for i := range at {
		at[i] = min(max(at[i], floor), 1-room*(float64(len(at)-i)-0.5))
		floor = at[i] + room
	}
}
