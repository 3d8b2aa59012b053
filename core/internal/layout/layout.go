// Package layout describes a polycube by the planes that its faces lie in, and gives those planes
// integer coordinates at which the polycube does not touch itself.
package layout

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Layout is the combinatorics of a polycube. Its geometry is one coordinate per plane.
type Layout struct {
	Axes   []mesh.Axis // per plane
	Nodes  [][3]int32  // per corner of the segmentation, its plane on each axis, or -1
	Edges  []Edge
	Faces  []Face
	FaceOf []int32 // per patch
}

// Edge is a straight side of two faces, between corners that have all three planes.
type Edge struct {
	Axis        mesh.Axis
	From, To    int32 // corners; the coordinate rises from one to the other
	Left, Right int32 // faces
}

// Face is a polygon, perhaps with holes.
type Face struct {
	Label mesh.Label
	Plane int32
	Edges []int32

	spans []order // of the planes at the ends of its rows of flat paths; they keep its holes inside it
}

// Patches returns the layout whose faces are the patches, and whose planes are the zones.
func Patches(s *primal.Segmentation) *Layout {
	return build(s, func(primal.Path) bool { return false })
}

// Charts returns the layout whose faces are charts: connected patches of one label. Flat paths play
// no part in it, so charts of one zone can lie in different planes.
func Charts(s *primal.Segmentation) *Layout { return build(s, s.Flat) }

func build(s *primal.Segmentation, dissolved func(primal.Path) bool) *Layout {
	faces, planes := sets.New(len(s.Patches)), sets.New(3*len(s.Corners))
	used := make([]bool, 3*len(s.Corners))
	for _, p := range s.Paths {
		if dissolved(p) {
			faces.Join(p.Left, p.Right)
			continue
		}
		for _, a := range [2]int32{int32(p.Axis+1) % 3, int32(p.Axis+2) % 3} {
			planes.Join(3*p.From+a, 3*p.To+a)
			used[3*p.From+a], used[3*p.To+a] = true, true
		}
	}
	for _, p := range s.Patches {
		a := int32(p.Label.Axis())
		for _, c := range p.Corners {
			planes.Join(3*c+a, 3*p.Corners[0]+a)
			used[3*c+a] = true
		}
	}
	l := &Layout{Nodes: make([][3]int32, len(s.Corners))}
	number := slices.Repeat([]int32{-1}, len(used))
	for i := range int32(len(used)) {
		root := planes.Find(i)
		if used[i] && number[root] < 0 {
			number[root] = int32(len(l.Axes))
			l.Axes = append(l.Axes, mesh.Axis(i%3))
		}
		l.Nodes[i/3][i%3] = number[root]
	}
	l.Faces, l.FaceOf = make([]Face, faces.Number()), faces
	for i, p := range s.Patches {
		l.Faces[l.FaceOf[i]] = Face{Label: p.Label, Plane: l.Nodes[p.Corners[0]][p.Label.Axis()]}
	}
	l.joinEdges(slices.DeleteFunc(slices.Clone(s.Paths), dissolved))
	l.joinSpans(slices.DeleteFunc(slices.Clone(s.Paths), func(p primal.Path) bool { return !dissolved(p) }))
	return l
}

// joinSpans strings dissolved paths together, from one side of their face to the other.
func (l *Layout) joinSpans(paths []primal.Path) {
	onward := make([][3]int32, len(l.Nodes))
	for _, p := range paths {
		onward[p.From][p.Axis] = p.To
	}
	for _, p := range paths {
		if l.Nodes[p.From][p.Axis] < 0 {
			continue
		}
		end, face := p.To, &l.Faces[l.FaceOf[p.Left]]
		for l.Nodes[end][p.Axis] < 0 {
			end = onward[end][p.Axis]
		}
		face.spans = append(face.spans, order{l.Nodes[p.From][p.Axis], l.Nodes[end][p.Axis]})
	}
}

// joinEdges strings paths together through the corners that have no plane across them.
func (l *Layout) joinEdges(paths []primal.Path) {
	onward := make([]int32, len(l.Nodes))
	for _, p := range paths {
		onward[p.From] = p.To
	}
	for _, p := range paths {
		if l.Nodes[p.From][p.Axis] < 0 {
			continue
		}
		e := Edge{Axis: p.Axis, From: p.From, To: p.To, Left: l.FaceOf[p.Left], Right: l.FaceOf[p.Right]}
		for l.Nodes[e.To][e.Axis] < 0 {
			e.To = onward[e.To]
		}
		for _, f := range [2]int32{e.Left, e.Right} {
			l.Faces[f].Edges = append(l.Faces[f].Edges, int32(len(l.Edges)))
		}
		l.Edges = append(l.Edges, e)
	}
}

// Positions returns Places, shifted to start at 0 on each axis.
func (l *Layout) Positions(s *primal.Segmentation) []float64 { return l.fromZero(l.Places(s)) }

// Places returns where the model has each plane, in s.Frame: the mean over the faces in it, or
// over its corners if it holds no face.
func (l *Layout) Places(s *primal.Segmentation) []float64 {
	s = s.Straightened()
	sum, weight := make([]float64, len(l.Axes)), make([]float64, len(l.Axes))
	add := func(plane int32, p mesh.Vec, w float64) {
		sum[plane] += w * s.Frame[l.Axes[plane]].Dot(p)
		weight[plane] += w
	}
	for f, patch := range s.PatchOf {
		add(l.Faces[l.FaceOf[patch]].Plane, s.Mesh.Centroid(mesh.Face(f)), s.Mesh.AreaNormal(mesh.Face(f)).Len())
	}
	faced := slices.Clone(weight)
	for c, node := range l.Nodes {
		for _, plane := range node {
			if plane >= 0 && faced[plane] == 0 {
				add(plane, s.Mesh.Points[s.Corners[c].Vertex], 1)
			}
		}
	}
	for plane := range sum {
		sum[plane] /= weight[plane]
	}
	return sum
}

// Point returns the position of a corner that has all three planes.
func (l *Layout) Point(level []int32, corner int32) [3]int32 {
	n := l.Nodes[corner]
	return [3]int32{level[n[0]], level[n[1]], level[n[2]]}
}

// Across returns the two axes in a label's plane, counter-clockwise as seen from outside.
func Across(l mesh.Label) (u, v mesh.Axis) {
	u, v = (l.Axis()+1)%3, (l.Axis()+2)%3
	if l.Negative() {
		return v, u
	}
	return u, v
}

// Size returns the number of unit cubes in the polycube, and of unit squares on it.
func (l *Layout) Size(level []int32) (cubes, squares float64) {
	for f, face := range l.Faces {
		u, v := Across(face.Label)
		area := 0.0
		for _, i := range face.Edges {
			e := l.Edges[i]
			from, to := l.Point(level, e.From), l.Point(level, e.To)
			if e.Left != int32(f) {
				from, to = to, from
			}
			area += float64(from[u]) * float64(to[v]-from[v])
		}
		squares += area
		cubes += face.Label.Vec()[mesh.Z] * area * float64(level[face.Plane])
	}
	return cubes, squares
}

// Squares returns the lowest corner of every unit square of a face. It reports false if the face's
// outline covers some square twice, or backwards.
func (l *Layout) Squares(level []int32, f int32) (squares [][3]int32, simple bool) {
	type crossing struct{ row, at, turn int32 }
	var crossings []crossing
	face := l.Faces[f]
	u, v := Across(face.Label)
	for _, i := range face.Edges {
		e, turn := l.Edges[i], int32(1)
		if e.Left == f {
			turn = -1
		}
		from, to := l.Point(level, e.From), l.Point(level, e.To)
		for row := from[v]; row < to[v]; row++ {
			crossings = append(crossings, crossing{row, from[u], turn})
		}
	}
	slices.SortFunc(crossings, func(a, b crossing) int {
		if a.row != b.row {
			return int(a.row - b.row)
		}
		return int(a.at - b.at)
	})
	for pair := range slices.Chunk(crossings, 2) {
		if len(pair) < 2 || pair[0].turn != 1 || pair[1].turn != -1 {
			return nil, false
		}
		var p [3]int32
		p[face.Label.Axis()], p[v] = level[face.Plane], pair[0].row
		for p[u] = pair[0].at; p[u] < pair[1].at; p[u]++ {
			squares = append(squares, p)
		}
	}
	return squares, true
}
