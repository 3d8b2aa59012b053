package loops

import (
	"fmt"
	"math/bits"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// Fault is one breach of the five conditions that make a structure the dual of a polycube:
//
//  1. No three loops meet in a point, and no two touch.
//  2. Every region has at least three sides.
//  3. No two sides of a region have the same axis and sign.
//  4. Every region is a disk.
//  5. The level graphs have no cycle.
type Fault struct {
	Condition int
	Region    RegionID // -1 if the fault is not one region's
	Loop      int      // -1 if the fault is not one loop's
	At        mesh.Vec // a point on the surface near the fault
}

func (f Fault) String() string {
	what := map[int]string{
		1: "three loops meet in one point, or two touch",
		2: "a region is bounded by fewer than three loop segments",
		3: "a region lies twice on the same side of loops of one axis",
		4: "a region is not a disk",
		5: "loops of one axis follow each other in a circle",
	}
	return fmt.Sprintf("condition %d: %s, near %.4g", f.Condition, what[f.Condition], f.At)
}

// Valid reports whether all five conditions hold.
func (s *Structure) Valid() bool { return len(s.faults) == 0 }

// Faults returns every breach of the five conditions, in order of condition.
func (s *Structure) Faults() []Fault {
	if s.Valid() {
		return nil
	}
	last := make([]Piece, len(s.Regions)) // on each rim
	for p := range s.Pieces() {
		for _, r := range s.Segments[p.Segment].Regions {
			last[r] = p
		}
	}
	faults := slices.Clone(s.faults)
	for i, f := range faults {
		if f.Region >= 0 && len(s.Segments) == 0 {
			faults[i].At = s.Mesh.Points[0]
		} else if f.Region >= 0 {
			p := last[f.Region]
			faults[i].At = p.From.Lerp(p.To, 0.5).Point(s.Mesh, p.Face)
		}
	}
	slices.SortStableFunc(faults, func(a, b Fault) int { return a.Condition - b.Condition })
	return faults
}

// kinds returns the set of axes and signs around a region.
func (s *Structure) kinds(r RegionID) (set uint8) {
	for _, side := range s.Regions[r].Sides {
		set |= 1 << s.kind(side)
	}
	return set
}

func (s *Structure) checkRegions() {
	for i, r := range s.Regions {
		breaks := [...]bool{
			2: len(r.Sides) < 3,
			3: bits.OnesCount8(s.kinds(RegionID(i))) < len(r.Sides),
			4: r.euler != 1,
		}
		for condition, broken := range breaks {
			if broken {
				s.faults = append(s.faults, Fault{Condition: condition, Region: RegionID(i), Loop: -1})
			}
		}
	}
}

// levels returns the zones on the negative and the positive side of a loop.
func (s *Structure) levels(loop int) (below, above int32) {
	g := s.Segments[s.firstSegment[loop]]
	return s.Zone(g.Regions[0], g.Axis), s.Zone(g.Regions[1], g.Axis)
}

// checkLevels peels off the loops that start at a source or end at a sink of the level graph.
// Those that remain lie on or between cycles.
func (s *Structure) checkLevels() {
	for a := range mesh.Axis(3) {
		left := s.stack[:0]
		for i, l := range s.Loops {
			if l.Axis == a {
				left = append(left, int32(i))
			}
		}
		const entered, exited = 1, 2
		for count := 0; count != len(left); {
			count = len(left)
			use := sets.Filled(s.rimOf, s.Zones[a], 0)
			for _, i := range left {
				below, above := s.levels(int(i))
				use[below] |= exited
				use[above] |= entered
			}
			left = slices.DeleteFunc(left, func(i int32) bool {
				below, above := s.levels(int(i))
				return use[below]&use[above] != entered|exited
			})
		}
		for _, i := range left {
			s.faults = append(s.faults, Fault{Condition: 5, Region: -1, Loop: int(i), At: s.Loops[i].Steps[0].Point(s.Mesh)})
		}
		s.stack = left
	}
}

// Removable reports whether a valid structure stays valid without loop i.
func (s *Structure) Removable(i int) bool {
	if !s.Valid() {
		return false
	}
	for _, g := range s.Segments[s.firstSegment[i]:s.firstSegment[i+1]] {
		// The merged region loses this segment; the two sides next to it on either end become one.
		a := s.kinds(g.Regions[0]) &^ (1 << mesh.LabelOf(g.Axis, true))
		b := s.kinds(g.Regions[1]) &^ (1 << mesh.LabelOf(g.Axis, false))
		if bits.OnesCount8(a&b) != 2 || bits.OnesCount8(a|b) < 3 {
			return false
		}
	}
	return !s.bypassed(i)
}

// bypassed reports whether the level graph leads from loop i's negative zone to its positive zone
// another way. Merging the two zones would then close a cycle.
func (s *Structure) bypassed(i int) bool {
	axis := s.Loops[i].Axis
	from, to := s.levels(i)
	reached := make([]bool, s.Zones[axis])
	reached[from] = true
	for grown := true; grown && !reached[to]; {
		grown = false
		for j, l := range s.Loops {
			if j == i || l.Axis != axis {
				continue
			}
			if below, above := s.levels(j); reached[below] && !reached[above] {
				reached[above], grown = true, true
			}
		}
	}
	return reached[to]
}

// allowedMoves is the filtered graph G_V of one axis: for each side through which a new loop enters
// a region, the set of kinds through which it may leave. A move cuts the rim in two. The part on
// the new loop's positive side gains a positive side of its axis, so it must not have one already;
// likewise the other part.
func (s *Structure) allowedMoves(moves []uint8, axis mesh.Axis) []uint8 {
	moves = sets.Filled(moves, 2*len(s.Segments), 0)
	plus, minus := uint8(1)<<mesh.LabelOf(axis, false), uint8(1)<<mesh.LabelOf(axis, true)
	for r, region := range s.Regions {
		all := s.kinds(RegionID(r))
		for _, entry := range region.Sides {
			if s.kind(entry).Axis() == axis {
				continue
			}
			right := uint8(0)
			for exit := s.next[entry]; exit != entry && right&plus == 0; exit = s.next[exit] {
				kind := s.kind(exit)
				if kind.Axis() != axis && all&^right&minus == 0 {
					moves[entry] |= 1 << kind
				}
				right |= 1 << kind
			}
		}
	}
	return moves
}
