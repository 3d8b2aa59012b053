package layout

import (
	"cmp"
	"slices"
)

// clash is a place where the polycube touches itself. Any one of its orders would end that.
type clash []order

// box is the extent of an edge, both ends included.
type box struct{ lo, hi [3]int32 }

// meets has no branch, since it runs on nearly every pair and none could be foreseen.
func (a *box) meets(b *box) bool {
	return (b.hi[0]-a.lo[0])|(a.hi[0]-b.lo[0])|(b.hi[1]-a.lo[1])|(a.hi[1]-b.lo[1])|(b.hi[2]-a.lo[2])|(a.hi[2]-b.lo[2]) >= 0
}

// clashes finds the edges that meet another edge or pierce a face, or else the faces whose holes lie outside
// them. A connected surface without any of those does not touch itself, and is apart.
func (l *Layout) clashes(level []int32) (found []clash, apart bool) {
	boxes := make([]box, len(l.Edges))
	for i, e := range l.Edges {
		boxes[i] = box{l.Point(level, e.From), l.Point(level, e.To)}
	}
	if found = slices.Concat(l.meetings(boxes), l.piercings(level, boxes)); len(found) > 0 {
		return found, false
	}
	// Ranks keep a face as simple as it is, and spare counting its every square.
	x := make([]float64, len(level))
	for p := range x {
		x[p] = float64(level[p])
	}
	rank, _ := l.Ranks(x)
	apart = true
	for f, face := range l.Faces {
		if len(face.Edges) == 4 {
			continue
		}
		if _, simple := l.Squares(rank, int32(f)); simple {
			continue
		}
		apart = false
		for _, o := range face.spans {
			if level[o.high] <= level[o.low] {
				found = append(found, clash{o})
			}
		}
	}
	return found, apart
}

// meetings sweeps along X for the edges that meet elsewhere than in a common corner.
func (l *Layout) meetings(boxes []box) (found []clash) {
	sweep := make([]int, len(boxes))
	for i := range sweep {
		sweep[i] = i
	}
	slices.SortFunc(sweep, func(i, j int) int { return cmp.Or(cmp.Compare(boxes[i].lo[0], boxes[j].lo[0]), i-j) })
	for n, i := range sweep {
		for _, j := range sweep[n+1:] {
			if boxes[j].lo[0] > boxes[i].hi[0] {
				break
			}
			if !boxes[i].meets(&boxes[j]) {
				continue
			}
			if e, g := l.Edges[i], l.Edges[j]; e.From != g.From && e.From != g.To && e.To != g.From && e.To != g.To {
				c := make(clash, 0, 6)
				for a := range 3 {
					c = append(c, order{l.Nodes[e.To][a], l.Nodes[g.From][a]}, order{l.Nodes[g.To][a], l.Nodes[e.From][a]})
				}
				found = append(found, c)
			}
		}
	}
	return found
}

// piercings finds the edges that pass through a face.
func (l *Layout) piercings(level []int32, boxes []box) (found []clash) {
	var along [3][]int
	for i, e := range l.Edges {
		along[e.Axis] = append(along[e.Axis], i)
	}
	// Sorted across their axis, the edges that a face may meet are a short run.
	for a, edges := range along {
		slices.SortFunc(edges, func(i, j int) int { return cmp.Or(cmp.Compare(boxes[i].lo[(a+1)%3], boxes[j].lo[(a+1)%3]), i-j) })
	}
	for f := range l.Faces {
		face := &l.Faces[f]
		extent := boxes[face.Edges[0]]
		for _, i := range face.Edges {
			for a := range 3 {
				extent.lo[a], extent.hi[a] = min(extent.lo[a], boxes[i].lo[a]), max(extent.hi[a], boxes[i].hi[a])
			}
		}
		edges, u := along[face.Label.Axis()], (face.Label.Axis()+1)%3
		first, _ := slices.BinarySearchFunc(edges, extent.lo[u], func(i int, at int32) int { return cmp.Compare(boxes[i].lo[u], at) })
		for _, i := range edges[first:] {
			if boxes[i].lo[u] > extent.hi[u] {
				break
			}
			if extent.meets(&boxes[i]) && pierces(&boxes[i], face, boxes) {
				found = append(found, l.escapes(l.Edges[i], face, level))
			}
		}
	}
	return found
}

// pierces reports whether an edge along a face's axis and through its plane meets the face off its outline.
func pierces(edge *box, face *Face, boxes []box) bool {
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
