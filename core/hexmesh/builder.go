package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/layers"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/refine"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

const (
	// The counts up to which cells are added for the fit, over the default count: in all, and in the lattice. That of
	// a scan stays coarse, since it is better cut once its cells have settled.
	mostAdded, partLattice, scanLattice = 9, 5, 1.5
	// coarsest is the fewest cells of a mesh that is optimized in full, and then subdivided to the wanted count.
	coarsest = 25_000
	// attempts is how often a mesh that is not faithful is made, each time finer where the last one was off.
	attempts = 3
	// budget is the work, in evaluations of a cell, after which no attempt or cut is begun. It takes about 15 s.
	budget = 30_000_000
)

var errNoFiner = errors.New("the lattice is the same as before")

// builder holds what all attempts at one model share.
type builder struct {
	Options
	tags
	model         *model.Model
	segmentations []*primal.Segmentation
	body          []bool  // per triangle, whether it is of a body that the solid is the space round; or nil
	span          float64 // the diagonal of that body, or 1
	tolerance     float64 // in diagonals of the whole
	divisions     int     // of each edge of the coarse mesh
	lastCells     int     // of the last lattice
	work          int64   // evaluations of a cell, so far
	done          float64
}

// candidate is a finished mesh.
type candidate struct {
	*Mesh
	failure error // its *InvertedError, if any
	grid    *grid.Grid
	report  *measure.Report
}

func newBuilder(shells []Shell, o Options) *builder {
	b := &builder{Options: o, tolerance: cmp.Or(o.Tolerance, DefaultTolerance) / 100}
	b.model, b.tags = newModel(shells, o.Ignored, b.tolerance)
	for _, s := range shells {
		b.segmentations = append(b.segmentations, s.Segmentation)
	}
	b.findBody()
	b.tolerance *= b.span
	cells := float64(o.Cells)
	if o.Size > 0 && !o.Outside {
		cells = b.model.Volume * math.Pow(b.model.Unit/o.Size, 3)
	}
	b.divisions = max(int(math.Cbrt(min(cells, MaxCells)/coarsest)), 1)
	return b
}

func (b *builder) report(stage string, done float64) {
	if b.done = max(b.done, done); b.Progress != nil {
		b.Progress(stage, b.done)
	}
}

// wishes returns what is asked of the coarse mesh.
func (b *builder) wishes() lattice.Wishes {
	n, unit := b.divisions, float64(b.divisions)/b.model.Unit
	w := lattice.Wishes{
		Cells: b.Cells / (n * n * n), Size: b.Size * unit, FaceSize: b.perTriangle(b.FaceSizes, unit), Limit: 11 * MaxCells / 10 / (n * n * n),
		Tolerance: b.tolerance / b.span, Span: b.span, Workers: b.Workers, Body: b.body, Around: (b.Around + n - 1) / n, Through: (b.Through + n - 1) / n,
	}
	for _, depth := range b.Walls {
		w.WallDepth = max(w.WallDepth, depth*unit)
	}
	if b.Cells == 0 && b.Size == 0 {
		w.Cells = max(int(DefaultCells*cmp.Or(b.Share, 1)), 1)
		if w.Most = b.most(partLattice); b.model.Shells[len(b.model.Shells)-1].Scan {
			w.Most = b.most(scanLattice)
		}
	}
	return w
}

// most returns how many cells the fit may take, or 0 if the count or the size is set.
func (b *builder) most(times float64) int {
	if b.Cells > 0 || b.Size > 0 {
		return 0
	}
	// Halving the tolerance takes cells that are smaller by the root of 2.
	finer := max(math.Pow(measure.LargestGap*b.span/b.tolerance, 1.5), 1)
	return int(min(times*DefaultCells*cmp.Or(b.Share, 1)*finer, MaxCells/5))
}

// findBody sets body and span. The box round a body is many times its size, so the tolerance refers to the body.
func (b *builder) findBody() {
	var points []mesh.Vec
	for t, name := range b.nameOf {
		if b.Outside {
			inCavity := len(b.model.Shells) > 1 && int32(t) >= b.model.Shells[1].First.Triangle
			if b.body = append(b.body, inCavity || b.Far != nil && !slices.Contains(b.Far, b.names[name])); b.body[t] {
				points = append(points, nearest.Array(b.model.Points.At(int32(b.model.Triangles[t][0]))))
			}
		}
	}
	if lo, hi := mesh.Bounds(points); points == nil {
		b.body, b.span = nil, 1
	} else {
		b.span = lo.Dist(hi)
	}
}

// search returns the best mesh of a few attempts.
func (b *builder) search(ctx context.Context) (best candidate, err error) {
	b.report("mapping the surface", 0)
	wishes := b.wishes()
	planner, err := lattice.NewPlanner(ctx, b.model, b.segmentations, wishes)
	if err != nil {
		return best, err
	}
	for attempt := range attempts {
		c, err := b.attempt(ctx, planner, attempt)
		if err != nil {
			if best.Mesh != nil && ctx.Err() == nil {
				break // A finer lattice was out of reach.
			}
			return best, err
		}
		coarse := c
		if c, err = b.closeGaps(ctx, c, b.most(mostAdded)); err != nil {
			return best, err
		}
		better := best.Mesh == nil || c.shortfall(b.tolerance) < best.shortfall(b.tolerance)
		if better {
			best = c
		}
		if !better || len(c.Flaws) == 0 || b.work > budget || !narrow(planner, coarse, b.tolerance, wishes.Most > 0) {
			break
		}
	}
	if b.divisions == 1 || best.failure != nil {
		return best, nil
	}
	return b.finish(ctx, refine.Evenly(ctx, best.grid, b.divisions), optimize.Options{Start: optimize.Subdivided}, "refining the cells", 1)
}

// closeGaps cuts the cells of a valid mesh where it is too far from the model, for as long as that helps.
func (b *builder) closeGaps(ctx context.Context, c candidate, most int) (best candidate, err error) {
	const (
		rounds, patience = 8, 3 // in all, and in a row without a gain
		setback          = 0.2  // in shortfall, from which a mesh does not recover
		mendable         = 40   // poor or overlapping cells; more have another cause than their size
	)
	if best = c; most == 0 || len(c.report.Poor)+len(c.report.Overlapping) > mendable {
		return best, nil
	}
	for round, idle := 0, 0; round < rounds && idle < patience && c.report.Inverted == nil && (round == 0 || b.work < budget); round++ {
		g := refine.ToFit(ctx, c.grid, c.report, most)
		if g == nil {
			break
		}
		if c, err = b.finish(ctx, g, optimize.Options{Start: optimize.Refined, Insistence: round}, "adding cells where the mesh is off", b.done+(1-b.done)/rounds); err != nil {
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

// attempt makes one coarse mesh: its lattice, then its layers, then its shape.
func (b *builder) attempt(ctx context.Context, planner *lattice.Planner, attempt int) (candidate, error) {
	stage := "shaping the cells"
	if attempt > 0 {
		stage = "trying again, finer where the mesh was off"
	}
	b.report(stage, 0.15)
	g, err := b.layered(ctx, planner)
	if err == nil && attempt == 0 && b.Size == 0 && planner.Recount(len(g.Cells)) {
		g, err = b.layered(ctx, planner)
	}
	if err != nil {
		return candidate{}, err
	}
	if len(g.Cells) == b.lastCells {
		return candidate{}, errNoFiner
	}
	b.lastCells = len(g.Cells)
	c, err := b.finish(ctx, g, optimize.Options{Start: optimize.Fresh}, stage, b.done+(1-b.done)*0.7/float64(b.divisions))
	if _, first := b.sheets(g, planner.Rings); first != nil && err == nil {
		if g = refine.Grade(ctx, g, first); ctx.Err() != nil {
			return c, ctx.Err()
		}
		return b.finish(ctx, g, optimize.Options{Start: optimize.Refined}, stage, b.done)
	}
	return c, err
}

func (b *builder) layered(ctx context.Context, planner *lattice.Planner) (*grid.Grid, error) {
	g, err := planner.Build(ctx)
	if err != nil {
		return nil, err
	}
	depths, _ := b.sheets(g, planner.Rings)
	layers.Add(ctx, g, layers.Wishes{Wall: depths})
	return g, nil
}

// sheets returns, per region, the depth of the sheet that is wanted under it, and for a ring round a hole the first
// thickness of its grading. A wall's sheet takes the place of a ring.
func (b *builder) sheets(g *grid.Grid, rings []lattice.Ring) (depths, first []float64) {
	depths = g.Model.PerRegion(b.perTriangle(b.Walls, float64(b.divisions)/b.model.Unit))
	for t, ring := range rings {
		if region := g.Model.RegionOf(int32(t)); ring.Depth > 0 && depths[region] == 0 {
			if first == nil {
				first = make([]float64, len(depths))
			}
			depths[region], first[region] = ring.Depth, ring.First
		}
	}
	return depths, first
}

// finish optimizes and measures a grid. Its progress rises to until.
func (b *builder) finish(ctx context.Context, g *grid.Grid, o optimize.Options, stage string, until float64) (candidate, error) {
	from := b.done
	o.Tolerance, o.Workers, o.Progress = b.tolerance, b.Workers, func(done float64) { b.report(stage, from+(until-from)*done) }
	if ctx.Err() == nil {
		b.work += optimize.Improve(ctx, g, o)
	}
	if err := ctx.Err(); err != nil {
		return candidate{}, err
	}
	c := b.measure(ctx, g)
	if c.report.Inverted == nil && c.report.Overlapping != nil {
		optimize.Uncross(ctx, g, o)
		c = b.measure(ctx, g)
	}
	return c, ctx.Err()
}

func (b *builder) measure(ctx context.Context, g *grid.Grid) candidate {
	h := measure.Mesh{X: g.X, Cells: g.Cells, Quads: g.Quads}
	c := candidate{Mesh: b.mesh(g), grid: g, report: measure.Of(ctx, h, b.model, min(b.tolerance, measure.LargestGap))}
	c.failure = c.judge(c.report, b.model, b.tolerance)
	return c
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
	ask(slices.Concat(r.Inverted, r.Overlapping, r.Poor, r.Tapered), half)
	ask(r.Gaps, func(s measure.Spot) float64 { return min(max(0.7*tolerance/s.Value, 0.35), 0.6) })
	if r.HasSharp && r.Sharp < measure.LeastSharp {
		ask(r.Lost, half)
	}
	return asked
}
