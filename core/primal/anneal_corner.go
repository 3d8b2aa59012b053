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
func (an *annealer) edge(a arm, i int) mesh.HalfEdge {
	if a.last {
		return an.Twin(a.chain.edges[len(a.chain.edges)-1-i])
	}
	return a.chain.edges[i]
}

// forward turns an edge that points away from an arm's corner in the direction of its chain.
func (an *annealer) forward(a arm, h mesh.HalfEdge) mesh.HalfEdge {
	if a.last {
		return an.Twin(h)
	}
	return h
}

// moveCorner offers a corner a move to a random neighbour. An arm that ran there gets shorter. The arms
// next to the move on either hand go round by the old corner's neighbours, and one arm may go
// through the old corner. So the arms keep their order, and none crosses another.
func (an *annealer) moveCorner(j joint, temperature float64) {
	v := an.corner[j.region]
	step := an.Out(v)
	for range an.random.IntN(12) {
		step = an.Turn(step)
	}
	var plan [4]rewiring
	if an.passes[step] > 0 || len(j.arms) > len(plan) || !an.planCornerMove(j, step, &plan) {
		return
	}
	rise := 0.0
	for i, a := range j.arms {
		for k := range plan[i].drop {
			rise -= an.energy(a.chain, an.forward(a, an.edge(a, k)))
		}
		for _, h := range plan[i].edges[:plan[i].count] {
			if h = an.forward(a, h); !an.allows(a.chain, h) {
				return
			}
			rise += an.energy(a.chain, h)
		}
	}
	if !an.accept(rise, temperature) {
		return
	}
	for i, a := range j.arms {
		for k := range plan[i].drop {
			an.busy[an.From(an.edge(a, k))] = false
		}
	}
	an.corner[j.region], an.busy[an.To(step)] = an.To(step), true
	for i, a := range j.arms {
		an.rewire(a, plan[i])
	}
}

// planCornerMove reports whether every arm can follow its corner along step.
func (an *annealer) planCornerMove(j joint, step mesh.HalfEdge, plan *[4]rewiring) bool {
	left := len(j.arms)
	if i := slices.IndexFunc(j.arms, func(a arm) bool { return an.edge(a, 0) == step }); i >= 0 {
		if len(j.arms[i].chain.edges) == 1 {
			return false
		}
		plan[i].drop, left = 1, left-1
	} else if an.barred(an.To(step)) {
		return false
	}
	first := an.random.Uint32()&1 == 0
	for _, clockwise := range [2]bool{first, !first} {
		if left == 1 && an.random.Uint32()&1 == 0 {
			break
		}
		if i, r := an.goRound(j, step, clockwise); i >= 0 && plan[i].drop == 0 {
			plan[i], left = r, left-1
		}
	}
	for i := range j.arms {
		if plan[i].drop == 0 {
			plan[i].count, plan[i].edges[0] = 1, an.Twin(step)
		}
	}
	return left <= 1
}

// goRound walks from the end of step around the corner, over free neighbours, to the first arm.
// It returns that arm's index, or -1.
func (an *annealer) goRound(j joint, h mesh.HalfEdge, clockwise bool) (int, rewiring) {
	var r rewiring
	for r.count < len(r.edges) {
		link := h.Next()
		if clockwise {
			link, h = an.Twin(an.Twin(h).Prev()), an.Twin(h).Next()
		} else {
			h = an.Turn(h)
		}
		r.edges[r.count] = link
		r.count++
		if !an.barred(an.To(h)) {
			continue
		}
		for i, a := range j.arms {
			if an.edge(a, 0) == h {
				r.drop = 1
				return i, r
			}
			// An arm that bends back to the corner's neighbours within one face can lose two edges.
			if len(a.chain.edges) > 1 && an.To(an.edge(a, 1)) == an.To(h) && an.shortcut([]mesh.HalfEdge{an.edge(a, 0)}, an.edge(a, 1)) == h {
				r.drop = 2
				return i, r
			}
		}
		break
	}
	return -1, r
}

func (an *annealer) rewire(a arm, r rewiring) {
	c, edges := a.chain, r.edges[:r.count]
	for i, h := range edges {
		an.busy[an.To(h)], edges[i] = true, an.forward(a, h)
	}
	if a.last {
		slices.Reverse(edges)
		c.edges = append(c.edges[:len(c.edges)-r.drop], edges...)
	} else {
		c.edges = slices.Replace(c.edges, 0, r.drop, edges...)
	}
}
