package scene

import (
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
}

// mostMarks limits the dots of one finding, which would otherwise bury the mesh.
const mostMarks = 200

// hexMesh shows the skin of the cells that the cut leaves.
func (s *Scene) hexMesh(body *solid, v *document.Volume) *Pane {
	var pieceOf []int32
	place := func(p mesh.Vec, _ int) mesh.Vec { return p }
	if s.Cells.Apart > 0 && v.BlockOf != nil {
		pieceOf, place = v.BlockOf, body.apart(v.BlockOf, float64(s.Cells.Apart))
	}
	faces := body.skin(body.kept(s.Cut), pieceOf)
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
	p.tree = pick.New(points, triangles)
	p.find = func(hit pick.Hit, found *Finding) { found.Face = int(faceOf[hit.Face/2]) }
	if v.Draft {
		p.Title = "Hex mesh: a coarse draft"
	} else if pieceOf == nil {
		p.Marks = s.marked(v.Findings)
	}
	return p
}

func (s *Scene) marked(findings []document.Finding) *render.Strokes {
	var places []mesh.Vec
	for _, f := range findings {
		for _, place := range f.Places[:min(len(f.Places), mostMarks)] {
			places = append(places, place[0])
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

// apart returns what moves the points of each block away from the middle, and shrinks the whole so that
// it stays in view. Blocks shrink a little more, which parts those that share a centre.
func (s *solid) apart(blockOf []int32, share float64) func(p mesh.Vec, cell int) mesh.Vec {
	var centres []mesh.Vec
	var counts []float64
	for cell, b := range blockOf {
		for int(b) >= len(centres) {
			centres, counts = append(centres, mesh.Vec{}), append(counts, 0)
		}
		counts[b]++
		centres[b] = centres[b].Lerp(s.centre[cell], 1/counts[b])
	}
	return func(p mesh.Vec, cell int) mesh.Vec { return centres[blockOf[cell]].Lerp(p, 1-share/2) }
}
