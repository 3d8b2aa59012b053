package repair

import (
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// router draws a course on the mesh. Unlike loops.Router it works on an invalid structure, and
// draws its place in each gap at random, so that a second try can pass where the first could not.
//
// A gap is a stretch of a half-edge between loops. A state is a gap, crossed into its half-edge's
// face, and the lap: 0 until the last side of the course is passed, then 1.
type router struct {
	s   *loops.Structure
	rng *rand.Rand

	first []int32      // half-edge h has the gaps from first[h] to first[h+1], in order along it
	gaps  []loops.Step // where each gap begins
	salt  uint32

	course   course
	cost     []float32 // per state
	previous []int32
	passed   []int32 // sides of the course
	furthest int32   // the most sides that the last search passed
	queue    heap.Min
	passes   []loops.Pass
}

func (r *router) load(s *loops.Structure) {
	edges := mesh.HalfEdge(3 * len(s.Mesh.Triangles))
	r.s, r.first = s, append(r.first[:0], 0)
	for h := range edges {
		r.first = append(r.first, r.first[h]+int32(s.Passes(h))+1)
	}
	r.gaps = sets.Filled(r.gaps, int(r.first[edges]), loops.Step{})
	next := slices.Clone(r.first)
	insert := func(h mesh.HalfEdge, at int32) {
		i := next[h]
		for ; i > r.first[h] && r.gaps[i-1].At > at; i-- {
			r.gaps[i] = r.gaps[i-1]
		}
		r.gaps[i] = loops.Step{Edge: h, At: at}
		next[h]++
	}
	for h := range edges {
		insert(h, 0)
	}
	for _, l := range s.Loops {
		for _, step := range l.Steps {
			insert(step.Edge, step.At)
			insert(s.Mesh.Twin(step.Edge), loops.Span-step.At)
		}
	}
}

// reverse returns the same gap, crossed the other way.
func (r *router) reverse(g int32) int32 {
	h := r.gaps[g].Edge
	return r.first[r.s.Mesh.Twin(h)] + r.first[h+1] - 1 - g
}

// step returns where this try crosses a gap.
func (r *router) step(g int32) loops.Step {
	if back := r.reverse(g); back < g {
		return loops.Step{Edge: r.gaps[g].Edge, At: loops.Span - r.step(back).At}
	}
	step, end := r.gaps[g], int32(loops.Span)
	if g+1 < r.first[step.Edge+1] {
		end = r.gaps[g+1].At
	}
	share := 0.2 + 0.6*float64((uint32(g)^r.salt)*0x9E3779B1)/(1<<32)
	step.At = min(max(step.At+int32(share*float64(end-step.At)), 1), loops.Span-1)
	return step
}

// route returns a loop that follows the course, or nil.
func (r *router) route(c course) *loops.Loop {
	r.salt, r.course = r.rng.Uint32(), course{}
	start := r.foothold(c)
	if start < 0 {
		return nil
	}
	// An open run round the course shows a gap that a good loop crosses, and in which direction.
	path := r.search([]int32{start, r.reverse(start)}, -1)
	if len(path) == 0 {
		return nil
	}
	middle := path[len(path)/2]
	r.begin(r.course, int(r.passed[middle]))
	if path = r.search([]int32{middle / 2}, middle/2); len(path) < 4 {
		return nil
	}
	l := &loops.Loop{Axis: c.axis}
	for _, state := range path[1:] {
		l.Steps = append(l.Steps, r.step(state/2))
	}
	return l
}

// obstacle returns the segment at which the last search stopped short, if it did.
func (r *router) obstacle() (loops.SegmentID, bool) {
	if int(r.furthest) >= len(r.course.sides) {
		return 0, false
	}
	return r.course.sides[r.furthest].Segment(), true
}

// begin sets the course, as seen after n of its sides are passed.
func (r *router) begin(c course, n int) {
	r.course = course{c.axis, slices.Concat(c.sides[n:], c.sides[:n])}
}

// foothold returns a gap in a region of the course, and begins the course there. It returns -1 if
// none of the regions holds a vertex.
func (r *router) foothold(c course) int32 {
	m := r.s.Mesh
	offset := r.rng.IntN(len(m.Points))
	for i := range m.Points {
		v := mesh.Vertex((offset + i) % len(m.Points))
		if n := slices.IndexFunc(c.sides, func(side loops.Side) bool { return r.s.RegionAt(side) == r.s.RegionOf(v) }); n >= 0 {
			r.begin(c, n+1)
			return r.first[m.Out(v)]
		}
	}
	return -1
}

// search runs Dijkstra's algorithm once round the course, to the gap goal or, for -1, to any.
// It returns the states of the path.
func (r *router) search(from []int32, goal int32) []int32 {
	n := 2 * len(r.gaps)
	r.cost, r.previous, r.passed = sets.Filled(r.cost, n, math.MaxFloat32), sets.Filled(r.previous, n, -1), sets.Cleared(r.passed, n)
	r.queue.Reset()
	r.furthest = 0
	for _, g := range from {
		r.cost[2*g] = 0
		r.queue.Push(0, 2*g)
	}
	for r.queue.Len() > 0 {
		cost, state := r.queue.Pop()
		if state%2 == 1 && (goal < 0 || state/2 == goal) {
			var path []int32
			for ; state >= 0; state = r.previous[state] {
				path = append(path, state)
			}
			slices.Reverse(path)
			return path
		}
		if cost == r.cost[state] {
			r.expand(state)
		}
	}
	return nil
}

func (r *router) expand(state int32) {
	m, in := r.s.Mesh, r.step(state/2)
	from, normal := in.Point(m), m.Normal(in.Edge.Face())
	for _, exit := range [2]mesh.HalfEdge{in.Edge.Next(), in.Edge.Prev()} {
		for g := r.first[exit]; g < r.first[exit+1]; g++ {
			out := r.step(g)
			passed := r.follow(r.passed[state], in, out)
			if passed < 0 {
				continue
			}
			next, d := 2*r.reverse(g)+passed/int32(len(r.course.sides)), out.Point(m).Sub(from)
			misfit := 1 - d.Cross(normal).Unit()[r.course.axis]
			if cost := r.cost[state] + float32(d.Len()*(0.1+4*misfit*misfit)); cost < r.cost[next] {
				r.cost[next], r.previous[next], r.passed[next] = cost, state, passed
				r.queue.Push(cost, next)
				r.furthest = max(r.furthest, passed)
			}
		}
	}
}

// follow returns how many sides are passed after a chord, or -1 if the chord leaves the course.
func (r *router) follow(passed int32, in, out loops.Step) int32 {
	var clean bool
	if r.passes, clean = r.s.Walk(r.passes[:0], in.Edge.Face(), loops.SpotOn(in.Edge, in.At), loops.SpotOn(out.Edge, out.At)); !clean {
		return -1
	}
	for _, p := range r.passes {
		if int(passed) == len(r.course.sides) || p.Onto != r.course.sides[passed] {
			return -1
		}
		passed++
	}
	return passed
}
