package edit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/internal/geom/nearest"
)

// Stack is a sheet with all that lie parallel to it, up to the nearest singular edge or curve of the model on
// either side. It is a mesh of quads, swept along lines of edges; in a block structure it is one slab of blocks.
type Stack struct {
	*topology.Links
	Levels [][]int32  // per level, the vertex of each line; the first line holds the edge that was asked for
	Base   [][4]int32 // lines, counter-clockwise as seen from the last level

	tops   [][]volume.Side // per sheet and quad of the base, the side of its cell toward the last level
	member []bool          // per cell
}

// StackAt returns the stack of the edge that is nearest to a point, of those that run about along a direction.
// Its levels follow that direction.
func StackAt(l *topology.Links, at, along r3.Vec) (*Stack, error) {
	top, v, err := edgeAt(l, at, nearest.Unit(along))
	if err != nil {
		return nil, err
	}
	s := &Stack{Links: l, member: make([]bool, len(l.Cells))}
	if err := s.flood(top, v); err != nil {
		return nil, err
	}
	if s.underWall(s.tops[0]) {
		return nil, errors.New("that sheet holds wall layers; change those instead")
	}
	for range 2 {
		for next := true; next; {
			next = s.extend()
		}
		s.reverse()
	}
	return s, nil
}

// edgeAt returns an edge as its end, and the side of a cell that it ends on.
func edgeAt(l *topology.Links, at, along r3.Vec) (top volume.Side, end int32, err error) {
	const parallel = 0.7 // the cosine of about 45°
	first, err := CellAt(l.Mesh, at)
	if err != nil {
		return 0, 0, err
	}
	least := math.Inf(1)
	for _, c := range l.Grow([]int32{first}, 2) {
		for _, edges := range cell.Ends {
			for _, ends := range edges {
				a, b := l.Cells[c][ends[0]], l.Cells[c][ends[1]]
				way := r3.Sub(l.X.At(b), l.X.At(a))
				cosine := r3.Dot(nearest.Unit(way), along)
				if cosine < 0 {
					a, b, cosine = b, a, -cosine
				}
				if d := toSegment(at, l.X.At(a), l.X.At(b)) + (1-cosine)*r3.Norm(way); cosine > parallel && d < least {
					top, end, least = sideWith(l.Mesh, c, b, a), b, d
				}
			}
		}
	}
	if math.IsInf(least, 1) {
		err = errors.New("no edge runs that way there")
	}
	return top, end, err
}

// sideWith returns the side of a cell that has one end of an edge, and not the other.
func sideWith(m *topology.Mesh, c, end, other int32) volume.Side {
	for s := volume.Side(6 * c); ; s++ {
		if q := corners(m, s); slices.Contains(q[:], end) && !slices.Contains(q[:], other) {
			return s
		}
	}
}

func corners(m *topology.Mesh, s volume.Side) [4]int32 {
	return topology.Face(&m.Cells[s.Cell()], s.Index())
}

func opposite(s volume.Side) volume.Side {
	axis, end := s.End()
	return volume.Side(6*s.Cell() + volume.Ends[axis][1-end])
}

// behind returns the vertex across a cell from one on a side.
func behind(m *topology.Mesh, s volume.Side, v int32) int32 {
	axis, _ := s.End()
	c := &m.Cells[s.Cell()]
	return c[slices.Index(c[:], v)^[3]int{1, 3, 4}[axis]]
}

// flood finds the first sheet, from the side and the end of one of its edges.
func (s *Stack) flood(first volume.Side, end int32) error {
	tops, topOf := []volume.Side{first}, map[int]volume.Side{first.Cell(): first}
	start := behind(s.Mesh, first, end)
	s.Levels = [][]int32{{start}, {end}}
	lines := map[[2]int32]int32{{start, end}: 0}
	for i := 0; i < len(tops); i++ {
		var quad [4]int32
		q := corners(s.Mesh, tops[i])
		for k, high := range q {
			low := behind(s.Mesh, tops[i], high)
			line, known := lines[[2]int32{low, high}]
			if !known {
				line = int32(len(lines))
				lines[[2]int32{low, high}], s.Levels[0], s.Levels[1] = line, append(s.Levels[0], low), append(s.Levels[1], high)
			}
			quad[k] = line
			beside := s.Across[s.flank(tops[i], q, k)]
			if beside == volume.None {
				continue
			}
			top := sideWith(s.Mesh, int32(beside.Cell()), high, low)
			if other, seen := topOf[top.Cell()]; !seen {
				topOf[top.Cell()], tops = top, append(tops, top)
			} else if other != top {
				return errors.New("that sheet crosses itself")
			}
		}
		s.Base, s.member[tops[i].Cell()] = append(s.Base, quad), true
	}
	s.tops = [][]volume.Side{tops}
	return nil
}

// flank returns the side of a cell that meets its top along the kth edge of that, whose corners are q.
func (s *Stack) flank(top volume.Side, q [4]int32, k int) volume.Side {
	return sideWith(s.Mesh, int32(top.Cell()), q[k], q[(k+3)%4])
}

// underWall reports whether a sheet lies on a face with wall layers, which are cut from it later.
func (s *Stack) underWall(tops []volume.Side) bool {
	if s.WallDepth == nil {
		return false
	}
	ends := map[volume.Side]bool{}
	for _, top := range tops {
		ends[top], ends[opposite(top)] = true, true
	}
	for q, side := range s.Under {
		if s.Wall(int32(q)) > 0 && ends[side] {
			return true
		}
	}
	return false
}

// extend adds the sheet beyond the last level, if that level is regular, and reports whether it did.
func (s *Stack) extend() bool {
	last, before := s.Levels[len(s.Levels)-1], s.Levels[len(s.Levels)-2]
	next, cells := slices.Repeat([]int32{-1}, len(last)), make([]int, len(last))
	var tops []volume.Side
	for i, top := range s.tops[len(s.tops)-1] {
		bottom := s.Across[top]
		if bottom == volume.None || s.member[bottom.Cell()] {
			return false
		}
		for _, line := range s.Base[i] {
			v := behind(s.Mesh, bottom, last[line])
			if next[line] >= 0 && next[line] != v {
				return false
			}
			next[line], cells[line] = v, cells[line]+2
		}
		tops = append(tops, opposite(bottom))
	}
	for line, v := range last {
		if len(s.Stars.Of(v)) != cells[line] || !s.slides(before[line], v, next[line]) {
			return false
		}
	}
	if s.underWall(tops) {
		return false
	}
	for _, top := range tops {
		s.member[top.Cell()] = true
	}
	s.Levels, s.tops = append(s.Levels, next), append(s.tops, tops)
	return true
}

// slides reports whether the model lets a vertex move along the line through two of its neighbours.
func (s *Stack) slides(before, v, after int32) bool {
	if kind := s.Anchors[v].Kind; kind < geometry.OnCurve || kind == geometry.OnCorner {
		return kind != geometry.OnCorner
	}
	from, on := s.Curve[topology.EdgeOf(before, v)]
	to, goesOn := s.Curve[topology.EdgeOf(v, after)]
	return on && goesOn && from == to
}

func (s *Stack) reverse() {
	slices.Reverse(s.Levels)
	slices.Reverse(s.tops)
	for _, tops := range s.tops {
		for i, top := range tops {
			tops[i] = opposite(top)
		}
	}
	for i := range s.Base {
		slices.Reverse(s.Base[i][:])
	}
}

// Cells returns how many lie along each line.
func (s *Stack) Cells() int { return len(s.tops) }

// Line returns the points of one.
func (s *Stack) Line(line int32) []r3.Vec {
	points := make([]r3.Vec, len(s.Levels))
	for j, level := range s.Levels {
		points[j] = s.X.At(level[line])
	}
	return points
}

// Quad returns the vertices of a quad of the base, on a level.
func (s *Stack) Quad(level, i int) (q [4]int32) {
	for k, line := range s.Base[i] {
		q[k] = s.Levels[level][line]
	}
	return q
}

// OnRim marks the quads of the boundary that the stack sweeps.
func (s *Stack) OnRim() []bool {
	ends := map[volume.Side]bool{}
	for i := range s.Base {
		ends[opposite(s.tops[0][i])], ends[s.tops[s.Cells()-1][i]] = true, true
	}
	rim := make([]bool, len(s.Quads))
	for q, side := range s.Under {
		rim[q] = s.member[side.Cell()] && !ends[side]
	}
	return rim
}
