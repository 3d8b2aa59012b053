// Package grid is the value that the stages of the hex mesher hand on: cells whose boundary is tied to a model.
package grid

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/internal/quads"
	"loopcube/core/mesh"
)

// Grid is a conforming mesh of hexahedra.
type Grid struct {
	Model *model.Regions
	X     nearest.Coordinates
	// Rest has the vertices on the polycube, where every cell has the size that it should have.
	Rest    nearest.Coordinates
	Anchors []model.Anchor // per vertex
	// Loose has, for the first vertices, by how many steps the optimizer has let them go from their anchors.
	Loose  []uint8
	Cells  [][8]int32     // corners in the order 000 100 110 010 001 101 111 011
	Quads  [][4]int32     // the boundary, counter-clockwise from outside
	Region []int32        // per quad
	Curve  map[Edge]int32 // the edges of the boundary that follow a curve
	// Depth has, for some cells, the length that their third direction should keep.
	Depth map[int32]float64
}

// Edge is two vertices, the lower first.
type Edge [2]int32

// EdgeOf returns the edge between two vertices.
func EdgeOf(a, b int32) Edge { return Edge{min(a, b), max(a, b)} }

// Faces has the corners of a cell's six faces, counter-clockwise as seen from outside.
var Faces = [6][4]int{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}

// Face returns the vertices of one face of a cell.
func Face(cell *[8]int32, f int) [4]int32 {
	k := &Faces[f]
	return [4]int32{cell[k[0]], cell[k[1]], cell[k[2]], cell[k[3]]}
}

// Add appends a vertex.
func (g *Grid) Add(like int32, a model.Anchor) int32 {
	g.Anchors = append(g.Anchors, a)
	g.Rest.Append(g.Rest.At(like))
	return g.X.Append(g.X.At(like))
}

// Skin returns the connectivity of the boundary, which every stage keeps closed.
func (g *Grid) Skin() *quads.Mesh {
	skin, closed := quads.New(g.Quads, g.X.Len())
	if !closed {
		panic("the boundary of the hex mesh is not closed")
	}
	return skin
}

// SkinTree indexes the boundary, with quad q as the triangles 2q and 2q+1, which share its first and third corner.
func (g *Grid) SkinTree() *nearest.Tree {
	triangles := make([][3]mesh.Vertex, 0, 2*len(g.Quads))
	for _, q := range g.Quads {
		a, c := mesh.Vertex(q[0]), mesh.Vertex(q[2])
		triangles = append(triangles, [3]mesh.Vertex{a, mesh.Vertex(q[1]), c}, [3]mesh.Vertex{a, c, mesh.Vertex(q[3])})
	}
	return nearest.NewTree(nearest.Surface{Points: g.X, Triangles: triangles}, nil)
}

// Stars lists the cells round each vertex.
type Stars struct{ first, cells []int32 }

// NewStars indexes cells over the given number of vertices.
func NewStars(cells [][8]int32, vertices int32) Stars {
	s := Stars{first: make([]int32, vertices+1), cells: make([]int32, 8*len(cells))}
	for c := range cells {
		for _, v := range cells[c] {
			s.first[v]++
		}
	}
	for v := range vertices {
		s.first[v+1] += s.first[v]
	}
	for c := len(cells) - 1; c >= 0; c-- {
		for _, v := range cells[c] {
			s.first[v]--
			s.cells[s.first[v]] = int32(c)
		}
	}
	return s
}

// Of returns the cells round v, in rising order.
func (s Stars) Of(v int32) []int32 { return s.cells[s.first[v]:s.first[v+1]] }

// Holding returns a cell other than except that has a face, or -1.
func (s Stars) Holding(cells [][8]int32, face [4]int32, except int32) int32 {
	for _, c := range s.Of(face[0]) {
		if c != except && slices.Contains(cells[c][:], face[2]) && slices.Contains(cells[c][:], face[1]) {
			return c
		}
	}
	return -1
}

// Seat anchors a vertex, and puts it on what holds it.
func (g *Grid) Seat(v int32, a model.Anchor) {
	var foot r3.Vec
	a.At, foot = g.Model.Foot(a, g.X.At(v))
	g.Anchors[v] = a
	g.X.Set(v, foot)
}

// AnchorIn returns the anchor of a point on a region, near a quad of it.
func (g *Grid) AnchorIn(region int32, quad [4]int32, p r3.Vec) model.Anchor {
	hint := int32(-1)
	for _, v := range quad {
		if g.Anchors[v].Kind == model.OnFace {
			hint = g.Anchors[v].At
		}
	}
	return g.Model.AnchorOn(region, hint, p)
}
