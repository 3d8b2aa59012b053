package adapt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/internal/geom/nearest"
)

// leastDraft is the count from which a draft shows all that a finer one would. A mesh of eight times as many
// cells, or more, is drafted coarsely and subdivided at the end.
const leastDraft = 22_000

// coarsened returns the constraints of a draft, and into how many parts its edges have to be cut to meet c.
func coarsened(p *lattice.Polycube, c lattice.Constraints) (lattice.Constraints, int, error) {
	cells, err := p.Estimate(c)
	parts := int(math.Cbrt(cells / leastDraft))
	if parts < 2 || err != nil {
		return c, 1, err
	}
	k := float64(parts)
	c.Cells, c.Limit, c.Size, c.Local = c.Cells/(parts*parts*parts), c.Limit/(parts*parts*parts), c.Size*k, c.Local.Scaled(k)
	c.Around, c.Through = (c.Around+parts-1)/parts, (c.Through+parts-1)/parts
	c.Tolerance, c.Across = k*c.Tolerance, slices.Clone(c.Across)
	for t, rows := range c.Across {
		c.Across[t] = math.Ceil(rows / k)
	}
	return c, parts, nil
}

// finish gives the best draft its last optimization, and its full count.
func (r *run) finish(ctx context.Context) (*Result, error) {
	d := r.best
	if !d.repaired && !r.givesUp() {
		d = r.repair(ctx, d)
	}
	r.Progress("improving the cells", 0.9)
	if !d.exact && !d.wrecked() && !r.givesUp() {
		d = r.polished(ctx, d)
	}
	if d.unfit() == 0 && !r.late() {
		d.followBorders(ctx)
	}
	if d.parts > 1 && ctx.Err() == nil {
		r.Progress("subdividing", 0.93)
		d.subdivide(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.watch("final", d)
	result := &Result{Outcome: d.outcome(), Start: d.start, Hurried: r.hurried, Spent: r.spent()}
	result.Cost -= countWeight * math.Log(r.Share) // as for the whole, so that pieces of one model compare
	return result, nil
}

// polished returns a draft after more local edits and optimization, if that is better.
func (r *run) polished(ctx context.Context, d *draft) *draft {
	work := 0.0
	if d.misfit() {
		work = r.scale * finalWork
	}
	if next := r.mended(ctx, d, work, 2*uneven); next.safety() < d.safety() {
		return next
	}
	return d
}

// uncross parts the quads that pass through each other, once no cell is tangled.
func (d *draft) uncross(ctx context.Context) {
	if d.Tangled() == nil && ctx.Err() == nil {
		d.crossing = len(d.Uncross(ctx))
	}
}

func (d *draft) outcome() Outcome { return Outcome{d.Mesh, d.Options, d.total()} }

// ImproveAt returns a copy of a mesh after the local edits near a point, however little the cells there cost.
func ImproveAt(ctx context.Context, s *Start, from Outcome, at r3.Vec) Outcome {
	const rings, work = 3, 3e6
	d := &draft{Optimizer: optimize.New(ctx, from.Mesh.Clone(), from.Options), start: s, parts: 1}
	nearby := func() []int32 {
		closest, least := int32(0), math.Inf(1)
		for c := range d.Cells {
			if distance := nearest.Distance(at, d.X.Centre(d.Cells[c][:])); distance < least {
				closest, least = int32(c), distance
			}
		}
		return d.Grow([]int32{closest}, rings)
	}
	d.floors = slices.Repeat([]float64{math.Inf(1)}, len(d.Cells))
	for _, c := range nearby() {
		d.floors[c] = uneven
	}
	d.mend(ctx, work, func() bool { return false })
	d.Untangle(ctx, 4)
	d.Improve(ctx, d.Near(nearby(), 1), optimize.Effort{Passes: 8})
	return d.outcome()
}

// subdivide cuts every edge into the draft's parts, but those that run up from a wall, and moves the new vertices
// of the boundary onto the model.
func (d *draft) subdivide(ctx context.Context) {
	s := d.Sheets(ctx)
	parts := slices.Repeat([]int{d.parts}, len(s.Extent))
	for _, sheet := range wallSheets(s) {
		parts[sheet] = 1
	}
	m := s.Split(ctx, parts)
	for c := range m.Sizes {
		for a := range m.Sizes[c] {
			m.Sizes[c][a] /= float32(d.parts)
		}
	}
	if ctx.Err() != nil {
		return
	}
	d.Tolerance, d.parts = max(d.Tolerance/float64(d.parts), d.start.Constraints.Tolerance), 1
	d.Witnesses = optimize.Witnesses(m.Model.Model, d.Tolerance)
	d.adopt(ctx, m)
	d.Improve(ctx, d.Unsettled(), optimize.Effort{Passes: 4, Gain: 0.02})
	d.uncross(ctx)
}
