package steer

import (
	"cmp"
	"context"
	"slices"

	"loopcube/core/internal/priced"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/start"
)

// Hint is one step toward a valid structure: it adds the rings of one slice, moves one loop, or deletes one.
type Hint struct {
	Add    []*loops.Loop
	Remove *loops.Loop // may be nil
}

// Apply returns the loops after the step. A moved loop keeps its index.
func (h Hint) Apply(ls []*loops.Loop) []*loops.Loop {
	if i := slices.Index(ls, h.Remove); i >= 0 {
		return slices.Concat(ls[:i], h.Add, ls[i+1:])
	}
	return slices.Concat(ls, h.Add)
}

// Hints returns few steps that, in their order, make some loops a valid structure; none if they are one.
// It aims at the simplest polycube that keeps the most of them, and fails like Complete.
func Hints(ctx context.Context, m *priced.Model, partial []*loops.Loop, o start.Options) ([]Hint, error) {
	ls, _, err := Complete(ctx, m, partial, o)
	if err != nil {
		return nil, err
	}
	goal, err := loops.Build(m.Mesh, ls)
	if err != nil {
		return nil, err
	}
	p := plan{aligned: m.Aligned(), given: partial, goal: goal}
	p.keepGiven(ctx)
	p.dropSpare(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return p.steps(), nil
}

// plan is a valid structure that is brought nearer to the user's loops.
type plan struct {
	aligned *mesh.Mesh
	given   []*loops.Loop
	goal    *loops.Structure
}

// adopt makes some loops the goal, if they are valid.
func (p *plan) adopt(ls []*loops.Loop) bool {
	before := p.goal.Loops
	if p.goal.Rebuild(ls) == nil && p.goal.Valid() {
		return true
	}
	_ = p.goal.Rebuild(before) // they fitted before
	return false
}

func except(ls, others []*loops.Loop) []*loops.Loop {
	return slices.DeleteFunc(slices.Clone(ls), func(l *loops.Loop) bool { return slices.Contains(others, l) })
}

// keepGiven puts back each of the user's loops that would do as well as the one that took its place.
func (p *plan) keepGiven(ctx context.Context) {
	for _, l := range except(p.given, p.goal.Loops) {
		if ctx.Err() != nil {
			return
		}
		if heir := mostAlike(p.aligned, l, except(p.goal.Loops, p.given)); heir == nil || !p.adopt(Hint{[]*loops.Loop{l}, heir}.Apply(p.goal.Loops)) {
			p.adopt(Hint{Add: []*loops.Loop{l}}.Apply(p.goal.Loops))
		}
	}
}

// dropSpare removes the new loops that validity does not need.
func (p *plan) dropSpare(ctx context.Context) {
	for i := 0; i < len(p.goal.Loops) && ctx.Err() == nil; i++ {
		if l := p.goal.Loops[i]; !slices.Contains(p.given, l) && p.goal.Removable(i) && p.adopt(Hint{Remove: l}.Apply(p.goal.Loops)) {
			i = -1 // that may have freed an earlier one
		}
	}
}

// mostAlike returns the loop of l's axis whose box is most like l's, or nil if none is near enough to be
// taken for l after a move.
func mostAlike(aligned *mesh.Mesh, l *loops.Loop, among []*loops.Loop) (found *loops.Loop) {
	least := 0.3 // model diagonals
	lo, hi := mesh.Bounds(l.Points(aligned))
	for _, other := range among {
		from, to := mesh.Bounds(other.Points(aligned))
		if d := max(lo.Dist(from), hi.Dist(to)); other.Axis == l.Axis && d < least {
			found, least = other, d
		}
	}
	return found
}

// steps lists deletions and moves, and then the slices.
func (p *plan) steps() (hints []Hint) {
	fresh := except(p.goal.Loops, p.given)
	for _, l := range except(p.given, p.goal.Loops) {
		h := Hint{Remove: l}
		if heir := mostAlike(p.aligned, l, fresh); heir != nil {
			h.Add = []*loops.Loop{heir}
			fresh = except(fresh, h.Add)
		}
		hints = append(hints, h)
	}
	rank := p.ranks()
	order := func(a, b *loops.Loop) int { return cmp.Or(cmp.Compare(a.Axis, b.Axis), cmp.Compare(rank[a], rank[b])) }
	slices.SortStableFunc(fresh, order)
	for i, l := range fresh {
		if i == 0 || order(fresh[i-1], l) != 0 {
			hints = append(hints, Hint{})
		}
		last := &hints[len(hints)-1]
		last.Add = append(last.Add, l)
	}
	return hints
}

// ranks counts for each loop the most loops of its axis that lie below it in a row. Those of one rank are
// one slice of the polycube.
func (p *plan) ranks() map[*loops.Loop]int {
	s, rank := p.goal, map[*loops.Loop]int{}
	var level [3][]int
	for a := range level {
		level[a] = make([]int, s.Zones[a])
	}
	for grown := true; grown; { // ends, since a valid structure's level graphs have no cycle
		grown = false
		for _, g := range s.Segments {
			below, above := level[g.Axis][s.Zone(g.Regions[0], g.Axis)], &level[g.Axis][s.Zone(g.Regions[1], g.Axis)]
			if rank[s.Loops[g.Loop]] = below; *above <= below {
				*above, grown = below+1, true
			}
		}
	}
	return rank
}
