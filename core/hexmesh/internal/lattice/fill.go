package lattice

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
)

// fill puts a cell in every box of the lattice.
func (p *Planner) fill(k *skin, e *embedding) (*grid.Grid, error) {
	columns := k.columns(mesh.Z)
	if columns == nil {
		return nil, ErrOverlap
	}
	g := p.tie(k, e)
	outer := g.X.Len()
	for _, column := range columns {
		floor, roof := k.quads[column[0]], k.quads[column[1]]
		// A quad starts at its lowest corner, and the floor is seen from below.
		floor[1], floor[3] = floor[3], floor[1]
		for z := k.at[floor[0]][mesh.Z] + 1; z <= k.at[roof[0]][mesh.Z]; z++ {
			var cell [8]int32
			for c, v := range roof {
				at := k.at[v]
				at[mesh.Z] = z
				w, known := k.index[at]
				if !known {
					w = g.Add(v, model.Anchor{})
					k.index[at] = w
					g.Rest.Set(w, nearest.Vec(k.lines.point(at)))
				}
				cell[c], cell[c+4] = floor[c], w
			}
			g.Cells, floor = append(g.Cells, cell), [4]int32(cell[4:])
		}
	}
	placeInside(g, outer)
	return g, nil
}

// placeInside puts the vertices from first on between those of the boundary, by Laplace's equation on the
// polycube. It starts from a blend of the three rows through each vertex.
func placeInside(g *grid.Grid, first int32) {
	const overRelaxation = 1.6
	around := make([][3][2]int32, g.X.Len())
	for _, c := range g.Cells {
		around[c[0]][0][1], around[c[0]][1][1], around[c[0]][2][1] = c[1], c[3], c[4]
		around[c[6]][0][0], around[c[6]][1][0], around[c[6]][2][0] = c[7], c[5], c[2]
	}
	// between returns where v lies on the line through two vertices, and how much that counts.
	between := func(v int32, ends [2]int32, a int) (r3.Vec, float64) {
		below, above := g.Rest[3*int(v)+a]-g.Rest[3*int(ends[0])+a], g.Rest[3*int(ends[1])+a]-g.Rest[3*int(v)+a]
		return nearest.Lerp(g.X.At(ends[0]), g.X.At(ends[1]), below/(below+above)), 1 / (below * above)
	}
	blend := func(v int32, ends *[3][2]int32) r3.Vec {
		sum, weight := r3.Vec{}, 0.0
		for a := range ends {
			at, w := between(v, ends[a], a)
			sum, weight = r3.Add(sum, r3.Scale(w, at)), weight+w
		}
		return r3.Scale(1/weight, sum)
	}
	walls := make([][3][2]int32, g.X.Len())
	for v := first; v < g.X.Len(); v++ {
		for a := range 3 {
			for way := range 2 {
				w := around[v][a][way]
				for w >= first && w > v {
					w = around[w][a][way]
				}
				if w >= first {
					w = walls[w][a][way]
				}
				walls[v][a][way] = w
			}
		}
		g.X.Set(v, blend(v, &walls[v]))
	}
	for range int(math.Cbrt(float64(len(g.Cells))) / 2) {
		for v := first; v < g.X.Len(); v++ {
			g.X.Set(v, nearest.Lerp(g.X.At(v), blend(v, &around[v]), overRelaxation))
		}
	}
}
