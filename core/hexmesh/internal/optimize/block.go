package optimize

import (
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/solve"
)

// block is a private copy of some cells, small enough to stay in the cache. Its free vertices come first, and
// belong to no other cells, so blocks can be minimized side by side. Each worker reuses one.
type block struct {
	o        *Optimizer
	cells    []int32
	elements []element
	global   []int32 // per vertex
	free     int32
	x, force nearest.Coordinates
	sliders  []slider
	ties     []tie
	pairs    [][2]int32 // of neighbouring elements
	borders  []border

	epsilon   float64     // above 0 while untangling: all elements then have the barrier
	yield     []symmetric // per vertex, its inverse stiffness
	unknowns  []float64
	local     []int32 // per vertex of the mesh, valid if seen
	seen      sets.Marks
	minimizer solve.Minimizer
}

// border is an element beside a cell outside the block, and the volume of that.
type border struct {
	element int32
	volume  float64
}

// load copies some cells of the mesh. The vertices for which moves holds are free.
func (b *block) load(cells []int32, moves func(v int32) bool) {
	o := b.o
	b.cells, b.global, b.x, b.elements, b.sliders = cells, b.global[:0], b.x[:0], b.elements[:0], b.sliders[:0]
	b.ties, b.pairs, b.borders = b.ties[:0], b.pairs[:0], b.borders[:0]
	b.local = sets.Sized(b.local, int(o.X.Len()))
	b.seen.Reset(len(b.local))
	var fixed []int32
	for _, c := range cells {
		for _, v := range o.Cells[c] {
			if b.seen.Has(v) {
				continue
			}
			b.seen.Add(v)
			if moves(v) {
				b.global = append(b.global, v)
			} else {
				fixed = append(fixed, v)
			}
		}
	}
	b.free, b.global = int32(len(b.global)), append(b.global, fixed...)
	for i, v := range b.global {
		b.local[v] = b.x.Append(o.X.At(v))
		if int32(i) < b.free && o.Anchors[v].Kind != geometry.Inside {
			b.sliders = append(b.sliders, o.slider(v, int32(i)))
		}
	}
	for _, c := range cells {
		el := o.element(c)
		for k, v := range el.corners {
			el.corners[k] = b.local[v]
		}
		b.elements = append(b.elements, el)
		for i := o.firstTie[c]; i >= 0; i = o.ties[i].next {
			t := o.ties[i]
			t.slack = max(o.slack[t.quad[0]], o.slack[t.quad[1]], o.slack[t.quad[2]], o.slack[t.quad[3]])
			for k, v := range t.quad {
				t.quad[k] = b.local[v]
			}
			b.ties = append(b.ties, t)
		}
	}
	b.force = sets.Sized(b.force, len(b.x))
}

// store copies the free vertices back, and rates their cells.
func (b *block) store() {
	for i, v := range b.global[:b.free] {
		b.o.X.Set(v, b.x.At(int32(i)))
	}
	for _, s := range b.sliders {
		b.o.Anchors[b.global[s.vertex]] = s.Anchor
	}
	for _, c := range b.cells {
		b.o.rate(c)
	}
}

// tangled counts the elements with a free vertex that are inverted or folded, or nearly so.
func (b *block) tangled() (count int) {
	var f cell.Edges
	for i := range b.elements {
		if c := &b.elements[i].corners; slices.Min(c[:]) < b.free {
			if f.Read(b.x, c); f.Quality() <= 10*flat {
				count++
			}
		}
	}
	return count
}

// minimize takes at most some steps downhill. It stops once a step gains less than tolerance per cell.
func (b *block) minimize(ctx context.Context, epsilon float64, steps int, tolerance float64) {
	b.epsilon = epsilon
	b.aim()
	b.pair()
	b.stiffen()
	b.unknowns = append(b.unknowns[:0], b.x[:3*b.free]...)
	b.minimizer.Minimize(ctx, b, b.unknowns, steps, tolerance*float64(len(b.cells)))
	copy(b.x, b.unknowns)
}

// improve is minimize that is undone if a cell folds. It then tries again with such cells guarded, and where that
// is not enough, with their vertices held, so that one cell does not stop all others.
func (b *block) improve(ctx context.Context, steps int, tolerance float64) {
	const tries = 4
	undo, before := b.remember(), 0
	for _, c := range b.cells {
		if b.o.quality[c] <= 10*flat {
			before++
		}
	}
	for range tries {
		if b.minimize(ctx, 0, steps, tolerance); b.tangled() <= before {
			return
		}
		var f cell.Edges
		for i := range b.elements {
			el := &b.elements[i]
			f.Read(b.x, &el.corners)
			el.held = el.held || el.guarded && f.Quality() <= 10*flat && b.o.quality[b.cells[i]] > 10*flat
			el.watched = el.watched || f.Quality() < foldRisk
		}
		undo()
	}
}

// remember returns a function that puts the free vertices back where they are now.
func (b *block) remember() (undo func()) {
	x, sliders := slices.Clone(b.x[:3*b.free]), slices.Clone(b.sliders)
	return func() {
		copy(b.x, x)
		copy(b.sliders, sliders)
	}
}

// foldRisk is the soundness below which a cell is guarded against folding.
const foldRisk = 0.2

// aim notes which elements need a barrier, and gives it a box between the wanted size and the present one. A cell
// that the model squeezes is urged to grow only a little, or it would buckle, and a thin wall would swell.
func (b *block) aim() {
	const (
		thinnest  = 1e-4 // the least share of its wanted size that counts as a direction's present one
		stubborn  = 4    // releases
		mostUrged = 1.2  // the factor by which a side of the box may differ from the present one
		surelyFit = 0.6  // the scaled Jacobian above which a cell is not looked into
	)
	var f cell.Edges
	for i := range b.elements {
		el := &b.elements[i]
		f.Read(b.x, &el.corners)
		for a, want := range el.size {
			is := max(f.Length(a), thinnest*want)
			el.zoom[a] = 1 / (is * min(max(math.Sqrt(want/is), 1/mostUrged), mostUrged))
		}
		scaled := f.ScaledJacobian()
		el.volume = volumeOf(b.x, &el.corners)
		el.tangled, el.guarded, el.folded = b.epsilon > 0 || !(scaled > flat && el.volume > 0), false, false
		if scaled > 0 && (el.watched || scaled < surelyFit && f.Twisted()) {
			sound := f.Soundness()
			el.guarded, el.folded = el.watched || sound < foldRisk, sound <= flat
		}
		// Where untangling has stalled for long, a thin wall or neck is wrung. It is let swell: its cells aim at cubes.
		if b.epsilon > 0 && slices.ContainsFunc(b.o.Cells[b.cells[i]][:], func(v int32) bool { return b.o.slack[v] >= stubborn }) {
			zoom := 3 / (f.Length(0) + f.Length(1) + f.Length(2) + thinnest*el.size[0])
			el.zoom, el.guarded = [3]float64{zoom, zoom, zoom}, true
		}
	}
}

// pair lists the neighbours whose jump has a price.
func (b *block) pair() {
	o := b.o
	b.pairs, b.borders = b.pairs[:0], b.borders[:0]
	for i, c := range b.cells {
		for k := 0; k < 6 && !b.elements[i].tangled; k++ {
			side := o.Across[6*int(c)+k]
			if side == volume.None || !o.alike(c, int32(side.Cell())) {
				continue
			}
			if other := o.seat[side.Cell()]; other.block != o.seat[c].block {
				if v := o.settled[side.Cell()]; v > 0 {
					b.borders = append(b.borders, border{int32(i), v})
				}
			} else if other.index > int32(i) && !b.elements[other.index].tangled {
				b.pairs = append(b.pairs, [2]int32{int32(i), other.index})
			}
		}
	}
}

func (b *block) barrier() barrier {
	if b.epsilon > 0 {
		return barrier{b.epsilon}
	}
	return barrier{softEpsilon}
}

// stiffen makes the preconditioner.
func (b *block) stiffen() {
	b.yield = sets.Cleared(b.yield, len(b.global))
	jumps := make([]float64, len(b.elements))
	curvature := func(a, b float64) float64 {
		_, slope := jump.of(a/b + b/a - 2)
		return slope*(a/b+b/a) + jump.curvature(a/b+b/a-2)*(a/b-b/a)*(a/b-b/a)
	}
	for _, p := range b.pairs {
		k := 2 * curvature(b.elements[p[0]].volume, b.elements[p[1]].volume)
		jumps[p[0]], jumps[p[1]] = jumps[p[0]]+k, jumps[p[1]]+k
	}
	for _, p := range b.borders {
		jumps[p.element] += curvature(b.elements[p.element].volume, p.volume)
	}
	for i := range b.elements {
		if el := &b.elements[i]; el.tangled {
			b.barrier().stiffen(b.x, el, b.yield)
		} else {
			el.stiffen(b.x, jumps[i], b.yield)
		}
	}
	for i := range b.ties {
		b.ties[i].stiffen(b.x, b.weight(b.ties[i].slack), b.yield)
	}
	for i := range b.sliders {
		b.stiffenSlider(&b.sliders[i])
	}
	for v := range b.yield[:b.free] {
		b.yield[v] = b.yield[v].inverse()
	}
	for i := range b.elements {
		for k := 0; b.elements[i].held && k < 8; k++ {
			b.yield[b.elements[i].corners[k]] = symmetric{}
		}
	}
}

// weight returns that of what holds a vertex to the model. Untangling weakens it, since the barrier is far gentler
// than the energy, and more so with each release.
func (b *block) weight(slack uint8) float64 {
	untangling := [mostSlack + 1]float64{0.02, 2e-3, 2e-4, 2e-5, 0, 0}
	if b.epsilon > 0 {
		return untangling[slack]
	}
	return 1
}
