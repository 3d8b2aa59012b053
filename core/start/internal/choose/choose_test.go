package choose

import (
	"math/rand/v2"
	"slices"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// tangle routes loops of random axes through random edges of a slanted torus.
func tangle(t *testing.T, rng *rand.Rand, count int) *loops.Structure {
	t.Helper()
	m := shapes.Map(shapes.Torus(20, 10, 0.5), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0], p[1] + 0.4*p[2], p[2] + 0.5*p[0]} })
	router := loops.NewRouter(loops.NewWeights(m, 4))
	s, err := loops.Build(m, nil)
	for err == nil && len(s.Loops) < count {
		q := loops.Request{Axis: mesh.Axis(rng.IntN(3)), Through: []mesh.HalfEdge{mesh.HalfEdge(rng.IntN(3 * len(m.Triangles)))}, Free: true}
		if l, noLoop := router.Route(s, q); noLoop == nil {
			err = s.Rebuild(append(slices.Clip(s.Loops), l))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func problemOf(s *loops.Structure) *Problem {
	var candidates []Candidate
	for _, l := range s.Loops {
		candidates = append(candidates, Candidate{Axis: l.Axis, Cost: 0.15})
	}
	var crossings []Crossing
	for _, x := range s.Crossings {
		crossings = append(crossings, Crossing{
			Loops: [2]int32{s.Segments[x.Out[0]].Loop, s.Segments[x.Out[1]].Loop},
			Along: [2]float64{float64(x.Out[0]), float64(x.Out[1])}, Goals: [3]int32{-1, -1, -1}, Leftward: true,
		})
	}
	return NewProblem(candidates, crossings, nil, s.Mesh.Genus())
}

func breaches(t *testing.T, all *loops.Structure, chosen []int32) (broken [6]bool) {
	t.Helper()
	var ls []*loops.Loop
	for _, l := range chosen {
		ls = append(ls, all.Loops[l])
	}
	s, err := loops.Build(all.Mesh, ls)
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range s.Faults() {
		broken[fault.Condition] = true
	}
	return broken
}

func TestTheTallyAgreesWithTheMesh(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	all := tangle(t, rng, 30)
	s := &search{state: newState(problemOf(all))}
	disks, cycles := 0, 0
	for range 3000 {
		l, before := rng.Int32N(30), s.tally
		if s.flip(l); rng.IntN(4) == 0 {
			s.undo(before, []int32{l})
		}
		broken := breaches(t, all, s.choice().Loops)
		if broken[4] != (s.missing() > 0) {
			t.Fatalf("%d handles missing, but the mesh finds %v", s.missing(), broken)
		}
		if broken[4] {
			continue
		}
		if (broken[2] || broken[3]) != (s.defects > 0) || broken[5] != s.cyclic() {
			t.Fatalf("%d defects, cyclic %v, but the mesh finds %v", s.defects, s.cyclic(), broken)
		}
		if disks++; broken[5] {
			cycles++
		}
	}
	if cycles == 0 || cycles == disks {
		t.Errorf("%d of %d choices had a cycle, so that was not tested", cycles, disks)
	}
}

func TestAnnealingFindsAValidSubset(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	all := tangle(t, rng, 90)
	p := problemOf(all)
	first, sound := p.Begin(t.Context(), nil, rng)
	if broken := breaches(t, all, first); broken[4] || sound == broken[5] {
		t.Fatalf("the first choice: sound %v, breaches %v", sound, broken)
	}
	every := make([]int32, len(all.Loops))
	for l := range every {
		every[l] = int32(l)
	}
	c := p.Anneal(t.Context(), every, Effort{Moves: 200, Defect: 3}, rng)
	if broken := breaches(t, all, c.Loops); broken != [6]bool{} || len(c.Loops) > 16 {
		t.Errorf("%d loops, breaches %v", len(c.Loops), broken)
	}
}
