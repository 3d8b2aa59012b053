package lattice

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	bulgeShare  = 0.5 // of the tolerance that one edge may take; a quad has two directions, and vertices slide
	volumeAim   = 1   // the share of the volume that chords may cut off, over the tolerance in diagonals
	overstretch = 2.6 // the longest edge on the model, over the plain size
	// Where the map has crushed a part of the model, no narrower slab reaches it. So steps have a floor.
	leastForStretch = 0.6 // of the plain size
	leastForBulge   = 0.5 // of the tolerance
	held            = 2   // times its present width, up to which a slab's demand is noted
	thinSlabStep    = 3.0 // the width of the slabs beside a thin one, over its own
)

// demandGrading keeps the slabs beside two close planes from being far wider than the one between them.
func (p *planner) demandGrading() {
	for a, stops := range p.stops {
		for i, hi := range stops[1:] {
			p.demands.add(mesh.Axis(a), demand{stops[i], hi, thinSlabStep * (hi - stops[i]), wanted})
		}
	}
}

// survey measures a boundary against the model, and demands narrower slabs where it falls short. It reports
// whether any does so by much.
func (p *planner) survey(k *boundary) (short bool) {
	var fit, sized [3][]float64 // per slab, the share of its width that is wanted, and that is needed
	for a := range fit {
		fit[a] = slices.Repeat([]float64{math.Inf(1)}, len(k.lines[a].at)-1)
		sized[a] = slices.Clone(fit[a])
	}
	shrink := p.volumeShrink(k)
	for i := range k.squares {
		q := &k.squares[i]
		onBody, limit := p.Body == nil || p.Body[q.samples[1][1].triangle], bulgeShare*p.Tolerance
		for direction := range 2 {
			a, arcs := q.arcs(direction)
			share := &fit[a][q.low[a]]
			for _, bulge := range q.bulges[direction] {
				*share = min(*share, math.Sqrt(min(limit, shrink)/math.Abs(bulge)))
			}
			if width := k.lines[a].at[q.low[a]+1] - k.lines[a].at[q.low[a]]; onBody {
				*share = min(*share, max(overstretch*p.plain/arcs[1].length(), leastForStretch*p.plain/width))
			}
			sized[a][q.low[a]] = min(sized[a][q.low[a]], p.neededShare(&arcs[1], q.bulges[direction][1]))
		}
	}
	for a := range mesh.Axis(3) {
		for i, lo := range k.lines[a].at[:len(fit[a])] {
			const least, much = 0.35, 0.85 // of a slab's width, in one step
			hi := k.lines[a].at[i+1]
			fit[a][i] = max(fit[a][i], leastForBulge*p.Tolerance/(hi-lo))
			// Slabs that are narrow enough are held so, since the plain width may yet grow.
			if share := max(fit[a][i], least); share < held {
				p.demands.add(a, demand{lo, hi, share * (hi - lo), wanted})
			}
			if share := sized[a][i]; !math.IsInf(share, 1) {
				p.demands.add(a, demand{lo, hi, share * (hi - lo), needed})
			}
			short = short || max(fit[a][i], narrowest*p.plain/(hi-lo)) < much || sized[a][i] < much
		}
	}
	few := p.demandAround(&k.lines)
	return p.demandThrough(k) || few || short
}

// neededShare returns the share of an arc's length that the user's sizes allow, or +Inf.
func (p *planner) neededShare(a *arc, bulge float64) float64 {
	const leeway = 1.12 // for the map's unevenness, which the optimizer evens out
	share := math.Inf(1)
	if size := p.Local.OnTriangle(a[1].triangle); size > 0 && !p.widened[p.model.FaceOf[a[1].triangle]] {
		share = leeway * p.beforeHalving(size, p.plain) / a.length()
	}
	// A hole with a filleted rim has no curve to be known by.
	if p.Around > 0 && bulge < -0.02*a.length() && len(p.model.Creases()) == 0 {
		share = min(share, max(leeway*2*math.Pi/float64(p.Around)/(-8*bulge/a.length()), 0.5))
	}
	return share
}

// beforeHalving returns the length that slabs should give a face, for local refinement to halve down to some size.
// Round a body, and between faces that have to match, the slabs do it all.
func (p *planner) beforeHalving(size, plain float64) float64 {
	const bySlabs, coarser = 2.3, 1.15 // plain widths over sizes, up to which slabs do it all; the most over a plain width
	if p.Body != nil || p.model.Seams != nil || size == 0 || plain < bySlabs*size {
		return size
	}
	return size * math.Exp2(math.Floor(math.Log2(coarser*plain/size)))
}

// volumeShrink returns the largest bulge at which the chords would keep the volume, or +Inf if they do.
func (p *planner) volumeShrink(k *boundary) float64 {
	type part struct{ bulge, volume float64 }
	var parts []part
	lost := 0.0
	for i := range k.squares {
		q := &k.squares[i]
		s := &q.samples
		area := nearest.Distance(r3.Cross(r3.Sub(s[2][2].at, s[0][0].at), r3.Sub(s[0][2].at, s[2][0].at)), r3.Vec{}) / 2
		for direction := range 2 {
			if bulge := q.bulges[direction][1]; math.Abs(bulge) > 1e-9 {
				parts, lost = append(parts, part{math.Abs(bulge), 2.0 / 3 * area * bulge}), lost+2.0/3*area*bulge
			}
		}
	}
	aim := volumeAim * p.model.Volume * p.Tolerance / p.Span
	if math.Abs(lost) <= aim {
		return math.Inf(1)
	}
	limit := slices.MaxFunc(parts, func(a, b part) int { return cmp.Compare(a.bulge, b.bulge) }).bulge
	for rest := lost; rest*math.Copysign(1, lost) > aim; {
		limit, rest = 0.9*limit, 0
		for _, part := range parts {
			rest += part.volume * min(1, limit/part.bulge)
		}
	}
	return limit
}

// demandThrough asks for more slabs wherever a row of cells runs from wall to wall in too few.
func (p *planner) demandThrough(k *boundary) (short bool) {
	if p.Through < 2 {
		return false
	}
	for a := range mesh.Axis(3) {
		seen := map[[2]int32]bool{}
		for _, column := range k.columns(a) {
			span := [2]int32{k.squares[column[0]].low[a], k.squares[column[1]].low[a]}
			if count := int(span[1] - span[0]); count < held*p.Through && !seen[span] {
				seen[span], short = true, short || count < p.Through
				lo, hi := k.lines[a].at[span[0]], k.lines[a].at[span[1]]
				p.demands.add(a, demand{lo, hi, (hi - lo) / float64(p.Through), needed})
			}
		}
	}
	return short
}

// columns returns the squares at the two ends of each row of cells along an axis; nil if a shell lies outside.
func (k *boundary) columns(a mesh.Axis) (columns [][2]int32) {
	var caps []int32
	for i := range k.squares {
		if k.squares[i].label.Axis() == a {
			caps = append(caps, int32(i))
		}
	}
	b, c := (a+1)%3, (a+2)%3
	slices.SortFunc(caps, func(i, j int32) int {
		p, q := &k.squares[i].low, &k.squares[j].low
		return cmp.Or(cmp.Compare(p[b], q[b]), cmp.Compare(p[c], q[c]), cmp.Compare(p[a], q[a]))
	})
	for pair := range slices.Chunk(caps, 2) {
		if !k.squares[pair[0]].label.Negative() || k.squares[pair[1]].label.Negative() {
			return nil
		}
		columns = append(columns, [2]int32(pair))
	}
	return columns
}
