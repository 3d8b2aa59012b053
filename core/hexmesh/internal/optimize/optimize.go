// Package optimize moves the vertices of a mesh to lower one energy, which prices its angles, tapers, aspects, sizes,
// the jumps between neighbours, and its gaps to the model.
//
// Vertices of the boundary slide on their own face or curve. Cells are minimized in blocks, by L-BFGS. The work is
// bounded, so Untangle may leave cells inverted, and Improve may leave them poor.
package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/geom/nearest"
)

// Options say how the boundary is held to the model.
type Options struct {
	Tolerance float64 // the unit in which gaps are priced
	Witnesses []Witness
	Periods   []geometry.Period
}

const (
	flat         = 1e-3 // the scaled Jacobian up to which a cell counts as tangled
	invertedCost = 1e5  // of such a cell; no other costs more
)

// Optimizer works on one mesh, whose cells must not change meanwhile.
type Optimizer struct {
	*topology.Links
	Options
	// Per cell, kept up to date by whatever moves a vertex: its scaled Jacobian, or less if it nearly folds; its
	// energy but for jumps and gaps; and its volume, or 0 if it is tangled.
	quality, shape, volume []float64
	settled                []float64     // the volumes before the blocks that are now at work
	wallOf                 []int32       // per cell, the quad of a wall that it is under, or -1; nil without walls
	slack                  []uint8       // per vertex, how often it was released
	ties, pulls            []tie         // the pulls of Uncross outlast each new set of ties
	firstTie               []int32       // per cell
	hits                   []nearest.Hit // per witness, on the triangles of measure.Mesh.Surface
	seat                   []seat        // per cell
	blocks                 []*block      // one per worker
	allowances             []allowance
	matches                []map[int32]int32 // per period; nil where its faces differ
	meetings               map[int32]r3.Vec  // see meetingPlaces
	stalls, calls          int               // of untangling; of each
	work                   atomic.Int64
}

// New rates the cells of a mesh, and ties its boundary to the model.
func New(ctx context.Context, m *topology.Mesh, options Options) *Optimizer {
	n := len(m.Cells)
	options.Witnesses = slices.Clone(options.Witnesses)
	o := &Optimizer{
		Links: m.Link(), Options: options, slack: make([]uint8, m.X.Len()), seat: make([]seat, n),
		quality: make([]float64, n), shape: make([]float64, n), volume: make([]float64, n),
	}
	for q := range int32(len(m.Quads)) {
		if m.Wall(q) > 0 {
			for len(o.wallOf) < n {
				o.wallOf = append(o.wallOf, -1)
			}
			o.wallOf[o.Owner(q)] = q
		}
	}
	o.rateAll(ctx)
	o.allowances = o.knifeEdges()
	o.matchPeriods()
	o.retie(ctx)
	o.work.Add(setUpWork * int64(n))
	return o
}

// setUpWork is what it takes to link, rate or tie a cell, in evaluations of one.
const setUpWork = 4

// Work returns that which was done so far, in evaluations of a cell. A million take about a third of a second.
func (o *Optimizer) Work() int64 { return o.work.Load() }

func (o *Optimizer) element(c int32) element {
	s := &o.Sizes[c]
	el := element{corners: o.Cells[c], size: [3]float64{float64(s[0]), float64(s[1]), float64(s[2])}}
	if o.wallOf != nil && o.wallOf[c] >= 0 {
		axis, _ := o.Under[o.wallOf[c]].End()
		el.wall, el.size[axis] = o.wall(o.wallOf[c]), o.Wall(o.wallOf[c])
	}
	return el
}

// alike reports whether the jump between two cells has a price. A wall's cells will be cut into layers, and so
// are compared only with each other.
func (o *Optimizer) alike(a, b int32) bool {
	return o.wallOf == nil || o.wallOf[a] < 0 == (o.wallOf[b] < 0)
}

func (o *Optimizer) rateAll(ctx context.Context) {
	chunks.Each(ctx, len(o.Cells), blockCells, func(from, to int) {
		for c := from; c < to; c++ {
			o.rate(int32(c))
		}
	})
}

func (o *Optimizer) rate(c int32) {
	var f, unused cell.Edges
	f.Read(o.X, &o.Cells[c])
	o.quality[c], o.volume[c] = f.Quality(), volumeOf(o.X, &o.Cells[c])
	if q := o.quality[c]; !(q > flat && o.volume[c] > 0) {
		o.quality[c], o.shape[c], o.volume[c] = min(q, flat), invertedCost, 0
		return
	}
	el := o.element(c)
	o.shape[c] = el.shape(&f, &unused) + el.wall.thickness(o.X, &el.corners, nil)
	const foldPrice = 10 // over the quality, for a cell that is worse inside than at its corners
	if q := o.quality[c]; q < foldRisk {
		o.shape[c] = min(max(o.shape[c], foldPrice/q), invertedCost/2)
	}
}

// Quality returns the scaled Jacobian of a cell, or less if it nearly folds.
func (o *Optimizer) Quality(c int32) float64 { return o.quality[c] }

// HasKnifeEdge reports whether the model has an edge that is too thin for good cells.
func (o *Optimizer) HasKnifeEdge() bool { return o.allowances != nil }

// Square reports whether all cells have right angles, and no gap to the model.
func (o *Optimizer) Square() bool { return slices.Min(o.quality) > 1-1e-9 && len(o.ties) == 0 }

// Tangled returns the cells that are inverted, flat or folded.
func (o *Optimizer) Tangled() (cells []int32) {
	for c, quality := range o.quality {
		if !(quality > flat) {
			cells = append(cells, int32(c))
		}
	}
	return cells
}

// shapes returns the energy of each cell's shape, less what the model forces on it.
func (o *Optimizer) shapes() []float64 {
	shapes := slices.Clone(o.shape)
	for _, a := range o.allowances {
		shapes[a.cell] = max(shapes[a.cell]-a.energy, 0)
	}
	return shapes
}

// Costs returns each cell's share of the energy, less what the model forces on it.
func (o *Optimizer) Costs() []float64 {
	costs := o.shapes()
	for s, other := range o.Across {
		a, b := s/6, other.Cell()
		if other != volume.None && a < b && o.volume[a] > 0 && o.volume[b] > 0 && o.alike(int32(a), int32(b)) {
			value, _ := jumpBetween(o.volume[a], o.volume[b])
			value = min(value, invertedCost) / 2
			costs[a], costs[b] = costs[a]+value, costs[b]+value
		}
	}
	for i := range o.ties[:len(o.ties)-len(o.pulls)] {
		value, _ := o.ties[i].price(o.X)
		costs[o.Owner(o.ties[i].of)] += value
	}
	for v := range o.X.Len() {
		if o.States[v] == topology.Released {
			energy, _, _ := o.offModel(v)
			costs[o.Stars.Of(v)[0]] += energy
		}
	}
	for c, cost := range costs {
		costs[c] = min(cost, 2*invertedCost)
	}
	return costs
}

// WorstShape returns the highest cost of a cell, but for its jumps and gaps.
func (o *Optimizer) WorstShape() float64 { return slices.Max(o.shapes()) }

// Forfeit returns the length of the curves that their chains have given up, and the energy of that.
func (o *Optimizer) Forfeit() (length, energy float64) {
	for v := range o.X.Len() {
		if o.Model.Loose(o.Anchors[v]) {
			s := o.slider(v, v)
			distance := nearest.Distance(o.X.At(v), o.Model.Corners[s.Of])
			price, _ := s.retreat(distance, 1)
			length, energy = length+distance, energy+price
		}
		if o.States[v] != topology.Released || o.Anchors[v].Kind < geometry.OnCurve {
			continue
		}
		share := o.lostAt(v)
		energy += share * offCurve
		for s := range o.Boundary.Spokes(v) {
			if _, on := o.CurveOf(s); on && (o.States[o.Boundary.To(s)] != topology.Released || v < o.Boundary.To(s)) {
				length += share * nearest.Distance(o.X.At(v), o.X.At(o.Boundary.To(s)))
			}
		}
	}
	return length, energy
}

// gapAt returns the one that a tie stands for. That of a sagging quad is wider than its span.
func (o *Optimizer) gapAt(t *tie) float64 { return r3.Norm(t.span(o.X)) * r3.Norm(t.way) * o.Tolerance }

// Wide is a quad that is far from a point of the model.
type Wide struct {
	Quad  int32
	Point r3.Vec
	Gap   float64
}

// Gaps returns those over some distance, the widest first.
func (o *Optimizer) Gaps(over float64) (gaps []Wide) {
	for i := range o.ties[:len(o.ties)-len(o.pulls)] {
		if t := &o.ties[i]; o.gapAt(t) > over {
			gaps = append(gaps, Wide{t.of, t.point, o.gapAt(t)})
		}
	}
	slices.SortStableFunc(gaps, func(a, b Wide) int { return cmp.Compare(b.Gap, a.Gap) })
	return gaps
}

// Gap returns about the widest between the boundary and the model, and at least a small share of the tolerance.
func (o *Optimizer) Gap() float64 {
	const unseen = 1.1 // The ties only sample the surface.
	widest := tieFrom * o.Tolerance
	for i := range o.ties[:len(o.ties)-len(o.pulls)] {
		widest = max(widest, o.gapAt(&o.ties[i]))
	}
	return unseen * widest
}

// Tensions returns, per cell and direction, by how much the energy would rise with the logarithm of its length.
// A cell under tension would gain by being split that way, and one under compression by growing.
func (o *Optimizer) Tensions() [][3]float64 {
	tensions := make([][3]float64, len(o.Cells))
	var f cell.Edges
	var b box
	for c := range int32(len(o.Cells)) {
		if el := o.element(c); o.volume[c] > 0 {
			f.Read(o.X, &el.corners)
			b.measure(&f, &el.size)
			tensions[c] = [3]float64{b.tension(0), b.tension(1), b.tension(2)}
		}
	}
	// A gap shrinks with the edges that stand off the model, and a little with long ones, between which a horn may rise.
	const byLength, power = 0.1, 3
	for i := range o.ties[:len(o.ties)-len(o.pulls)] {
		t := &o.ties[i]
		value, _ := t.price(o.X)
		if value < 1 {
			continue
		}
		side := o.Under[t.of]
		normal, _ := side.End()
		var need [3]float64
		for a, edges := range cell.Ends {
			for _, ends := range edges {
				v, w := o.Cells[side.Cell()][ends[0]], o.Cells[side.Cell()][ends[1]]
				if a != normal && (v == t.quad[0] || v == t.quad[1] || v == t.quad[2] || v == t.quad[3]) {
					p, q := o.X.At(v), o.X.At(w)
					need[a] += math.Sqrt(o.Model.Tree.Closest(nearest.Lerp(p, q, 0.5)).Square) + byLength*nearest.Distance(p, q)
				}
			}
		}
		for a := range need {
			tensions[side.Cell()][a] += power * value * need[a] / (need[0] + need[1] + need[2])
		}
	}
	return tensions
}
