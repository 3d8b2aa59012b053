package primal

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/frame"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Options says how to primalize.
type Options struct {
	// Frame is the rotation that took the structure's mesh to the builder's surface.
	Frame mesh.Frame
	// Field, if set, straightened it before that.
	Field *frame.Field
	// InputVertices is how many of the mesh's first vertices must stay. Later ones came from
	// splitting edges, and are taken out again where no path needs them.
	InputVertices int
	// Hints are vertices to start from as the corners of their regions.
	Hints []mesh.Vertex
	// Guide, if set, holds for each vertex the set of labels whose borders should pass near it.
	Guide []uint8
	// Hold keeps the corners on their hints.
	Hold bool
	// Creases lets loops be doubled, so that flat paths can follow the curves between faces of one label.
	// The segmentation is then that of Builder.Loops.
	Creases bool
	// Fixed are further hints, which are held in any case.
	Fixed []mesh.Vertex
	// Within keeps each path from crossing any segment but its own. Otherwise polishing leaves the loops behind.
	Within bool
	// Borders, with Within, are taken over as they are wherever the loops and the corners allow.
	Borders []Border
	// Rough is Within without polishing, smoothing or taking vertices out.
	Rough bool
	// Paper selects the paper's corners and paths, without polishing.
	Paper bool
	// Hurry, once closed, ends polishing with the round in hand, and leaves out the remaining Creases and the smoothing.
	Hurry <-chan struct{}
}

func (o Options) hurried() bool {
	select {
	case <-o.Hurry:
		return true
	default:
		return false
	}
}

// The final paths are polished in rounds, between which the regions are redrawn around them.
// They go on while one gains leastRoundGain in fidelity.
const fewestRounds, mostRounds, mostSweeps, leastRoundGain = 3, 8, 200, 5e-5

// Primalize returns the segmentation of a valid structure, in the coordinates of the structure's
// mesh. It succeeds on every valid structure, unless it is cancelled.
func (b *Builder) Primalize(ctx context.Context, s *loops.Structure, o Options) (*Segmentation, error) {
	if !s.Valid() {
		return nil, errInvalid
	}
	b.annealer.random, b.router.paper = rand.New(rand.NewPCG(1, 1)), o.Paper
	defer func() { b.Points = b.Points[:0] }() // makes begin load the mesh again
	if o.Paper {
		if !b.placeAllCorners(s, o.Hints) || !b.drawPaths(false) || !b.drawPaths(true) {
			return nil, errNoRoute
		}
		return b.finish(b.placer.cutChains(nil), o), nil
	}
	parent := &Sketch{guide: o.Guide, Borders: o.Borders}
	var held []loops.RegionID
	var pins []mesh.Vertex
	for i, v := range slices.Concat(o.Hints, o.Fixed) {
		if parent.Corners = append(parent.Corners, SketchCorner{Vertex: v}); o.Hold || i >= len(o.Hints) {
			held, pins = append(held, s.RegionOf(v)), append(pins, v)
		}
	}
	if !b.planBorders(s, parent, allGates) || !b.router.routeInWaves(ctx) {
		return nil, cmp.Or(ctx.Err(), errNoRoute)
	}
	if o.Rough {
		o.InputVertices = math.MaxInt32
	}
	paths, err := b.polishRounds(ctx, o, held, pins)
	if err != nil {
		return nil, err
	}
	if o.Creases {
		if paths, err = (&creaseFollower{&b.router}).followCreases(ctx, paths, o.hurried); err != nil {
			return nil, err
		}
	}
	if !o.Rough && !o.hurried() {
		(&smoother{&b.router, o.Within}).smoothPaths(paths, func(g int) bool { return flat(b.s, loops.SegmentID(g)) })
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.finish(paths, o), nil
}

// polishRounds polishes the routed borders, and returns all paths. The held corners stay on their pins.
func (b *Builder) polishRounds(ctx context.Context, o Options, held []loops.RegionID, pins []mesh.Vertex) ([][]mesh.Vertex, error) {
	var paths [][]mesh.Vertex
	sweeps := sweepsOn(b.s.Mesh)
	if o.hurried() {
		sweeps = sketchSweeps
	}
	if o.Rough {
		sweeps = 0
	}
	for round, reached, last := 1, -1.0, false; !last; round++ {
		if round > 1 {
			b.recentre(paths)
			b.router.reroute(ctx)
		}
		b.annealer.polishInSlabs(ctx, sweeps, held)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t := b.measure()
		settled, hurried := t.fidelity-t.loss <= reached+leastRoundGain, o.Rough || o.hurried()
		reached, last = t.fidelity-t.loss, o.Within || hurried || round == mostRounds || round >= fewestRounds && settled
		if last && !hurried {
			(&smoother{&b.router, o.Within}).smoothBorders(ctx)
		}
		if paths = b.placer.cutChains(pins); !b.drawFlatPaths(ctx, paths, pins) {
			return nil, cmp.Or(ctx.Err(), errNoRoute)
		}
	}
	return paths, nil
}

// Loops returns the loops of the latest segmentation.
func (b *Builder) Loops() []*loops.Loop { return b.s.Loops }

// sweepsOn returns how long to polish. A sweep moves a border by about one edge, so finer meshes need more.
func sweepsOn(m *mesh.Mesh) int {
	return min(int(1.5*math.Sqrt(float64(len(m.Triangles)))), mostSweeps)
}

// drawFlatPaths routes the paths that are still missing, between patches of one label.
func (b *Builder) drawFlatPaths(ctx context.Context, paths [][]mesh.Vertex, hints []mesh.Vertex) bool {
	b.placer.placeFlatCorners()
	for _, v := range hints {
		if r := b.region[v]; r >= 0 && !b.busy[b.corner[r]] {
			b.corner[r] = v
		}
	}
	b.chains = b.chains[:0]
	for g, path := range paths {
		if path == nil {
			b.addChain(loops.SegmentID(g))
		}
	}
	routed := b.router.routeInWaves(ctx)
	for _, c := range b.chains {
		paths[c.segments[0]] = slices.Clone(c.vertices)
	}
	return routed
}
