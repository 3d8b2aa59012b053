package repair

import (
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Links tells how a surface's triangles hang together. Any change to the surface outdates it.
type Links struct {
	*Surface
	twin []mesh.HalfEdge // -1 on an open or tangled edge
	open []mesh.HalfEdge

	// Tangles are the edges with more than two triangles that do not fall apart into bodies.
	Tangles [][2]mesh.Vec
	// Touches are the edges with more than two triangles that do.
	Touches [][2]mesh.Vec

	bodies sets.Of[mesh.Face]
}

// Link pairs the half-edges. On an edge with more than two, it pairs those that are the only two of
// their sheet there, so that bodies which touch come apart.
func (s *Surface) Link() *Links {
	l := &Links{Surface: s, bodies: sets.NewOf[mesh.Face](len(s.Triangles)), Touches: slices.Clone(s.Contacts)}
	l.twin = slices.Repeat([]mesh.HalfEdge{-1}, 3*len(s.Triangles))
	var crowded, tangled [][]mesh.HalfEdge
	s.eachEdge(func(sides []mesh.HalfEdge) {
		switch len(sides) {
		case 1:
			l.open = append(l.open, sides[0])
		case 2:
			l.pair(sides[0], sides[1])
		default:
			crowded = append(crowded, slices.Clone(sides))
		}
	})
	for _, sides := range crowded {
		if l.pairBySheet(sides) {
			l.Touches = append(l.Touches, s.segment(sides[0]))
		} else {
			l.Tangles, tangled = append(l.Tangles, s.segment(sides[0])), append(tangled, sides)
		}
	}
	for _, sides := range tangled {
		for _, h := range sides {
			l.bodies.Join(h.Face(), sides[0].Face())
		}
	}
	l.joinIslands()
	return l
}

func (l *Links) pair(a, b mesh.HalfEdge) {
	l.twin[a], l.twin[b] = b, a
	l.bodies.Join(a.Face(), b.Face())
}

func (l *Links) pairBySheet(sides []mesh.HalfEdge) bool {
	bySheet := map[mesh.Face][]mesh.HalfEdge{}
	most := 0
	for _, h := range sides {
		sheet := l.bodies.Find(h.Face())
		bySheet[sheet] = append(bySheet[sheet], h)
		most = max(most, len(bySheet[sheet]))
	}
	if most != 2 {
		return false
	}
	for _, own := range bySheet {
		if len(own) == 2 {
			l.pair(own[0], own[1])
		}
	}
	return true
}

// joinIslands counts sheets as one body if their rims meet: holes have cut one off the other.
func (l *Links) joinIslands() {
	at := map[mesh.Vertex]mesh.Face{}
	for _, h := range l.open {
		for _, v := range l.edge(h) {
			if f, ok := at[v]; ok {
				l.bodies.Join(f, h.Face())
			}
			at[v] = h.Face()
		}
	}
}

// Closed reports whether no edge is open.
func (l *Links) Closed() bool { return len(l.open) == 0 }

// Orient turns triangles until neighbours agree; in each sheet, the majority wins. It returns the
// links anew, or, if the surface has only one side, the edges where the two windings meet.
func (l *Links) Orient() (*Links, [][2]mesh.Vec) {
	state := make([]int8, len(l.Triangles)) // 1 as the sheet's first triangle, -1 against it
	var sheet, turn []mesh.Face
	var clashes [][2]mesh.Vec
	for seed := range mesh.Face(len(l.Triangles)) {
		if state[seed] != 0 {
			continue
		}
		state[seed], sheet = 1, append(sheet[:0], seed)
		balance := 0
		for i := 0; i < len(sheet); i++ {
			f := sheet[i]
			balance += int(state[f])
			for h := f.HalfEdge(0); h <= f.HalfEdge(2); h++ {
				twin, want := l.twin[h], state[f]
				if twin < 0 {
					continue
				}
				if l.from(h) == l.from(twin) {
					want = -want
				}
				if g := twin.Face(); state[g] == 0 {
					state[g], sheet = want, append(sheet, g)
				} else if state[g] != want && h < twin {
					clashes = append(clashes, l.segment(h))
				}
			}
		}
		for _, f := range sheet {
			if (state[f] < 0) == (balance >= 0) {
				turn = append(turn, f)
			}
		}
	}
	if len(clashes) > 0 || len(turn) == 0 {
		return l, clashes
	}
	for _, f := range turn {
		l.Turn(f)
	}
	l.Tally.Turned += len(turn)
	return l.Link(), nil
}

// Turn reverses a triangle's winding.
func (s *Surface) Turn(f mesh.Face) {
	t := &s.Triangles[f]
	t[1], t[2] = t[2], t[1]
}

// Unpinch gives each sheet around a vertex its own copy of it. The surface must be closed and oriented.
func (l *Links) Unpinch() {
	used, done := make([]bool, len(l.Points)), make([]bool, len(l.twin))
	for first := range mesh.HalfEdge(len(l.twin)) {
		if done[first] {
			continue
		}
		v := l.from(first)
		if used[v] {
			v = l.addPoint(l.Points[v])
			l.Tally.Pinched++
		} else {
			used[v] = true
		}
		for h := first; !done[h]; h = l.twin[h.Prev()] {
			done[h], l.Triangles[h.Face()][h%3] = true, v
		}
	}
}
