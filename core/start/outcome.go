package start

import (
	"math"
	"slices"

	"loopcube/core/internal/layout"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// loopMerit is what a loop takes off an outcome's merit, in fidelity. It settles near ties.
const loopMerit = 0.0005

// maxPlaces is how many faults of an attempt are located.
const maxPlaces = 32

// signature counts a structure's true corners by the set of labels that meet there. Structures
// that differ in it are different polycubes.
type signature [64]int32

// outcome is what an attempt came to. The zero value is an attempt that made no loops.
type outcome struct {
	loops     []*loops.Loop
	disks     bool // every region is one
	faults    int
	blamed    []*loops.Loop // at the faults
	where     []mesh.Vertex
	merit     float64 // an estimate of the fidelity, less a little for each loop
	signature signature
	whole     bool   // on a part: every chart has a patch, none is astray or bridged, and the charts do not overlap
	recipe    recipe // of the attempt; none for the cut between the levels
	perfect   bool   // no other structure would fit better
}

// judge checks loops against all five conditions, on the mesh itself.
func (s *surface) judge(structure *loops.Structure) outcome {
	o := outcome{loops: structure.Loops, disks: true}
	for _, fault := range structure.Faults() {
		o.faults++
		if fault.Loop >= 0 {
			o.blamed = append(o.blamed, o.loops[fault.Loop])
		}
		if fault.Region >= 0 {
			for _, side := range structure.Regions[fault.Region].Sides {
				o.blamed = append(o.blamed, o.loops[structure.Segments[side.Segment()].Loop])
			}
		}
		o.disks = o.disks && fault.Condition != 4
		if o.faults > maxPlaces {
			continue
		}
		if v := s.nearest(fault.At); !slices.Contains(o.where, v) {
			o.where = append(o.where, v)
		}
	}
	if o.faults > 0 {
		return o
	}
	labels := make([]uint8, len(structure.Regions))
	for r, region := range structure.Regions {
		for _, side := range region.Sides {
			labels[r] |= 1 << structure.Crossings[structure.Ahead(side)].Label
		}
		if set := labels[r]; set&3 != 0 && set&12 != 0 && set&48 != 0 {
			o.signature[set]++
		}
	}
	// Each face gets the best label that its region's corner offers.
	o.merit = -loopMerit * float64(len(o.loops))
	for f, t := range s.mesh.Triangles {
		best, set := math.Inf(-1), labels[structure.RegionOf(t[0])]|labels[structure.RegionOf(t[1])]
		for l := range mesh.Label(6) {
			if set>>l&1 == 1 {
				best = max(best, s.score(mesh.Face(f), l))
			}
		}
		o.merit += best
	}
	return o
}

// judge is surface.judge that also holds the structure against the attempt's charts.
func (a *attempt) judge(s *loops.Structure) outcome {
	o := a.surface.judge(s)
	if o.faults > 0 || !a.prices.Part || len(a.given) > 0 {
		return o
	}
	met, astray := make([]bool, len(a.charts)), false
	chartAt := func(crossing int32) int32 { return a.chartOf[s.Crossings[crossing].Face] }
	suits := func(crossing int32) bool { return a.charts[chartAt(crossing)].label == s.Crossings[crossing].Label }
	for x := range int32(len(s.Crossings)) {
		met[chartAt(x)], astray = true, astray || !suits(x)
	}
	// Patches side by side in two charts that do not touch take a bridge across whatever lies between.
	bridges := map[[2]int32]bool{}
	for _, g := range s.Segments {
		if c, d := chartAt(g.From), chartAt(g.To); c != d && suits(g.From) && suits(g.To) && !slices.Contains(a.charts[c].neighbours, d) {
			bridges[[2]int32{min(c, d), max(c, d)}] = true
		}
	}
	o.merit -= 2 * a.prices.Bridge * float64(len(bridges))
	o.whole = !astray && len(bridges) == 0 && !slices.Contains(met, false) && !layout.ChartsOverlap(s)
	return o
}

func (s *surface) nearest(p mesh.Vec) mesh.Vertex {
	best, least := mesh.Vertex(0), math.Inf(1)
	for v, q := range s.mesh.Points {
		if d := p.Sub(q); d.Dot(d) < least {
			best, least = mesh.Vertex(v), d.Dot(d)
		}
	}
	return best
}
