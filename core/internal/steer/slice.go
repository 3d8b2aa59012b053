package steer

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/priced"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// handAlpha is α for loops placed by hand. Below about 7, the cheapest loop through an edge of a fine
	// mesh is often a ring around one vertex.
	handAlpha = 10
	// handPull keeps a routed loop level with the place that was asked for, as one expects of a slice.
	handPull = 2
	// A slice may lean so many steps to either side of its place, each of this share of the model's extent.
	leanSteps, leanStep = 4, 0.015
	// facing is the cosine between normal and axis above which a plane would only graze the surface.
	facing = 0.97
)

// Slicer places and moves loops where a user points. It holds scratch space, so each goroutine needs its
// own. A place is a point, in the model's coordinates, on a triangle of Model.Mesh.
type Slicer struct {
	turned *mesh.Mesh // the model in its frame
	frame  mesh.Frame
	field  *frame.Field
	extent mesh.Vec
	router *loops.Router
	trial  *loops.Structure
}

// NewSlicer returns a slicer for structures on the model's mesh.
func NewSlicer(m *priced.Model) *Slicer {
	points := make([]mesh.Vec, len(m.Mesh.Points))
	for v, p := range m.Straight().Points {
		points[v] = m.Frame.Apply(p)
	}
	lo, hi := mesh.Bounds(points)
	trial, _ := loops.Build(m.Mesh, nil) // only a loop can fail to fit
	return &Slicer{turned: m.Mesh.WithPoints(points), frame: m.Frame, field: m.Field, extent: hi.Sub(lo), router: loops.NewRouter(loops.NewWeights(m.Aligned(), handAlpha)), trial: trial}
}

// Route returns the loop of an axis through some edges, or loops.ErrNoLoop. It keeps a valid structure valid.
func (c *Slicer) Route(s *loops.Structure, axis mesh.Axis, through []mesh.HalfEdge) (*loops.Loop, error) {
	q := loops.Request{Axis: axis, Through: through, Free: !s.Valid()}
	if len(through) == 1 {
		q.Pull = handPull
	}
	l, err := c.router.Route(s, q)
	switch {
	case err != nil:
		return nil, err
	case q.Free && c.speck(l):
		return nil, loops.ErrNoLoop
	}
	return c.smoothed(s.Loops, l), nil
}

// smoothed takes the zigzag out of a routed loop, unless it would then lie differently among the others.
func (c *Slicer) smoothed(others []*loops.Loop, l *loops.Loop) *loops.Loop {
	routed, ok := c.try(append(slices.Clip(others), l))
	if !ok {
		return l
	}
	smooth := c.trial.Relax()[len(others)]
	if m, ok := c.try(append(slices.Clip(others), smooth)); ok && m == routed {
		return smooth
	}
	return l
}

// speck reports whether a loop only circles a vertex or two. That is the cheapest way to close a loop where
// the surface faces its axis, but it slices nothing and is too small to see.
func (c *Slicer) speck(l *loops.Loop) bool {
	negative, positive := map[mesh.Vertex]bool{}, map[mesh.Vertex]bool{}
	for _, step := range l.Steps {
		negative[c.turned.From(step.Edge)], positive[c.turned.To(step.Edge)] = true, true
	}
	return min(len(negative), len(positive)) <= 2
}

// Slice returns the rings in which the plane across an axis cuts the model at or near a place, or loops.ErrNoLoop.
func (c *Slicer) Slice(s *loops.Structure, axis mesh.Axis, f mesh.Face, at mesh.Vec) ([]*loops.Loop, error) {
	level, err := c.level(axis, f, at)
	if err != nil {
		return nil, err
	}
	asked := c.rings(axis, level)
	var best []*loops.Loop
	var least misfit
	for i := range 2*leanSteps + 1 {
		steps := float64((i + 1) / 2 * (i%2*2 - 1)) // 0, 1, -1, 2, ...
		rings := c.rings(axis, level+steps*leanStep*c.extent[axis])
		if len(rings) != len(asked) {
			continue // another kind of slice than the user means
		}
		m, ok := c.try(slices.Concat(s.Loops, rings))
		if ok && (m.faults == 0 || !s.Valid()) && (best == nil || m.below(least)) {
			if best, least = rings, m; m.faults == 0 {
				break
			}
		}
	}
	if best == nil {
		best = c.bend(s, asked)
	}
	if len(best) == 0 {
		return nil, loops.ErrNoLoop
	}
	return best, nil
}

// level returns the coordinate of a place, nudged off the round values where parts have their vertices.
func (c *Slicer) level(axis mesh.Axis, f mesh.Face, at mesh.Vec) (float64, error) {
	if axis > mesh.Z || f < 0 || int(f) >= len(c.turned.Triangles) {
		return 0, errors.New("a loop needs an axis and a triangle of the model's mesh")
	}
	if math.Abs(c.turned.Normal(f)[axis]) > facing {
		return 0, loops.ErrNoLoop
	}
	return c.frame[axis].Dot(c.field.At(at)) + c.extent[axis]*1e-5*(math.Pi+float64(axis)), nil
}

func (c *Slicer) rings(axis mesh.Axis, level float64) []*loops.Loop {
	return slices.DeleteFunc(section.All(c.turned, axis, level), c.speck)
}

// misfit is how far some loops are from a valid structure.
type misfit struct{ faults, crossings int }

// below prefers no faults, then more crossings, then fewer faults. A near miss is nearly always meant as a hit,
// and until the last loop is there, each crossing that is needed adds to the faults.
func (m misfit) below(other misfit) bool {
	return cmp.Or(cmp.Compare(min(m.faults, 1), min(other.faults, 1)), cmp.Compare(other.crossings, m.crossings), cmp.Compare(m.faults, other.faults)) < 0
}

// try arranges loops in c.trial. It reports false if two touch, or two of one axis cross, which no
// further loop could mend.
func (c *Slicer) try(ls []*loops.Loop) (misfit, bool) {
	s := c.trial
	if s.Rebuild(ls) != nil {
		return misfit{}, false
	}
	faults := s.Faults()
	parallel := func(x loops.Crossing) bool { return s.Segments[x.In[0]].Axis == s.Segments[x.In[1]].Axis }
	return misfit{len(faults), len(s.Crossings)}, !slices.ContainsFunc(s.Crossings, parallel) && (len(faults) == 0 || faults[0].Condition > 1)
}

// bend routes a loop in the place of each ring, where there is one.
func (c *Slicer) bend(s *loops.Structure, rings []*loops.Loop) (bent []*loops.Loop) {
	for _, ring := range rings {
		if c.trial.Rebuild(slices.Concat(s.Loops, bent)) != nil {
			break
		}
		steepest := slices.MaxFunc(ring.Steps, func(a, b loops.Step) int { return cmp.Compare(c.rise(a.Edge, ring.Axis), c.rise(b.Edge, ring.Axis)) })
		if l, err := c.Route(c.trial, ring.Axis, []mesh.HalfEdge{steepest.Edge}); err == nil {
			bent = append(bent, l)
		}
	}
	return bent
}

// rise is the cosine between an edge and an axis.
func (c *Slicer) rise(h mesh.HalfEdge, axis mesh.Axis) float64 {
	return c.turned.Points[c.turned.To(h)].Sub(c.turned.Points[c.turned.From(h)]).Unit()[axis]
}

// Slide returns the loops of s with loop i moved to pass a place, or loops.ErrNoLoop.
func (c *Slicer) Slide(s *loops.Structure, i int, f mesh.Face, at mesh.Vec) ([]*loops.Loop, error) {
	if i < 0 || i >= len(s.Loops) {
		return nil, errors.New("there is no such loop")
	}
	axis := s.Loops[i].Axis
	level, err := c.level(axis, f, at)
	if err != nil {
		return nil, err
	}
	edge := section.Entering(c.turned, f, axis, level)
	if edge < 0 {
		return nil, loops.ErrNoLoop
	}
	var faulty []*loops.Loop
	for _, way := range []func() (*loops.Loop, error){
		func() (*loops.Loop, error) { return section.Ring(c.turned, edge, axis, level), nil },
		// Beside its old self a loop can take the same course, and then the old one can go.
		func() (*loops.Loop, error) { return c.Route(s, axis, []mesh.HalfEdge{edge}) },
	} {
		l, err := way()
		if err != nil || c.speck(l) {
			continue
		}
		ls := slices.Clone(s.Loops)
		l.Pinned, ls[i] = ls[i].Pinned, l
		if m, ok := c.try(ls); ok && (m.faults == 0 || !s.Valid()) {
			return ls, nil
		} else if ok && faulty == nil {
			faulty = ls
		}
	}
	if faulty == nil {
		return nil, loops.ErrNoLoop
	}
	return faulty, nil
}
