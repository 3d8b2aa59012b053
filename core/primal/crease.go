package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// A crease is a curve between faces of one label, such as one edge of a chamfer. Only a flat path can
// follow it, and flat paths come in rows: a belt of patches is cut in two along its loop, which is doubled.

const (
	// leastCrease is the length of curve, in diagonals, that a new row must follow.
	leastCrease = 0.02
	// A crease goes on through a vertex if it turns by less than this cosine's angle, 50 degrees.
	onwardCosine = 0.64
	// twinGap is how far beside a loop its first twin runs, in positions along an edge. Each later
	// twin runs a little nearer, so that none meets another.
	twinGap = 1 << 12
)

// creaseFollower adds the rows.
type creaseFollower struct{ *router }

// run is a stretch of crease that a row could follow through one patch. It holds for one or two of the
// paths that the loop crosses the vertex at which the row has to cross them.
type run struct {
	segments [2]loops.SegmentID
	at       [2]mesh.Vertex
	length   float64
}

// row is a plan to cut a belt in two.
type row struct {
	loop   int32
	at     map[loops.SegmentID]mesh.Vertex
	length float64 // of the creases that it follows
}

// followCreases adds rows, the longest creases first, and at most as many as there are loops.
func (cf *creaseFollower) followCreases(ctx context.Context, paths [][]mesh.Vertex, hurried func() bool) ([][]mesh.Vertex, error) {
	if len(cf.surface.curves) == 0 || hurried() {
		return paths, nil
	}
	// From here on only paths confine paths.
	clear(cf.region)
	clear(cf.passes)
	refused, most := map[int32]bool{}, min(len(cf.s.Loops), twinGap/4)
	var creased []mesh.Vertex // the vertices that a crease leaves
	seen := mesh.Vertex(0)
	for n := 0; n < most && !hurried(); n++ {
		for ; int(seen) < len(cf.Points); seen++ {
			if cf.onCrease(seen) {
				creased = append(creased, seen)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		best := row{length: leastCrease}
		for loop, runs := range cf.runs(paths, creased) {
			if r := planRow(int32(loop), runs); r.length > best.length && !refused[r.loop] {
				best = r
			}
		}
		if best.at == nil {
			break
		}
		doubled, from := double(cf.s, best.loop, int32(twinGap-3*n))
		if doubled == nil {
			refused[best.loop] = true
			continue
		}
		if paths = cf.cutBelt(paths, best, doubled, from); paths == nil {
			return nil, errNoRoute
		}
	}
	return paths, nil
}

// runs returns, per loop, the creases that set out from the paths that it crosses, at some vertices.
func (cf *creaseFollower) runs(paths [][]mesh.Vertex, creased []mesh.Vertex) [][]run {
	inside := slices.Repeat([]loops.SegmentID{-1}, len(cf.Points))
	for g, path := range paths {
		for _, v := range path[1 : len(path)-1] {
			inside[v] = loops.SegmentID(g)
		}
	}
	runs := make([][]run, len(cf.s.Loops))
	for _, v := range creased {
		g := inside[v]
		if g < 0 {
			continue
		}
		for h := range cf.Spokes(v) {
			if !cf.crease(h) {
				continue
			}
			end, length := cf.traceCrease(h)
			r, segment := run{[2]loops.SegmentID{g, g}, [2]mesh.Vertex{v, v}, length}, cf.s.Segments[g]
			if other := inside[end]; other >= 0 && other != g && cf.s.Segments[other].Loop == segment.Loop {
				if r.segments[1], r.at[1] = other, end; other < g {
					continue // it is found from its other end too
				}
			} else if rise := math.Abs(cf.Points[end][segment.Axis] - cf.Points[v][segment.Axis]); rise > length*math.Sqrt2/2 {
				continue // it runs along the path more than away from it
			}
			runs[segment.Loop] = append(runs[segment.Loop], r)
		}
	}
	return runs
}

// crease reports whether h lies on a curve that no path follows.
func (cf *creaseFollower) crease(h mesh.HalfEdge) bool { return cf.cost(h).curve > 0 && !cf.used[h] }

func (cf *creaseFollower) onCrease(v mesh.Vertex) bool {
	for h := range cf.Spokes(v) {
		if cf.crease(h) {
			return true
		}
	}
	return false
}

// traceCrease follows a crease from h until it meets a path, ends or turns sharply.
func (cf *creaseFollower) traceCrease(h mesh.HalfEdge) (end mesh.Vertex, length float64) {
	for steps := 0; h >= 0 && steps < len(cf.Points); steps++ {
		end = cf.To(h)
		ahead := cf.Points[end].Sub(cf.Points[cf.From(h)])
		if length += ahead.Len(); cf.busy[end] {
			break
		}
		h = -1
		straightest := onwardCosine
		for g := range cf.Spokes(end) {
			if cosine := cf.Points[cf.To(g)].Sub(cf.Points[end]).Unit().Dot(ahead.Unit()); cf.crease(g) && cosine > straightest {
				h, straightest = g, cosine
			}
		}
	}
	return end, length
}

// planRow takes the longest runs that agree on where the row crosses each path.
func planRow(loop int32, runs []run) row {
	r := row{loop: loop, at: map[loops.SegmentID]mesh.Vertex{}}
	slices.SortStableFunc(runs, func(x, y run) int { return cmp.Compare(y.length, x.length) })
	for _, run := range runs {
		agrees := func(k int) bool { v, set := r.at[run.segments[k]]; return !set || v == run.at[k] }
		if agrees(0) && agrees(1) {
			r.at[run.segments[0]], r.at[run.segments[1]], r.length = run.at[0], run.at[1], r.length+run.length
		}
	}
	return r
}

// double returns s with a last loop that runs close beside one of its loops, on the positive side. From
// gives for each segment the one of s that it stands for, or -1 for the short ones between the two. It
// returns nil if another loop is too near for that.
func double(s *loops.Structure, loop, gap int32) (doubled *loops.Structure, from []loops.SegmentID) {
	twin := &loops.Loop{Axis: s.Loops[loop].Axis, Steps: slices.Clone(s.Loops[loop].Steps)}
	for i := range twin.Steps {
		twin.Steps[i].At += gap
	}
	doubled, err := loops.Build(s.Mesh, append(slices.Clip(s.Loops), twin))
	if err != nil || !doubled.Valid() {
		return nil, nil
	}
	last := int32(len(s.Loops))
	// met returns the loop that another one meets at a crossing.
	met := func(s *loops.Structure, own, crossing int32) int32 {
		x := s.Crossings[crossing]
		return s.Segments[x.In[0]].Loop + s.Segments[x.In[1]].Loop - own
	}
	original := func(l int32) int32 {
		if l == last {
			return loop
		}
		return l
	}
	next := loops.SegmentID(0)
	for i, g := range doubled.Segments {
		if g.Loop == last && doubled.Segments[i-1].Loop != last {
			next = loops.SegmentID(slices.IndexFunc(s.Segments, func(g loops.Segment) bool { return g.Loop == loop }))
		}
		begins, ends := met(doubled, g.Loop, g.From), met(doubled, g.Loop, g.To)
		if begins != ends && original(begins) == original(ends) {
			from = append(from, -1)
			continue
		}
		if int(next) == len(s.Segments) {
			return nil, nil
		}
		if old := s.Segments[next]; old.Loop != original(g.Loop) || met(s, old.Loop, old.From) != original(begins) ||
			s.Crossings[old.From].Face != doubled.Crossings[g.From].Face {
			return nil, nil
		}
		from, next = append(from, next), next+1
	}
	return doubled, from
}

// cutBelt makes the doubled structure the network's, and returns its paths, or nil if one has no route.
func (cf *creaseFollower) cutBelt(old [][]mesh.Vertex, r row, doubled *loops.Structure, from []loops.SegmentID) [][]mesh.Vertex {
	paths, twin := make([][]mesh.Vertex, len(from)), int32(len(cf.s.Loops))
	cf.s, cf.corner = doubled, make([]mesh.Vertex, len(doubled.Regions))
	for i, g := range doubled.Segments {
		if from[i] < 0 {
			continue
		}
		path := old[from[i]]
		if paths[i] = path; g.Loop == r.loop {
			path, cut := cf.cutAt(path, r, from[i])
			paths[i], old[from[i]] = path[:cut+1:cut+1], path[cut:] // the twin comes later, and takes the rest
		}
		cf.corner[g.Regions[0]], cf.corner[g.Regions[1]] = paths[i][0], paths[i][len(paths[i])-1]
	}
	cf.chains = cf.chains[:0]
	for i, g := range doubled.Segments {
		if from[i] >= 0 {
			continue
		}
		// It sets out into the patch between its two crossings: on the left of the path along which
		// the loop arrives there, or on the right of the one by which it leaves.
		c := cf.addChain(loops.SegmentID(i))
		for _, side := range doubled.Regions[c.first()].Sides {
			if k := side.Segment(); doubled.Segments[k].Loop == r.loop && (doubled.Segments[k].From == g.From || doubled.Segments[k].From == g.To) {
				c.wedge = paths[k][len(paths[k])-2]
			} else if doubled.Segments[k].Loop == twin && (doubled.Segments[k].To == g.From || doubled.Segments[k].To == g.To) {
				c.wedge = paths[k][1]
			}
		}
	}
	if !cf.routeChains() {
		return nil
	}
	for _, c := range cf.chains {
		paths[c.segments[0]] = slices.Clone(c.vertices)
	}
	return paths
}

// cutAt returns the index at which a row crosses a path: on its crease, or else in the middle. A path
// of one edge gets a new vertex for that.
func (cf *creaseFollower) cutAt(path []mesh.Vertex, r row, g loops.SegmentID) ([]mesh.Vertex, int) {
	if v, set := r.at[g]; set {
		return path, slices.Index(path, v)
	}
	if len(path) == 2 {
		cf.occupy(path, false)
		v, _ := cf.splitEdge(cf.Between(path[0], path[1]), 0.5)
		path = []mesh.Vertex{path[0], v, path[1]}
		cf.occupy(path, true)
	}
	middle := cf.Points[path[0]].Lerp(cf.Points[path[len(path)-1]], 0.5)
	return path, slices.Index(path, cf.nearest(path[1:len(path)-1], middle))
}
