package assemble

import (
	"errors"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

// ErrOddBore says that no quads can fill a bore, since it has an odd number of them round it.
var ErrOddBore = errors.New("an odd number of cells go round the core")

var errIrregularBore = errors.New("the cells round the core are not in rows")

// The square in a core, whose radius is 1.
const (
	halfSide = 0.62
	bulge    = 0.4 // from 0 for a square to 1 for a disc; it gives the three cells at each corner about 120°
	ringStep = 1.3 // the height of the rings round it, in widths of the cells on the bore
)

// FillCore fills the face bore, which runs right through a mesh, with an O-grid whose ends lie on a model.
func FillCore(m *hexmesh.Mesh, bore string, model *domain.Index) (*hexmesh.Mesh, error) {
	left := leftOf(m)
	rows, err := rowsOf(m, bore, left)
	if err != nil {
		return nil, err
	}
	if len(rows[0])%2 == 1 {
		return nil, ErrOddBore
	}
	d, whole, last := newDisc(len(rows[0])), emptyLike(m), len(rows)-1
	whole.Points, whole.Cells = slices.Clone(m.Points), slices.Clone(m.Cells)
	for i, q := range m.Quads {
		if m.Faces[m.FaceOf[i]] != bore {
			addQuad(whole, q, m, i)
		}
	}
	// An end may be a dome or a cone, and each level has its share of that.
	first, final := d.place(m.Points, rows[0]), d.place(m.Points, rows[last])
	var rise [2][]mesh.Vec
	for end, points := range [2][]mesh.Vec{first, final} {
		for _, p := range points {
			on, _ := model.OnSurface(p)
			rise[end] = append(rise[end], on.Sub(p))
		}
	}
	levels := make([]func(int32) int32, len(rows))
	for j, row := range rows {
		vertices := slices.Clone(row)
		for i, p := range d.place(m.Points, row) {
			t := min(p.Dist(first[i])/final[i].Dist(first[i]), 1)
			vertices, whole.Points = append(vertices, int32(len(whole.Points))), append(whole.Points, p.Add(rise[0][i].Lerp(rise[1][i], t)))
		}
		levels[j] = func(v int32) int32 { return vertices[v] }
	}
	for _, q := range d.quads {
		for j := range last {
			whole.Cells = append(whole.Cells, stacked(renumbered(reversed(q), levels[j]), renumbered(reversed(q), levels[j+1])))
		}
		addQuad(whole, renumbered(q, levels[0]), m, left[edge{rows[0][1], rows[0][0]}])
		addQuad(whole, renumbered(reversed(q), levels[last]), m, left[edge{rows[last][0], rows[last][1]}])
	}
	return whole, nil
}

// rowsOf returns the rings of vertices of a face that is a tube of quads. Each has the quads up to the next on its left.
func rowsOf(m *hexmesh.Mesh, face string, left map[edge]int) (rows [][]int32, err error) {
	quads, index := quadsOn(m, face), faceIndex(m, face)
	next, start := map[int32]int32{}, int32(-1)
	for _, i := range quads {
		for k := range 4 {
			if e := sideOf(m.Quads[i], k); m.FaceOf[left[e.back()]] != index {
				next[e[0]], start = e[1], e[0]
			}
		}
	}
	row := []int32{start}
	for len(row) <= len(next) && next[row[len(row)-1]] != start {
		row = append(row, next[row[len(row)-1]])
	}
	n := len(row)
	if n < 4 || 2*n != len(next) || len(quads)%n != 0 {
		return nil, errIrregularBore
	}
	for rows = append(rows, row); len(rows) <= len(quads)/n; rows = append(rows, row) {
		above, behind := make([]int32, n), make([]int32, n)
		for i, v := range row {
			own, found := left[edge{v, row[(i+1)%n]}]
			if !found || m.FaceOf[own] != index {
				return nil, errIrregularBore
			}
			k := slices.Index(m.Quads[own][:], v)
			above[i], behind[(i+1)%n] = m.Quads[own][(k+3)%4], m.Quads[own][(k+2)%4]
		}
		if row = above; !slices.Equal(above, behind) {
			return nil, errIrregularBore
		}
	}
	return rows, nil
}

// disc is the quads of an O-grid. Its first vertices are those of its rim, counter-clockwise.
type disc struct {
	quads [][4]int32
	inner [][2]float64 // the other vertices: the radius, and the angle in edges of the rim
}

// ringsIn returns how many rings a core with so many cells round it has outside its square.
func ringsIn(around int) int {
	const mean = 1.12 * halfSide // the square's radius
	return max(1, int(math.Round((1-mean)/(ringStep*2*math.Pi/float64(around)))))
}

// CoreQuads returns the number of cells in each level of a core with so many round it.
func CoreQuads(around int) int { return around/4*(around/2-around/4) + ringsIn(around)*around }

func newDisc(n int) (d disc) {
	a, b := n/4, n/2-n/4
	step := 2 * math.Pi / float64(n)
	zero := -math.Pi/2 - step*float64(a)/2 // the angle of the rim's first vertex
	var points []mesh.Vec
	add := func(p mesh.Vec) int32 {
		points = append(points, p)
		d.inner = append(d.inner, [2]float64{p.Len(), math.Mod((math.Atan2(p[1], p[0])-zero)/step+2*float64(n), float64(n))})
		return int32(n + len(points) - 1)
	}
	grid := func(i, j int) int32 { return int32(n + j*(a+1) + i) }
	for j := range b + 1 {
		for i := range a + 1 {
			u, v := 2*float64(i)/float64(a)-1, 2*float64(j)/float64(b)-1
			add(mesh.Vec{u, v}.Lerp(mesh.Vec{u * math.Sqrt(1-v*v/2), v * math.Sqrt(1-u*u/2)}, bulge).Scale(halfSide))
			if i > 0 && j > 0 {
				d.quads = append(d.quads, [4]int32{grid(i-1, j-1), grid(i, j-1), grid(i, j), grid(i-1, j)})
			}
		}
	}
	square := make([]int32, n)
	for i := range a {
		square[i], square[a+b+i] = grid(i, 0), grid(a-i, b)
	}
	for j := range b {
		square[a+j], square[2*a+b+j] = grid(a, j), grid(0, b-j)
	}
	for ring, rings, in := 1, ringsIn(n), square; ring <= rings; ring++ {
		out := make([]int32, n)
		for i := range out {
			if out[i] = int32(i); ring < rings {
				sin, cos := math.Sincos(zero + step*float64(i))
				out[i] = add(points[int(square[i])-n].Lerp(mesh.Vec{cos, sin}, float64(ring)/float64(rings)))
			}
		}
		for i := range out {
			d.quads = append(d.quads, [4]int32{in[i], out[i], out[(i+1)%n], in[(i+1)%n]})
		}
		in = out
	}
	return d
}

// place returns the disc's inner vertices within a rim. If the rim's edges are uneven, that fades toward the square.
func (d disc) place(points []mesh.Vec, rim []int32) (inner []mesh.Vec) {
	var centre mesh.Vec
	n, along := float64(len(rim)), []float64{0}
	for i, v := range rim {
		a, b := points[v], points[rim[(i+1)%len(rim)]]
		centre, along = centre.Add(a.Lerp(b, 0.5).Scale(a.Dist(b))), append(along, along[i]+a.Dist(b))
	}
	length, lead := along[len(rim)], 0.0
	centre = centre.Scale(1 / length)
	for i := range along {
		along[i] *= n / length
		lead += (along[i] - float64(i)) / n
	}
	onRim := func(i int, t float64) mesh.Vec { return points[rim[i%len(rim)]].Lerp(points[rim[(i+1)%len(rim)]], t) }
	for _, p := range d.inner {
		even := math.Mod(p[1]+lead+n, n)
		i, _ := slices.BinarySearch(along[1:len(rim)], even)
		uneven := max(p[0]-halfSide, 0) / (1 - halfSide)
		toward := onRim(i, (even-along[i])/(along[i+1]-along[i])).Lerp(onRim(int(p[1]), p[1]-math.Floor(p[1])), uneven)
		inner = append(inner, centre.Lerp(toward, p[0]))
	}
	return inner
}
