package hexmesh

import (
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Quality holds the measures of the DualCube paper, and those of how true the mesh is to its model.
type Quality struct {
	MinJacobian  float64 `json:"sj_min"`    // the least scaled Jacobian of a cell
	MeanJacobian float64 `json:"sj_avg"`    // the mean over the cells
	Irregular    float64 `json:"irregular"` // the share of vertices not in 8 cells, or on the boundary in 2 or 4
	Hausdorff    float64 `json:"hausdorff"` // between boundary and model, in percent of the model's box diagonal
	Inverted     int     `json:"inverted"`  // cells whose scaled Jacobian is not above 0
	Twisted      int     `json:"twisted"`   // other cells whose Jacobian is not proven positive throughout
	Sharp        float64 `json:"sharp"`     // the share of the sharp edges' length that edges of the mesh follow
	HasSharp     bool    `json:"-"`         // those are at least half the diagonal long in all; otherwise Sharp does not count
	Volume       float64 `json:"volume"`    // of the mesh, over that of the model
	Taper        float64 `json:"taper"`     // the least ratio of the shortest to the longest of a cell's four parallel edges
	// Faithful says that the mesh is valid, with a scaled Jacobian of at least 0.2, a taper of at least 0.1, a
	// Hausdorff distance of at most 0.5, the volume within 1%, and at least 98% of the sharp edges.
	Faithful bool `json:"faithful"`
	// WithinTolerance says that the Hausdorff distance is at most the tolerance that was asked for.
	WithinTolerance bool    `json:"within_tolerance"`
	Aspect          float64 `json:"aspect"`   // the largest ratio of a cell's longest side to its shortest
	Jump            float64 `json:"jump"`     // the largest ratio of the volumes of two cells that share a face
	Poor            float64 `json:"poor"`     // the share of cells with a scaled Jacobian below 0.5, an aspect over 10 or a jump over 5
	Singular        int     `json:"singular"` // vertices of the boundary that are not in four of its quads; a box has 8
	Good            bool    `json:"good"`     // faithful, and at most 0.5% of the cells are poor
}

// ScaledJacobian returns the least determinant of the three unit edges at a corner of a cell: 1 for a box,
// and at most 0 for an inverted cell.
func (m *Mesh) ScaledJacobian(index int) float64 {
	c := &m.Cells[index]
	origin := m.Points[c[0]]
	scale := 1 / (max(origin.Dist(m.Points[c[6]]), origin.Dist(m.Points[c[1]])) + 1e-100)
	e := cell.Of(func(n int) mesh.Vec { return m.Points[c[n]].Sub(origin).Scale(scale) })
	return e.ScaledJacobian()
}

// Shortfall says in one number how far a mesh is from faithful, for choosing between meshes of one model. It is
// 0 for a faithful mesh, about 1 for each limit that is missed by far, and over 100 for an inverted one.
func (q Quality) Shortfall() float64 {
	if q.Faithful {
		return 0
	}
	miss := func(excess float64) float64 {
		if excess <= 0 {
			return 0
		}
		return 0.1 + math.Log1p(excess)/2
	}
	sum := miss(4*(1-q.MinJacobian/measure.LeastJacobian)) + miss(2*(1-q.Taper/measure.LeastTaper)) +
		miss(q.Hausdorff/DefaultTolerance-1) + miss(math.Abs(q.Volume-1)/measure.VolumeError-1)
	if q.HasSharp {
		sum += miss((1-q.Sharp)/(1-measure.LeastSharp) - 1)
	}
	if q.Inverted > 0 {
		sum += 100 + math.Log(float64(q.Inverted))
	}
	return sum
}

// judge sets the quality and the flaws from a report, and returns the mesh's *InvertedError or *ShapeError, if any.
func (m *Mesh) judge(r *measure.Report, d *geometry.Model, tolerance float64) error {
	m.Quality = Quality{
		MinJacobian: r.MinJacobian, MeanJacobian: r.MeanJacobian, Irregular: r.Irregular, Hausdorff: 100 * r.Gap,
		Inverted: len(r.Inverted), Twisted: len(r.Twisted), Sharp: r.Sharp, HasSharp: r.HasSharp, Volume: r.Volume, Taper: r.Taper,
		Faithful: r.Faithful(), WithinTolerance: r.Gap <= tolerance,
		Aspect: r.Aspect, Jump: r.Jump, Poor: r.Poor, Singular: r.Singular, Good: r.Good(),
	}
	m.Flaws = nil
	note := func(off bool, spots []measure.Spot, what string) {
		if off {
			m.Flaws = append(m.Flaws, Flaw{what, places(d, spots)})
		}
	}
	note(r.Inverted != nil, r.Inverted, fmt.Sprintf("%d of the cells are inverted", len(r.Inverted)))
	note(r.Overlapping != nil, r.Overlapping, fmt.Sprintf("%d of the cells overlap others or lie outside the model", len(r.Overlapping)))
	note(r.Inherited != nil, r.Inherited, fmt.Sprintf("%d of the cells overlap others, where the model passes through itself", len(r.Inherited)))
	note(r.Skewed != nil, r.Skewed, fmt.Sprintf("%d of the cells have a scaled Jacobian below %g%s", len(r.Skewed), measure.LeastJacobian, knifeEdge(d, r.Skewed)))
	note(r.Twisted != nil, r.Twisted, fmt.Sprintf("%d of the cells are so twisted that they may be folded inside", len(r.Twisted)))
	note(r.Tapered != nil, r.Tapered, fmt.Sprintf("%d of the cells have an edge under %g of the one beside it", len(r.Tapered), measure.LeastTaper))
	limit := min(tolerance, measure.LargestGap)
	note(r.Gap > limit, r.Gaps, fmt.Sprintf("the boundary is up to %.2g%% of the diagonal from the model, more than %g%%", 100*r.Gap, 100*limit))
	note(math.Abs(r.Volume-1) > measure.VolumeError, nil, fmt.Sprintf("the volume is %.1f%% of the model's", 100*r.Volume))
	note(r.HasSharp && r.Sharp < measure.LeastSharp, r.Lost, fmt.Sprintf("%.1f%% of the sharp edges are lost", 100*(1-r.Sharp)))
	if r.Inverted == nil && r.Overlapping == nil {
		if r.Shapeless() {
			return &ShapeError{Quality: m.Quality, Places: places(d, slices.Concat(r.Gaps, r.Lost))}
		}
		return nil
	}
	failure := &InvertedError{}
	for _, s := range slices.Concat(r.Inverted, r.Overlapping) {
		failure.Count, failure.Places = failure.Count+1, append(failure.Places, d.Outward(s.At))
	}
	return failure
}

// places returns where some spots are, each place once.
func places(d *geometry.Model, spots []measure.Spot) (places []mesh.Vec) {
	const most = 20
	for _, s := range measure.Apart(spots, most) {
		places = append(places, d.Outward(s.At))
	}
	return places
}

// knifeEdge names the cause if the poorest cell lies at an edge that is too thin for any good one.
func knifeEdge(d *geometry.Model, poor []measure.Spot) string {
	const near = 0.05 // of the diagonal
	for _, s := range poor[:min(1, len(poor))] {
		for i := range d.Curves {
			c := &d.Curves[i]
			segment, foot := c.Walk(c.Nearest(s.At), s.At)
			if angle := c.Angles[segment]; angle < math.Asin(measure.LeastJacobian) && nearest.Distance(foot, s.At) < near {
				return fmt.Sprintf(", and no cell can be better along an edge of %.0f°; blunt that edge", angle*180/math.Pi)
			}
		}
	}
	return ""
}
