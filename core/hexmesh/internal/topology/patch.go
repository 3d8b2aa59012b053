package topology

import (
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
)

// Patch is a copy of some cells of a mesh, in which an edit can be tried. Its outermost cells are frozen, so it
// still fits in afterwards, as long as its vertices keep their numbers.
type Patch struct {
	*Mesh
	// The numbers in the whole mesh of the cells, quads and vertices that the patch began with.
	FromCells, FromQuads, FromVertices []int32
}

// Extract copies the cells within some rings of a seed, and two more rings that hold them. The seed comes first.
func (l *Links) Extract(seed []int32, rings int) *Patch {
	p := &Patch{Mesh: &Mesh{Model: l.Model, Curve: map[Edge]int32{}, WallDepth: l.WallDepth}, FromCells: l.Grow(seed, rings+2)}
	free, local, taken := l.Near(seed, rings), make([]int32, l.X.Len()), make([]bool, len(l.Cells)) // local counts from 1
	for _, c := range p.FromCells {
		cell := l.Cells[c]
		for k, v := range cell {
			if local[v] == 0 {
				local[v], p.FromVertices = p.X.Append(l.X.At(v))+1, append(p.FromVertices, v)
				p.Anchors, p.States = append(p.Anchors, l.Anchors[v]), append(p.States, Frozen)
			}
			if cell[k] = local[v] - 1; free[v] {
				p.States[cell[k]] = l.States[v]
			}
		}
		taken[c], p.Cells, p.Sizes = true, append(p.Cells, cell), append(p.Sizes, l.Sizes[c])
	}
	for q, side := range l.Under {
		if !taken[side.Cell()] {
			continue
		}
		quad := l.Quads[q]
		for k, v := range quad {
			if w := quad[(k+1)%4]; l.Anchors[v].Kind >= geometry.OnCurve {
				if c, on := l.Curve[EdgeOf(v, w)]; on {
					p.Curve[EdgeOf(local[v]-1, local[w]-1)] = c
				}
			}
		}
		p.Quads = append(p.Quads, [4]int32{local[quad[0]] - 1, local[quad[1]] - 1, local[quad[2]] - 1, local[quad[3]] - 1})
		p.FromQuads, p.Region = append(p.FromQuads, int32(q)), append(p.Region, l.Region[q])
	}
	return p
}

// Replace puts patches back in place of the cells that they came from. No two may share a cell, and their edits
// may only have changed and appended cells, quads and vertices. The other numbers stay as they are.
func (m *Mesh) Replace(patches ...*Patch) {
	for _, p := range patches {
		global := slices.Clone(p.FromVertices)
		for v := range p.X.Len() {
			if int(v) == len(global) {
				global = append(global, m.Add(p.X.At(v)))
			}
			if p.States[v] != Frozen {
				m.X.Set(global[v], p.X.At(v))
				m.Anchors[global[v]], m.States[global[v]] = p.Anchors[v], p.States[v]
			}
		}
		for _, q := range p.FromQuads {
			for k, v := range m.Quads[q] {
				delete(m.Curve, EdgeOf(v, m.Quads[q][(k+1)%4]))
			}
		}
		for e, c := range p.Curve {
			m.Curve[EdgeOf(global[e[0]], global[e[1]])] = c
		}
		for i, cell := range p.Cells {
			renumber(cell[:], global)
			m.Cells, m.Sizes = put(m.Cells, p.FromCells, i, cell), put(m.Sizes, p.FromCells, i, p.Sizes[i])
		}
		for i, quad := range p.Quads {
			renumber(quad[:], global)
			m.Quads, m.Region = put(m.Quads, p.FromQuads, i, quad), put(m.Region, p.FromQuads, i, p.Region[i])
		}
	}
}

func renumber(vertices, to []int32) {
	for k, v := range vertices {
		vertices[k] = to[v]
	}
}

// put stores item i of a patch where it came from, or appends it if it is new.
func put[T any](list []T, from []int32, i int, item T) []T {
	if i >= len(from) {
		return append(list, item)
	}
	list[from[i]] = item
	return list
}
