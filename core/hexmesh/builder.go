package hexmesh

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/sizing"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// builder translates between the options, in the input's unit and by the names of faces, and the mesher's stages.
type builder struct {
	Options
	starts []*start
}

// start is one segmentation of each shell, ready to be filled.
type start struct {
	adapt.Start
	tags
	segmentations []*primal.Segmentation
}

func (b *builder) build(ctx context.Context, shells []Shell) (*Mesh, error) {
	b.report("mapping the surface", 0)
	best, err := adapt.Run(ctx, adapt.Options{
		Share: cmp.Or(b.Share, 1), Spent: b.Spent, Spare: b.Spare, Deadline: b.Deadline, Progress: b.report, Watch: b.watcher(),
		Next: func(ctx context.Context, try int, best *adapt.Start, places []r3.Vec) (*adapt.Start, error) {
			switch {
			case try == 0:
				return b.start(ctx, shells)
			case b.Others == nil:
				return nil, nil
			}
			return b.next(ctx, shells, best, places)
		},
		Reframed: func(ctx context.Context) (*adapt.Start, error) {
			if b.Reframed == nil {
				return nil, nil
			}
			return b.startWith(ctx, shells, b.Reframed(ctx))
		},
	})
	if err != nil {
		return nil, err
	}
	m, err := (&Origin{start: b.startOf(best.Start), result: best.Outcome, spent: best.Spent}).mesh(ctx)
	if m != nil {
		m.Hurried = best.Hurried
		b.report("done", 1)
	}
	return m, err
}

func (b *builder) startOf(s *adapt.Start) *start {
	return b.starts[slices.IndexFunc(b.starts, func(own *start) bool { return &own.Start == s })]
}

func (b *builder) report(stage string, done float64) {
	if b.Progress != nil {
		b.Progress(stage, done)
	}
}

// start finds the features of some shells, and maps them onto their polycubes.
func (b *builder) start(ctx context.Context, shells []Shell) (*adapt.Start, error) {
	tolerance := cmp.Or(b.Tolerance, DefaultTolerance) / 100
	m, names := newModel(ctx, shells, &b.Options, tolerance)
	// The quads of a face that has to match another must stay where they are.
	if b.Seams == nil {
		m.AddBorders(names.namedFaces())
	}
	s, unit := &start{tags: names}, 1/m.Unit
	for t := 0; b.Seams != nil && t < len(names.nameOf); t++ {
		m.Seams = append(m.Seams, slices.Contains(b.Seams, names.names[names.nameOf[t]]))
	}
	for _, p := range b.Periods {
		s.Periods = append(s.Periods, m.Period(names.triangles(p.From), names.triangles(p.To), frame.Motion{Linear: p.Rotation, Shift: p.Shift}))
	}
	var boxes []sizing.Box
	for _, r := range b.Refine {
		boxes = append(boxes, sizing.Box{Min: m.Inward(r.Min), Max: m.Inward(r.Max), Size: r.Size * unit})
	}
	rows := map[string]float64{}
	for face, n := range b.Across {
		rows[face] = float64(n)
	}
	body, span := b.body(m, &names)
	s.Constraints = lattice.Constraints{
		Cells: b.Cells, Size: b.Size * unit, Limit: 11 * MaxCells / 10, Tolerance: tolerance * span, Span: span, Body: body,
		Local: sizing.New(m, names.perTriangle(b.FaceSizes, unit), boxes), WallDepth: names.perTriangle(b.Walls, unit),
		Around: b.Around, Through: b.Through, Across: names.perTriangle(rows, 1),
	}
	for _, shell := range shells {
		s.segmentations = append(s.segmentations, shell.Segmentation)
	}
	var err error
	if s.Polycube, err = lattice.Map(ctx, m, s.segmentations); err != nil {
		return nil, err
	}
	b.starts = append(b.starts, s)
	return &s.Start, nil
}

// next returns the start of other segmentations of some shells, or nil if there are none.
func (b *builder) next(ctx context.Context, shells []Shell, best *adapt.Start, places []r3.Vec) (*adapt.Start, error) {
	var from []*primal.Segmentation
	var worst []mesh.Vec
	if best != nil {
		from = b.startOf(best).segmentations
	}
	for _, p := range places {
		worst = append(worst, best.Polycube.Model().Outward(p))
	}
	return b.startWith(ctx, shells, b.Others(ctx, from, worst))
}

// startWith returns the start of some shells with other segmentations, or nil unless there is one for each.
func (b *builder) startWith(ctx context.Context, shells []Shell, others []*primal.Segmentation) (*adapt.Start, error) {
	if len(others) != len(shells) {
		return nil, nil
	}
	shells = slices.Clone(shells)
	for i, s := range others {
		shells[i].Segmentation = s
	}
	return b.start(ctx, shells)
}

// body returns the triangles of the body that the solid is the space round, and its diagonal; or else nil and 1.
// The box round a body is many times its size, so the tolerance refers to the body.
func (b *builder) body(m *geometry.Model, t *tags) (body []bool, span float64) {
	if !b.Outside {
		return nil, 1
	}
	var points []mesh.Vec
	for f, name := range t.nameOf {
		inCavity := len(m.Shells) > 1 && int32(f) >= m.Shells[1].First.Triangle
		if body = append(body, inCavity || b.Far != nil && !slices.Contains(b.Far, t.names[name])); body[f] {
			points = append(points, nearest.Array(m.Points.At(int32(m.Triangles[f][0]))))
		}
	}
	if points == nil {
		return nil, 1
	}
	lo, hi := mesh.Bounds(points)
	return body, lo.Dist(hi)
}
