package repair

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"loopcube/core/internal/base/heap"
	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// rim sums up the sides of a region.
type rim struct {
	kinds uint8
	sides int
}

func (r rim) with(kind mesh.Label) rim { return rim{r.kinds | 1<<kind, r.sides + 1} }

func (r rim) defects() int { return max(r.sides, 3) - bits.OnesCount8(r.kinds) }

func kind(s *loops.Structure, side loops.Side) mesh.Label {
	return mesh.LabelOf(s.Segments[side.Segment()].Axis, !side.IsPositive())
}

// course is a new loop as the sides that it arrives on, each in another region.
type course struct {
	axis  mesh.Axis
	sides []loops.Side
}

// planner finds courses: cycles of the filtered graph G_V, extended to defective regions.
type planner struct {
	s       *loops.Structure
	rng     *rand.Rand
	normals []mesh.Vec   // per face
	middles []mesh.Vec   // per segment
	fits    [][6]float64 // per segment: how well each label fits at its best place
	// surcharges, per segment, keep courses off those that a straight chord is unlikely to hit.
	surcharges []float64
	fine       float32 // for adding a defect on the way

	cost     []float32 // per side
	previous []loops.Side
	queue    heap.Min
}

func newPlanner(m *mesh.Mesh, rng *rand.Rand) *planner {
	p := &planner{rng: rng, normals: make([]mesh.Vec, len(m.Triangles))}
	for f := range p.normals {
		p.normals[f] = m.Normal(mesh.Face(f))
	}
	return p
}

// load prepares for a structure in which every loop is crossed.
func (p *planner) load(s *loops.Structure) {
	p.s, p.middles, p.fits = s, p.middles[:0], sets.Cleared(p.fits, len(s.Segments))
	for _, g := range s.Segments {
		p.middles = append(p.middles, s.Mesh.Centroid(s.Crossings[g.From].Face).Lerp(s.Mesh.Centroid(s.Crossings[g.To].Face), 0.5))
	}
	p.surcharges = sets.Filled(p.surcharges, len(s.Segments), 1)
	for piece := range s.Pieces() {
		p.surcharges[piece.Segment] /= 8
		fits := &p.fits[piece.Segment]
		for a, along := range &p.normals[piece.Face] {
			if along > fits[2*a] {
				fits[2*a] = along
			} else if -along > fits[2*a+1] {
				fits[2*a+1] = -along
			}
		}
	}
}

// change returns how many defects a region gains if a loop runs from one of its sides to another.
func (p *planner) change(axis mesh.Axis, entry, exit loops.Side) int {
	sides := p.s.Regions[p.s.RegionAt(entry)].Sides
	var whole rim
	right := rim{}.with(mesh.LabelOf(axis, false))
	left := rim{}.with(mesh.LabelOf(axis, true)).with(kind(p.s, entry))
	first, passed := slices.Index(sides, entry), false
	for i := range sides {
		side := sides[(first+i)%len(sides)]
		k := kind(p.s, side)
		if whole = whole.with(k); !passed {
			right = right.with(k)
		}
		if passed = passed || side == exit; passed {
			left = left.with(k)
		}
	}
	return right.defects() + left.defects() - whole.defects()
}

// The prices of a course, where 1 is that of drifting a diagonal along its axis: of each move, of a
// diagonal of length, and of a crossing whose label fits nowhere on its segment.
const movePrice, lengthPrice, misfitPrice = 0.02, 0.3, 0.2

// price favours short, level moves that end where the surface suits the new crossing's label.
func (p *planner) price(axis mesh.Axis, entry, exit loops.Side) float32 {
	step, other := p.middles[exit.Segment()].Sub(p.middles[entry.Segment()]), p.s.Segments[exit.Segment()].Axis
	label := mesh.LabelOf(3-axis-other, (axis != (other+1)%3) == exit.IsPositive())
	price := movePrice + p.surcharges[exit.Segment()] + lengthPrice*step.Len() + math.Abs(step[axis]) + misfitPrice*(1-p.fits[exit.Segment()][label])
	return float32(price * (0.5 + p.rng.Float64()))
}

// aim says what a course may do to the number of defects.
type aim int

const (
	cure  aim = iota // remove one at home, and add none elsewhere
	shift            // remove one at home, and add few elsewhere
	shake            // add none anywhere
)

// plan returns a cheap course through home. It has no sides if the search finds none.
func (p *planner) plan(home loops.RegionID, aim aim) course {
	const never = 1e6
	var best course
	least, most := float32(never), -1
	switch p.fine = never; aim {
	case shift:
		p.fine = 3
	case shake:
		most = 0
	}
	sides := p.s.Regions[home].Sides
	for _, a := range p.rng.Perm(3) {
		axis := mesh.Axis(a)
		for _, i := range p.rng.Perm(len(sides)) {
			exit := sides[i]
			helps := func(entry loops.Side) bool {
				return entry != exit && kind(p.s, entry).Axis() != axis && p.change(axis, entry, exit) <= most
			}
			if kind(p.s, exit).Axis() == axis || !slices.ContainsFunc(sides, helps) {
				continue
			}
			if last := p.search(axis, exit, helps, least); last >= 0 {
				best, least = course{axis: axis}, p.cost[last]
				for side := last; side >= 0; side = p.previous[side] {
					best.sides = append(best.sides, side)
				}
				slices.Reverse(best.sides)
				if aim != cure {
					return best // a kick should vary
				}
			}
		}
	}
	return best
}

// search runs Dijkstra's algorithm out of a region and back into it, and returns the side on which
// it arrives, or -1 if that would cost more than limit.
func (p *planner) search(axis mesh.Axis, exit loops.Side, arrives func(loops.Side) bool, limit float32) loops.Side {
	s, home := p.s, p.s.RegionAt(exit)
	p.cost, p.previous = sets.Filled(p.cost, 2*len(s.Segments), limit), sets.Filled(p.previous, 2*len(s.Segments), -1)
	p.cost[exit.Opposite()] = float32(p.surcharges[exit.Segment()])
	p.queue.Reset()
	p.queue.Push(p.cost[exit.Opposite()], int32(exit.Opposite()))
	for p.queue.Len() > 0 {
		cost, id := p.queue.Pop()
		entry := loops.Side(id)
		if s.RegionAt(entry) == home && p.previous[entry] >= 0 && arrives(entry) {
			return entry
		}
		if cost > p.cost[entry] || s.RegionAt(entry) == home {
			continue
		}
		for _, out := range s.Regions[s.RegionAt(entry)].Sides {
			next := out.Opposite()
			if kind(s, out).Axis() == axis || out == entry || cost >= p.cost[next] || p.visits(entry, s.RegionAt(next)) {
				continue
			}
			total := cost + p.price(axis, entry, out) + p.fine*float32(max(0, p.change(axis, entry, out)))
			if total < p.cost[next] {
				p.cost[next], p.previous[next] = total, entry
				p.queue.Push(total, int32(next))
			}
		}
	}
	return -1
}

// visits reports whether the search's path to a side passes through a region.
func (p *planner) visits(side loops.Side, r loops.RegionID) bool {
	for side >= 0 && p.s.RegionAt(side) != r {
		side = p.previous[side]
	}
	return side >= 0
}
