package meshio

import (
	"context"
	"math"

	"loopcube/core/internal/nearest"
	"loopcube/core/internal/wrap"
	"loopcube/core/meshio/internal/mend"
)

// unasked is the origin of a lid that only the wrap needed, and that is no face of its own.
const unasked = math.MinInt32

// wrap replaces the surface by its wrap, whose triangles take their origin from the nearest old ones.
func (r *repairer) wrap(ctx context.Context) error {
	links, _, err := r.linked()
	if err != nil {
		return err
	}
	if holes := r.leaks(links.Holes()); len(holes) > 0 {
		r.Fill(holes)
	}
	r.DropUnused()
	w, err := wrap.Surface(ctx, r.Points, r.Triangles)
	if err != nil {
		return err
	}
	r.Tally = mend.Tally{Holes: r.Tally.Holes, Filling: r.Tally.Filling} // the other repairs have left no trace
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
	r.Tally, r.Contacts, r.moved = mend.Tally{}, nil, w.Moved
	return nil
}

// leaks returns the holes that the wrap would creep through. The others are small, or cracks between
// patches, where a lid on each patch could stand out of the model.
func (r *repairer) leaks(holes []mend.Hole) (wide []mend.Hole) {
	const probes, enough = 32, 4 // along a rim, and how many of them must find free space
	if len(holes) == 0 {
		return nil
	}
	tree, gap := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(r.Points), Triangles: r.Triangles}, nil), wrap.Gap*r.Size
	for _, hole := range holes {
		free := 0
		for p := range r.Beyond(hole, probes, 0.6*gap) {
			if math.Sqrt(tree.Closest(nearest.Vec(p)).Square) > 0.4*gap {
				free++
			}
		}
		if free >= enough {
			wide = append(wide, hole)
		}
	}
	return wide
}
