package primal

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"loopcube/core/internal/base/sets"
	"loopcube/core/loops"
	"loopcube/core/mesh"
)

// placer chooses the vertices of corners.
type placer struct {
	*network
	labels     []uint8 // per region; 0 if it is not to be placed
	score      []int
	candidates [][]mesh.Vertex
	marks      []mark
	count      []int32
}

// mark is a candidate's coordinate on one axis.
type mark struct {
	at     float64
	region loops.RegionID
}

// placeCorners gives a corner to each wanted region that has none. Candidates are the vertices whose
// faces have labels most like the corner's; of those it takes the one nearest to where the corners
// of its three zones can agree. It reports false if such a region has no vertex.
func (pl *placer) placeCorners(wanted func(loops.RegionID) bool) bool {
	if !pl.findCandidates(wanted) {
		return true
	}
	var level [3][]float64
	for a := range level {
		level[a] = sets.Filled(nil, pl.s.Zones[a], math.NaN())
	}
	for r, labels := range pl.labels {
		if labels == 0 {
			continue
		}
		if len(pl.candidates[r]) == 0 {
			return false
		}
		var target mesh.Vec
		for a, zone := range pl.s.Regions[r].Zone {
			if math.IsNaN(level[a][zone]) {
				level[a][zone] = pl.agree(mesh.Axis(a), zone)
			}
			target[a] = level[a][zone]
		}
		pl.corner[r] = pl.nearest(pl.candidates[r], target)
	}
	return true
}

// findCandidates reports whether any wanted region is without a corner.
func (pl *placer) findCandidates(wanted func(loops.RegionID) bool) bool {
	n := len(pl.s.Regions)
	pl.labels, pl.score = sets.Cleared(pl.labels, n), sets.Filled(pl.score, n, math.MinInt)
	pl.candidates = slices.Grow(pl.candidates[:0], n)[:n]
	open := false
	for r := range loops.RegionID(n) {
		if pl.candidates[r] = pl.candidates[r][:0]; pl.corner[r] >= 0 {
			pl.candidates[r] = append(pl.candidates[r], pl.corner[r])
		} else if wanted(r) {
			pl.labels[r], open = labelsAround(pl.s, r), true
		}
	}
	for v := 0; open && v < len(pl.region); v++ {
		r := pl.region[v]
		if r < 0 || pl.labels[r] == 0 {
			continue
		}
		score := bits.OnesCount8(pl.touches[v]&pl.labels[r]) - bits.OnesCount8(pl.touches[v]&^pl.labels[r])
		if score > pl.score[r] {
			pl.score[r], pl.candidates[r] = score, pl.candidates[r][:0]
		}
		if score == pl.score[r] {
			pl.candidates[r] = append(pl.candidates[r], mesh.Vertex(v))
		}
	}
	return open
}

// agree returns the middle of the smallest interval that holds a candidate of every region of a zone.
func (pl *placer) agree(a mesh.Axis, zone int32) float64 {
	pl.marks, pl.count = pl.marks[:0], sets.Cleared(pl.count, len(pl.s.Regions))
	missing := 0
	for r, candidates := range pl.candidates {
		if len(candidates) > 0 && pl.s.Regions[r].Zone[a] == zone {
			missing++
			for _, v := range candidates {
				pl.marks = append(pl.marks, mark{pl.Points[v][a], loops.RegionID(r)})
			}
		}
	}
	slices.SortFunc(pl.marks, func(x, y mark) int { return cmp.Compare(x.at, y.at) })
	width, middle, low := math.Inf(1), 0.0, 0
	for _, high := range pl.marks {
		if pl.count[high.region]++; pl.count[high.region] == 1 {
			missing--
		}
		for ; missing == 0; low++ {
			if w := high.at - pl.marks[low].at; w < width {
				width, middle = w, high.at-w/2
			}
			if pl.count[pl.marks[low].region]--; pl.count[pl.marks[low].region] == 0 {
				missing++
			}
		}
	}
	return middle
}

// zoneLevels returns the mean coordinate of the corners placed so far, per axis and zone. It is NaN
// for a zone that has none.
func (pl *placer) zoneLevels() (level [3][]float64) {
	for a := range level {
		level[a] = make([]float64, pl.s.Zones[a])
		count := make([]float64, pl.s.Zones[a])
		for r, v := range pl.corner {
			if zone := pl.s.Regions[r].Zone[a]; v >= 0 {
				level[a][zone] += pl.Points[v][a]
				count[zone]++
			}
		}
		for zone, n := range count {
			level[a][zone] /= n
		}
	}
	return level
}

// cutChains puts a corner on each chain in every region that it passes through, level with the
// true corners of its zone, and returns the path of every segment on a chain.
func (pl *placer) cutChains(hints []mesh.Vertex) [][]mesh.Vertex {
	paths, level := make([][]mesh.Vertex, len(pl.s.Segments)), pl.zoneLevels()
	for _, c := range pl.chains {
		rest := slices.Clone(c.vertices)
		for i, g := range c.segments {
			r := c.regions[i+1]
			if pl.corner[r] < 0 {
				inside := slices.DeleteFunc(slices.Clone(rest), func(v mesh.Vertex) bool { return pl.region[v] != r })
				pl.corner[r] = pl.onChain(inside, c.axis, &level[c.axis][pl.s.Zone(r, c.axis)], hints)
			}
			end := slices.Index(rest, pl.corner[r])
			paths[g], rest = rest[:end+1:end+1], slices.Clone(rest[end:])
		}
	}
	return paths
}

// onChain picks a hinted vertex, or else the one nearest to a level, which it sets if it is NaN.
func (pl *placer) onChain(inside []mesh.Vertex, a mesh.Axis, level *float64, hints []mesh.Vertex) mesh.Vertex {
	if math.IsNaN(*level) {
		*level = pl.Points[inside[len(inside)/2]][a]
	}
	if i := slices.IndexFunc(inside, func(v mesh.Vertex) bool { return slices.Contains(hints, v) }); i >= 0 {
		return inside[i]
	}
	// The outer fifths would leave the patch next door thin.
	inside = inside[len(inside)/5 : len(inside)-len(inside)/5]
	return slices.MinFunc(inside, func(v, w mesh.Vertex) int {
		return cmp.Compare(math.Abs(pl.Points[v][a]-*level), math.Abs(pl.Points[w][a]-*level))
	})
}

// placeFlatCorners puts each remaining corner in line with the placed corners that its two rows of
// flat paths lead to.
func (pl *placer) placeFlatCorners() {
	s := pl.s
	members := make([][]mesh.Vertex, len(s.Regions))
	for v, r := range pl.region {
		if r >= 0 && pl.corner[r] < 0 {
			members[r] = append(members[r], mesh.Vertex(v))
		}
	}
	// rowEnd follows flat paths straight on, to the first corner that is not flat.
	rowEnd := func(side loops.Side) mesh.Vec {
		r := s.RegionAt(side.Opposite())
		for members[r] != nil {
			around := s.Regions[r].Sides
			side = around[(slices.Index(around, side.Opposite())+2)%4]
			r = s.RegionAt(side.Opposite())
		}
		return pl.Points[pl.corner[r]]
	}
	for r, vertices := range members {
		if vertices == nil {
			continue
		}
		around := s.Regions[r].Sides
		depth := s.Crossings[s.Ahead(around[0])].Label.Axis()
		ends := [4]mesh.Vec{rowEnd(around[0]), rowEnd(around[1]), rowEnd(around[2]), rowEnd(around[3])}
		first, second, least := sightBetween(ends[0], ends[2], depth), sightBetween(ends[1], ends[3], depth), math.Inf(1)
		for i, v := range vertices {
			if offset := first.off(&pl.Points[v]) + second.off(&pl.Points[v]); i == 0 || offset < least {
				pl.corner[r], least = v, offset
			}
		}
	}
}

// sightline is the line between two points, seen along an axis.
type sightline struct {
	u, v         mesh.Axis
	x, y, dx, dy float64
}

func sightBetween(from, to mesh.Vec, depth mesh.Axis) sightline {
	u, v := (depth+1)%3, (depth+2)%3
	return sightline{u, v, from[u], from[v], to[u] - from[u], to[v] - from[v]}
}

// off returns the squared distance to p.
func (l *sightline) off(p *mesh.Vec) float64 {
	x, y := p[l.u]-l.x, p[l.v]-l.y
	t := min(max((x*l.dx+y*l.dy)/(l.dx*l.dx+l.dy*l.dy+1e-300), 0), 1)
	x, y = x-t*l.dx, y-t*l.dy
	return x*x + y*y
}
