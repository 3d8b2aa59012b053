package redraw

import (
	"context"
	"slices"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// belt is the range of the paths that one loop should cross, in its order.
type belt struct{ first, count int }

// Dual reports whether the regions and segments of s join as the corners and paths of their numbers do.
func Dual(s *loops.Structure, seg *primal.Segmentation) bool {
	if !s.Valid() || len(s.Segments) != len(seg.Paths) || len(s.Regions) != len(seg.Corners) {
		return false
	}
	for i, g := range s.Segments {
		if p := seg.Paths[i]; p.From != int32(g.Regions[0]) || p.To != int32(g.Regions[1]) {
			return false
		}
	}
	return true
}

func segmentRanges(s *loops.Structure) []belt {
	ranges := make([]belt, len(s.Loops))
	for i, g := range slices.Backward(s.Segments) {
		ranges[g.Loop] = belt{i, ranges[g.Loop].count + 1}
	}
	return ranges
}

// fit is how one loop lies among the paths.
type fit struct {
	stray bool    // it crosses a path outside its belt, or one inside other than once
	level float64 // the mean share of its paths at which it crosses them
	shift int     // its segment k+shift crosses its path k
}

// compare finds how the loops of s lie among the traced paths, and marks the triangles in which one strays.
// If ctx ends, what it returns means nothing.
func (o *Overlay) compare(ctx context.Context, s *loops.Structure, belts []belt) (fits []fit, faces []bool) {
	const chunk = 32 // paths
	passes := make([][]pass, len(o.Paths))
	chunks.Each(ctx, len(passes), chunk, func(from, to int) {
		for i := from; i < to; i++ {
			if o.Paths[i] != nil {
				passes[i] = o.passes(s, o.Paths[i])
			}
		}
	})
	fits, faces = make([]fit, len(belts)), make([]bool, len(o.Base.Triangles))
	ranges := segmentRanges(s)
	for l, b := range belts {
		votes, crossed := make([]int, b.count), 0.0
		for k := range b.count {
			if o.Paths[b.first+k] == nil {
				continue
			}
			var own []pass
			for _, p := range passes[b.first+k] {
				if other := s.Segments[p.onto.Segment()].Loop; int(other) == l {
					own = append(own, p)
				} else {
					fits[other].stray, faces[p.faces[0]], faces[p.faces[1]] = true, true, true
				}
			}
			if len(own) == 1 && own[0].onto.IsPositive() {
				votes[(int(own[0].onto.Segment())-ranges[l].first-k+b.count)%b.count]++
				fits[l].level, crossed = fits[l].level+own[0].share, crossed+1
				continue
			}
			fits[l].stray = true
			for _, p := range own {
				faces[p.faces[0]], faces[p.faces[1]] = true, true
			}
		}
		fits[l].shift = slices.Index(votes, slices.Max(votes))
		if fits[l].level /= max(crossed, 1); crossed == 0 {
			fits[l].level = 0.5
		}
	}
	return fits, faces
}

// pass is where a path crosses a loop.
type pass struct {
	onto  loops.Side
	share float64      // of the path's length
	faces [2]mesh.Face // of the base mesh, on both sides of the path
}

func (o *Overlay) passes(s *loops.Structure, path []mesh.Vertex) (all []pass) {
	shares := o.shares(path)
	var found []loops.Pass
	for i, v := range path[1:] {
		h := o.Between(path[i], v)
		f := o.Origin[h.Face()]
		found, _ = s.Walk(found[:0], f, o.spot[h], o.spot[h.Next()])
		for _, p := range found {
			all = append(all, pass{p.Onto, shares[i] + p.At()*(shares[i+1]-shares[i]), [2]mesh.Face{f, o.Origin[o.Twin(h).Face()]}})
		}
	}
	return all
}

// rotated returns the loops of s, each begun as shortly before the segment of its first path as its steps
// allow.
func rotated(s *loops.Structure, fits []fit) []*loops.Loop {
	ls := slices.Clone(s.Loops)
	ranges, loop, step, last := segmentRanges(s), int32(-1), 0, loops.SegmentID(-1)
	for p := range s.Pieces() {
		switch l := s.Segments[p.Segment].Loop; {
		case l != loop:
			loop, step = l, 0
		case p.Segment == last:
			step++
		case fits[l].shift != 0 && int(p.Segment) == ranges[l].first+fits[l].shift:
			old := s.Loops[l]
			ls[l] = &loops.Loop{Axis: old.Axis, Pinned: old.Pinned, Steps: slices.Concat(old.Steps[step:], old.Steps[:step])}
		}
		last = p.Segment
	}
	return ls
}

// renumbered returns seg with its corners, paths and patches numbered like the regions, segments and
// crossings of s, or nil if s is not its dual.
func renumbered(seg *primal.Segmentation, s *loops.Structure, belts []belt, fits []fit) *primal.Segmentation {
	if !s.Valid() || !slices.Equal(segmentRanges(s), belts) {
		return nil
	}
	corner, patch := slices.Repeat([]int32{-1}, len(seg.Corners)), slices.Repeat([]int32{-1}, len(seg.Patches))
	path, same := make([]int32, len(seg.Paths)), true
	match := func(number *int32, to int32) int32 {
		same, *number = same && (*number < 0 || *number == to), to
		return to
	}
	out := &primal.Segmentation{
		Mesh: seg.Mesh, Frame: seg.Frame, Field: seg.Field, PatchOf: make([]int32, len(seg.PatchOf)),
		Corners: make([]primal.Corner, len(corner)), Paths: make([]primal.Path, len(path)), Patches: make([]primal.Patch, len(patch)),
	}
	for l, b := range belts {
		for k := range b.count {
			i := b.first + (k+fits[l].shift)%b.count
			p, g := seg.Paths[b.first+k], s.Segments[i]
			p.From, p.To = match(&corner[p.From], int32(g.Regions[0])), match(&corner[p.To], int32(g.Regions[1]))
			p.Left, p.Right = match(&patch[p.Left], g.To), match(&patch[p.Right], g.From)
			path[b.first+k], out.Paths[i] = int32(i), p
		}
	}
	if !same {
		return nil
	}
	for i, c := range seg.Corners {
		out.Corners[corner[i]] = primal.Corner{Vertex: c.Vertex, Zone: s.Regions[corner[i]].Zone}
	}
	for i, p := range seg.Patches {
		for k := range 4 {
			p.Corners[k], p.Paths[k] = corner[p.Corners[k]], path[p.Paths[k]]
		}
		out.Patches[patch[i]] = p
	}
	for f, p := range seg.PatchOf {
		out.PatchOf[f] = patch[p]
	}
	return out
}
