package core

import (
	"context"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/base/fault"
	"loopcube/core/internal/hexplan"
	"loopcube/core/internal/redraw"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// searchShare is the part of the progress that comes before the mesher.
const searchShare = 0.25

// shellSearch is a shell of a solid, and the segmentations that were found for it.
type shellSearch struct {
	hexmesh.Shell
	model  *Model // nil if the segmentation was given
	search Options
	found  []*Result // the latest last; their loops may not be redrawn yet
	used   map[*Result]remedies
}

// remedies says which ways to go on from a segmentation have been taken.
type remedies struct{ reworked, replaced bool }

// fit meshes the solid inside the first shell and outside the others. It segments those that have no given
// segmentation, and finds others for them whenever the mesher asks.
func fit(ctx context.Context, job hexplan.Job, search Options) (*hexmesh.Mesh, error) {
	o := job.Options
	searches, err := segmentShells(ctx, job.Solid, job.Given, job.Fields, search, o)
	if err != nil {
		return nil, err
	}
	if report := o.Progress; report != nil {
		o.Progress = func(stage string, done float64) { report(stage, searchShare+(1-searchShare)*done) }
	}
	o.Part, o.Cavities = searches[0].Part, nil
	for _, s := range searches[1:] {
		o.Cavities = append(o.Cavities, s.Shell)
	}
	o.Others = func(ctx context.Context, best []*primal.Segmentation, places []mesh.Vec) (others []*primal.Segmentation) {
		changed := false
		for _, s := range searches {
			changed = s.model != nil && s.next(ctx, best, places) == nil || changed
			others = append(others, s.Segmentation)
		}
		if !changed {
			return nil
		}
		return others
	}
	if job.OtherField != nil {
		o.Reframed = func(ctx context.Context) []*primal.Segmentation {
			return searches[0].reframed(ctx, job.OtherField(ctx))
		}
	}
	m, err := hexmesh.Build(ctx, searches[0].Segmentation, o)
	if m != nil {
		renumberPatches(ctx, m, searches)
	}
	return m, err
}

// renumberPatches gives a mesh's patches the numbers that Segment would give them. Only redrawing the loops settles
// those, which the cells did not need.
func renumberPatches(ctx context.Context, m *hexmesh.Mesh, searches []*shellSearch) {
	var numbers []int32
	for i, used := range m.Origin.Segmentations() {
		first, final := int32(len(numbers)), searches[i].redrawn(ctx, used)
		numbers = append(numbers, make([]int32, len(final.Patches))...)
		for f, patch := range used.PatchOf {
			numbers[first+patch] = first + final.PatchOf[f]
		}
	}
	for q, patch := range m.PatchOf {
		m.PatchOf[q] = numbers[patch]
	}
}

// redrawn returns a segmentation as Segment would number it, or as it is if it was given or that fails.
func (s *shellSearch) redrawn(ctx context.Context, used *primal.Segmentation) *primal.Segmentation {
	i := slices.IndexFunc(s.found, func(r *Result) bool { return r.Segmentation == used })
	if i < 0 || ctx.Err() != nil {
		return used
	}
	r := *s.found[i]
	if r.agreed.with == nil && fault.Catch(func() error { _, err := r.redrawLoops(ctx, redraw.Unpinned); return err }) != nil {
		return used
	}
	return r.redrawn(ctx).Segmentation
}

// segmentShells gives each shell its first segmentation, all in one frame. Fields is nil, or has one for each.
func segmentShells(ctx context.Context, shells []*part.Part, given []*primal.Segmentation, fields []*Field, search Options, o hexmesh.Options) (searches []*shellSearch, err error) {
	var first *primal.Segmentation
	for _, s := range given {
		if first == nil {
			first = s
		}
	}
	for i, p := range shells {
		s := &shellSearch{Shell: hexmesh.Shell{Segmentation: given[i], Part: p}, search: search, used: map[*Result]remedies{}}
		if searches = append(searches, s); given[i] != nil && given[i].Frame == first.Frame {
			continue
		}
		frame := mesh.Identity()
		if first != nil {
			frame = first.Frame
		} else if search.Orient && fields == nil {
			frame = BestFrame(p.Mesh)
		}
		if s.model, err = NewPartModel(p, frame); err == nil && p.HasNames() {
			s.model, err = s.model.WithGroups(o.Groups(p.On(s.model.Mesh)))
		}
		if err != nil {
			return nil, err
		}
		if fields != nil {
			s.model = s.model.WithField(fields[i])
		}
		if err = s.segment(ctx, s.model); err != nil {
			return nil, err
		}
		if first == nil {
			first = s.Segmentation
		}
	}
	return searches, nil
}

func (s *shellSearch) segment(ctx context.Context, m *Model) error {
	r, err := m.segment(ctx, nil, s.search, true)
	if s.search.Progress = nil; err == nil {
		s.take(r)
	}
	return err
}

func (s *shellSearch) take(r *Result) { s.found, s.Segmentation = append(s.found, r), r.Segmentation }

// reframed returns a segmentation along a field, or nil if there is no field or no such segmentation.
func (s *shellSearch) reframed(ctx context.Context, field *Field) []*primal.Segmentation {
	if field == nil {
		return nil
	}
	m, err := s.model.WithFrame(mesh.Identity())
	if err != nil || s.segment(ctx, m.WithField(field)) != nil {
		return nil
	}
	return []*primal.Segmentation{s.Segmentation}
}

// next goes on from the best segmentation to another, by the quickest way that is left: a search round its worst
// place, a runner-up of its search, or a search with another seed, which draws other borders too.
func (s *shellSearch) next(ctx context.Context, best []*primal.Segmentation, places []mesh.Vec) error {
	from := s.found[max(slices.IndexFunc(s.found, func(r *Result) bool { return slices.Contains(best, r.Segmentation) }), 0)]
	used := s.used[from]
	defer func() { s.used[from] = used }()
	if !used.reworked && places != nil {
		used.reworked = true
		if r := s.reworked(ctx, *from, places[0]); r != nil {
			s.take(r)
			return nil
		}
	}
	if !used.replaced && len(from.RunnersUp) > 0 {
		used.replaced = true
		if r, err := from.RunnersUp[0].Result(ctx); err == nil {
			s.take(r)
			return nil
		}
	}
	s.search.Seed++
	m, err := s.model.WithFrame(from.Model.Frame)
	if err != nil {
		return err
	}
	return s.segment(ctx, m.WithField(from.Model.Field))
}

// reworked returns a segmentation with more detail round a place, or nil if none is found there.
func (s *shellSearch) reworked(ctx context.Context, from Result, at mesh.Vec) (other *Result) {
	const reach = 0.08 // of the diagonal: a boss or the end of a rib
	lo, hi := mesh.Bounds(s.model.Mesh.Points)
	err := fault.Catch(func() (err error) {
		if _, err = from.redrawLoops(ctx, redraw.Unpinned); err == nil {
			other, err = from.Model.Rework(ctx, &from, DetailWish{At: at, Radius: reach * lo.Dist(hi), Factor: MoreDetail}, s.search)
		}
		return err
	})
	if err != nil || other.Segmentation == from.Segmentation {
		return nil
	}
	return other
}
