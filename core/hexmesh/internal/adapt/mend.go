package adapt

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/chunks"
)

const (
	// troubling is the cost from which a cell is looked at: that of a few corners of 30°, or one of 24°.
	troubling = 60
	// outshone is the share of the costliest open place's cost, below which another waits for a later round.
	outshone = 0.05
	// cellPrice is what an added cell costs besides its energy, since it is small and makes the mesh irregular.
	cellPrice = 3
	// patchRings is how many rings of cells round a place may move when an edit is tried there.
	patchRings = 3
)

// place is a costly cell and the costly cells that adjoin it, copied with their surroundings.
type place struct {
	*topology.Patch // its first cell is the costliest
	cluster         int
	witnesses       []optimize.Witness
	changed         bool
	work            int64
}

// mend tries edits at the costliest places of a draft, in rounds, and keeps those that lower the cost. It stops
// when no place is left to try, or after some work. A cell is passed over while it costs no more than its floor.
func (d *draft) mend(ctx context.Context, work int64, late func() bool) {
	const worsened = 2 // the factor on a cell's cost, from which edits that failed there are tried again
	for limit := d.work() + work; d.work() < limit && !late() && ctx.Err() == nil; {
		d.floors = append(d.floors, slices.Repeat([]float64{troubling}, len(d.Cells)-len(d.floors))...)
		places := d.costliestPlaces()
		if places == nil {
			return
		}
		chunks.Each(ctx, len(places), 1, func(i, _ int) { places[i].tryEdits(ctx, d.Tolerance) })
		var patches []*topology.Patch
		var moved []int32
		costs := d.Costs()
		for _, p := range places {
			if d.spent += p.work; p.changed {
				patches, moved = append(patches, p.Patch), append(moved, p.FromCells[:p.cluster]...)
				continue
			}
			for _, c := range p.FromCells[:p.cluster] {
				d.floors[c] = max(d.floors[c], worsened*costs[c])
			}
		}
		if patches != nil && ctx.Err() == nil {
			d.Replace(patches...)
			d.adopt(ctx, d.Mesh)
			d.Improve(ctx, d.Near(moved, patchRings), optimize.Effort{Passes: 1})
		}
	}
}

// costliestPlaces returns places that share no cell.
func (d *draft) costliestPlaces() (places []*place) {
	const most = 24
	costs := d.Costs()
	var open []int32
	for c, cost := range costs {
		if cost > d.floors[c] {
			open = append(open, int32(c))
		}
	}
	slices.SortStableFunc(open, func(a, b int32) int { return cmp.Compare(costs[b], costs[a]) })
	taken := make([]bool, len(costs))
	for _, c := range open {
		if len(places) == most || costs[c] < outshone*min(costs[open[0]], hopeless) {
			break
		}
		if taken[c] {
			continue
		}
		cluster := clusterAt(d.Links, costs, c)
		if !d.mayGain(costs, cluster) {
			continue
		}
		if slices.ContainsFunc(d.Grow(cluster, patchRings+2), func(c int32) bool { return taken[c] }) {
			continue
		}
		p := &place{Patch: d.Extract(cluster, patchRings), cluster: len(cluster)}
		for _, c := range p.FromCells {
			taken[c] = true
		}
		quads := make([]bool, len(d.Quads))
		for _, q := range p.FromQuads {
			quads[q] = true
		}
		p.witnesses, places = d.WitnessesOf(quads), append(places, p)
	}
	return places
}

// mayGain reports whether a cluster costs more than an edit would. A pillow's own cells cost a thousand or two,
// and it helps only where the number of cells does not suit the model.
func (d *draft) mayGain(costs []float64, cluster []int32) bool {
	const pillowCost = 1500
	sum, first := 0.0, cluster[0]
	for _, c := range cluster {
		sum += costs[c]
	}
	if costs[first] > pillowCost/2 && d.Quality(first) < misfitBound || d.floors[first] < troubling || isShort(d.Optimizer, first) {
		return true
	}
	_, bound := mostBound(d.Links, first)
	return sum > pillowCost && bound < misfitBound
}

// hopeless is the cost from which a cell is unfit for a solver, so that it matters little how much more it costs.
const hopeless = 5000

// clusterAt returns a cell and the nearest of those that are linked to it by cells of a like cost.
func clusterAt(l *topology.Links, costs []float64, first int32) []int32 {
	const most, alike = 16, 0.3
	const mostAlongCurve = 200 // A fault that runs along a curve is best mended all at once.
	onCurve := func(c int32) bool {
		return slices.ContainsFunc(l.Cells[c][:], func(v int32) bool { return l.Anchors[v].Kind >= geometry.OnCurve })
	}
	cluster := []int32{first}
	for i := 0; i < len(cluster); i++ {
		for _, v := range l.Cells[cluster[i]] {
			for _, c := range l.Stars.Of(v) {
				if (len(cluster) < most || len(cluster) < mostAlongCurve && onCurve(c)) && costs[c] > alike*min(costs[first], hopeless) && !slices.Contains(cluster, c) {
					cluster = append(cluster, c)
				}
			}
		}
	}
	return cluster
}

// energy returns all that an edit of a patch can change.
func energy(o *optimize.Optimizer) float64 {
	_, forfeit := o.Forfeit()
	return floats.Sum(o.Costs()) + forfeit + cellPrice*float64(len(o.Cells))
}

// tryEdits tries each edit briefly and the most promising ones at length, and keeps the best.
func (p *place) tryEdits(ctx context.Context, tolerance float64) {
	const finalists, leastGain = 2, 0.15 // of the cluster's cost
	type trial struct {
		*optimize.Optimizer
		cost float64
	}
	options := optimize.Options{Tolerance: tolerance, Witnesses: p.witnesses}
	settle := func(t *trial, near []bool, passes int) {
		t.Loosen(ctx)
		t.Improve(ctx, near, optimize.Effort{Passes: passes})
		t.cost = energy(t.Optimizer)
	}
	plain := trial{Optimizer: optimize.New(ctx, p.Clone(), options)}
	costs := plain.Costs()
	before, own := energy(plain.Optimizer), floats.Sum(costs[:p.cluster])
	settle(&plain, nil, 2)
	var trials []trial
	for _, e := range editsAt(plain.Optimizer, p.cluster) {
		t := trial{Optimizer: e.apply(ctx, plain.Optimizer)}
		settle(&t, t.Near(e.cells, 1), 2)
		trials = append(trials, t)
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.cost, b.cost) })
	best := plain
	own = max(own-(before-plain.cost), troubling)
	for i := range trials[:min(finalists, len(trials))] {
		if t := &trials[i]; t.cost < plain.cost+2*own {
			settle(t, nil, 2)
			if t.cost < min(best.cost, plain.cost-leastGain*min(own, hopeless)) {
				best = *t
			}
		}
	}
	for _, t := range append(trials, plain) {
		p.work += t.Work()
	}
	if best.Optimizer != plain.Optimizer || before-plain.cost > own {
		p.Mesh, p.changed = best.Mesh, true
	}
}
