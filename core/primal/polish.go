package primal

import (
	"math"
	"slices"

	"loopcube/core/internal/sets"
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

// gain returns what an edge of a chain adds to the area-weighted sum of normal · label.
// This and the other hot functions spell out their coordinates: Go keeps no array in registers.
func (c *chain) gain(p, q *mesh.Vec) float64 {
	return c.lever[0]*(p[1]*q[2]-p[2]*q[1]) + c.lever[1]*(p[2]*q[0]-p[0]*q[2]) + c.lever[2]*(p[0]*q[1]-p[1]*q[0])
}

func distance(p, q *mesh.Vec) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return math.Sqrt(x*x + y*y + z*z)
}

// energy returns edgeEnergy, which it remembers during one polish for the chain that asked last.
func (b *Builder) energy(c *chain, h mesh.HalfEdge) float64 {
	known := &b.energies[h]
	if !b.priced.Has(int32(h)) || known.chain != c.segments[0] {
		b.priced.Add(int32(h))
		known.chain = c.segments[0]
		known.value, known.settled = b.edgeEnergy(c, h)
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
func (b *Builder) edgeEnergy(c *chain, h mesh.HalfEdge) (energy float64, settled bool) {
	twin := b.Twin(h)
	p, q := &b.Points[b.From(h)], &b.Points[b.From(twin)]
	length, headway := distance(p, q), q[c.axis]-p[c.axis]
	price := tension*length + backtrack*(math.Abs(headway)-headway)/2
	if left, right := &b.facets[h.Face()], &b.facets[twin.Face()]; left.bends(right) {
		price *= min(0.5, float64(left.shortfall(c.left)+right.shortfall(c.right)+(1-left.best)+(1-right.best)))
	}
	follows, turned := b.follows(c, h)
	return price + b.edgeLoss(c, h, length, follows, turned) - c.gain(p, q), follows == 1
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
func (b *Builder) polish(sweeps int, frozen []loops.RegionID) {
	b.anneal(b.loosenAll(frozen), 0, sweeps, sweeps)
	b.fasten()
}

// loosenAll loosens the fresh chains and those at their corners, and returns what may gain by moving.
func (b *Builder) loosenAll(frozen []loops.RegionID) annealing {
	joints := b.joints(frozen)
	b.energies = sets.Sized(b.energies, len(b.used))
	b.priced.Reset(len(b.used))
	for i := range b.chains {
		if c := &b.chains[i]; c.fresh {
			b.loosen(c)
		}
	}
	for _, j := range joints {
		for _, a := range j.arms {
			b.loosen(a.chain)
		}
	}
	// What follows curves all round cannot be bettered. On a part that is most of it.
	joints = slices.DeleteFunc(joints, func(j joint) bool {
		return !slices.ContainsFunc(j.arms, func(a arm) bool { return !b.settled(a.chain, b.forward(a, b.edge(a, 0))) })
	})
	var moving []*chain
	for i := range b.chains {
		if c := &b.chains[i]; c.fresh && slices.ContainsFunc(c.edges, func(h mesh.HalfEdge) bool { return !b.settled(c, h) }) {
			moving = append(moving, c)
		}
	}
	return annealing{moving, joints}
}

// anneal runs some of the sweeps, which grow ever colder.
func (b *Builder) anneal(a annealing, from, to, sweeps int) {
	var spare []mesh.HalfEdge
	for sweep := from; sweep < to; sweep++ {
		heat := tension * b.surface.edge / 2 * max(0, 1-1.25*float64(sweep)/float64(sweeps))
		for _, c := range a.moving {
			spare = b.shift(c, heat, spare[:0])
		}
		for _, j := range a.joints {
			b.moveCorner(j, heat)
			b.moveCorner(j, heat)
		}
	}
}

// fasten undoes loosen for all chains.
func (b *Builder) fasten() {
	for i := range b.chains {
		c := &b.chains[i]
		if len(c.edges) == 0 {
			continue
		}
		c.vertices = append(c.vertices[:0], b.From(c.edges[0]))
		for _, h := range c.edges {
			c.vertices = append(c.vertices, b.To(h))
			b.used[h], b.used[b.Twin(h)] = true, true
		}
	}
}

// loosen makes a chain ready to be moved: its route is held as edges, which are not marked as used.
func (b *Builder) loosen(c *chain) {
	if len(c.edges) > 0 {
		return
	}
	c.tally, b.busy[c.vertices[0]] = tally{}, true
	for k, v := range c.vertices[1:] {
		h := b.Between(c.vertices[k], v)
		c.edges, b.busy[v], b.used[h], b.used[b.Twin(h)] = append(c.edges, h), true, false, false
	}
}

// joints returns the corners that may move: those of fresh chains.
func (b *Builder) joints(frozen []loops.RegionID) []joint {
	var joints []joint
	for i := range b.chains {
		for _, r := range [2]loops.RegionID{b.chains[i].first(), b.chains[i].last()} {
			if b.chains[i].fresh && b.rank[r] < 0 && !slices.Contains(frozen, r) {
				b.rank[r] = int32(len(joints))
				joints = append(joints, joint{region: r, arms: make([]arm, 0, 3)})
			}
		}
	}
	for i := range b.chains {
		for k, r := range [2]loops.RegionID{b.chains[i].first(), b.chains[i].last()} {
			if j := b.rank[r]; j >= 0 {
				joints[j].arms = append(joints[j].arms, arm{&b.chains[i], k == 1})
			}
		}
	}
	for _, j := range joints {
		b.rank[j.region] = -1
	}
	return joints
}

// accept is the Metropolis rule.
func (b *Builder) accept(rise, heat float64) bool {
	if rise < -1e-15 || rise >= 8*heat {
		return rise < -1e-15
	}
	// Two bounds on e^-x settle most draws.
	x, draw := rise/heat, b.random.Float64()
	return draw < 1-x || draw*(1+x*(1+x*(0.5+x/6))) < 1 && draw < math.Exp(-x)
}

// shift offers each edge of a chain a move across one face, or two. It returns spare memory.
func (b *Builder) shift(c *chain, heat float64, out []mesh.HalfEdge) []mesh.HalfEdge {
	for _, h := range c.edges {
		if out = append(out, h); b.settled(c, h) && (len(out) == 1 || b.settled(c, out[len(out)-2])) {
			continue
		}
		// A bulge by itself always adds length; together with the cut that it allows it may not.
		var bulge [2]mesh.HalfEdge
		if twin := b.Twin(h); b.random.Uint32()&1 == 0 {
			bulge = [2]mesh.HalfEdge{b.Twin(h.Prev()), b.Twin(h.Next())}
		} else {
			bulge = [2]mesh.HalfEdge{twin.Next(), twin.Prev()}
		}
		n := len(out)
		if cut := b.shortcut(out[:n-1], h); cut >= 0 && b.allows(c, cut) &&
			b.accept(b.energy(c, cut)-b.energy(c, h)-b.energy(c, out[n-2]), heat) {
			b.busy[b.From(h)] = false
			out = append(out[:n-2], cut)
			continue
		}
		apex := b.To(bulge[0])
		if b.barred(apex) || !b.allows(c, bulge[0]) || !b.allows(c, bulge[1]) {
			continue
		}
		rest := b.energy(c, bulge[1]) - b.energy(c, h)
		if cut := b.shortcut(out[:n-1], bulge[0]); cut >= 0 && b.allows(c, cut) &&
			b.accept(rest+b.energy(c, cut)-b.energy(c, out[n-2]), heat) {
			b.busy[b.From(h)], b.busy[apex] = false, true
			out = append(out[:n-2], cut, bulge[1])
		} else if b.accept(rest+b.energy(c, bulge[0]), heat) {
			b.busy[apex] = true
			out = append(out[:n-1], bulge[:]...)
		}
	}
	c.edges, out = out, c.edges
	return out
}

// settled reports whether a chain follows a curve along h, which no move across a face can better.
func (b *Builder) settled(c *chain, h mesh.HalfEdge) bool {
	if b.toll(h).curve == 0 {
		return false
	}
	b.energy(c, h)
	return b.energies[h].settled
}

// shortcut returns the third side of the face that h shares with the last of the edges before it,
// or -1 if they share none.
func (b *Builder) shortcut(before []mesh.HalfEdge, h mesh.HalfEdge) mesh.HalfEdge {
	if len(before) == 0 {
		return -1
	}
	switch g := before[len(before)-1]; {
	case g.Next() == h:
		return b.Twin(h.Next())
	case b.Twin(h).Next() == b.Twin(g):
		return b.Twin(g).Next()
	}
	return -1
}
