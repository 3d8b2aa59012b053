package core_test

import (
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"loopcube/core"
	"loopcube/core/internal/geom/section"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/project"
)

func must[T any](v T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return v
	}
}

// unrefined returns a model on a mesh as it is, which keeps tests quick and loops crowded.
func unrefined(tb testing.TB, m *mesh.Mesh) *core.Model {
	return must(core.RestoreModel(m, len(m.Points), mesh.Identity()))(tb)
}

// agreeing redraws a result, and fails the test unless its loops then agree with its paths.
func agreeing(tb testing.TB, r *core.Result) *core.Result {
	tb.Helper()
	redrawn := must(r.Redraw(tb.Context()))(tb)
	if !slices.Equal(cornerPoints(r), cornerPoints(redrawn)) || r.Segmentation.Mesh != redrawn.Segmentation.Mesh {
		tb.Fatal("redrawing changed the segmentation")
	}
	s := must(loops.Build(redrawn.Model.Mesh, redrawn.Loops))(tb)
	if err := errors.Join(audit.Check(redrawn.Segmentation), audit.Agree(s, redrawn.Segmentation)); err != nil {
		tb.Fatal(err)
	}
	for i, p := range redrawn.Segmentation.Paths {
		if p.Left != s.Segments[i].To || redrawn.Segmentation.Patches[p.Left].Label != s.Crossings[p.Left].Label {
			tb.Fatalf("patch %d is not numbered like its crossing", p.Left)
		}
	}
	return redrawn
}

func cornerPoints(r *core.Result) (points []mesh.Vec) {
	for _, c := range r.Segmentation.Corners {
		points = append(points, r.Segmentation.Mesh.Points[c.Vertex])
	}
	return points
}

func reloaded(tb testing.TB, r *core.Result) *core.Result {
	path := filepath.Join(tb.TempDir(), "saved.loopcube")
	if err := project.Save(path, &project.Project{Model: r.Model, Loops: r.Loops, Segmentation: r.Segmentation, Options: brief(0)}); err != nil {
		tb.Fatal(err)
	}
	p := must(project.Load(path))(tb)
	return &core.Result{Model: p.Model, Loops: p.Loops, Segmentation: p.Segmentation}
}

// edited makes one random change: it drags a corner, or adds or removes a loop.
func edited(tb testing.TB, r *core.Result, random *rand.Rand) *core.Result {
	m, ls := r.Model, r.Loops
	s := must(loops.Build(m.Mesh, ls))(tb)
	switch i := random.IntN(len(ls)); random.IntN(4) {
	case 0:
		corner := random.IntN(len(s.Regions))
		if room := must(m.Room(r, corner))(tb); len(room) > 0 {
			return must(m.DragCorner(tb.Context(), r, corner, room[random.IntN(len(room))]))(tb)
		}
	case 1:
		if s.Removable(i) {
			ls = slices.Delete(slices.Clone(ls), i, i+1)
		}
	default:
		q := loops.Request{Axis: mesh.Axis(random.IntN(3)), Through: []mesh.HalfEdge{mesh.HalfEdge(random.IntN(3 * len(m.Mesh.Triangles)))}}
		if l, err := m.NewRouter(8).Route(s, q); err == nil {
			ls = append(slices.Clip(ls), l)
		}
	}
	if random.IntN(2) == 0 {
		return must(m.PrimalizeWithin(tb.Context(), ls))(tb)
	}
	return must(m.Primalize(tb.Context(), ls))(tb)
}

func TestLoopsAgreeWithPathsAfterRunsEditsAndReloading(t *testing.T) {
	const steps = 10
	far := shapes.Map(shapes.Ell(), func(p mesh.Vec) mesh.Vec { return p.Scale(0.37).Add(mesh.Vec{1000, -300, 7}) })
	for name, m := range map[string]*mesh.Mesh{
		"peanut": peanut(8), "torus": shapes.Torus(24, 12, 0.4), "drilled": shapes.DrilledPlate(1, 1, 3, 0.3, 0.4), "far and coarse": far,
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, uint64(len(m.Points))))
			r := agreeing(t, must(unrefined(t, m).Segment(t.Context(), nil, brief(1)))(t))
			for range steps {
				r = agreeing(t, edited(t, r, random))
			}
			again := reloaded(t, r)
			if err := audit.Agree(must(loops.Build(again.Model.Mesh, again.Loops))(t), again.Segmentation); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestPrimalizeMovesLoopsOnlyIfItMay(t *testing.T) {
	m := unrefined(t, shapes.Sphere(10))
	cube := must(m.Segment(t.Context(), nil, brief(0)))(t)
	// Rings that run off centre hem the cube's paths in.
	off := unrefined(t, shapes.Map(m.Mesh, func(p mesh.Vec) mesh.Vec { return p.Sub(mesh.Vec{0.66, 0.013, 0.021}) }))
	ls := offCentre(off.Mesh)
	free, within := must(m.Primalize(t.Context(), ls))(t), must(m.PrimalizeWithin(t.Context(), ls))(t)
	if slices.Equal(free.Loops, ls) || free.Segmentation.Fidelity() < cube.Segmentation.Fidelity()-0.01 {
		t.Errorf("the loops did not give way: fidelity %v, where a cube has %v", free.Segmentation.Fidelity(), cube.Segmentation.Fidelity())
	}
	if !slices.Equal(agreeing(t, within).Loops, ls) {
		t.Error("loops placed by hand moved")
	}
	if err := audit.Agree(must(loops.Build(m.Mesh, ls))(t), free.Segmentation); err == nil {
		t.Error("the audit takes the old loops to agree with the new paths")
	}
	for _, l := range ls {
		l.Pinned = true
	}
	if !slices.Equal(agreeing(t, must(m.Primalize(t.Context(), ls))(t)).Loops, ls) {
		t.Error("pinned loops moved")
	}
	if preview := checked(t, m.Mesh)(m.Preview(t.Context(), ls)); !slices.Equal(preview.Loops, ls) {
		t.Error("a preview moved loops")
	}
}

// offCentre returns the sections of a mesh by the three planes through the origin.
func offCentre(m *mesh.Mesh) (ls []*loops.Loop) {
	for a := range mesh.Axis(3) {
		ls = append(ls, section.All(m, a, 0)...)
	}
	return ls
}

func TestDraggedCornerLeavesItsRegionAloneAndStays(t *testing.T) {
	m := unrefined(t, shapes.Sphere(10))
	r := must(m.Segment(t.Context(), nil, brief(0)))(t)
	const corner = 3
	s, before := must(loops.Build(m.Mesh, r.Loops))(t), cornerPoints(r)
	room := must(m.Room(r, corner))(t)
	to := room[slices.IndexFunc(room, func(v mesh.Vertex) bool { return s.RegionOf(v) != corner })]
	moved := agreeing(t, must(m.DragCorner(t.Context(), r, corner, to))(t))
	if before[corner] = m.Mesh.Points[to]; !slices.Equal(cornerPoints(moved), before) {
		t.Errorf("the corners are at %v, want %v", cornerPoints(moved), before)
	}
	for i, p := range r.Segmentation.Paths {
		if p.From != corner && p.To != corner && !slices.Equal(pathPoints(r, i), pathPoints(moved, i)) {
			t.Errorf("path %d moved", i)
		}
	}
	again := must(moved.Model.DragCorner(t.Context(), moved, corner, to))(t)
	if n := len(again.Model.Wishes().Corners); n != 1 {
		t.Errorf("two drags of a corner left %d wishes", n)
	}
	o := brief(2)
	o.Beta = 0.1 // keeps the cube
	if next := must(moved.Model.Segment(t.Context(), moved.Loops, o))(t); !slices.Contains(cornerPoints(agreeing(t, next)), before[corner]) {
		t.Error("a search took the corner away")
	}
	outside := mesh.Vertex(0)
	for slices.Contains(room, outside) {
		outside++
	}
	if _, err := m.DragCorner(t.Context(), r, corner, outside); !errors.Is(err, core.ErrNoRoom) {
		t.Errorf("outside its room: %v", err)
	}
}

func pathPoints(r *core.Result, path int) (points []mesh.Vec) {
	for _, v := range r.Segmentation.Paths[path].Vertices {
		points = append(points, r.Segmentation.Mesh.Points[v])
	}
	return points
}
