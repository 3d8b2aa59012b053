package adapt

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/hexmesh/internal/optimize"
	"loopcube/core/hexmesh/internal/refine"
	"loopcube/core/hexmesh/internal/topology"
)

// strained is the mean tension in a sheet from which it is split, or the mean compression from which it is taken
// out. Cells of twice, or a third of, their wanted length have about that much.
const strained = 6

// strains returns the sheets whose mean tension, times a sign, is too high; the most strained first.
// It leaves out those under a wall.
func (d *draft) strains(s *topology.Sheets, sign float64) (chosen []int32) {
	bound, leastGain := float64(strained), 0.1 // the latter of the energy, by the first order
	// A size that the user gives a face or a box is kept more closely: to about 1.5 times its length.
	if d.field != nil {
		bound, leastGain = bound/2, leastGain/2
	}
	// One cell must not speak for a whole sheet; local edits are for that.
	const mostPerCell = 50 * strained
	sums := make([]float64, len(s.Extent))
	for c, tensions := range d.Tensions() {
		for a, sheet := range s.Through(int32(c)) {
			sums[sheet] += sign * min(max(tensions[a], -mostPerCell), mostPerCell) / float64(s.Extent[sheet])
		}
	}
	for _, sheet := range wallSheets(s) {
		sums[sheet] = 0
	}
	gain, all := 0.0, 0.0
	for sheet, mean := range sums {
		if mean > bound {
			chosen, gain = append(chosen, int32(sheet)), gain+(mean-bound/2)*float64(s.Extent[sheet])
		}
	}
	for _, cost := range d.Costs() {
		all += 1 + min(cost, mostPerCell)
	}
	if gain < leastGain*all {
		return nil
	}
	slices.SortStableFunc(chosen, func(a, b int32) int { return cmp.Compare(sums[b], sums[a]) })
	return chosen
}

// atGaps returns the sheets whose cells are too long to reach the model, if the draft is beyond the tolerance.
func (d *draft) atGaps(s *topology.Sheets) (chosen []int32) {
	const wide = 0.8                          // of the tolerance
	if d.reach() <= 1 || d.Tangled() != nil { // Untangling leaves gaps that no split closes.
		return nil
	}
	tensions, walls := d.Tensions(), wallSheets(s)
	for _, g := range d.Gaps(wide * d.Tolerance) {
		c := d.Owner(g.Quad)
		if sheet := s.Through(c)[floats.MaxIdx(tensions[c][:])]; !slices.Contains(walls, sheet) {
			chosen = append(chosen, sheet)
		}
	}
	return chosen
}

// wallSheets returns those that hold wall layers, and so must stay one cell deep.
func wallSheets(s *topology.Sheets) (sheets []int32) {
	for q, side := range s.Under {
		if axis, _ := side.End(); s.Wall(int32(q)) > 0 {
			sheets = append(sheets, s.Through(int32(side.Cell()))[axis])
		}
	}
	slices.Sort(sheets)
	return slices.Compact(sheets)
}

// split returns the draft with its most stretched sheets cut in two, or nil if there are none.
func (d *draft) split(ctx context.Context) *draft {
	const mostAdded, mostAddedToGiven = 0.2, 0.1 // of the count
	s, most := d.Sheets(ctx), int((1+mostAdded)*float64(len(d.Cells)))
	if c := &d.start.Constraints; c.Cells > 0 {
		most = int((1 + mostAddedToGiven) * float64(c.Cells) / float64(d.parts*d.parts*d.parts))
	} else if c.Size == 0 {
		most = min(most, int((1+mostAddedToGiven)*d.most))
	}
	parts, count := slices.Repeat([]int{1}, len(s.Extent)), len(d.Cells)
	for _, sheet := range append(d.atGaps(s), d.strains(s, 1)...) {
		if parts[sheet] == 1 && count+s.Extent[sheet] <= most {
			parts[sheet], count = 2, count+s.Extent[sheet]
		}
	}
	if count == len(d.Cells) {
		return nil
	}
	var changed []int32
	first := int32(0)
	for c := range int32(len(d.Cells)) {
		through := s.Through(c)
		n := int32(parts[through[0]] * parts[through[1]] * parts[through[2]])
		for k := int32(0); n > 1 && k < n; k++ {
			changed = append(changed, first+k)
		}
		first += n
	}
	return d.successor(ctx, s.Split(ctx, parts), changed)
}

// collapse returns the draft without its most squeezed sheets, or nil if none can go.
func (d *draft) collapse(ctx context.Context) *draft {
	s := d.Sheets(ctx)
	squeezed := d.strains(s, -1)
	if squeezed == nil {
		return nil
	}
	m, done := s.Collapse(squeezed)
	// Sheets that are each fit to go may together pinch the boundary.
	if done == nil || m.Validate() != nil {
		return nil
	}
	gone := func(c int32) bool {
		through := s.Through(c)
		return slices.ContainsFunc(through[:], func(sheet int32) bool { return slices.Contains(done, sheet) })
	}
	var removed, changed []int32
	number := make([]int32, len(d.Cells))
	for c := range int32(len(d.Cells)) {
		if number[c] = c - int32(len(removed)); gone(c) {
			removed = append(removed, c)
		}
	}
	for _, c := range d.Grow(removed, 1)[len(removed):] {
		changed = append(changed, number[c])
	}
	return d.successor(ctx, m, changed)
}

// successor returns the draft of another mesh of the same start, optimized round some cells.
func (d *draft) successor(ctx context.Context, m *topology.Mesh, changed []int32) *draft {
	next := *d
	next.floors = nil
	refine.Resize(m, d.field)
	if next.adopt(ctx, m); ctx.Err() != nil || !next.Matched() {
		return nil
	}
	next.Untangle(ctx, 2)
	next.Improve(ctx, next.Near(changed, 1), optimize.Effort{Passes: 3, Gain: 0.05})
	return &next
}
