package meshio

import (
	"context"
	"math"

	"loopcube/core/internal/wrap"
	"loopcube/core/meshio/internal/repair"
)

// unasked is the origin of a lid that only the wrap needed, and that is no face of its own.
const unasked = math.MinInt32

// wrap replaces the surface by its wrap, whose triangles take their origin from the nearest old ones.
func (r *repairer) wrap(ctx context.Context) error {
	links, _, err := r.linked()
	if err != nil {
		return err
	}
	// The wrap would creep in through a hole. It closes cracks itself, where a lid on each patch
	// could stand out of the model.
	r.Fill(r.WithoutCracks(links.Holes(), wrap.Gap*r.Size))
	r.DropUnused()
	w, err := wrap.Surface(ctx, r.Points, r.Triangles)
	if err != nil {
		return err
	}
	r.Tally = repair.Tally{Holes: r.Tally.Holes, Filling: r.Tally.Filling} // the other repairs have left no trace
	r.noteTally()
	r.Note("wrapped the outside in a closed skin, which is at most %.3g (%.2f%% of the size) from the surface; "+
		"gaps under %.3g were closed, and thinner walls thickened", w.Moved, 100*w.Moved/r.Size, wrap.Gap*r.Size)
	origin := make([]int32, len(w.Source))
	for f, source := range w.Source {
		if origin[f] = r.Origin[source]; origin[f] < 0 && !r.FillHoles {
			origin[f] = unasked
		}
	}
	r.Points, r.Triangles, r.Origin = w.Points, w.Triangles, origin
	r.Tally, r.Contacts, r.moved = repair.Tally{}, nil, w.Moved
	return nil
}
