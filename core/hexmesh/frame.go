package hexmesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/nearest"
)

// cellEdges returns the ends of a cell's four edges along each of its three directions. The corner with
// coordinates (i, j, k) has the edges [0][j+2k], [1][i+2k] and [2][i+2j].
func cellEdges() [3][4][2]uint8 {
	return [3][4][2]uint8{
		{{0, 1}, {3, 2}, {4, 5}, {7, 6}},
		{{0, 3}, {1, 2}, {4, 7}, {5, 6}},
		{{0, 4}, {1, 5}, {3, 7}, {2, 6}},
	}
}

// edgesAt returns which edge of each direction meets at the corner i+2j+4k.
func edgesAt(corner int) (u, v, w int) { return corner >> 1 & 3, corner&1 | corner>>1&2, corner & 3 }

// frame holds the edges of a cell, each direction magnified by its own zoom, and their squared lengths.
type frame struct {
	edge   [3][4]r3.Vec
	square [3][4]float64
}

func (f *frame) load(x nearest.Coordinates, cell *[8]int32, zoom *[3]float64) {
	var p [8]r3.Vec
	for k, v := range cell {
		p[k] = x.At(v)
	}
	ends := cellEdges()
	for a := range ends {
		for m := range ends[a] {
			e := r3.Scale(zoom[a], r3.Sub(p[ends[a][m][1]&7], p[ends[a][m][0]&7]))
			f.edge[a][m], f.square[a][m] = e, r3.Norm2(e)
		}
	}
}

// scatter adds to the gradient of a function whose derivatives by the fields of f are d.
func (f *frame) scatter(d *frame, gradient nearest.Coordinates, cell *[8]int32, zoom *[3]float64) {
	var g [8]r3.Vec
	ends := cellEdges()
	for a := range ends {
		for m := range ends[a] {
			pull := r3.Scale(zoom[a], r3.Add(d.edge[a][m], r3.Scale(2*d.square[a][m], f.edge[a][m])))
			from, to := ends[a][m][0]&7, ends[a][m][1]&7
			g[from], g[to] = r3.Sub(g[from], pull), r3.Add(g[to], pull)
		}
	}
	for k, v := range cell {
		gradient.Add(v, g[k])
	}
}

// zoomOf magnifies the directions in which a cell is far smaller than the mean cell. It is then urged to
// grow only a little: cells in a tip or a knife edge would otherwise buckle.
func zoomOf(x nearest.Coordinates, cell *[8]int32) (zoom [3]float64) {
	const smallCell, flatCell = 0.7, 0.6 // of the mean cell's edge; of the cell's own longest
	f := frameOf(x, cell)
	var length [3]float64
	for a, s := range f.square {
		length[a] = max(math.Sqrt((s[0]+s[1]+s[2]+s[3])/4), 1e-3)
	}
	longest := min(max(length[0], length[1], length[2]), smallCell)
	for a := range zoom {
		zoom[a] = smallCell / longest * max(1, flatCell*longest/length[a])
	}
	return zoom
}

// scaledJacobian returns the least determinant of the unit edges at a corner.
func (f *frame) scaledJacobian() float64 {
	least := 1.0
	for corner := range 8 {
		u, v, w := edgesAt(corner)
		det := r3.Dot(f.edge[0][u], r3.Cross(f.edge[1][v], f.edge[2][w]))
		least = min(least, det/math.Sqrt(f.square[0][u]*f.square[1][v]*f.square[2][w]+1e-300))
	}
	return least
}

// frameOf returns the edges of a cell as they are.
func frameOf(x nearest.Coordinates, cell *[8]int32) (f frame) {
	f.load(x, cell, &[3]float64{1, 1, 1})
	return f
}
