package audit

import (
	"fmt"
	"math"

	"loopcube/core/internal/geom/nearest"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Agree returns an error unless each corner lies in the region of its number, and each path runs from
// its first corner's region into its second's and through no other. It looks up points of the paths by
// their place in space alone, and so shares nothing with how loops are redrawn.
func Agree(s *loops.Structure, seg *primal.Segmentation) error {
	const samples = 7 // per edge of a path
	if len(s.Regions) != len(seg.Corners) || len(s.Segments) != len(seg.Paths) {
		return fmt.Errorf("%d regions for %d corners", len(s.Regions), len(seg.Corners))
	}
	tree := nearest.NewTree(nearest.Surface{Points: nearest.Flatten(s.Mesh.Points), Triangles: s.Mesh.Triangles}, nil)
	points := seg.Mesh.Points
	for i, c := range seg.Corners {
		if r := regionAt(s, tree, points[c.Vertex]); r != int32(i) || c.Zone != s.Regions[i].Zone {
			return fmt.Errorf("corner %d lies in region %d", i, r)
		}
	}
	for i, p := range seg.Paths {
		region := p.From
		for k, v := range p.Vertices[1:] {
			for n := range samples {
				r := regionAt(s, tree, points[p.Vertices[k]].Lerp(points[v], float64(n+1)/samples))
				if r != region && r != p.To {
					return fmt.Errorf("path %d, from corner %d to %d, goes from region %d into %d", i, p.From, p.To, region, r)
				}
				region = r
			}
		}
	}
	return nil
}

// regionAt walks to a point from the nearest corner of its triangle.
func regionAt(s *loops.Structure, tree *nearest.Tree, p mesh.Vec) int32 {
	hit := tree.Closest(nearest.Vec(p))
	k := 0
	for i, w := range nearest.Array(hit.Weights) {
		if w > nearest.Array(hit.Weights)[k] {
			k = i
		}
	}
	spot := loops.Spot{U: int32(math.Round(hit.Weights.Y * loops.Span)), V: int32(math.Round(hit.Weights.Z * loops.Span))}
	spot.V = min(spot.V, loops.Span-spot.U) // rounding must not take it out of the triangle
	if passes, _ := s.Walk(nil, hit.Face, loops.SpotOn(hit.Face.HalfEdge(k), 0), spot); len(passes) > 0 {
		return int32(s.RegionAt(passes[len(passes)-1].Onto))
	}
	return int32(s.RegionOf(s.Mesh.Triangles[hit.Face][k]))
}
