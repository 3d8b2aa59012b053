// Package order makes quadratic cells, curved onto the model.
//
// Each node has a natural place, which the nodes around it give it, and a bow away from there. On the boundary
// the bow reaches the node's own curve or face, in its true shape if that is round. It carries on through thin
// cells, which it would otherwise turn inside out, and is taken back where a Jacobian cannot be proven positive.
package order

import (
	"context"
	"slices"

	"loopcube/core/hexmesh/internal/snap"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

const (
	// give is the share of its thickness that a cell gives up to a bow. The rest is passed on to its far side.
	give = 0.1
	// leastEvenness is the least Jacobian that a curved cell may have, over its largest.
	leastEvenness = 0.02
	// halvings is how often a bow is halved before it is dropped.
	halvings = 4
	// rounding is the bow, in lengths of its edge or side, that counts as none.
	rounding = 1e-9
)

// The first node of each kind in a cell.
const (
	firstEdge = 8
	firstSide = 20
	centre    = 26
)

type curver struct {
	*volume.Mesh
	bow    []mesh.Vec // per point; Points has the natural places
	under  []volume.Side
	skin   *snap.Skin
	rounds *snap.Rounds
	arc    Arc
}

// Arc returns the middle of the edge between two points, if edges are curved inside the solid too. It may be nil.
type Arc func(a, b mesh.Vec) mesh.Vec

// Raise returns a mesh of cells with 20 or 27 nodes, and the centres of those that had to be straightened.
// Every cell that is curved has a positive Jacobian throughout.
func Raise(ctx context.Context, linear *volume.Mesh, skin *snap.Skin, rounds *snap.Rounds, nodes int, arc Arc) (_ *volume.Mesh, straightened []mesh.Vec, err error) {
	under, err := linear.Under()
	if err != nil {
		return nil, nil, err
	}
	m := *linear
	number(&m, nodes)
	c := curver{Mesh: &m, bow: make([]mesh.Vec, len(m.Points)), under: under, skin: skin, rounds: rounds, arc: arc}
	c.bend(ctx, 0, firstEdge, c.projectCorners)
	c.bend(ctx, firstEdge, firstSide, c.projectEdges)
	if nodes == 27 {
		c.bend(ctx, firstSide, centre, c.projectSides)
	}
	straightened = c.straighten(ctx)
	c.settle(ctx)
	for v, bow := range c.bow {
		m.Points[v] = m.Points[v].Add(bow)
	}
	return &m, straightened, ctx.Err()
}

// number gives m its further nodes, without their places.
func number(m *volume.Mesh, nodes int) {
	extra, corners := nodes-8, int32(len(m.Points))
	m.Points, m.Nodes = slices.Clone(m.Points), make([]int32, extra*len(m.Cells))
	type link struct{ to, next int32 } // the edges of each lower end are chained
	var links []link
	head := slices.Repeat([]int32{-1}, len(m.Points))
	for c, cell := range m.Cells {
		for i := range 12 {
			e := volume.Edges[i/4][i%4]
			a, b := min(cell[e[0]], cell[e[1]]), max(cell[e[0]], cell[e[1]])
			at := head[a]
			for at >= 0 && links[at].to != b {
				at = links[at].next
			}
			if at < 0 {
				at, links = int32(len(links)), append(links, link{b, head[a]})
				head[a], m.Points = at, append(m.Points, mesh.Vec{})
			}
			m.Nodes[c*extra+volume.Between(e[0], e[1])-8] = corners + at
		}
	}
	if nodes < 27 {
		return
	}
	middle := func(s volume.Side) *int32 {
		return &m.Nodes[s.Cell()*extra+volume.Between(volume.Sides[s.Index()][0], volume.Sides[s.Index()][2])-8]
	}
	next := int32(len(m.Points))
	for s, other := range m.Across() {
		if other != volume.None && int(other) < s {
			*middle(volume.Side(s)) = *middle(other)
		} else {
			*middle(volume.Side(s)), next = next, next+1
		}
	}
	for c := range m.Cells {
		m.Nodes[c*extra+centre-8], next = next, next+1
	}
	m.Points = append(m.Points, make([]mesh.Vec, int(next)-len(m.Points))...)
}

// at returns where a node is.
func (c *curver) at(v int32) mesh.Vec { return c.Points[v].Add(c.bow[v]) }

// pull bows a node of a quad so that it lands on a point.
func (c *curver) pull(v int32, q [4]int32, to mesh.Vec) {
	if c.bow[v] = to.Sub(c.Points[v]); c.bow[v].Len() < rounding*c.Points[q[0]].Dist(c.Points[q[2]]) {
		c.bow[v] = mesh.Vec{}
	}
}

func (c *curver) projectCorners() {
	around := map[int32][]int32{}
	for i, q := range c.Quads {
		for _, v := range q {
			around[v] = append(around[v], int32(i))
		}
	}
	for v, quads := range around {
		c.pull(v, c.Quads[quads[0]], c.rounds.Onto(quads, c.Points[v], c.at(v)))
	}
}

// followArcs bows the edges that have no bow yet.
func (c *curver) followArcs() {
	extra := c.Order() - firstEdge
	for cell, corners := range c.Cells {
		for i := range 12 {
			e := volume.Edges[i/4][i%4]
			if v := c.Nodes[cell*extra+volume.Between(e[0], e[1])-firstEdge]; c.bow[v] == (mesh.Vec{}) {
				a, b := corners[e[0]], corners[e[1]]
				c.pull(v, [4]int32{a, a, b, b}, c.arc(c.at(a), c.at(b)))
			}
		}
	}
}

func (c *curver) projectEdges() {
	if c.arc != nil {
		c.followArcs()
	}
	var own []int32
	for i, s := range c.under {
		own = c.AppendSide(own[:0], s)
		for k, v := range own[4:8] {
			if a, b := own[k], own[(k+1)%4]; a < b {
				p := c.skin.OnEdge(a, b, c.at(v))
				c.pull(v, c.Quads[i], c.rounds.Onto(c.skin.Beside(a, b), p, p))
			}
		}
	}
}

func (c *curver) projectSides() {
	var own []int32
	for i, s := range c.under {
		own = c.AppendSide(own[:0], s)
		p := c.skin.OnQuad(i, c.at(own[8]))
		c.pull(own[8], c.Quads[i], c.rounds.Onto([]int32{int32(i)}, p, p))
	}
}

// bend bows the nodes of one kind: those on the boundary, then those that face them across thin cells.
func (c *curver) bend(ctx context.Context, first, last int, project func()) {
	var facing [][2]int
	for i := first; i < last; i++ {
		for a := range 3 {
			if p := volume.Places[i]; p[a] != 1 {
				p[a] = 2 - p[a]
				facing = append(facing, [2]int{i, volume.NodeAt[p[0]][p[1]][p[2]]})
			}
		}
	}
	if first > 0 {
		c.settle(ctx)
	}
	project()
	var own []int32
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for cell := range c.Cells {
			own = c.AppendCell(own[:0], cell)
			for _, pair := range facing {
				changed = c.pass(own[pair[0]], own[pair[1]]) || changed
			}
		}
	}
	if ctx.Err() == nil {
		project() // nodes on the boundary that were dragged along return to it
	}
}

// pass gives a node what is left of another's bow, if that is more than its own.
func (c *curver) pass(from, to int32) bool {
	if c.bow[from] == (mesh.Vec{}) {
		return false
	}
	size := c.bow[from].Len()
	left := size - give*c.Points[from].Dist(c.Points[to])
	if left <= (1+rounding)*c.bow[to].Len() {
		return false
	}
	c.bow[to] = c.bow[from].Scale(left / size)
	return true
}

// shape returns the 27 nodes of a cell, their natural places, and whether any has a bow. A cell of 20 nodes has
// the same shape as these 27.
func (c *curver) shape(cell int) (x, natural [27]mesh.Vec, curved bool) {
	var buffer [27]int32
	own := c.AppendCell(buffer[:0], cell)
	for k := range x {
		if k < firstEdge {
			natural[k] = c.Points[own[k]]
		} else {
			natural[k] = transfinite(&x, k)
		}
		if x[k] = natural[k]; k < len(own) && c.bow[own[k]] != (mesh.Vec{}) {
			x[k], curved = x[k].Add(c.bow[own[k]]), true
		}
	}
	return x, natural, curved
}

// transfinite returns the middle of an edge, a side or the cell, as Coons's blend of the nodes around it.
func transfinite(x *[27]mesh.Vec, node int) (sum mesh.Vec) {
	origin := x[0]
	for _, w := range blends[node] {
		sum = sum.Add(x[w.node].Sub(origin).Scale(w.share))
	}
	return origin.Add(sum)
}

type weight struct {
	node  int
	share float64
}

// blends has, for each node but the corners, the shares of the nodes around it: 1/2 for those one step away,
// -1/4 for two, 1/8 for three.
var blends = func() (all [27][]weight) {
	for i, middle := range volume.Places {
		for k, p := range volume.Places[:i] {
			share := -1.0
			for a := range p {
				if p[a] != middle[a] && middle[a] == 1 {
					share /= -2
				} else if p[a] != middle[a] {
					share = 0
				}
			}
			if share != 0 {
				all[i] = append(all[i], weight{k, share})
			}
		}
	}
	return all
}()

// settle puts the further nodes in their natural places, under the present bows.
func (c *curver) settle(ctx context.Context) {
	extra := c.Order() - 8
	for cell := 0; cell < len(c.Cells) && ctx.Err() == nil; cell++ {
		_, natural, _ := c.shape(cell)
		for k, v := range c.Nodes[cell*extra : (cell+1)*extra] {
			c.Points[v] = natural[firstEdge+k]
		}
	}
}

// straighten halves the bows of unsound cells until none is left, and returns the centres of those cells.
func (c *curver) straighten(ctx context.Context) (places []mesh.Vec) {
	var own []int32
	halved, changedIn, listed := make([]uint8, len(c.Points)), make([]int32, len(c.Points)), make([]bool, len(c.Cells))
	for round, again := int32(1), true; again; round++ {
		again = false
		for cell := range c.Cells {
			own = c.AppendCell(own[:0], cell)
			if !slices.ContainsFunc(own, func(v int32) bool { return changedIn[v] >= round-1 }) {
				continue
			}
			if x, _, curved := c.shape(cell); !curved || ctx.Err() != nil || evenness(&x) > leastEvenness {
				continue
			}
			for _, v := range own {
				if halved[v]++; halved[v] > halvings {
					c.bow[v] = mesh.Vec{}
				}
				c.bow[v], changedIn[v] = c.bow[v].Scale(0.5), round
			}
			if again = true; !listed[cell] {
				listed[cell], places = true, append(places, c.Centre(c.Cells[cell][:]))
			}
		}
	}
	return places
}
