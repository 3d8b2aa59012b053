package chain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// None stands for no corner, no vertex and no chain.
const None = -1

// spacing is the distance between the points of a track, in squares.
const spacing = 0.4

// Track is the image of a sharp curve on the polycube, in units of one square.
type Track struct {
	Ends        [2]int32 // corners, or None for a closed curve without one
	Left, Right int32    // faces
	Angle       float64  // of the solid along the curve, in radians: π/2 on the edge of a box
	// Tips says of each end whether it is the tip of a cusp. The chain runs on a little there, so that the
	// polycube's corner can slide back to where the cusp is wide.
	Tips [2]bool

	points []r3.Vec
	along  []float64 // per point, its share of the curve's length on the model
}

// Lines returns the vertices of each curve of a graph.
func Lines(g *feature.Graph) (lines [][]mesh.Vertex) {
	for _, c := range g.Curves {
		lines = append(lines, c.Vertices)
	}
	return lines
}

// NewTrack returns the track of curve c of g, without its points.
func NewTrack(g *feature.Graph, c int) Track {
	curve, m := g.Curves[c], g.Mesh
	t := Track{Ends: [2]int32{None, None}, Left: curve.Left, Right: curve.Right}
	for i, v := range [2]mesh.Vertex{curve.Vertices[0], curve.Vertices[len(curve.Vertices)-1]} {
		if corner, found := slices.BinarySearch(g.Corners, v); found {
			t.Ends[i] = int32(corner)
		}
	}
	for k, v := range curve.Vertices[1:] {
		t.Angle += SolidAngle(m, m.Between(curve.Vertices[k], v)) * m.Points[v].Dist(m.Points[curve.Vertices[k]])
	}
	t.Angle /= curve.Length(m)
	return t
}

// SolidAngle returns the angle of the solid at an edge, from 0 to 2π.
func SolidAngle(m *mesh.Mesh, h mesh.HalfEdge) float64 {
	left, right := m.Normal(h.Face()), m.Normal(m.Twin(h).Face())
	return math.Pi - math.Atan2(left.Cross(right).Dot(m.Points[m.To(h)].Sub(m.Points[m.From(h)]).Unit()), left.Dot(right))
}

// Through returns t with its points. line runs along the curve; its vertices are at model and, on the
// polycube, at image, which toSquares takes to units of one square.
func (t Track) Through(line []mesh.Vertex, model, image []mesh.Vec, toSquares func(mesh.Vec) mesh.Vec) Track {
	t.points, t.along = []r3.Vec{nearest.Vec(toSquares(image[line[0]]))}, []float64{0}
	length, last, owed := 0.0, t.points[0], spacing
	for k, v := range line[1:] {
		u, span := line[k], model[v].Dist(model[line[k]])
		// Squares differ in size, so a straight piece of the image is not walked at one speed.
		steps := math.Ceil(2 * nearest.Distance(last, nearest.Vec(toSquares(image[v]))) / spacing)
		for step := 1.0; step <= steps; step++ {
			p := nearest.Vec(toSquares(image[u].Lerp(image[v], step/steps)))
			way := nearest.Distance(last, p)
			for ; owed < way; owed += spacing {
				t.points = append(t.points, nearest.Lerp(last, p, owed/way))
				t.along = append(t.along, length+span*(step-1+owed/way)/steps)
			}
			last, owed = p, owed-way
		}
		length += span
	}
	t.points, t.along = append(t.points, nearest.Vec(toSquares(image[line[len(line)-1]]))), append(t.along, length)
	for i := range t.along {
		t.along[i] /= length
	}
	return t
}

// whole returns how many coordinates of p are integers: 2 on a line of the grid, 3 at a vertex.
func whole(p r3.Vec) (n int) {
	for _, x := range nearest.Array(p) {
		if math.Abs(x-math.Round(x)) < 1e-6 {
			n++
		}
	}
	return n
}

// offGrid returns the share of the track that is on no line of the grid.
func (t *Track) offGrid() float64 {
	off := 0
	for _, p := range t.points {
		if whole(p) < 2 {
			off++
		}
	}
	return float64(off) / float64(len(t.points))
}

// overrun lengthens a track straight ahead at one end, as far as the grid goes on.
func (t *Track) overrun(end int, onGrid func(r3.Vec) bool) {
	const points = 5
	if end == 0 {
		slices.Reverse(t.points)
		slices.Reverse(t.along)
		defer func() { slices.Reverse(t.points); slices.Reverse(t.along) }()
	}
	last := len(t.points) - 1
	way := mesh.NearestLabel(nearest.Array(r3.Sub(t.points[last], t.points[max(last-points, 0)]))).Vec()
	for range points {
		next := r3.Add(t.points[len(t.points)-1], nearest.Vec(way.Scale(spacing)))
		if !onGrid(next) {
			return
		}
		t.points, t.along = append(t.points, next), append(t.along, t.along[last])
	}
}

// cutOpen turns a closed track without a corner so that it starts near a vertex of the grid, where it runs straight.
func (t *Track) cutOpen() {
	const look = 3 // points before and after
	n := len(t.points) - 1
	start, least := 0, math.Inf(1)
	for i, p := range t.points[:n] {
		way := r3.Sub(t.points[(i+look)%n], t.points[(i+look*n-look)%n])
		bend := 2*look*spacing - max(math.Abs(way.X), math.Abs(way.Y), math.Abs(way.Z))
		if cost := nearest.Distance(p, position(round(p))) + bend; cost < least {
			start, least = i, cost
		}
	}
	t.points, t.along = slices.Concat(t.points[start:n], t.points[:start+1]), slices.Concat(t.along[start:n], t.along[:start+1])
	for i := n - start; i <= n; i++ {
		t.along[i]++
	}
}

func round(p r3.Vec) [3]int32 {
	return [3]int32{int32(math.Round(p.X)), int32(math.Round(p.Y)), int32(math.Round(p.Z))}
}

func position(p [3]int32) r3.Vec { return r3.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])} }
