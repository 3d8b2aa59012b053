package hexmesh

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/refine"
)

// closeGaps cuts the cells of a valid mesh where it is too far from the model, for as long as that helps.
func (b *builder) closeGaps(ctx context.Context, c candidate, most int) (best candidate, err error) {
	const (
		rounds, patience = 8, 3 // in all, and in a row without a gain
		mendable         = 40   // poor or overlapping cells; more have another cause than their size
	)
	if best = c; most == 0 || len(c.report.Skewed)+len(c.report.Overlapping) > mendable {
		return best, nil
	}
	for round, idle := 0, 0; round < rounds && idle < patience && c.report.Inverted == nil && (round == 0 || b.work < budget); round++ {
		g := refine.ToFit(ctx, c.grid, c.report, most)
		if g == nil {
			break
		}
		o := optimize.Options{Start: optimize.Refined, Insistence: round}
		if c, err = b.finish(ctx, g, o, "adding cells where the mesh is off", b.done+(1-b.done)/rounds); err != nil {
			return best, err
		}
		if idle++; c.shortfall(b.tolerance) < best.shortfall(b.tolerance) {
			best, idle = c, 0
		} else if c.shortfall(b.tolerance) > best.shortfall(b.tolerance)+setback {
			break
		}
	}
	return best, nil
}

// shortfall is Quality.Shortfall, with what only the builder knows.
func (c candidate) shortfall(tolerance float64) float64 {
	sum := c.Quality.Shortfall() + 0.01*max(c.report.Gap/tolerance-1, 0)
	if c.failure != nil {
		sum += 100
	}
	return sum
}

// narrow asks for a finer lattice where a mesh is off, and reports whether that may help.
func narrow(planner *lattice.Planner, c candidate, tolerance float64, mayAdd bool) bool {
	const (
		hopeless = 150 // inverted cells that no finer lattice mends
		places   = 12  // that are refined for each kind of flaw
	)
	r := c.report
	if len(r.Inverted) > hopeless || !mayAdd && c.failure == nil {
		return false
	}
	asked := false
	ask := func(spots []measure.Spot, share func(measure.Spot) float64) {
		for _, s := range measure.Apart(spots, places) {
			planner.Narrow(c.grid, s.At, share(s))
			asked = true
		}
	}
	half := func(measure.Spot) float64 { return 0.5 }
	ask(slices.Concat(r.Inverted, r.Overlapping, r.Skewed, r.Tapered), half)
	ask(r.Gaps, func(s measure.Spot) float64 { return min(max(0.7*tolerance/s.Value, 0.35), 0.6) })
	if r.HasSharp && r.Sharp < measure.LeastSharp {
		ask(r.Lost, half)
	}
	return asked
}
