package layout

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// clash is a place where the polycube touches itself. Any one of its orders would end that.
type clash []order

// Separate is Round for a polycube that must not touch itself. Wherever it does, the order that goes
// least against the wanted coordinates is added. That choice is greedy, so a dead end is tried again a few
// times with noise. Separate reports false, and returns Round's coordinates, if every try fails.
func (l *Layout) Separate(want []float64, tries int) (level []int32, apart bool) {
	if level = l.separate(func(orders []order) []int32 { return l.round(want, orders) }, want, tries); level == nil {
		return l.Round(want), false
	}
	return level, true
}

// separate returns what place makes of some orders that keep the polycube off itself, or nil.
func (l *Layout) separate(place func([]order) []int32, want []float64, tries int) []int32 {
	guide := slices.Clone(want)
	noise := (slices.Max(want) - slices.Min(want)) / 4 / float64(tries)
	random := rand.New(rand.NewPCG(1, 1))
	for try := range tries {
		for p := range guide {
			guide[p] = want[p] + float64(try)*noise*random.NormFloat64()
		}
		if level := l.addOrders(place, guide); level != nil {
			return level
		}
	}
	return nil
}

func (l *Layout) addOrders(place func([]order) []int32, guide []float64) []int32 {
	const rounds = 100
	r := newRanking(len(guide), l.edgeOrders())
	slack := func(o order) float64 { return guide[o.high] - guide[o.low] }
	roomiest := func(a, b order) int { return cmp.Compare(slack(b), slack(a)) }
	for range rounds {
		level := place(r.orders)
		clashes := l.clashes(level)
		if len(clashes) == 0 {
			if !l.simple(level) {
				return nil
			}
			return level
		}
		var cures []order
		for _, c := range clashes {
			slices.SortStableFunc(c, roomiest)
			i := slices.IndexFunc(c, r.allows)
			if i < 0 {
				return nil
			}
			cures = append(cures, c[i])
		}
		// Orders that go against the guide are added singly: one often ends many clashes.
		slices.SortStableFunc(cures, roomiest)
		for i, o := range cures {
			if (i == 0 || slack(o) > 0) && r.allows(o) {
				r.add(o)
			}
		}
	}
	return nil
}

// simple reports whether every face is a polygon with its holes inside it.
func (l *Layout) simple(level []int32) bool {
	for f, face := range l.Faces {
		if len(face.Edges) == 4 {
			continue
		}
		if _, ok := l.Squares(level, int32(f)); !ok {
			return false
		}
	}
	return true
}

// box is the extent of an edge, both ends included.
type box struct{ lo, hi [3]int32 }

func (a *box) meets(b *box) bool {
	return a.lo[0] <= b.hi[0] && b.lo[0] <= a.hi[0] && a.lo[1] <= b.hi[1] && b.lo[1] <= a.hi[1] &&
		a.lo[2] <= b.hi[2] && b.lo[2] <= a.hi[2]
}

// clashes finds the edges that meet another edge or pierce a face. A connected surface without either
// does not touch itself.
func (l *Layout) clashes(level []int32) []clash {
	boxes := make([]box, len(l.Edges))
	for i, e := range l.Edges {
		boxes[i] = box{l.Point(level, e.From), l.Point(level, e.To)}
	}
	var found []clash
	for i, e := range l.Edges {
		for j := range i {
			if !boxes[i].meets(&boxes[j]) {
				continue
			}
			if g := l.Edges[j]; e.From != g.From && e.From != g.To && e.To != g.From && e.To != g.To {
				var c clash
				for a := range 3 {
					c = append(c, order{l.Nodes[e.To][a], l.Nodes[g.From][a]}, order{l.Nodes[g.To][a], l.Nodes[e.From][a]})
				}
				found = append(found, c)
			}
		}
		for f := range l.Faces {
			if face := &l.Faces[f]; face.Label.Axis() == e.Axis && pierces(&boxes[i], face, level[face.Plane], boxes) {
				found = append(found, l.escapes(e, face, level))
			}
		}
	}
	return found
}

// pierces reports whether an edge along a face's axis meets the face off its outline.
func pierces(edge *box, face *Face, height int32, boxes []box) bool {
	if a := face.Label.Axis(); height < edge.lo[a] || height > edge.hi[a] {
		return false
	}
	u, v := Across(face.Label)
	inside := false
	for _, i := range face.Edges {
		side := &boxes[i]
		if side.meets(edge) {
			return false
		}
		if side.lo[u] > edge.lo[u] && side.lo[v] <= edge.lo[v] && edge.lo[v] < side.hi[v] {
			inside = !inside
		}
	}
	return inside
}

// escapes lists the ways for an edge out of a face that it pierces: back, or sideways past the outline.
func (l *Layout) escapes(e Edge, face *Face, level []int32) clash {
	node := l.Nodes[e.From]
	c := clash{{face.Plane, node[e.Axis]}, {l.Nodes[e.To][e.Axis], face.Plane}}
	for _, i := range face.Edges {
		side := l.Edges[i]
		from, to, across := l.Nodes[side.From], l.Nodes[side.To], 3-side.Axis-e.Axis
		switch at := level[node[side.Axis]]; {
		case at < level[from[side.Axis]] || at > level[to[side.Axis]]:
		case level[from[across]] > level[node[across]]:
			c = append(c, order{from[across], node[across]})
		default:
			c = append(c, order{node[across], from[across]})
		}
	}
	return c
}
