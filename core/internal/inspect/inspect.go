// Package inspect finds what a segmentation has lost of its own surface's shape.
package inspect

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Loss is a turned area or a missed stretch of curve.
type Loss struct {
	At        mesh.Vec // a point on it
	Size      float64  // its area or length
	Line      []mesh.Vec
	Triangles []mesh.Face
}

func onPath(s *primal.Segmentation, h mesh.HalfEdge) bool {
	return s.PatchOf[h.Face()] != s.PatchOf[s.Mesh.Twin(h).Face()]
}

// SharpOnPaths returns the share of the sharp edges, by length, that lie on paths: 1 if none is found.
func SharpOnPaths(s *primal.Segmentation) (share float64, found bool) {
	m, on, all := s.Mesh, 0.0, 0.0
	for i, sharp := range feature.SharpEdges(m) {
		if h := mesh.HalfEdge(i); sharp {
			length := m.Points[m.From(h)].Dist(m.Points[m.To(h)])
			if all += length; onPath(s, h) {
				on += length
			}
		}
	}
	if all == 0 {
		return 1, false
	}
	return on / all, true
}

// TurnedAreas returns the connected sets of triangles that are turned too far from their label.
func TurnedAreas(s *primal.Segmentation) []Loss {
	m, straight := s.Mesh, s.Straightened().Mesh
	turned := make([]bool, len(m.Triangles))
	for f := range mesh.Face(len(turned)) {
		turned[f] = s.Label(f).Dot(s.Frame.Apply(straight.Normal(f))) < objective.TurnedCosine
	}
	areas := sets.New(len(turned))
	for h := range mesh.HalfEdge(3 * len(turned)) {
		if f, g := h.Face(), m.Twin(h).Face(); turned[f] && turned[g] {
			areas.Join(int32(f), int32(g))
		}
	}
	var lost []Loss
	index := map[int32]int{}
	for f := range mesh.Face(len(turned)) {
		if !turned[f] {
			continue
		}
		root := areas.Find(int32(f))
		if root == int32(f) {
			index[root], lost = len(lost), append(lost, Loss{})
		}
		l, area := &lost[index[root]], m.AreaNormal(f).Len()
		l.Triangles, l.Size, l.At = append(l.Triangles, f), l.Size+area, l.At.Add(m.Centroid(f).Scale(area))
	}
	for i, l := range lost {
		middle := l.At.Scale(1 / max(l.Size, math.SmallestNonzeroFloat64))
		lost[i].At = m.Centroid(slices.MinFunc(l.Triangles, func(f, g mesh.Face) int {
			return cmp.Compare(m.Centroid(f).Dist(middle), m.Centroid(g).Dist(middle))
		}))
	}
	return lost
}

// MissedCurves returns the stretches of curves that lie on no path.
func MissedCurves(s *primal.Segmentation, g *feature.Graph) []Loss {
	m, missed := s.Mesh, make([]bool, len(g.CurveOf))
	for h := range mesh.HalfEdge(len(missed)) {
		missed[h] = g.On(h) && !onPath(s, h)
	}
	var lost []Loss
	for _, c := range feature.FromEdges(m, missed).Curves {
		l := Loss{Size: c.Length(m)}
		for _, v := range c.Vertices {
			l.Line = append(l.Line, m.Points[v])
		}
		l.At = l.Line[(len(l.Line)-1)/2].Lerp(l.Line[len(l.Line)/2], 0.5)
		lost = append(lost, l)
	}
	return lost
}
