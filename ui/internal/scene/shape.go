package scene

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Space takes a model into the unit sphere, with the polycube's axes as its own. That is done in
// float64, so that nothing shakes however large or far from the origin the model is.
type Space struct {
	Centre mesh.Vec
	Frame  mesh.Frame
	Scale  float64
}

func spaceOf(points []mesh.Vec, frame mesh.Frame) Space {
	lo, hi := mesh.Bounds(points)
	s := Space{Centre: lo.Lerp(hi, 0.5), Frame: frame, Scale: 1}
	radius := 0.0
	for _, p := range points {
		radius = max(radius, p.Dist(s.Centre))
	}
	if radius > 0 {
		s.Scale = 1 / radius
	}
	return s
}

// Point takes a point of the model into the scene.
func (s Space) Point(p mesh.Vec) mesh.Vec { return s.Frame.Apply(p.Sub(s.Centre)).Scale(s.Scale) }

// back takes a point of the scene to the model.
func (s Space) back(p mesh.Vec) mesh.Vec {
	return s.Frame.Inverse().Apply(p).Scale(1 / s.Scale).Add(s.Centre)
}

// Middle returns the centre of the box around some points of the model, in the scene.
func (s Space) Middle(ps []mesh.Vec) mesh.Vec {
	lo, hi := mesh.Bounds(ps)
	return s.Point(lo.Lerp(hi, 0.5))
}

// Points takes many.
func (s Space) Points(ps []mesh.Vec) []mesh.Vec {
	moved := make([]mesh.Vec, len(ps))
	for i, p := range ps {
		moved[i] = s.Point(p)
	}
	return moved
}

// creaseCosine is that of 32°. Faces that differ by more are not shaded as one smooth surface.
const creaseCosine = 0.848

// shape is a mesh in the scene's space, ready to be painted and picked.
type shape struct {
	source  *mesh.Mesh
	space   Space
	mesh    *mesh.Mesh
	faces   []mesh.Vec // unit normals
	normals [][4]int16 // per half-edge, at its first vertex
	tree    *pick.Tree
}

func newShape(source *mesh.Mesh, space Space) *shape {
	m := source.WithPoints(space.Points(source.Points))
	s := &shape{source: source, space: space, mesh: m, tree: pick.New(m.Points, m.Triangles)}
	s.faces, s.normals = make([]mesh.Vec, len(m.Triangles)), make([][4]int16, 3*len(m.Triangles))
	for f := range s.faces {
		s.faces[f] = m.Normal(mesh.Face(f))
	}
	var fan []mesh.HalfEdge
	var weights []float64
	for v := range mesh.Vertex(len(m.Points)) {
		fan, weights = fan[:0], weights[:0]
		for h := range m.Spokes(v) {
			a, b := m.Points[m.To(h)].Sub(m.Points[v]), m.Points[m.From(h.Prev())].Sub(m.Points[v])
			fan, weights = append(fan, h), append(weights, math.Atan2(a.Cross(b).Len(), a.Dot(b)))
		}
		s.smoothFan(fan, weights)
	}
	return s
}

// smoothFan gives each face around a vertex the angle-weighted normal of the faces like it.
func (s *shape) smoothFan(fan []mesh.HalfEdge, weights []float64) {
	const crowded = 64 // the hub of a CAD disk may have thousands of faces: leave those flat
	for _, h := range fan {
		own := s.faces[h.Face()]
		sum := own.Scale(1e-9)
		for k := 0; k < len(fan) && len(fan) <= crowded; k++ {
			if n := s.faces[fan[k].Face()]; n.Dot(own) > creaseCosine {
				sum = sum.Add(n.Scale(weights[k]))
			}
		}
		s.normals[h] = packed(sum.Unit())
	}
}

func packed(n mesh.Vec) [4]int16 {
	return [4]int16{int16(n[0] * math.MaxInt16), int16(n[1] * math.MaxInt16), int16(n[2] * math.MaxInt16)}
}

func single(p mesh.Vec) [3]float32 { return [3]float32{float32(p[0]), float32(p[1]), float32(p[2])} }

func double(p [3]float32) mesh.Vec { return mesh.Vec{float64(p[0]), float64(p[1]), float64(p[2])} }

// paint is how a face looks. Group is its patch counted from 1, or 0.
type paint struct {
	colour render.Colour
	group  int32
}

// triangle returns the three vertices of a face.
func (s *shape) triangle(f mesh.Face, p paint) (t [3]render.Vertex) {
	for k, v := range s.mesh.Triangles[f] {
		t[k] = render.Vertex{Position: single(s.mesh.Points[v]), Normal: s.normals[f.HalfEdge(k)], Colour: p.colour, Group: float32(p.group)}
		t[k].Sides[k] = 255
	}
	return t
}

// painted returns the surface, with its triangles in the mesh's order.
func (s *shape) painted(look func(mesh.Face) paint) *render.Surface {
	vertices := make([]render.Vertex, 0, 3*len(s.faces))
	for f := range mesh.Face(len(s.faces)) {
		t := s.triangle(f, look(f))
		vertices = append(vertices, t[:]...)
	}
	return &render.Surface{Vertices: vertices}
}

// decal adds some faces in one colour to a decal, which may be nil.
func (s *shape) decal(to *render.Surface, faces []mesh.Face, c render.Colour) *render.Surface {
	if to == nil && len(faces) > 0 {
		to = &render.Surface{}
	}
	for _, f := range faces {
		t := s.triangle(f, paint{colour: c})
		to.Vertices = append(to.Vertices, t[:]...)
	}
	return to
}

// appendQuad adds a flat-shaded quadrilateral, with edges on its four sides but not on its diagonal.
func appendQuad(vertices []render.Vertex, q [4]mesh.Vec, p paint) []render.Vertex {
	normal := packed(q[2].Sub(q[0]).Cross(q[3].Sub(q[1])).Unit())
	sides := [3][4]uint8{{255, 255, 0}, {0, 255, 0}, {0, 255, 255}}
	for i, k := range [6]int{0, 1, 2, 2, 3, 0} {
		vertices = append(vertices, render.Vertex{
			Position: single(q[k]), Normal: normal, Colour: p.colour, Sides: sides[i%3], Group: float32(p.group),
		})
	}
	return vertices
}

func corners(points []mesh.Vec, quad [4]int32) [4]mesh.Vec {
	return [4]mesh.Vec{points[quad[0]], points[quad[1]], points[quad[2]], points[quad[3]]}
}
