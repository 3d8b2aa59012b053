package evolve

import (
	"loopcube/core/internal/layout"
	"loopcube/core/loops"
	"loopcube/core/primal"
)

const (
	// overlapPrice is what a polycube that passes through itself has to gain over one that does not, in
	// fidelity: about a small feature's worth.
	overlapPrice = 0.01
	// Above mostPatches, only the charts are tested. They decide whether there is a hex mesh, and their
	// test stays quick.
	mostPatches = 600
	// The test lays the polycube out on a grid of so many units per diagonal, in so many tries.
	overlapUnits, overlapTries = 100, 3
)

// standing is the quality by which individuals are ranked.
func (x *Individual) standing() float64 {
	if x.overlaps {
		return x.quality - overlapPrice
	}
	return x.quality
}

// overlaps reports whether no way is found to lay out a valid structure's polycube clear of itself.
func overlaps(s *loops.Structure) bool {
	dual := &primal.Segmentation{Corners: make([]primal.Corner, len(s.Regions))}
	for _, g := range s.Segments {
		dual.Paths = append(dual.Paths, primal.Path{Axis: g.Axis, From: int32(g.Regions[0]), To: int32(g.Regions[1]), Left: g.To, Right: g.From})
	}
	for _, x := range s.Crossings {
		in, out := s.Segments[x.In[0]].Regions, s.Segments[x.Out[0]].Regions
		dual.Patches = append(dual.Patches, primal.Patch{Label: x.Label, Corners: [4]int32{int32(out[0]), int32(in[0]), int32(in[1]), int32(out[1])}})
	}
	lay := layout.Patches
	if len(dual.Patches) > mostPatches {
		lay = layout.Charts
	}
	l := lay(dual)
	// A plane lies where the crossings in it do; one that holds no face, amid those beside it.
	const beside = 1e-3
	want, weight := make([]float64, len(l.Axes)), make([]float64, len(l.Axes))
	for i, x := range s.Crossings {
		at := s.Mesh.Centroid(x.Face)
		for _, c := range dual.Patches[i].Corners {
			for a, plane := range l.Nodes[c] {
				w := beside
				if a == int(x.Label.Axis()) {
					w = 1
				}
				if plane >= 0 {
					want[plane], weight[plane] = want[plane]+w*at[a], weight[plane]+w
				}
			}
		}
	}
	for p := range want {
		want[p] = overlapUnits * (1 + want[p]/weight[p])
	}
	_, apart := l.Separate(want, overlapTries)
	return !apart
}
