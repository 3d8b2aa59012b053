package hexmesh

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// edgesWhere returns the lengths of the cells' edges whose middles pass a test.
func edgesWhere(m *Mesh, wanted func(mesh.Vec) bool) (lengths []float64) {
	for _, c := range m.Cells {
		for _, f := range CellFaces() {
			if a, b := m.Points[c[f[0]]], m.Points[c[f[1]]]; wanted(a.Lerp(b, 0.5)) {
				lengths = append(lengths, a.Dist(b))
			}
		}
	}
	return lengths
}

func TestABoxIsRefinedAndTheRestIsNot(t *testing.T) {
	s := specimen.Warp(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec { return mesh.Vec{40 * p[0], 20 * p[1], 20 * p[2]} })
	const size, fine = 2, 0.5
	for name, low := range map[string]mesh.Vec{"inside": {9, 9, 9}, "at a corner": {0, 0, 0}} {
		t.Run(name, func(t *testing.T) {
			m, err := Build(t.Context(), s, Options{Size: size, Refine: []Refinement{{low, low.Add(mesh.Vec{2, 2, 2}), fine}}})
			if err != nil {
				t.Fatal(err)
			}
			boundary(t, m)
			near := edgesWhere(m, func(p mesh.Vec) bool { return p.Dist(low.Add(mesh.Vec{1, 1, 1})) < 1 })
			far := edgesWhere(m, func(p mesh.Vec) bool { return p[0] > 30 })
			if math.Abs(stat.Mean(near, nil)/fine-1) > 0.3 || slices.Min(far) < 0.8*size {
				t.Errorf("edges of %g in the box, and from %g far away", stat.Mean(near, nil), slices.Min(far))
			}
			if q := m.Quality; !q.Good || q.MinJacobian < 0.5 || q.Jump > 4 {
				t.Errorf("quality %+v", q)
			}
		})
	}
}

// rounded returns a bar of 30 × 10 × 10 whose top is an arch, with a face "strip" along its crown.
func rounded() (*primal.Segmentation, *part.Part) {
	s := specimen.Warp(shapes.Box(2, 20, 2), func(p mesh.Vec) mesh.Vec {
		y := p[1]/2 - 5
		return mesh.Vec{15 * p[0], y, p[2] * (5 - y*y/25)}
	})
	names := make([]string, len(s.Mesh.Triangles))
	for f := range mesh.Face(len(names)) {
		if math.Abs(s.Mesh.Centroid(f)[1]) < 1 && s.Mesh.Normal(f)[2] > 0.5 {
			names[f] = "strip"
		}
	}
	return s, part.New(s.Mesh, names)
}

func TestAcrossGivesAStripLongRowsOfItsOwn(t *testing.T) {
	const size, rows = 1.5, 7
	s, p := rounded()
	m, err := Build(t.Context(), s, Options{Size: size, Across: map[string]int{"strip": rows}, Part: p})
	if err != nil {
		t.Fatal(err)
	}
	atEnd, all := 0, 0
	for i, q := range m.Quads {
		if m.Faces[m.FaceOf[i]] != "strip" {
			continue
		}
		if all++; slices.ContainsFunc(q[:], func(v int32) bool { return m.Points[v][0] < 1e-9 }) {
			atEnd++
		}
	}
	if atEnd < rows || atEnd > rows+1 || float64(all) > 1.1*float64(atEnd)*30/size || !m.Quality.Faithful {
		t.Errorf("%d rows and %d quads: %+v", atEnd, all, m.Quality)
	}
	if bottom := edgesWhere(m, func(p mesh.Vec) bool { return p[2] < 1e-9 }); slices.Min(bottom) < size/2 {
		t.Errorf("an edge of %g on the far side", slices.Min(bottom))
	}
}

func TestASmoothBorderIsFollowedOnlyIfThatIsCheap(t *testing.T) {
	s := specimen.Warp(shapes.Box(20, 20, 2), func(p mesh.Vec) mesh.Vec { return mesh.Vec{p[0] + 0.1*p[1], p[1], 2 * p[2]} })
	for name, c := range map[string]struct {
		second       func(p mesh.Vec) bool
		approximated []string
	}{
		"along a row": {func(p mesh.Vec) bool { return p[1] > 7 }, nil},
		"askew":       {func(p mesh.Vec) bool { return p[0]-0.1*p[1] > p[1] }, []string{"face1", "face2"}},
	} {
		names := make([]string, len(s.Mesh.Triangles))
		for f := range names {
			if names[f] = "face1"; c.second(s.Mesh.Centroid(mesh.Face(f))) {
				names[f] = "face2"
			}
		}
		m, err := Build(t.Context(), s, Options{Size: 1.6, Part: part.New(s.Mesh, names)})
		if err != nil {
			t.Fatal(err)
		}
		if slices.Sort(m.Approximated); !slices.Equal(m.Approximated, c.approximated) || m.Quality.Singular != 8 || m.Quality.MinJacobian < 0.9 {
			t.Errorf("%s: %v are approximated: %+v", name, m.Approximated, m.Quality)
		}
	}
}
