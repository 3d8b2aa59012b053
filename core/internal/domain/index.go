package domain

import (
	"math"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// Index finds the nearest points of a solid's surface, and of its sharp curves and the borders of its faces.
type Index struct {
	Size    float64          // the solid's diagonal
	Graphs  []*feature.Graph // per shell
	whole   nearest.Surface
	names   []string   // per triangle of whole
	normals []mesh.Vec // the same, out of the solid
	surface *nearest.Tree
	lines   [][3]mesh.Vertex // the segments of the curves, as triangles without area
	curves  *nearest.Tree    // nil if there are none
}

// NewIndex indexes a solid.
func NewIndex(s Solid) *Index {
	lo, hi := Bounds(s)
	x := &Index{Size: lo.Dist(hi)}
	x.whole, _ = joined(s)
	lines, first := nearest.Surface{Points: x.whole.Points}, mesh.Vertex(0)
	for i, p := range s {
		for f, face := range p.FaceOf {
			x.normals = append(x.normals, p.Mesh.Normal(mesh.Face(f)).Scale(outward(i)))
			x.names = append(x.names, p.Faces[face].Name)
		}
		g := feature.Find(p.Mesh, feature.Options{Group: p.FaceOf})
		for _, c := range g.Curves {
			for k, v := range c.Vertices[1:] {
				lines.Triangles = append(lines.Triangles, [3]mesh.Vertex{first + c.Vertices[k], first + v, first + v})
			}
		}
		x.Graphs, first = append(x.Graphs, g), first+mesh.Vertex(len(p.Mesh.Points))
	}
	if x.surface = nearest.NewTree(x.whole, nil); lines.Triangles != nil {
		x.lines, x.curves = lines.Triangles, nearest.NewTree(lines, nil)
	}
	return x
}

// OnSurface returns the nearest point of the surface, and the name of its face.
func (x *Index) OnSurface(p mesh.Vec) (at mesh.Vec, face string) {
	hit := x.surface.Closest(nearest.Vec(p))
	return nearest.Array(hit.Point), x.names[hit.Face]
}

// FaceUnder returns the nearest face within some reach that looks about the way of a normal, or else the nearest of
// all. The chord of a round face may be nearer to the face beside it.
func (x *Index) FaceUnder(p, normal mesh.Vec, reach float64) string {
	const alike = 0.5 // a cosine
	closest, least := x.surface.Closest(nearest.Vec(p)).Face, reach*reach
	if margin := (mesh.Vec{reach, reach, reach}); x.normals[closest].Dot(normal) < alike {
		x.surface.Visit(p.Sub(margin), p.Add(margin), func(f mesh.Face) {
			if square := x.whole.On(f, nearest.Vec(p)).Square; square < least && x.normals[f].Dot(normal) >= alike {
				closest, least = f, square
			}
		})
	}
	return x.names[closest]
}

// OnCurve returns the nearest point of a curve, and its distance. That is infinite if there is no curve.
func (x *Index) OnCurve(p mesh.Vec) (at mesh.Vec, distance float64) {
	if x.curves == nil {
		return p, math.Inf(1)
	}
	hit := x.curves.Closest(nearest.Vec(p))
	return nearest.Array(hit.Point), math.Sqrt(hit.Square)
}
