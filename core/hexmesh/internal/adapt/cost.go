package adapt

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/topology"
)

// The cost of a mesh is a sum of logarithms, so that each weight says what a ratio is worth: halving the mean
// energy of the cells pays for 16 times the energy of the worst, or for 7 times as many cells.
const (
	worstWeight         = 0.25
	countWeight         = 0.35
	lostWeight          = 0.7
	volumeWeight        = 0.5
	gapWeight, gapPower = 0.7, 10 // steep, since the tolerance is a bound that the user sets
	unfitCost           = 10      // of a mesh with tangled or overlapping cells
)

// fairLoss is the share of the curves' length that costs little to lose.
const fairLoss = 0.008

// cost returns that of the draft's mesh, but for its count. It is about 1 for a mesh that is as good as any.
func (d *draft) cost() float64 {
	costs := d.Costs()
	lost, volume := lostShare(d.Optimizer)/fairLoss, volumeError(d.Mesh)/(d.Tolerance/d.start.Constraints.Span)
	return d.penalty() + math.Log1p(floats.Sum(costs)/float64(len(costs))) + worstWeight*math.Log1p(floats.Max(costs)/troubling) +
		lostWeight*math.Log1p(lost*lost) + volumeWeight*math.Log1p(volume*volume*volume*volume/4) + d.gapCost()
}

// gapCost returns the part of the cost that is for the widest gap.
func (d *draft) gapCost() float64 { return gapWeight * math.Log1p(math.Pow(d.reach(), gapPower)) }

// unfit counts the cells that no solver would take.
func (d *draft) unfit() int { return len(d.Tangled()) + d.crossing }

// penalty returns the part of the cost that is for being unfit.
func (d *draft) penalty() float64 {
	if unfit := d.unfit(); unfit > 0 {
		return unfitCost + math.Log(float64(unfit))
	}
	return 0
}

// total returns the cost with that of the count.
func (d *draft) total() float64 {
	return d.cost() + countWeight*math.Log(float64(len(d.Cells)*d.parts*d.parts*d.parts)/usualCells)
}

// lostShare returns that of the curves' length which no edges follow. Short curves count as a share of a diagonal.
func lostShare(m *optimize.Optimizer) float64 {
	followed := make([]bool, len(m.Model.Curves))
	for _, c := range m.Curve {
		followed[c] = true
	}
	all := 0.0
	lost, _ := m.Forfeit()
	for c, is := range followed[:len(m.Model.Creases())] {
		length := m.Model.Curves[c].Length()
		if all += length; !is {
			lost += length
		}
	}
	return lost / max(all, 1)
}

// volumeError returns the volume of a mesh over that of its model, less 1.
func volumeError(m *topology.Mesh) float64 {
	volume := 0.0
	for _, q := range m.Quads {
		volume += r3.Dot(m.X.Centre(q[:]), m.X.Across(q)) / 6
	}
	return volume/m.Model.Volume - 1
}

// promise returns the total less the penalty, for drafts whose few tangled cells are yet to be mended.
func (d *draft) promise() float64 { return d.total() - d.penalty() }

// standing returns the total, or what it was before any edit while the draft awaits its repairs.
func (d *draft) standing() float64 {
	if d.repaired {
		return d.total()
	}
	return d.rough
}

// safety returns the total, with any fit draft ahead of all unfit ones, and those by how much is tangled.
func (d *draft) safety() float64 {
	const tangledCost, crossingCost = 1000, 500
	return d.total() + tangledCost*float64(len(d.Tangled())) + crossingCost*float64(min(d.crossing, 1))
}

// beats reports whether a draft is better than another: repaired or fit where that is not, or else cheaper.
func (d *draft) beats(other *draft) bool {
	if !d.repaired || !other.repaired {
		return d.repaired || !other.repaired && d.rough < other.rough
	}
	if fit := d.unfit() == 0; fit != (other.unfit() == 0) {
		return fit
	}
	return d.total() < other.total()
}

// reach returns the widest gap in tolerances, or 0 if the user gave a count or a size: the gaps are then as they come.
func (d *draft) reach() float64 {
	if c := &d.start.Constraints; c.Cells > 0 || c.Size > 0 {
		return 0
	}
	return d.Gap() / d.Tolerance
}
