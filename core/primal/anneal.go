package primal

import (
	"math"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// By Stokes' theorem the vector area of a patch is ½∮ p × dp, so fidelity is a sum over the edges
// of the borders between labels, and needs no look at any face. Polishing anneals that sum, less a
// price on length that keeps the borders smooth, by moving borders and corners one face at a time.

const (
	// tension is the area, at full misalignment, that a unit of a border's length is worth.
	tension = 0.002
	// backtrack is the further price of length that runs against the border's axis.
	backtrack = 0.005
)

// annealer polishes borders and true corners.
type annealer struct {
	*network
	random   *rand.Rand
	slab     slab
	rank     []int32       // per region: its place among the joints while those are listed, or -1
	energies []knownEnergy // per half-edge, where priced has it
	priced   sets.Marks
}

// gain returns what an edge of a chain adds to the area-weighted sum of normal · label.
// This and the other hot functions spell out their coordinates: Go keeps no array in registers.
func (c *chain) gain(p, q *mesh.Vec) float64 {
	return c.lever[0]*(p[1]*q[2]-p[2]*q[1]) + c.lever[1]*(p[2]*q[0]-p[0]*q[2]) + c.lever[2]*(p[0]*q[1]-p[1]*q[0])
}

// energy returns edgeEnergy, which it remembers during one polish for the chain that asked last.
func (an *annealer) energy(c *chain, h mesh.HalfEdge) float64 {
	known := &an.energies[h]
	if !an.priced.Has(int32(h)) || known.chain != c.segments[0] {
		an.priced.Add(int32(h))
		known.chain = c.segments[0]
		known.value, known.settled = an.edgeEnergy(c, h)
	}
	return known.value
}

type knownEnergy struct {
	value   float64
	chain   loops.SegmentID // its first
	settled bool
}

// edgeEnergy is what polishing lowers. Length is cheap on a sharp edge, and free where that edge
// already divides the chain's two labels, so no amount of tension pulls a border off it.
func (an *annealer) edgeEnergy(c *chain, h mesh.HalfEdge) (energy float64, settled bool) {
	twin := an.Twin(h)
	p, q := &an.Points[an.From(h)], &an.Points[an.From(twin)]
	length, headway := distance(p, q), q[c.axis]-p[c.axis]
	price := tension*length + backtrack*(math.Abs(headway)-headway)/2
	if left, right := &an.facets[h.Face()], &an.facets[twin.Face()]; left.bends(right) {
		price *= min(0.5, float64(left.shortfall(c.left)+right.shortfall(c.right)+(1-left.best)+(1-right.best)))
	}
	follows, turned := an.follows(c, h)
	return price + an.edgeLoss(c, h, length, follows, turned) - c.gain(p, q), follows == 1
}

// joint is a true corner with the ends of the chains that meet there.
type joint struct {
	region loops.RegionID
	arms   []arm
}

type arm struct {
	chain *chain
	last  bool // the chain ends here rather than starts
}

// annealing is what polishing moves.
type annealing struct {
	moving []*chain
	joints []joint
}

// polish anneals the fresh chains and their corners. The corners of the frozen regions stay.
func (an *annealer) polish(sweeps int, frozen []loops.RegionID) {
	an.anneal(an.loosenAll(frozen), 0, sweeps, sweeps)
	an.fasten()
}

// loosenAll loosens the fresh chains and those at their corners, and returns what may gain by moving.
func (an *annealer) loosenAll(frozen []loops.RegionID) annealing {
	joints := an.joints(frozen)
	an.energies = sets.Sized(an.energies, len(an.used))
	an.priced.Reset(len(an.used))
	for i := range an.chains {
		if c := &an.chains[i]; c.fresh {
			an.loosen(c)
		}
	}
	for _, j := range joints {
		for _, a := range j.arms {
			an.loosen(a.chain)
		}
	}
	// What follows curves all round cannot be bettered. On a part that is most of it.
	joints = slices.DeleteFunc(joints, func(j joint) bool {
		return !slices.ContainsFunc(j.arms, func(a arm) bool { return !an.settled(a.chain, an.forward(a, an.edge(a, 0))) })
	})
	var moving []*chain
	for i := range an.chains {
		if c := &an.chains[i]; c.fresh && slices.ContainsFunc(c.edges, func(h mesh.HalfEdge) bool { return !an.settled(c, h) }) {
			moving = append(moving, c)
		}
	}
	return annealing{moving, joints}
}

// anneal runs some of the sweeps, which grow ever colder.
func (an *annealer) anneal(a annealing, from, to, sweeps int) {
	var spare []mesh.HalfEdge
	for sweep := from; sweep < to; sweep++ {
		temperature := tension * an.surface.edge / 2 * max(0, 1-1.25*float64(sweep)/float64(sweeps))
		for _, c := range a.moving {
			spare = an.shift(c, temperature, spare[:0])
		}
		for _, j := range a.joints {
			an.moveCorner(j, temperature)
			an.moveCorner(j, temperature)
		}
	}
}

// fasten undoes loosen for all chains.
func (an *annealer) fasten() {
	for i := range an.chains {
		c := &an.chains[i]
		if len(c.edges) == 0 {
			continue
		}
		c.vertices = append(c.vertices[:0], an.From(c.edges[0]))
		for _, h := range c.edges {
			c.vertices = append(c.vertices, an.To(h))
			an.used[h], an.used[an.Twin(h)] = true, true
		}
	}
}

// loosen makes a chain ready to be moved: its route is held as edges, which are not marked as used.
func (an *annealer) loosen(c *chain) {
	if len(c.edges) > 0 {
		return
	}
	c.tally, an.busy[c.vertices[0]] = tally{}, true
	for k, v := range c.vertices[1:] {
		h := an.Between(c.vertices[k], v)
		c.edges, an.busy[v], an.used[h], an.used[an.Twin(h)] = append(c.edges, h), true, false, false
	}
}

// joints returns the corners that may move: those of fresh chains.
func (an *annealer) joints(frozen []loops.RegionID) []joint {
	var joints []joint
	an.rank = sets.Filled(an.rank, len(an.corner), -1)
	for i := range an.chains {
		for _, r := range [2]loops.RegionID{an.chains[i].first(), an.chains[i].last()} {
			if an.chains[i].fresh && an.rank[r] < 0 && !slices.Contains(frozen, r) {
				an.rank[r] = int32(len(joints))
				joints = append(joints, joint{region: r, arms: make([]arm, 0, 3)})
			}
		}
	}
	for i := range an.chains {
		for k, r := range [2]loops.RegionID{an.chains[i].first(), an.chains[i].last()} {
			if j := an.rank[r]; j >= 0 {
				joints[j].arms = append(joints[j].arms, arm{&an.chains[i], k == 1})
			}
		}
	}
	return joints
}

// accept is the Metropolis rule.
func (an *annealer) accept(rise, temperature float64) bool {
	if rise < -1e-15 || rise >= 8*temperature {
		return rise < -1e-15
	}
	// Two bounds on e^-x settle most draws.
	x, draw := rise/temperature, an.random.Float64()
	return draw < 1-x || draw*(1+x*(1+x*(0.5+x/6))) < 1 && draw < math.Exp(-x)
}

// shift offers each edge of a chain a move across one face, or two. It returns spare memory.
func (an *annealer) shift(c *chain, temperature float64, out []mesh.HalfEdge) []mesh.HalfEdge {
	for _, h := range c.edges {
		if out = append(out, h); an.settled(c, h) && (len(out) == 1 || an.settled(c, out[len(out)-2])) {
			continue
		}
		// A bulge by itself always adds length; together with the cut that it allows it may not.
		var bulge [2]mesh.HalfEdge
		if twin := an.Twin(h); an.random.Uint32()&1 == 0 {
			bulge = [2]mesh.HalfEdge{an.Twin(h.Prev()), an.Twin(h.Next())}
		} else {
			bulge = [2]mesh.HalfEdge{twin.Next(), twin.Prev()}
		}
		n := len(out)
		if cut := an.shortcut(out[:n-1], h); cut >= 0 && an.allows(c, cut) &&
			an.accept(an.energy(c, cut)-an.energy(c, h)-an.energy(c, out[n-2]), temperature) {
			an.busy[an.From(h)] = false
			out = append(out[:n-2], cut)
			continue
		}
		apex := an.To(bulge[0])
		if an.barred(apex) || !an.allows(c, bulge[0]) || !an.allows(c, bulge[1]) {
			continue
		}
		rest := an.energy(c, bulge[1]) - an.energy(c, h)
		if cut := an.shortcut(out[:n-1], bulge[0]); cut >= 0 && an.allows(c, cut) &&
			an.accept(rest+an.energy(c, cut)-an.energy(c, out[n-2]), temperature) {
			an.busy[an.From(h)], an.busy[apex] = false, true
			out = append(out[:n-2], cut, bulge[1])
		} else if an.accept(rest+an.energy(c, bulge[0]), temperature) {
			an.busy[apex] = true
			out = append(out[:n-1], bulge[:]...)
		}
	}
	c.edges, out = out, c.edges
	return out
}

// settled reports whether a chain follows a curve along h, which no move across a face can better.
func (an *annealer) settled(c *chain, h mesh.HalfEdge) bool {
	if an.cost(h).curve == 0 {
		return false
	}
	an.energy(c, h)
	return an.energies[h].settled
}

// shortcut returns the third side of the face that h shares with the last of the edges before it,
// or -1 if they share none.
func (an *annealer) shortcut(before []mesh.HalfEdge, h mesh.HalfEdge) mesh.HalfEdge {
	if len(before) == 0 {
		return -1
	}
	switch g := before[len(before)-1]; {
	case g.Next() == h:
		return an.Twin(h.Next())
	case an.Twin(h).Next() == an.Twin(g):
		return an.Twin(g).Next()
	}
	return -1
}
