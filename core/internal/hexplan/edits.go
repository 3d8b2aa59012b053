package hexplan

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// edited does a job, unless its grid is among the earlier ones, and makes the plan's edits on it.
func (w *work) edited(ctx context.Context, job Job) (m *hexmesh.Mesh, err error) {
	w.jobs++
	key := fmt.Sprint(w.key, ", job ", w.jobs)
	if o := w.Earlier[key]; o != nil {
		m, err = o.Edited(ctx, w.Edits, w.Preview)
	} else if m, err = w.fit(ctx, job); m != nil {
		hurried := m.Hurried
		if m.Origin = m.Origin.Copied(w.copies); len(w.Edits) > 0 {
			m, err = m.Origin.Edited(ctx, w.Edits, w.Preview)
		}
		if m != nil {
			m.Hurried = hurried
		}
	}
	if m != nil {
		w.origins, w.unkept = map[string]*hexmesh.Origin{key: m.Origin}, m.Unkept
	}
	return m, err
}

// joinEdits tells a whole mesh what became of the edits in its solids. A repair that is not needed any more is no flaw.
func (p *Plan) joinEdits(all *hexmesh.Mesh, meshes []*hexmesh.Mesh) {
	all.Origins, all.Unkept = map[string]*hexmesh.Origin{}, slices.Repeat([]error{hexmesh.ErrElsewhere}, len(p.Edits))
	for _, m := range meshes {
		maps.Copy(all.Origins, m.Origins)
		for i, why := range m.Unkept {
			if why == nil || errors.Is(all.Unkept[i], hexmesh.ErrElsewhere) {
				all.Unkept[i] = why
			}
		}
	}
	for i, why := range all.Unkept {
		if e := p.Edits[i]; why != nil && !errors.Is(why, hexmesh.ErrNoGain) {
			all.Flaws = append(all.Flaws, hexmesh.Flaw{What: fmt.Sprintf("edit %d of the grid (%s) is not kept: %v", i+1, e.Kind, why), Places: []mesh.Vec{e.At}})
		}
	}
}
