package repair

import (
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// tangles returns structures of freely routed loops whose regions are disks, some of them defective,
// and whose zones hold no handle.
func tangles(t *testing.T, rng *rand.Rand, count int) []*loops.Structure {
	t.Helper()
	m := remesh.Normalize(shapes.Torus(24, 12, 0.5), mesh.Identity())
	router := loops.NewRouter(loops.NewWeights(m, 4))
	var found []*loops.Structure
	for len(found) < count {
		s, err := loops.Build(m, nil)
		for err == nil && len(s.Loops) < 14 {
			h := mesh.HalfEdge(rng.IntN(3 * len(m.Triangles)))
			axis := mesh.NearestLabel(m.Points[m.To(h)].Sub(m.Points[m.From(h)])).Axis()
			if l, noLoop := router.Route(s, loops.Request{Axis: axis, Through: []mesh.HalfEdge{h}, Free: true}); noLoop == nil {
				err = s.Rebuild(append(slices.Clip(s.Loops), l))
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		if d := measure(s); d.defects > 0 && zonesArePlanar(s) {
			found = append(found, s)
		}
	}
	return found
}

func zonesArePlanar(s *loops.Structure) bool {
	return len(s.Loops)-s.Zones[0]-s.Zones[1]-s.Zones[2]+3 == 3*s.Mesh.Genus()
}

func twoSided(s *loops.Structure) (count int) {
	for _, r := range s.Regions {
		if len(r.Sides) == 2 {
			count++
		}
	}
	return count
}

func TestTighteningRemovesTwoSidedRegions(t *testing.T) {
	before, after := 0, 0
	for _, s := range tangles(t, rand.New(rand.NewPCG(1, 1)), 10) {
		before += twoSided(s)
		if err := tighten(t.Context(), s, nil); err != nil {
			t.Fatal(err)
		}
		if after += twoSided(s); measure(s).beyondRepair {
			t.Errorf("tightening left %v", s.Faults())
		}
	}
	if before == 0 || after > before/5 {
		t.Errorf("%d two-sided regions became %d", before, after)
	}
}

func TestRepairMakesATangleValidAndKeepsFixedLoops(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i, s := range tangles(t, rng, 10) {
		fixed := s.Loops[:3]
		if err := Repair(t.Context(), s, fixed, 30, rng); err != nil {
			t.Fatal(err)
		}
		if !s.Valid() {
			t.Errorf("tangle %d still has %v", i, s.Faults())
		}
		if slices.ContainsFunc(fixed, func(l *loops.Loop) bool { return !slices.Contains(s.Loops, l) }) {
			t.Errorf("tangle %d lost a fixed loop", i)
		}
	}
}
