package optimize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/sets"
	"loopcube/core/internal/solve"
)

// block is a private copy of some cells, small enough to stay in the cache. Its free vertices come first, and
// belong to no other cells, so blocks can be minimized side by side. Each worker reuses one.
type block struct {
	o        *optimizer
	cells    []int32
	elements []element
	global   []int32 // per vertex
	free     int32
	x, force nearest.Coordinates
	sliders  []slider
	ties     []tie

	team      context.Context // the workers that share an evaluation
	lanes     solve.Lanes
	laneCount int

	energy, soft energy      // for elements that are right, and tangled
	yield        []symmetric // per vertex, its inverse stiffness
	unknowns     []float64
	local        []int32 // per vertex of the grid, valid if seen
	seen         sets.Marks
	minimizer    solve.Minimizer
}

// slider is a free vertex of the boundary.
type slider struct {
	vertex int32
	model.Anchor
	trial int32  // At, for the point last evaluated
	axis  r3.Vec // of the anchor
	// spring is 0 if the vertex stays on what holds it. Otherwise it was let go, and is only pulled there.
	spring float64
}

// load copies some cells of the grid. The vertices for which moves holds are free.
func (b *block) load(cells []int32, moves func(v int32) bool) {
	g := b.o.Grid
	b.cells, b.global, b.x, b.elements, b.sliders, b.ties = cells, b.global[:0], b.x[:0], b.elements[:0], b.sliders[:0], b.ties[:0]
	b.local = sets.Sized(b.local, int(g.X.Len()))
	b.seen.Reset(len(b.local))
	var fixed []int32
	for _, c := range cells {
		for _, v := range g.Cells[c] {
			if b.seen.Has(v) {
				continue
			}
			if b.seen.Add(v); moves(v) {
				b.global = append(b.global, v)
			} else {
				fixed = append(fixed, v)
			}
		}
	}
	b.free, b.global = int32(len(b.global)), append(b.global, fixed...)
	for i, v := range b.global {
		b.local[v] = b.x.Append(g.X.At(v))
		if a := g.Anchors[v]; int32(i) < b.free && a.Kind != model.Inside {
			b.sliders = append(b.sliders, slider{vertex: int32(i), Anchor: a, axis: g.Model.Axis(a)})
		}
	}
	for _, c := range cells {
		var el element
		for k, v := range g.Cells[c] {
			el.corners[k] = b.local[v]
		}
		b.elements = append(b.elements, el)
		for _, t := range b.o.ties[c] {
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

// least returns the lowest quality among the cells that have a free vertex, and how many are tangled or nearly so.
func (b *block) least() (least float64, tangled int) {
	var f cell.Edges
	least = 1
	for i := range b.elements {
		if c := &b.elements[i].corners; min(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]) < b.free {
			f.Read(b.x, c)
			quality := f.Quality()
			if least = min(least, quality); quality <= 10*flat {
				tangled++
			}
		}
	}
	return least, tangled
}

// minimize takes at most some steps downhill. It stops once a step gains less than tolerance per cell.
func (b *block) minimize(ctx context.Context, e energy, steps int, tolerance float64) {
	b.energy, b.soft = e, energy{box: untanglingBox, epsilon: softBarrier}
	b.aim()
	b.stiffen()
	b.unknowns = append(b.unknowns[:0], b.x[:3*b.free]...)
	b.minimizer.Minimize(ctx, b, b.unknowns, steps, tolerance*float64(len(b.cells)))
	copy(b.x, b.unknowns)
}

// remember returns what takes the free vertices back to where they are now.
func (b *block) remember() (undo func()) {
	x, sliders := slices.Clone(b.x[:3*b.free]), slices.Clone(b.sliders)
	return func() {
		copy(b.x, x)
		copy(b.sliders, sliders)
	}
}

// attempt is minimize that is undone if it tangles more cells, as by a fold that no barrier foresaw. It then tries
// again with those cells guarded. It returns the lowest quality that is left.
func (b *block) attempt(ctx context.Context, e energy, steps int) float64 {
	const tries = 3
	undo := b.remember()
	before, tangled := b.least()
	for range tries {
		b.minimize(ctx, e, steps, fine)
		if least, now := b.least(); now <= tangled {
			return least
		}
		var f cell.Edges
		for i := range b.elements {
			el := &b.elements[i]
			f.Read(b.x, &el.corners)
			el.watched = el.watched || f.Quality() < fit
		}
		undo()
	}
	return before
}

// aim gives each element its target box: between the one that it has on the polycube and its present one. A cell
// that the model squeezes is thus urged to grow only a little, and does not buckle.
func (b *block) aim() {
	const (
		thinnest  = 1e-4 // the least share of its rest length that counts as a direction's present one
		mostUrged = 2.5  // the factor by which a target side may differ from the present one
		foldRisk  = 0.25 // the soundness below which a cell is guarded
		surelyFit = 0.6  // the scaled Jacobian above which it is not looked into
	)
	var f cell.Edges
	for i, c := range b.cells {
		el, rest := &b.elements[i], &b.o.rest[c]
		f.Read(b.x, &el.corners)
		for a := range el.zoom {
			want := float64(rest[a])
			is := max(f.Length(a), thinnest*want)
			el.zoom[a] = 1 / (is * min(max(math.Sqrt(want/is), 1/mostUrged), mostUrged))
		}
		if el.outward = (r3.Vec{}); b.o.depth(c) > 0 {
			el.zoom[2], el.outward = 1/b.o.depth(c), nearest.Unit(b.x.Across([4]int32(el.corners[4:])))
		}
		scaled := f.ScaledJacobian()
		el.tangled, el.guarded, el.folded = b.energy.epsilon == 0 && !(scaled > flat), false, false
		if scaled > 0 && (el.watched || scaled < surelyFit && f.Twisted()) {
			sound := f.Soundness()
			el.guarded, el.folded = el.watched || sound < foldRisk, sound <= flat
		}
	}
}

func (b *block) energyOf(el *element) *energy {
	if el.tangled {
		return &b.soft
	}
	return &b.energy
}

// stiffen makes the preconditioner, and sets the springs.
func (b *block) stiffen() {
	const rigid = 1e3 // the stiffness across what holds a vertex, over its own
	b.yield = sets.Cleared(b.yield, len(b.global))
	for i := range b.elements {
		b.energyOf(&b.elements[i]).stiffen(b.x, &b.elements[i], b.yield)
	}
	for _, t := range b.ties {
		for k, v := range t.quad {
			b.yield[v].add(0, t.stiffness*t.weights[k], t.way)
		}
	}
	for i := range b.sliders {
		s := &b.sliders[i]
		m := &b.yield[s.vertex]
		k := rigid * m.trace()
		if s.spring = b.o.spring(b.global[s.vertex]); s.spring > 0 {
			k = s.spring
		}
		if s.Kind == model.OnFace {
			m.add(0, k, s.axis)
		} else {
			m.add(k, -k, s.axis)
		}
	}
	for v := range b.yield[:b.free] {
		b.yield[v] = b.yield[v].inverse()
	}
}

// along returns the part of a vector in which a held slider can move.
func (s *slider) along(a r3.Vec) r3.Vec {
	on := r3.Scale(r3.Dot(a, s.axis), s.axis)
	if s.Kind == model.OnFace {
		return r3.Sub(a, on)
	}
	return on
}

// Evaluate implements solve.Problem. It first puts the held vertices of x back on the model.
func (b *block) Evaluate(x, gradient []float64) float64 {
	at, m := nearest.Coordinates(x), b.o.Model
	clear(b.force)
	b.o.work.Add(int64(len(b.elements)))
	sum := 0.0
	for i := range b.sliders {
		s := &b.sliders[i]
		var foot r3.Vec
		p := at.At(s.vertex)
		if s.trial, foot = m.Foot(s.Anchor, p); s.spring == 0 {
			at.Set(s.vertex, foot)
			continue
		}
		off := r3.Sub(p, foot)
		energy, force := stretch(off, b.o.leash, leashStiffness/(b.o.leash*b.o.leash))
		if b.energy.epsilon > 0 {
			energy, force = 0, r3.Vec{}
		}
		sum += energy + s.spring/2*r3.Norm2(off)
		b.force.Set(s.vertex, r3.Add(force, r3.Scale(s.spring, off)))
	}
	copy(b.x, x)
	if sum += b.lanes.Sum(b.team, b.laneCount, len(b.elements), b.force, b.energyOfCells); !(sum < math.MaxFloat64) {
		return math.Inf(1)
	}
	for i := range b.ties {
		sum += b.ties[i].pull(b.x, b.force)
	}
	copy(gradient, b.force)
	return sum
}

// energyOfCells returns that of some elements, and adds its gradient.
func (b *block) energyOfCells(from, to int, gradient []float64) (sum float64) {
	for i := from; i < to && sum < math.MaxFloat64; i++ {
		sum += b.energyOf(&b.elements[i]).cell(b.x, gradient, &b.elements[i])
	}
	return sum
}

// Accept implements solve.Problem.
func (b *block) Accept(gradient []float64) {
	g := nearest.Coordinates(gradient)
	for i := range b.sliders {
		s := &b.sliders[i]
		if s.At != s.trial {
			s.At = s.trial
			s.axis = b.o.Model.Axis(s.Anchor)
		}
		if s.spring == 0 {
			g.Set(s.vertex, s.along(g.At(s.vertex)))
		}
	}
}

// Precondition implements solve.Problem.
func (b *block) Precondition(vector []float64) {
	d := nearest.Coordinates(vector)
	for v := range b.free {
		d.Set(v, b.yield[v].times(d.At(v)))
	}
}
