package scene

import (
	"cmp"
	"math"
	"slices"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
)

// The colours of singular edges, by whether they have fewer cells round them than a grid, or more.
const (
	FewerCells = 0xe0222c
	MoreCells  = 0x1478c8
)

const singularWidth = 2.5 // points

// peel takes from the kept cells those that the user has peeled off, and reports whether they asked for any.
func (s *solid) peel(kept []bool, c Cells, v *document.Volume) bool {
	if c.Peeled > 0 {
		for cell, depth := range s.depths() {
			kept[cell] = kept[cell] && int(depth) >= c.Peeled
		}
	}
	bound := c.Bound(v)
	for cell, j := range v.Jacobians {
		kept[cell] = kept[cell] && j <= bound && (!c.OnlyPoor || v.Poor[cell]) && (!c.Singular || c.OnlyPoor || c.Hidden > 0)
	}
	return c.Peeled > 0 || c.Hidden > 0 || c.OnlyPoor || c.Singular
}

// Bound returns the scaled Jacobian above which cells are hidden. At least the worst cell stays.
func (c Cells) Bound(v *document.Volume) float64 {
	if c.Hidden == 0 {
		return math.Inf(1)
	}
	least := slices.Min(v.Jacobians)
	return least + (1-least)*float64(1-c.Hidden)
}

func (s *solid) depths() []int32 {
	if s.depth != nil {
		return s.depth
	}
	s.depth = slices.Repeat([]int32{-1}, len(s.centre))
	var queue []int32
	for face, other := range s.beyond {
		if cell := int32(face / 6); other < 0 && s.depth[cell] < 0 {
			s.depth[cell], queue = 0, append(queue, cell)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, other := range s.beyond[6*queue[i]:][:6] {
			if other >= 0 && s.depth[other] < 0 {
				s.depth[other], queue = s.depth[queue[i]]+1, append(queue, other)
			}
		}
	}
	return s.depth
}

// glass returns the whole boundary, nearly clear.
func (s *solid) glass() *render.Surface {
	const opacity = 30
	look, glass := paint{colour: RGB(Idle)}, &render.Surface{}
	look.colour[3] = opacity
	for _, q := range s.source.Quads {
		glass.Vertices = appendQuad(glass.Vertices, corners(s.points, q), look)
	}
	return glass
}

type edge [2]int32 // the lower vertex first

func edgeOf(a, b int32) edge { return edge{min(a, b), max(a, b)} }

func (s *solid) stroke(e edge, colour uint32, width float32) render.Stroke {
	return render.Stroke{From: single(s.points[e[0]]), To: single(s.points[e[1]]), Left: RGB(colour), Right: RGB(colour), Width: width}
}

// creases returns the sharp edges of the boundary, which outline the model.
func (s *solid) creases() (lines []render.Stroke) {
	for _, e := range s.sharpEdges() {
		lines = append(lines, s.stroke(e, Crease, 1))
	}
	return lines
}

func (s *solid) sharpEdges() (sharp []edge) {
	beside := map[edge]mesh.Vec{}
	for _, quad := range s.source.Quads {
		q := corners(s.points, quad)
		normal := q[2].Sub(q[0]).Cross(q[3].Sub(q[1])).Unit()
		for k, v := range quad {
			e := edgeOf(v, quad[(k+1)%4])
			if other, seen := beside[e]; seen && other.Dot(normal) < creaseCosine {
				sharp = append(sharp, e)
			}
			beside[e] = normal
		}
	}
	return sharp
}

// singularEdges returns the inner edges that do not have four cells round them, and those on a smooth boundary
// that do not have two.
func (s *solid) singularEdges() []render.Stroke {
	if s.singular != nil {
		return s.singular
	}
	// An edge is listed once for each cell's face that has it, so twice per cell. On the boundary, where two cells
	// are missing, each of its two quads lists it twice more.
	const regular = 8
	var edges []edge
	for face, other := range s.beyond {
		q := s.quad(face)
		for k, v := range q {
			if edges = append(edges, edgeOf(v, q[(k+1)%4])); other < 0 {
				edges = append(edges, edges[len(edges)-1], edges[len(edges)-1])
			}
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	s.singular = []render.Stroke{}
	sharp := map[edge]bool{}
	for _, e := range s.sharpEdges() {
		sharp[e] = true
	}
	for first, end := 0, 0; first < len(edges); first = end {
		for end < len(edges) && edges[end] == edges[first] {
			end++
		}
		switch e := edges[first]; {
		case sharp[e]:
		case end-first < regular:
			s.singular = append(s.singular, s.stroke(e, FewerCells, singularWidth))
		case end-first > regular:
			s.singular = append(s.singular, s.stroke(e, MoreCells, singularWidth))
		}
	}
	return s.singular
}
