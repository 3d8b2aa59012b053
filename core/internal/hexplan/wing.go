package hexplan

import (
	"context"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/part"
)

// cGrid returns the framing for the space round a wing. Whether the body is one shows only when it is tried, which
// for any other takes next to no time. A given segmentation is used as it is.
func (p *Plan) cGrid(s *solid) (_ framing, found bool) {
	given := slices.ContainsFunc(s.side, func(shell *part.Part) bool { return p.segmentations[shell.Mesh] != nil })
	return framing{solid: s, name: "C-grid round a wing", finished: true, cells: func(ctx context.Context, w *work, _ int) (*hexmesh.Mesh, error) {
		o := w.buildOptions(s)
		o.Cells, o.Size, o.FaceSizes = w.Cells, w.Size, w.Sizes // the pattern has its own defaults
		w.progress("blocking the space round the body", 0)
		return hexmesh.AroundWing(ctx, o, w.finishing(s), s.prism != nil)
	}}, p.Outside != nil && !given && len(p.bodies) == 1
}
