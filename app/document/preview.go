package document

import (
	"context"
	"slices"

	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

const (
	// planePull keeps a loop level with the edge that was clicked, as one expects of a slice.
	planePull = 2
	// strictness is α for loops placed by hand. Below about 7, the cheapest loop through an edge of
	// a fine mesh is often a ring around one vertex.
	strictness = 10
)

// Stroke asks for the loop of an axis through some edges of the model's mesh.
type Stroke struct {
	Axis    mesh.Axis
	Through []mesh.HalfEdge
}

func (s Stroke) equal(t Stroke) bool { return s.Axis == t.Axis && slices.Equal(s.Through, t.Through) }

// router keeps the scratch space of the searches of one lane.
type router struct {
	model *core.Model
	*loops.Router
}

// route finds a stroke's loop: any loop while the structure is incomplete, and once it is valid
// only one that keeps it so.
func (r *router) route(s *State, stroke Stroke) (*loops.Loop, error) {
	if r.model != s.Model {
		*r = router{s.Model, s.Model.NewRouter(strictness)}
	}
	q := loops.Request{Axis: stroke.Axis, Through: stroke.Through, Free: !s.Structure.Valid()}
	if len(stroke.Through) == 1 {
		q.Pull = planePull
	}
	loop, err := r.Route(s.Structure, q)
	if err == nil && q.Free && speck(s.Model.Mesh, loop) {
		return nil, loops.ErrNoLoop
	}
	return loop, err
}

// speck reports whether a loop only circles a vertex or two. That is the cheapest way to close a
// loop where the surface faces its axis, but it slices nothing and is too small to see.
func speck(m *mesh.Mesh, l *loops.Loop) bool {
	negative, positive := map[mesh.Vertex]bool{}, map[mesh.Vertex]bool{}
	for _, step := range l.Steps {
		negative[m.From(step.Edge)], positive[m.To(step.Edge)] = true, true
	}
	return min(len(negative), len(positive)) <= 2
}

// Preview is the loop that a click would add.
type Preview struct {
	Stroke Stroke
	Loop   *loops.Loop // smoothed for display; nil if no loop passes there
	Faults int         // what the checklist would count afterwards
}

func (e *engine) arrange(m *mesh.Mesh, ls []*loops.Loop) (err error) {
	if e.scratch != nil && e.scratch.Mesh == m {
		return e.scratch.Rebuild(ls)
	}
	e.scratch, err = loops.Build(m, ls)
	return err
}

func (e *engine) preview(s *State, stroke Stroke) (*Preview, error) {
	result := &Preview{Stroke: stroke}
	loop, _ := e.route(s, stroke) // that no loop passes there is an answer, not a failure
	if loop == nil {
		return result, nil
	}
	if !s.Structure.Valid() {
		if err := e.arrange(s.Model.Mesh, append(slices.Clip(s.Structure.Loops), loop)); err != nil {
			return nil, err
		}
		result.Faults = len(e.scratch.Faults())
	}
	if err := e.arrange(s.Model.Mesh, []*loops.Loop{loop}); err != nil {
		return nil, err
	}
	result.Loop = e.scratch.Relax()[0]
	return result, nil
}

// Preview returns the answer to the latest Hover that has one, or nil.
func (d *Document) Preview() *Preview { return d.preview }

// Hover asks for a preview; without edges it withdraws it. Repeating it costs nothing.
type Hover Stroke

func (h Hover) apply(d *Document) {
	stroke := Stroke{h.Axis, slices.Clone(h.Through)}
	if stroke.equal(d.wanted) || d.State() == nil {
		return
	}
	if d.wanted = stroke; len(stroke.Through) == 0 {
		d.previews.discard()
		d.preview = nil
		return
	}
	d.enqueue(&d.previews, job{name: "Preview", latest: true, run: func(_ context.Context, t *task) error {
		p, err := t.engine.preview(t.state, stroke)
		t.post(func(d *Document) { d.preview = p })
		return err
	}})
}
