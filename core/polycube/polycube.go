// Package polycube gives the polycube of a segmentation its geometry.
package polycube

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Polycube is a closed surface of axis-aligned rectangles with integer corners.
type Polycube struct {
	Points [][3]int32 // per corner of the segmentation
	Quads  [][4]int32 // per patch, counter-clockwise seen from outside
}

// Fit returns a polycube with small coordinates that has about the model's proportions in s.Frame.
// Coordinates start at 0 and rise by at least 1 along every path.
func Fit(s *primal.Segmentation) *Polycube {
	p := &Polycube{Points: make([][3]int32, len(s.Corners))}
	for _, patch := range s.Patches {
		p.Quads = append(p.Quads, patch.Corners)
	}
	var want [3][]float64
	extent, zones := 0.0, 0
	for a := range 3 {
		var count []float64
		for _, c := range s.Corners {
			for int(c.Zone[a]) >= len(count) {
				count, want[a] = append(count, 0), append(want[a], 0)
			}
			count[c.Zone[a]]++
			want[a][c.Zone[a]] += (s.Frame[a].Dot(s.Mesh.Points[c.Vertex]) - want[a][c.Zone[a]]) / count[c.Zone[a]]
		}
		zones = max(zones, len(count))
		for _, x := range want[a] {
			for _, y := range want[a] {
				extent = max(extent, x-y)
			}
		}
	}
	for a := range mesh.Axis(3) {
		level := make([]int32, len(want[a]))
		low := math.Inf(1)
		for _, x := range want[a] {
			low = min(low, x)
		}
		for z, x := range want[a] {
			level[z] = int32(math.Round((x - low) / extent * float64(3*zones)))
		}
		for range level {
			for _, path := range s.Paths {
				if from, to := s.Corners[path.From].Zone[a], s.Corners[path.To].Zone[a]; path.Axis == a {
					level[to] = max(level[to], level[from]+1)
				}
			}
		}
		for i, c := range s.Corners {
			p.Points[i][a] = level[c.Zone[a]]
		}
	}
	return p
}
