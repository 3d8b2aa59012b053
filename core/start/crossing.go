package start

import (
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start/internal/choose"
)

// Costs, in the units of a goal's reward: 1 is worth 0.005 of fidelity.
const (
	loopCost      = 0.15
	offCentreCost = 0.04 // of a crossing on the edge of its strip
	misfitCost    = 0.4  // of a crossing whose label is at right angles to the surface's normal
	partThrift    = 0.2  // see thrift
	keepReward    = 20   // for a loop of the user's
)

// thrift scales the costs of loops that do no harm. Goals only estimate which ones a part needs, so it
// keeps nearly all, and the search drops those that it measures to be spare.
func (s *surface) thrift() float64 {
	if s.prices.Part {
		return partThrift
	}
	return 1
}

// chord is a loop's way through one triangle. Its ends are positions on the triangle's rim,
// counter-clockwise from 0 to 3·loops.Span.
type chord struct {
	loop, step int32
	from, to   uint32
}

func rimPosition(h mesh.HalfEdge, at int32) uint32 { return uint32(h)%3*loops.Span + uint32(at) }

// rimPoint places a rim position on the triangle (0,0) (1,0) (0,1).
func rimPoint(p uint32) (x, y float64) {
	t := float64(p%loops.Span) / loops.Span
	switch p / loops.Span {
	case 0:
		return t, 0
	case 1:
		return 1 - t, t
	}
	return 0, 1 - t
}

// hasOnRight reports whether a rim position is on the chord's right.
func (c chord) hasOnRight(p uint32) bool { return p-c.from < c.to-c.from }

// point returns the place on m that lies a share of the way along the chord, in face f.
func (c chord) point(m *mesh.Mesh, f mesh.Face, share float64) mesh.Vec {
	end := func(p uint32) mesh.Vec {
		return loops.Step{Edge: f.HalfEdge(int(p / loops.Span)), At: int32(p % loops.Span)}.Point(m)
	}
	return end(c.from).Lerp(end(c.to), share)
}

// meet returns how far along each of two crossing chords they cross, from 0 to 1.
func (c chord) meet(d chord) (s, t float64) {
	ax, ay := rimPoint(c.from)
	bx, by := rimPoint(c.to)
	cx, cy := rimPoint(d.from)
	dx, dy := rimPoint(d.to)
	det := (bx-ax)*(dy-cy) - (by-ay)*(dx-cx)
	if det == 0 {
		return 0.5, 0.5
	}
	return ((cx-ax)*(dy-cy) - (cy-ay)*(dx-cx)) / det, ((cx-ax)*(by-ay) - (cy-ay)*(bx-ax)) / det
}

// chordsByFace returns the chords of the loops; face f has those from first[f] to first[f+1].
func chordsByFace(m *mesh.Mesh, ls []*loops.Loop) (chords []chord, first []int32) {
	first = make([]int32, len(m.Triangles)+2)
	for _, l := range ls {
		for _, step := range l.Steps {
			first[step.Edge.Face()+2]++
		}
	}
	for f := range m.Triangles {
		first[f+2] += first[f+1]
	}
	chords = make([]chord, first[len(first)-1])
	for i, l := range ls {
		for k, in := range l.Steps {
			out, next := l.Steps[(k+1)%len(l.Steps)], &first[in.Edge.Face()+1]
			chords[*next] = chord{int32(i), int32(k), rimPosition(in.Edge, in.At), rimPosition(m.Twin(out.Edge), loops.Span-out.At)}
			*next++
		}
	}
	return chords, first
}

// problem asks for a subset of the pool with a patch of the right label in every chart.
// The loops in keep earn a reward for staying, and no loop of their own axis may cross them.
func (a *atlas) problem(pool, keep []*loops.Loop) *choose.Problem {
	candidates := make([]choose.Candidate, len(pool))
	for i, l := range pool {
		candidates[i] = choose.Candidate{Axis: l.Axis, Cost: a.thrift() * loopCost}
		if slices.Contains(keep, l) {
			candidates[i].Keep = keepReward
		}
	}
	chords, first := chordsByFace(a.mesh, pool)
	crossings := make([]choose.Crossing, 0, len(chords))
	barred := make([]bool, len(pool))
	for f := range mesh.Face(len(a.chartOf)) {
		here := chords[first[f]:first[f+1]]
		for i, c := range here {
			for _, d := range here[i+1:] {
				switch {
				case c.hasOnRight(d.from) == c.hasOnRight(d.to):
				case pool[c.loop].Axis == pool[d.loop].Axis:
					barred[max(c.loop, d.loop)] = true // those to keep come first
				default:
					crossings = append(crossings, a.crossing(f, c, d, pool))
				}
			}
		}
	}
	crossings = slices.DeleteFunc(crossings, func(x choose.Crossing) bool { return barred[x.Loops[0]] || barred[x.Loops[1]] })
	return choose.NewProblem(candidates, crossings, a.rewards, a.mesh.Genus())
}

func (a *atlas) crossing(f mesh.Face, c, d chord, pool []*loops.Loop) choose.Crossing {
	s, t := c.meet(d)
	x := choose.Crossing{
		Loops: [2]int32{c.loop, d.loop}, Along: [2]float64{float64(c.step) + s, float64(d.step) + t},
		Goals: [3]int32{-1, -1, -1}, Leftward: c.hasOnRight(d.from),
	}
	first, second := pool[c.loop].Axis, pool[d.loop].Axis
	label := mesh.LabelOf(3-first-second, x.Leftward != (second == (first+1)%3))
	n := a.normals[f]
	misfit := mesh.NearestLabel(n).Dot(n) - label.Dot(n)
	chart := &a.charts[a.chartOf[f]]
	if chart.label != label {
		x.Cost = float32(misfitCost * (misfit + 0.5))
		return x
	}
	cost, at := misfitCost*misfit/2, c.point(a.shape, f, s)
	x.Goals[0] = chart.goal
	for i, axis := range [2]mesh.Axis{first, second} {
		goal, offset := chart.strips[axis].find(at[axis])
		x.Goals[1+i], cost = goal, cost+offCentreCost*offset*offset
	}
	x.Cost = float32(a.thrift() * cost)
	return x
}
