package adapt

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/padding"
	"loopcube/core/hexmesh/internal/refine"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
)

// draft is a mesh under work.
type draft struct {
	*optimize.Optimizer
	start       *Start
	field       *sizing.Field
	asked       float64   // the count that its lattice was to have, if the loop chose that
	most        float64   // the count up to which the loop may go by itself
	parts       int       // into which each edge will be cut at the end
	rough       float64   // its promise before any edit
	spent       int64     // the work of its earlier optimizers
	floors      []float64 // per cell, the cost up to which no local edit is tried
	crossing    int       // quads that pass through others
	refinements int       // finer lattices that were tried for it and the best ones before it
	outdid      float64   // the count of the finest lattice that has lost to it, or 0
	repaired    bool
	exact       bool // all its cells are boxes, and stay so
}

func (d *draft) work() int64 { return d.spent + d.Work() }

// adopt goes on with a mesh whose cells have changed.
func (d *draft) adopt(ctx context.Context, m *topology.Mesh) {
	d.spent, d.Optimizer = d.work(), optimize.New(ctx, m, d.Options)
}

// newDraft fills a start with a lattice, pads that, and optimizes it roughly.
func (r *run) newDraft(ctx context.Context, s *Start, cells float64) (*draft, error) {
	const (
		usualPadding = 0.5 // cells per quad
		leeway       = 0.4 // of a count that the loop chooses
		looseGap     = 0.1 // of a cell: no smaller gap is asked of a mesh whose count is given
	)
	c, d := s.Constraints, &draft{start: s, asked: cells, most: r.mostCells(&s.Constraints)}
	if c.Padding = usualPadding; c.Size == 0 && c.Cells == 0 {
		c.Cells, c.Leeway = int(cells), min(leeway, d.most/cells-1)
	}
	var err error
	if c, d.parts, err = coarsened(s.Polycube, c); err != nil {
		return nil, err
	}
	l, err := s.padded(ctx, c)
	if err != nil {
		return nil, err
	}
	if s.Constraints.Cells > 0 || s.Constraints.Size > 0 {
		c.Tolerance = max(c.Tolerance, looseGap*l.Size)
	}
	// Round a body, the lattice has graded the cells already.
	if d.field = c.Local; c.Body != nil {
		d.field = l.Local
	}
	refine.Resize(l.Mesh, d.field)
	d.Optimizer = optimize.New(ctx, l.Mesh, optimize.Options{Tolerance: c.Tolerance, Witnesses: optimize.Witnesses(l.Model.Model, c.Tolerance), Periods: s.Periods})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if !d.Matched() {
		return nil, ErrNoMatch
	}
	r.watch("lattice", d)
	// A solid of boxes keeps its right angles, however uneven its layers.
	if d.exact = d.Square(); d.exact {
		return d, nil
	}
	d.Relax(ctx, d.Near(d.Costlier(uneven), 1))
	d.Untangle(ctx, 3)
	d.Improve(ctx, d.Near(d.Costlier(uneven/2), 1), optimize.Effort{Passes: 2})
	d.rough = d.promise()
	r.watch("optimized", d)
	return d, ctx.Err()
}

// padded returns a lattice with its padding. If the user gave a count, and the padding was guessed badly, it tries again.
func (s *Start) padded(ctx context.Context, c lattice.Constraints) (*lattice.Lattice, error) {
	const near = 0.1 // of the count
	for guessed := true; ; guessed = false {
		l, err := s.Polycube.Fill(ctx, c)
		if err != nil {
			return nil, err
		}
		if err := refine.Lattice(ctx, l, l.Local, c.Limit); err != nil {
			return nil, err
		}
		cells, quads := len(l.Cells), float64(len(l.Quads))
		var rows []float64
		if c.Across != nil {
			rows = l.Model.PerRegion(c.Across)
		}
		padding.Add(ctx, l.Mesh, refine.Strips(rows)...)
		actual := float64(len(l.Cells)-cells) / quads
		l.Mesh = refine.Across(ctx, l.Mesh, rows)
		if !guessed || s.Constraints.Cells == 0 || math.Abs(actual-c.Padding)*quads < near*float64(c.Cells) {
			return l, nil
		}
		c.Padding = actual
	}
}

// uneven is the cost from which a cell is visibly no box: its angles are then about 20° off.
const uneven = 3.0

// wrecked reports whether so many cells are inverted that no edit will save the draft.
func (d *draft) wrecked() bool {
	const share, least = 0.02, 400
	return float64(len(d.Tangled())) > max(share*float64(len(d.Cells)), least)
}

// coarse reports whether so many cells are poor that the lattice must be too coarse for the model's details.
func (d *draft) coarse() bool {
	const share = 0.1
	return float64(len(d.Costlier(troubling/2))) > share*float64(len(d.Cells))
}

// troubled reports whether a new draft is so far off that repairing it would be a long job.
func (d *draft) troubled() bool {
	const torn = 9 // the cost of a draft that untangling has pulled far off the model
	return d.coarse() || d.Tangled() != nil && d.rough > torn
}

// failing reports whether the draft is unfit, or beyond the tolerance.
func (d *draft) failing() bool { return d.unfit() > 0 || d.reach() > 1 }

// misfit reports whether the draft is worst at a few places, which suggests that the segmentation does not suit
// the model there. Otherwise its cells are just too large.
func (d *draft) misfit() bool {
	const fewPlaces = 10 * troubling
	return !d.exact && (d.unfit() > 0 || d.WorstShape() > fewPlaces || lostShare(d.Optimizer) > 1.5*fairLoss)
}

// worstPlaces returns the centres of the costliest cells, one for each neighbourhood.
func (d *draft) worstPlaces() (places []r3.Vec) {
	const most, apart = 4, 0.1 // of the diagonal
	costs, cells := d.Costs(), d.Costlier(troubling)
	slices.SortStableFunc(cells, func(a, b int32) int { return cmp.Compare(costs[b], costs[a]) })
	for _, c := range cells {
		p := d.X.Centre(d.Cells[c][:])
		if len(places) < most && costs[c] > outshone*math.Min(costs[cells[0]], hopeless) &&
			!slices.ContainsFunc(places, func(q r3.Vec) bool { return nearest.Distance(p, q) < apart }) {
			places = append(places, p)
		}
	}
	return places
}
