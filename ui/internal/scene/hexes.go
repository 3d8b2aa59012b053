package scene

import (
	"math"
	"slices"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// CellColouring is what the colours of a hex mesh mean.
type CellColouring int

// The colourings of cells.
const (
	CellsByLabel CellColouring = iota
	CellsByFace
	CellsByQuality
	CellsByBlock
)

// Cells are the user's choices of how to see a hex mesh.
type Cells struct {
	Colouring CellColouring
	Apart     float32 // how far the blocks are pulled apart, 0 to 1
	Singular  bool    // show only the singular edges, in a model of glass
	Peeled    int     // so many layers of cells are taken off the boundary
	Hidden    float32 // the share of the range of scaled Jacobians that is hidden, from the best
	OnlyPoor  bool
}

// mostMarks limits the dots of one finding, which would otherwise bury the mesh.
const mostMarks = 40

// hexMesh shows the skin of the cells that the cut leaves.
func (s *Scene) hexMesh(body *solid, v *document.Volume) *Pane {
	var pieceOf []int32
	place := func(p mesh.Vec, _ int) mesh.Vec { return p }
	if s.Cells.Apart > 0 && v.BlockOf != nil {
		pieceOf, place = v.BlockOf, body.apart(v.BlockOf, float64(s.Cells.Apart))
	}
	cut := s.cutThrough(body.points)
	kept := body.kept(cut)
	peeled := body.peel(kept, s.Cells, v)
	faces := body.skin(kept, pieceOf)
	p := &Pane{Title: "Hex mesh", Edges: cellEdgeDarkness, Surface: &render.Surface{Vertices: make([]render.Vertex, 0, 6*len(faces))}}
	points, triangles := make([]mesh.Vec, 0, 4*len(faces)), make([][3]mesh.Vertex, 0, 2*len(faces))
	faceOf := make([]int32, len(faces))
	for i, face := range faces {
		q := corners(body.points, body.quad(face))
		for k := range q {
			q[k] = place(q[k], face/6)
		}
		look := s.cellPaint(v, face/6, body.beyond[face], q)
		p.Surface.Vertices, faceOf[i] = appendQuad(p.Surface.Vertices, q, look), look.group-1
		n := mesh.Vertex(len(points))
		points, triangles = append(points, q[:]...), append(triangles, [3]mesh.Vertex{n, n + 1, n + 2}, [3]mesh.Vertex{n + 2, n + 3, n})
	}
	if p.tree = pick.New(points, triangles); pieceOf == nil {
		p.quads = points
	}
	p.find = func(hit pick.Hit, found *Finding) { found.Face = int(faceOf[hit.Face/2]) }
	if peeled {
		p.Glass, p.Paths = body.glass(), &render.Strokes{List: body.creases()}
	}
	if s.Cells.Singular {
		p.Ribbons = &render.Strokes{List: body.singularEdges()}
	}
	switch {
	case v == s.Products.Edited:
		p.find, p.quads = nil, nil // what is picked would not be in Products.Volume
	case v.Draft:
		p.Title = "Hex mesh: a rough draft"
	case pieceOf == nil && !s.Cells.Singular && !v.Mesh.Quality.Good:
		p.Marks = s.marked(v.Findings, cut)
	}
	return p
}

func (s *Scene) marked(findings []document.Finding, cut render.Plane) *render.Strokes {
	var places []mesh.Vec
	for _, f := range findings {
		for _, place := range f.Places[:min(len(f.Places), mostMarks)] {
			if !behind(cut, s.Space.Point(place[0])) {
				places = append(places, place[0])
			}
		}
	}
	return s.alarms(places, 8)
}

// cellPaint colours one face of a cell. Its group is the model's face that it lies on, if any.
func (s *Scene) cellPaint(v *document.Volume, cell int, beyond int32, q [4]mesh.Vec) paint {
	m, palette, look := v.Mesh, s.Layers.Palette, paint{colour: RGB(Inside)}
	outer := beyond < 0 && beyond != unmatched
	if outer && m.FaceOf != nil {
		look.group = m.FaceOf[^beyond] + 1
	}
	switch c := s.Cells.Colouring; {
	case c == CellsByQuality:
		look.colour = Heat(v.Jacobians[cell])
	case c == CellsByBlock && v.BlockOf != nil:
		look.colour = palette.Distinct(int(v.BlockOf[cell]))
	case v.Jacobians[cell] < document.PoorJacobian && !v.Draft:
		look.colour = RGB(Alarm)
	case c == CellsByFace && look.group > 0:
		look.colour = palette.Distinct(int(look.group - 1))
	case outer && v.Patched:
		look.colour = palette.Label(s.State.Segmentation.Patches[m.PatchOf[^beyond]].Label)
	case outer:
		look.colour = palette.Label(mesh.NearestLabel(q[2].Sub(q[0]).Cross(q[3].Sub(q[1]))))
	}
	return look
}

// apart returns what shrinks each block toward its own centre, which opens gaps and keeps the whole in view.
// Blocks that share a centre, as a ring and its core do, also step aside.
func (s *solid) apart(blockOf []int32, share float64) func(p mesh.Vec, cell int) mesh.Vec {
	const sameCentre = 0.02 // radii of the model
	centres, counts := make([]mesh.Vec, slices.Max(blockOf)+1), make([]float64, slices.Max(blockOf)+1)
	for cell, b := range blockOf {
		counts[b]++
		centres[b] = centres[b].Lerp(s.centre[cell], 1/counts[b])
	}
	lo, hi := mesh.Bounds(s.points)
	extent := hi.Sub(lo)
	thinnest := slices.Index(extent[:], slices.Min(extent[:]))
	aside, before := make([]float64, len(centres)), map[[3]int]float64{}
	for b, c := range centres {
		cell := [3]int{int(math.Round(c[0] / sameCentre)), int(math.Round(c[1] / sameCentre)), int(math.Round(c[2] / sameCentre))}
		aside[b] = share * extent[thinnest] * before[cell]
		before[cell]++
	}
	return func(p mesh.Vec, cell int) mesh.Vec {
		p = centres[blockOf[cell]].Lerp(p, 1-share/2)
		p[thinnest] += aside[blockOf[cell]]
		return p
	}
}
