package repair

import (
	"context"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// tighten removes the two-sided disks of s by swapping their two sides, and the loops that this
// leaves with no crossing. It moves no loop in fixed. Each round removes crossings, so it ends.
func tighten(ctx context.Context, s *loops.Structure, fixed []*loops.Loop) error {
	for ctx.Err() == nil {
		ls, changed := slices.Clone(s.Loops), make([]bool, len(s.Loops))
		spans, merged := segmentSpans(s), merger{sets.New(len(s.Regions))}
		pierced := map[loops.RegionID]bool{}
		for _, fault := range s.Faults() {
			if fault.Condition == 4 {
				pierced[fault.Region] = true
			}
		}
		for r, region := range s.Regions {
			if len(region.Sides) != 2 || pierced[loops.RegionID(r)] {
				continue
			}
			p, q := region.Sides[0].Segment(), region.Sides[1].Segment()
			i, j := s.Segments[p].Loop, s.Segments[q].Loop
			if i == j || changed[i] || changed[j] || slices.Contains(fixed, ls[i]) || slices.Contains(fixed, ls[j]) {
				continue
			}
			if !merged.join(opposite(s, region.Sides[0]), opposite(s, region.Sides[1])) {
				continue
			}
			a, b := spans[p].split(ls[i]), spans[q].split(ls[j])
			if s.Segments[p].From != s.Segments[q].From {
				a.inside, b.inside = reversed(s.Mesh, a.inside), reversed(s.Mesh, b.inside)
			}
			ls[i] = &loops.Loop{Axis: ls[i].Axis, Steps: taut(s.Mesh, slices.Concat(a.outside, b.inside))}
			ls[j] = &loops.Loop{Axis: ls[j].Axis, Steps: taut(s.Mesh, slices.Concat(b.outside, a.inside))}
			changed[i], changed[j] = true, true
		}
		for _, g := range s.Segments {
			if g.From < 0 && !slices.Contains(fixed, ls[g.Loop]) {
				ls[g.Loop], changed[g.Loop] = &loops.Loop{}, true
			}
		}
		if !slices.Contains(changed, true) {
			return nil
		}
		if err := s.Rebuild(slices.DeleteFunc(ls, func(l *loops.Loop) bool { return len(l.Steps) < 3 })); err != nil {
			return err
		}
	}
	return nil
}

// merger follows the regions that removing two-sided ones joins.
type merger struct{ sets.Union }

// join reports false if the regions are one already: joining them again would make a ring.
func (m merger) join(a, b loops.RegionID) bool {
	apart := m.Find(int32(a)) != m.Find(int32(b))
	m.Join(int32(a), int32(b))
	return apart
}

// opposite returns the region that faces a side's own across the crossing at its end.
func opposite(s *loops.Structure, side loops.Side) loops.RegionID {
	x := s.Crossings[s.Ahead(side)]
	around := [4]loops.Side{x.In[0].Negative(), x.In[1].Negative(), x.Out[0].Positive(), x.Out[1].Positive()}
	return s.RegionAt(around[(slices.Index(around[:], side)+2)%4])
}

// span is the steps that a segment takes: count of them, from first on, round the loop's end.
type span struct{ first, count int }

func segmentSpans(s *loops.Structure) []span {
	spans := make([]span, len(s.Segments))
	step, last := 0, loops.Piece{Segment: -1}
	for p := range s.Pieces() {
		switch {
		case last.Segment < 0 || s.Segments[p.Segment].Loop != s.Segments[last.Segment].Loop:
			step = 0
			spans[p.Segment].count++
		case p.Face != last.Face:
			step++
			spans[p.Segment].count++
		default:
			spans[p.Segment].first = step + 1
		}
		last = p
	}
	return spans
}

type halves struct{ inside, outside []loops.Step }

func (s span) split(l *loops.Loop) halves {
	steps := slices.Concat(l.Steps[s.first:], l.Steps[:s.first])
	return halves{steps[:s.count], steps[s.count:]}
}

func reversed(m *mesh.Mesh, steps []loops.Step) []loops.Step {
	back := make([]loops.Step, len(steps))
	for i, s := range steps {
		back[len(steps)-1-i] = loops.Step{Edge: m.Twin(s.Edge), At: loops.Span - s.At}
	}
	return back
}

// taut cancels each pair of steps that crosses an edge and comes straight back.
func taut(m *mesh.Mesh, steps []loops.Step) []loops.Step {
	kept := steps[:0]
	for _, s := range steps {
		if n := len(kept); n > 0 && kept[n-1].Edge == m.Twin(s.Edge) {
			kept = kept[:n-1]
		} else {
			kept = append(kept, s)
		}
	}
	for len(kept) > 1 && kept[0].Edge == m.Twin(kept[len(kept)-1].Edge) {
		kept = kept[1 : len(kept)-1]
	}
	return kept
}
