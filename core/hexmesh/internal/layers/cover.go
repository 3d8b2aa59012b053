package layers

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/quads"
	"loopcube/core/internal/sets"
)

const (
	widestAngle = 152 * math.Pi / 180 // that one cell is left to fill: its scaled Jacobian is then 0.47
	tightFillet = 110 * math.Pi / 180 // an edge that is this narrow without a curve counts as sharp
	cornerLoss  = 0.8                 // of the quality that a cover reaches at sharp edges, what it keeps at their corners
	coverSwell  = 0.6                 // a cover's wanted thickness, in cells: a thin one draws the rows together at blunt edges
	worthwhile  = 0.03                // the least gain in quality for which a cover is added
)

// bare marks a quad that gets no cover.
const bare = -1

// wedge is the solid along an edge of the boundary.
type wedge struct {
	angle float64
	cells int
	sharp bool
}

func (w *view) wedgeAt(s quads.Side) wedge {
	a, b := w.skin.From(s), w.skin.To(s)
	var e wedge
	for _, c := range w.stars.Of(a) {
		if slices.Contains(w.Cells[c][:], b) {
			e.cells++
		}
	}
	if c, on := w.curveOf(s); on {
		curve, middle := &w.Model.Curves[c], nearest.Lerp(w.X.At(a), w.X.At(b), 0.5)
		segment := w.Anchors[a].At
		if w.Anchors[a].Kind != model.OnCurve || w.Anchors[a].Of != c {
			segment = curve.Nearest(middle)
		}
		segment, _ = curve.Walk(segment, middle)
		return wedge{curve.Angles[segment], e.cells, true}
	}
	left, right := nearest.Unit(w.X.Across(w.Quads[s.Quad()])), nearest.Unit(w.X.Across(w.Quads[w.skin.Twin(s).Quad()]))
	e.angle = math.Pi - math.Atan2(r3.Dot(r3.Cross(left, right), nearest.Unit(r3.Sub(w.X.At(b), w.X.At(a)))), r3.Dot(left, right))
	return e
}

// endsCover reports whether a cover can come to the surface here, with no harm to any cell.
func (e wedge) endsCover() bool {
	return e.cells == 1 && (e.sharp && e.angle < widestAngle || e.angle < tightFillet)
}

// quality returns the best scaled Jacobian of so many cells in the wedge.
func (e wedge) quality(cells int) float64 { return math.Sin(min(e.angle/float64(cells), 1.5*math.Pi)) }

// planCovers returns the cover over each quad, or bare. Covers are named by numbers below that of the quads.
func (w *view) planCovers(wall []float64, forQuality bool) []int32 {
	groups, wedges := sets.New(len(w.Quads)), make([]wedge, w.skin.Sides())
	for s := range w.skin.Sides() {
		if t := w.skin.Twin(s); s < t {
			if wedges[s] = w.wedgeAt(s); !wedges[s].endsCover() {
				groups.Join(s.Quad(), t.Quad())
			}
		}
	}
	for w.joinPinched(groups) {
	}
	without, with := slices.Repeat([]float64{1}, len(w.Quads)), slices.Repeat([]float64{1}, len(w.Quads))
	for s, e := range wedges {
		group := groups.Find(quads.Side(s).Quad())
		if e.cells == 0 || e.cells == 2 || group != groups.Find(w.skin.Twin(quads.Side(s)).Quad()) {
			continue
		}
		// What a cover spoils, a collar can mend; what only a cover mends, nothing else can.
		gain := max(e.quality(2), math.Sin(widestAngle))
		if e.sharp {
			gain *= cornerLoss
		}
		without[group], with[group] = min(without[group], e.quality(e.cells)), min(with[group], gain)
	}
	asked := make([]bool, len(w.Quads))
	for q := range int32(len(w.Quads)) {
		group := groups.Find(q)
		asked[group] = asked[group] || wall != nil && wall[w.Region[q]] > 0 || forQuality && with[group] > without[group]+worthwhile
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
func (w *view) joinPinched(groups sets.Union) (found bool) {
	var fans []int32
	for v, a := range w.Anchors {
		if a.Kind == model.Inside {
			continue
		}
		fans = fans[:0]
		for s := range w.skin.Spokes(int32(v)) {
			if group := groups.Find(s.Quad()); group != groups.Find(w.skin.Twin(s).Quad()) {
				fans = append(fans, group)
			}
		}
		slices.Sort(fans)
		if count := len(fans); len(slices.Compact(fans)) < count {
			for s := range w.skin.Spokes(int32(v)) {
				groups.Join(fans[0], s.Quad())
			}
			found = true
		}
	}
	return found
}

// cover adds the covers that walls need and, if told to, those that raise the quality.
func cover(ctx context.Context, g *grid.Grid, wall []float64, forQuality bool) {
	w := look(g)
	plan := w.planCovers(wall, forQuality)
	for ctx.Err() == nil {
		now := w.apart(plan)
		covered := make([]bool, len(plan))
		s := sheet{shrinks: func(int32) bool { return true }, opens: func(q int32) bool { return !covered[q] }, swell: coverSwell}
		for q, group := range plan {
			if group == bare || !now[group] {
				continue
			}
			if wall != nil && wall[g.Region[q]] > 0 {
				g.Depth[int32(len(g.Cells)+len(s.facets))] = wall[g.Region[q]]
			}
			covered[q], plan[q], s.facets = true, bare, append(s.facets, w.facetOf(int32(q)))
		}
		if s.facets == nil {
			return
		}
		before := len(g.Cells)
		for _, parent := range w.insert(s) {
			plan = append(plan, plan[parent])
		}
		if before == len(g.Cells) || slices.Max(plan) == bare {
			return
		}
		w = look(g)
	}
}

// apart chooses covers of a plan that do not touch each other, and so can go in at once.
func (w *view) apart(plan []int32) map[int32]bool {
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
