package lattice

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// fill puts a cell in every box of the lattice.
func (p *planner) fill(k *boundary, e *embedding) (*Lattice, error) {
	columns := k.columns(mesh.Z)
	if columns == nil {
		return nil, ErrOverlap
	}
	g, rest := p.tie(k, e)
	outer, l := g.X.Len(), &Lattice{Mesh: g, Size: p.plain}
	l.Local = p.Local.Without(func(t int32, size float64) bool {
		return p.widened[p.model.FaceOf[t]] || p.beforeHalving(size, p.plain) == size
	})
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
					w = g.Add(r3.Vec{})
					k.index[k.keyOf(at)] = w
					rest.Append(nearest.Vec(k.lines.point(at)))
				}
				cell[c], cell[c+4] = floor[c], w
			}
			g.Cells, floor = append(g.Cells, cell), [4]int32(cell[4:])
			l.Boxes = append(l.Boxes, [3]int32{k.at[roof[0]][0], k.at[roof[0]][1], z - 1})
		}
	}
	placeInside(g, rest, outer)
	if p.Body != nil {
		p.fanOut(g, rest, &k.lines)
	}
	p.setSizes(l, rest, &k.lines)
	return l, nil
}

// setSizes says how large the cells should be. Only the user's demands count: the rows of a slab that is narrow
// for the sake of a feature should fan out away from it. Round a body, the cells keep the sizes that they have.
func (p *planner) setSizes(l *Lattice, rest nearest.Coordinates, slabs *lines) {
	var widths [3][]float32
	for a := range widths {
		for i, hi := range slabs[a].at[1:] {
			widths[a] = append(widths[a], float32(widthAt(p.demands[a], p.plain, (slabs[a].at[i]+hi)/2, needed)))
		}
	}
	l.Sizes = make([][3]float32, len(l.Cells))
	for c, box := range l.Boxes {
		for a, corner := range [3]int{1, 3, 4} {
			if l.Sizes[c][a] = widths[a][box[a]]; p.Body != nil {
				l.Sizes[c][a] = float32(nearest.Distance(rest.At(l.Cells[c][0]), rest.At(l.Cells[c][corner])))
			}
		}
	}
}

// placeInside puts the vertices from first on between those of the boundary, by Laplace's equation on the
// polycube. It starts from a blend of the three rows through each vertex.
func placeInside(g *topology.Mesh, rest nearest.Coordinates, first int32) {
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
			below, above := rest[3*int(v)+a]-rest[3*int(ends[a][0])+a], rest[3*int(ends[a][1])+a]-rest[3*int(v)+a]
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
