package primal

import (
	"slices"

	"loopcube/core/mesh"
)

// rewiring is a new beginning for an arm: edges that lead away from the corner, in place of its
// first few.
type rewiring struct {
	drop  int
	count int
	edges [4]mesh.HalfEdge
}

// edge returns an arm's i-th edge from its corner, pointing away from it.
func (b *Builder) edge(a arm, i int) mesh.HalfEdge {
	if a.last {
		return b.Twin(a.chain.edges[len(a.chain.edges)-1-i])
	}
	return a.chain.edges[i]
}

// forward turns an edge that points away from an arm's corner in the direction of its chain.
func (b *Builder) forward(a arm, h mesh.HalfEdge) mesh.HalfEdge {
	if a.last {
		return b.Twin(h)
	}
	return h
}

// moveCorner offers a corner a move to a random neighbour. An arm that ran there gets shorter. The arms
// next to the move on either hand go round by the old corner's neighbours, and one arm may go
// through the old corner. So the arms keep their order, and none crosses another.
func (b *Builder) moveCorner(j joint, heat float64) {
	v := b.corner[j.region]
	step := b.Out(v)
	for range b.random.IntN(12) {
		step = b.Turn(step)
	}
	var plan [4]rewiring
	if b.passes[step] > 0 || len(j.arms) > len(plan) || !b.planCornerMove(j, step, &plan) {
		return
	}
	rise := 0.0
	for i, a := range j.arms {
		for k := range plan[i].drop {
			rise -= b.energy(a.chain, b.forward(a, b.edge(a, k)))
		}
		for _, h := range plan[i].edges[:plan[i].count] {
			if h = b.forward(a, h); !b.allows(a.chain, h) {
				return
			}
			rise += b.energy(a.chain, h)
		}
	}
	if !b.accept(rise, heat) {
		return
	}
	for i, a := range j.arms {
		for k := range plan[i].drop {
			b.busy[b.From(b.edge(a, k))] = false
		}
	}
	b.corner[j.region], b.busy[b.To(step)] = b.To(step), true
	for i, a := range j.arms {
		b.rewire(a, plan[i])
	}
}

// planCornerMove reports whether every arm can follow its corner along step.
func (b *Builder) planCornerMove(j joint, step mesh.HalfEdge, plan *[4]rewiring) bool {
	left := len(j.arms)
	if i := slices.IndexFunc(j.arms, func(a arm) bool { return b.edge(a, 0) == step }); i >= 0 {
		if len(j.arms[i].chain.edges) == 1 {
			return false
		}
		plan[i].drop, left = 1, left-1
	} else if b.barred(b.To(step)) {
		return false
	}
	first := b.random.Uint32()&1 == 0
	for _, clockwise := range [2]bool{first, !first} {
		if left == 1 && b.random.Uint32()&1 == 0 {
			break
		}
		if i, r := b.goRound(j, step, clockwise); i >= 0 && plan[i].drop == 0 {
			plan[i], left = r, left-1
		}
	}
	for i := range j.arms {
		if plan[i].drop == 0 {
			plan[i].count, plan[i].edges[0] = 1, b.Twin(step)
		}
	}
	return left <= 1
}

// goRound walks from the end of step around the corner, over free neighbours, to the first arm.
// It returns that arm's index, or -1.
func (b *Builder) goRound(j joint, h mesh.HalfEdge, clockwise bool) (int, rewiring) {
	var r rewiring
	for r.count < len(r.edges) {
		link := h.Next()
		if clockwise {
			link, h = b.Twin(b.Twin(h).Prev()), b.Twin(h).Next()
		} else {
			h = b.Turn(h)
		}
		r.edges[r.count] = link
		r.count++
		if !b.barred(b.To(h)) {
			continue
		}
		for i, a := range j.arms {
			if b.edge(a, 0) == h {
				r.drop = 1
				return i, r
			}
			// An arm that bends back to the corner's neighbours within one face can lose two edges.
			if len(a.chain.edges) > 1 && b.To(b.edge(a, 1)) == b.To(h) && b.shortcut([]mesh.HalfEdge{b.edge(a, 0)}, b.edge(a, 1)) == h {
				r.drop = 2
				return i, r
			}
		}
		break
	}
	return -1, r
}

func (b *Builder) rewire(a arm, r rewiring) {
	c, edges := a.chain, r.edges[:r.count]
	for i, h := range edges {
		b.busy[b.To(h)], edges[i] = true, b.forward(a, h)
	}
	if a.last {
		slices.Reverse(edges)
		c.edges = append(c.edges[:len(c.edges)-r.drop], edges...)
	} else {
		c.edges = slices.Replace(c.edges, 0, r.drop, edges...)
	}
}
