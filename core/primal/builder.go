package primal

import (
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// Builder primalizes loop structures on one surface. It holds scratch space, so each goroutine
// needs its own.
//
// It works on a copy of the mesh in which the loops are reduced to two facts: the region of each
// vertex, and the number of loops that cross each edge. A path may use an edge that crosses no loop,
// or just the segment that the path is the dual of.
//
// It has three uses, each of which starts afresh. Sketch measures a structure by its true corners and
// borders alone, and reuses a parent's. PaperSketch does that by the paper's rules. Primalize draws every
// path, polishes and smooths them, and returns a Segmentation. All go through the same steps: open gates
// where loops crowd an edge (open.go), place corners (corner.go), route chains (route.go), and, except for
// the paper, anneal them (polish.go). The three flags below are set by those calls, and last for one.
type Builder struct {
	surface *Surface
	s       *loops.Structure
	random  *rand.Rand
	paper   bool // the paper's corners and weights
	guided  bool // trodden marks wide corridors, not lines
	strict  bool // no edge of a path may cross two loops; the mesh is split so that none needs to

	mesh.Editor
	splits   []split
	facets   []facet          // per face
	touches  []uint8          // per vertex
	region   []loops.RegionID // per vertex; -1 if paths must avoid it
	busy     []bool           // per vertex: a path runs through it
	trodden  []uint8          // per vertex: the labels whose borders ran through it in the parent sketch
	passes   []uint8          // per half-edge
	used     []bool           // per half-edge: a path runs along it
	tollOf   []uint32         // per half-edge: its place in tolls, or 0 if it has the surface's
	tolls    []*[tollPage]toll
	lastToll uint32
	gated    []bool    // per segment: it needs a gate
	doors    [][3]door // per region and axis
	chart    chart

	corner []mesh.Vertex // per region; -1 until it is placed
	chains []chain

	slab slab // see slabs.go

	finders  []*finder // one per goroutine
	rank     []int32   // per region: its place among the joints while those are listed, or -1
	pick     picker
	labels   []mesh.Label
	energies []knownEnergy // per half-edge, where priced has it
	priced   sets.Marks
	faces    []mesh.Face
	begins   []uint64 // the parent's borders, by their first vertex
	losses   []float32
}

// split records a new vertex, so that it can be repeated in the input's coordinates.
type split struct {
	a, b mesh.Vertex
	t    float64
}

// NewBuilder returns a builder for structures on the surface's mesh, or on one with the same
// connectivity.
func NewBuilder(s *Surface) *Builder { return &Builder{surface: s, finders: []*finder{{}}} }

// begin returns to the unsplit mesh, with no corner or path.
func (b *Builder) begin(s *loops.Structure) {
	m := b.surface.mesh
	if len(b.splits) > 0 || len(b.Points) == 0 {
		b.Load(m)
		b.facets = append(b.facets[:0], b.surface.facets...)
		b.touches = append(b.touches[:0], b.surface.touches...)
		b.tollOf, b.lastToll = sets.Cleared(b.tollOf, 3*len(m.Triangles)), 0
	}
	b.s, b.splits, b.strict = s, b.splits[:0], false
	b.region = slices.Grow(b.region[:0], len(m.Points))[:len(m.Points)]
	for v := range b.region {
		b.region[v] = s.RegionOf(mesh.Vertex(v))
	}
	b.busy = sets.Cleared(b.busy, len(m.Points))
	b.trodden = sets.Cleared(b.trodden, len(m.Points))
	b.used = sets.Cleared(b.used, 3*len(m.Triangles))
	b.passes = sets.Cleared(b.passes, 3*len(m.Triangles))
	for _, l := range s.Loops {
		for _, step := range l.Steps {
			b.setPasses(step.Edge, int(b.passes[step.Edge])+1)
		}
	}
	b.corner = sets.Filled(b.corner, len(s.Regions), -1)
	b.rank = sets.Filled(b.rank, len(s.Regions), -1)
	b.chains = b.chains[:0]
}

func (b *Builder) setPasses(h mesh.HalfEdge, n int) {
	b.passes[h], b.passes[b.Twin(h)] = uint8(min(n, 255)), uint8(min(n, 255))
}

// splitEdge adds a vertex on an unused edge. As far as loops are concerned it lies right next to
// From(h): it has that region, and each of its edges crosses what the edge from there crosses.
func (b *Builder) splitEdge(h mesh.HalfEdge, t float64) (mesh.Vertex, [2]mesh.HalfEdge) {
	from, twin := b.From(h), b.Twin(h)
	outer, left, right := b.passes[h], b.passes[h.Prev()], b.passes[twin.Next()]
	b.splits = append(b.splits, split{from, b.To(h), t})
	rest := b.Split(h, t)
	b.passes = append(b.passes, 0, 0, 0, 0, 0, 0)
	b.used = append(b.used, false, false, false, false, false, false)
	b.tollOf = append(b.tollOf, 0, 0, 0, 0, 0, 0)
	b.splitTolls(h, rest[0], t)
	b.splitTolls(twin, rest[1], 1-t)
	touches := uint8(0)
	for i, g := range [2]mesh.HalfEdge{h, twin} {
		b.facets = append(b.facets, b.facets[g.Face()])
		n := b.facets[g.Face()].normal
		touches |= 1 << mesh.NearestLabel(mesh.Vec{float64(n[0]), float64(n[1]), float64(n[2])})
		b.passes[rest[i].Next()], b.used[rest[i].Next()], b.used[g.Next()] = b.passes[g.Next()], b.used[g.Next()], false
	}
	b.setPasses(h, 0)
	b.setPasses(twin, int(outer))
	b.setPasses(h.Next(), int(left))
	b.setPasses(twin.Next(), int(right))
	b.touches, b.region, b.busy = append(b.touches, touches), append(b.region, b.region[from]), append(b.busy, false)
	b.trodden = append(b.trodden, 0)
	if b.guided {
		b.trodden[len(b.Points)-1] = b.trodden[from]
	}
	return mesh.Vertex(len(b.Points) - 1), rest
}

// occupy marks the vertices and edges of a path as taken, or as free again.
func (b *Builder) occupy(path []mesh.Vertex, taken bool) {
	for i, v := range path {
		b.busy[v] = taken || i == 0 || i == len(path)-1
		if i > 0 {
			h := b.Between(path[i-1], v)
			b.used[h], b.used[b.Twin(h)] = taken, taken
		}
	}
}
