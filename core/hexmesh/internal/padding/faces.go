package padding

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/internal/geom/quads"
)

const (
	widestAngle  = 152 * math.Pi / 180 // that one cell is left to fill: its scaled Jacobian is then 0.47
	tightFillet  = 110 * math.Pi / 180 // an edge that is this narrow without a curve counts as sharp
	cornerLoss   = 0.8                 // of the quality that padding reaches at sharp edges, what it keeps at their corners
	paddingShare = 0.7                 // the padding's wanted thickness, in cells: a thin one draws the rows together at blunt edges
	worthwhile   = 0.03                // the least gain in quality for which padding is added
)

// bare marks a quad that gets no padding.
const bare = -1

// wedge is the solid along an edge of the boundary.
type wedge struct {
	angle float64
	cells int
	sharp bool
}

func (w view) wedgeAt(s quads.Side) wedge {
	a, b := w.Boundary.From(s), w.Boundary.To(s)
	var e wedge
	for _, c := range w.Stars.Of(a) {
		if slices.Contains(w.Cells[c][:], b) {
			e.cells++
		}
	}
	if c, on := w.CurveOf(s); on {
		curve, middle := &w.Model.Curves[c], nearest.Lerp(w.X.At(a), w.X.At(b), 0.5)
		segment := w.Anchors[a].At
		if w.Anchors[a].Kind != geometry.OnCurve || w.Anchors[a].Of != c {
			segment = curve.Nearest(middle)
		}
		segment, _ = curve.Walk(segment, middle)
		return wedge{curve.Angles[segment], e.cells, true}
	}
	left, right := nearest.Unit(w.X.Across(w.Quads[s.Quad()])), nearest.Unit(w.X.Across(w.Quads[w.Boundary.Twin(s).Quad()]))
	e.angle = math.Pi - math.Atan2(r3.Dot(r3.Cross(left, right), nearest.Unit(r3.Sub(w.X.At(b), w.X.At(a)))), r3.Dot(left, right))
	return e
}

// endsPadding reports whether padding can come to the surface here, with no harm to any cell.
func (e wedge) endsPadding() bool {
	return e.cells == 1 && e.sharp && e.angle < widestAngle || e.angle < tightFillet && (e.cells == 1 || e.sharp)
}

// quality returns the best scaled Jacobian of so many cells in the wedge.
func (e wedge) quality(cells int) float64 { return math.Sin(min(e.angle/float64(cells), 1.5*math.Pi)) }

// groups returns the sets of quads that must be padded together, and the wedge at one of the two sides of each edge.
func (w view) groups() (sets.Union, []wedge) {
	groups, wedges := sets.New(len(w.Quads)), make([]wedge, w.Boundary.Sides())
	for s := range w.Boundary.Sides() {
		if t := w.Boundary.Twin(s); s < t {
			// Padding ends at a seam whatever its angle, since it does so at the one that matches it.
			atSeam := w.Model.Seam[w.Region[s.Quad()]] != w.Model.Seam[w.Region[t.Quad()]]
			if wedges[s] = w.wedgeAt(s); !wedges[s].endsPadding() && (!atSeam || wedges[s].cells != 1) {
				groups.Join(s.Quad(), t.Quad())
			}
		}
	}
	for w.joinPinched(groups) {
	}
	return groups, wedges
}

// planWalls is planPadding for the sheets that will be cut into layers.
func (w view) planWalls() []int32 {
	groups, _ := w.groups()
	return w.plan(groups, func(q int32) bool { return w.Wall(q) > 0 })
}

// planPadding returns the group of quads that each is padded with, or bare. Groups are named by numbers below that of the quads.
func (w view) planPadding(regions []int32) []int32 {
	groups, wedges := w.groups()
	without, with := slices.Repeat([]float64{1}, len(w.Quads)), slices.Repeat([]float64{1}, len(w.Quads))
	for s, e := range wedges {
		group := groups.Find(quads.Side(s).Quad())
		apart := group != groups.Find(w.Boundary.Twin(quads.Side(s)).Quad())
		if apart && e.cells > 1 { // Padding that ends here leaves the edge to one cell.
			without[group], with[group] = min(without[group], e.quality(e.cells)), min(with[group], e.quality(1))
		}
		// Three cells on a plane are where a local refinement ends, and good enough.
		if e.cells == 0 || e.cells == 2 || apart || e.cells == 3 && math.Abs(e.angle-math.Pi) < 1e-6 {
			continue
		}
		// Two cells on a hollow edge may be too few, but a pillow along that edge adds more later.
		gain := max(e.quality(2), math.Sin(widestAngle))
		if e.sharp {
			gain *= cornerLoss
		}
		without[group], with[group] = min(without[group], e.quality(e.cells)), min(with[group], gain)
	}
	return w.plan(groups, func(q int32) bool {
		return slices.Contains(regions, w.Region[q]) || with[groups.Find(q)] > without[groups.Find(q)]+worthwhile
	})
}

// plan pads every group that has a quad which asks for it.
func (w view) plan(groups sets.Union, asks func(q int32) bool) []int32 {
	asked := make([]bool, len(w.Quads))
	for q := range int32(len(w.Quads)) {
		group := groups.Find(q)
		asked[group] = asked[group] || asks(q)
	}
	plan := slices.Repeat([]int32{bare}, len(w.Quads))
	for q := range int32(len(plan)) {
		if group := groups.Find(q); asked[group] {
			plan[q] = group
		}
	}
	return plan
}

// joinPinched joins all groups at each vertex that one of them passes twice, and reports whether there was any.
func (w view) joinPinched(groups sets.Union) (found bool) {
	var fans []int32
	for v, a := range w.Anchors {
		if a.Kind == geometry.Inside {
			continue
		}
		fans = fans[:0]
		for s := range w.Boundary.Spokes(int32(v)) {
			if group := groups.Find(s.Quad()); group != groups.Find(w.Boundary.Twin(s).Quad()) {
				fans = append(fans, group)
			}
		}
		slices.Sort(fans)
		if count := len(fans); len(slices.Compact(fans)) < count {
			for s := range w.Boundary.Spokes(int32(v)) {
				groups.Join(fans[0], s.Quad())
			}
			found = true
		}
	}
	return found
}

// padFaces carries out a plan.
func padFaces(ctx context.Context, m *topology.Mesh, planner func(view) []int32) {
	w := view{m.Link()}
	plan := planner(w)
	for slices.Max(plan) != bare && ctx.Err() == nil {
		now, padded := w.apart(plan), make([]bool, len(plan))
		for q, group := range plan {
			if now[group] {
				padded[q], plan[q] = true, bare
			}
		}
		for _, parent := range w.Pad(padded, paddingShare) {
			plan = append(plan, plan[parent])
		}
		if slices.Max(plan) != bare {
			w = view{m.Link()}
		}
	}
}

// apart chooses groups of a plan that do not touch each other, and so can go in at once.
func (w view) apart(plan []int32) map[int32]bool {
	members := map[int32][]int32{}
	var order []int32
	for q, group := range plan {
		if group == bare {
			continue
		}
		if members[group] == nil {
			order = append(order, group)
		}
		members[group] = append(members[group], w.Quads[q][:]...)
	}
	chosen, taken := map[int32]bool{}, make([]bool, w.X.Len())
	for _, group := range order {
		if !slices.ContainsFunc(members[group], func(v int32) bool { return taken[v] }) {
			chosen[group] = true
			for _, v := range members[group] {
				taken[v] = true
			}
		}
	}
	return chosen
}
