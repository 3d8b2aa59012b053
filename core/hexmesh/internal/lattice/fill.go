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
				w, known := k.index[k.keyOf(at)]
				if !known {
					w = g.Add(v, model.Anchor{})
					k.index[k.keyOf(at)] = w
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
	// weigh returns the shares of the two ends of each row through v. A short row counts for more.
	weigh := func(v int32, ends *[3][2]int32) (shares [3][2]float64) {
		var own [3][2]float64
		sum := 0.0
		for a := range ends {
			below, above := g.Rest[3*int(v)+a]-g.Rest[3*int(ends[a][0])+a], g.Rest[3*int(ends[a][1])+a]-g.Rest[3*int(v)+a]
			own[a], sum = [2]float64{1 / (below * (below + above)), 1 / (above * (below + above))}, sum+1/(below*above)
		}
		for a := range own {
			shares[a] = [2]float64{own[a][0] / sum, own[a][1] / sum}
		}
		return shares
	}
	blend := func(ends *[3][2]int32, shares *[3][2]float64) (sum r3.Vec) {
		for a := range ends {
			sum = r3.Add(sum, r3.Add(r3.Scale(shares[a][0], g.X.At(ends[a][0])), r3.Scale(shares[a][1], g.X.At(ends[a][1]))))
		}
		return sum
	}
	shares := make([][3][2]float64, g.X.Len()-first)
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
		g.X.Set(v, blend(&walls[v], new(weigh(v, &walls[v]))))
		shares[v-first] = weigh(v, &around[v])
	}
	for range int(math.Cbrt(float64(len(g.Cells))) / 2) {
		for v := first; v < g.X.Len(); v++ {
			g.X.Set(v, nearest.Lerp(g.X.At(v), blend(&around[v], &shares[v-first]), overRelaxation))
		}
	}
}
