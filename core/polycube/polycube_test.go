package polycube_test

import (
	"testing"

	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/polycube"
)

func TestPathsRiseAlongTheirAxisAlone(t *testing.T) {
	for name, s := range specimen.All() {
		for _, units := range []int{0, 1, 40} {
			p := polycube.FitResolution(s, units)
			if p.Overlaps {
				t.Errorf("%s at %d units overlaps", name, units)
			}
			for _, path := range s.Paths {
				for a := range mesh.Axis(3) {
					if rise := p.Points[path.To][a] - p.Points[path.From][a]; rise < 0 || (rise > 0) != (a == path.Axis) {
						t.Fatalf("%s at %d units: a path along %v rises by %d along %v", name, units, path.Axis, rise, a)
					}
				}
			}
		}
	}
}

func TestProportionsFollowTheFrame(t *testing.T) {
	frame := mesh.Frame{{0.6, 0.8, 0}, {-0.8, 0.6, 0}, {0, 0, 1}}
	s := specimen.Warp(shapes.Box(1, 1, 1), func(p mesh.Vec) mesh.Vec {
		return frame.Inverse().Apply(mesh.Vec{100 + 5*p[0], 2 * p[1], p[2] - 7})
	})
	s.Frame = frame
	var size [3]int32
	for _, p := range polycube.FitResolution(s, 10).Points {
		size = [3]int32{max(size[0], p[0]), max(size[1], p[1]), max(size[2], p[2])}
	}
	if want := [3]int32{10, 4, 2}; size != want {
		t.Errorf("size %v, want %v", size, want)
	}
}

// The jaws of a C are pushed through each other. No path joins them, so only a further order parts them.
func TestPartsAreKeptApart(t *testing.T) {
	voxels := shapes.Voxels(3, 5, 1, func(x, y, _ int) bool { return x == 0 || y == 0 || y == 4 || x == 2 && y != 2 })
	s := audit.Squares(voxels)
	s.Mesh = shapes.Map(voxels, func(p mesh.Vec) mesh.Vec {
		if p[0] >= 2 && (p[1] == 2 || p[1] == 3) {
			p[1] = 5 - p[1]
		}
		return p
	})
	p := polycube.FitResolution(s, 20)
	var jaws [2][]mesh.Vec
	for v, at := range voxels.Points {
		if q := p.Points[v]; at[0] >= 2 {
			jaws[int(at[1])/3] = append(jaws[int(at[1])/3], mesh.Vec{float64(q[0]), float64(q[1]), float64(q[2])})
		}
	}
	lowerLo, lowerHi := mesh.Bounds(jaws[0])
	upperLo, upperHi := mesh.Bounds(jaws[1])
	apart := false
	for a := range 3 {
		apart = apart || lowerHi[a] < upperLo[a] || upperHi[a] < lowerLo[a]
	}
	if p.Overlaps || !apart {
		t.Errorf("overlaps: %v, with jaws from %v to %v and from %v to %v", p.Overlaps, lowerLo, lowerHi, upperLo, upperHi)
	}
}
