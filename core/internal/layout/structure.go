package layout

import (
	"cmp"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// A loop structure is laid out on a grid of so many units per unit of its mesh, in so many tries.
const structureUnits, structureTries = 100, 2

// ChartsOverlap reports whether no way is found to lay out the charts of a valid structure clear of each
// other. Then it has no hex mesh. Its mesh must be in the polycube's frame and about one unit wide.
func ChartsOverlap(s *loops.Structure) bool { return overlaps(s, Charts) }

// PatchesOverlap is ChartsOverlap with one plane for each zone, as in the polycube that is written.
func PatchesOverlap(s *loops.Structure) bool { return overlaps(s, Patches) }

func overlaps(s *loops.Structure, lay func(*primal.Segmentation) *Layout) bool {
	dual := dualOf(s)
	l := lay(dual)
	want := l.atCrossings(s, dual)
	for p := range want {
		want[p] *= structureUnits
	}
	// Any layout will do, and the flat paths nearly always lead to one at once.
	want, fixed := l.fromZero(want), newRanking(len(want), l.edgeOrders())
	if level, _ := l.addOrders(func(orders []order) []int32 { return l.round(want, orders) }, fixed, l.withSpans(fixed), want); level != nil {
		return false
	}
	_, apart := l.Separate(want, structureTries)
	return !apart
}

// Tie is a gap between the levels of charts that one zone holds in one plane.
type Tie struct {
	Axis       mesh.Axis
	Zone       int32
	Level, Gap float64 // its middle and its width
}

// Ties returns the ties of a valid structure, the widest first.
func Ties(s *loops.Structure) []Tie {
	dual := dualOf(s)
	l := Charts(dual)
	at := l.atCrossings(s, dual)
	charts := make([]Tie, len(l.Faces))
	for i, patch := range dual.Patches {
		a := patch.Label.Axis()
		charts[l.FaceOf[i]] = Tie{Axis: a, Zone: s.Zone(loops.RegionID(patch.Corners[0]), a), Level: at[l.Faces[l.FaceOf[i]].Plane]}
	}
	slices.SortFunc(charts, func(a, b Tie) int {
		return cmp.Or(cmp.Compare(a.Axis, b.Axis), cmp.Compare(a.Zone, b.Zone), cmp.Compare(a.Level, b.Level))
	})
	var ties []Tie
	for i, high := range charts[1:] {
		if low := charts[i]; low.Axis == high.Axis && low.Zone == high.Zone && low.Level < high.Level {
			ties = append(ties, Tie{low.Axis, low.Zone, (low.Level + high.Level) / 2, high.Level - low.Level})
		}
	}
	slices.SortStableFunc(ties, func(a, b Tie) int { return cmp.Compare(b.Gap, a.Gap) })
	return ties
}

// dualOf returns the corners, paths and patches of a structure, without their places on the mesh.
func dualOf(s *loops.Structure) *primal.Segmentation {
	dual := &primal.Segmentation{Corners: make([]primal.Corner, len(s.Regions))}
	for _, g := range s.Segments {
		dual.Paths = append(dual.Paths, primal.Path{Axis: g.Axis, From: int32(g.Regions[0]), To: int32(g.Regions[1]), Left: g.To, Right: g.From})
	}
	for _, x := range s.Crossings {
		in, out := s.Segments[x.In[0]].Regions, s.Segments[x.Out[0]].Regions
		dual.Patches = append(dual.Patches, primal.Patch{Label: x.Label, Corners: [4]int32{int32(out[0]), int32(in[0]), int32(in[1]), int32(out[1])}})
	}
	return dual
}

// atCrossings puts each plane where the crossings in it are; one that holds no face, amid those beside it.
func (l *Layout) atCrossings(s *loops.Structure, dual *primal.Segmentation) []float64 {
	const beside = 1e-3 // the weight of such a crossing
	sum, weight := make([]float64, len(l.Axes)), make([]float64, len(l.Axes))
	for i, x := range s.Crossings {
		at := s.Mesh.Centroid(x.Face)
		for _, c := range dual.Patches[i].Corners {
			for a, plane := range l.Nodes[c] {
				w := beside
				if a == int(x.Label.Axis()) {
					w = 1
				}
				if plane >= 0 {
					sum[plane], weight[plane] = sum[plane]+w*at[a], weight[plane]+w
				}
			}
		}
	}
	for p := range sum {
		sum[p] /= weight[p]
	}
	return sum
}
