package walls

import (
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/cell"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/mesh"
)

const (
	// A layer's cell is spoilt below this scaled Jacobian or taper, which are just above those of a faithful mesh,
	leastQuality, leastTaper = 0.22, 0.11
	// unless it keeps this share of what the cell had before it was split.
	inherited = 0.9
	// alike is the ratio of two heights at which their columns are cut alike.
	alike = 1.05
	// approach is the share of the way to the tallest column of a spoilt cell, in ratios, that the others go in a round.
	approach = 0.3
	// evenRounds bounds how far that spreads.
	evenRounds = 24
)

// evenOut thins the layers in short columns where they would spoil a cell. Equal heights cut unlike columns at unlike
// shares, which leaves foils and folds; at equal shares, the pieces of a cell are as sound as the cell.
// It straightens the edges of a cell that is spoilt even then.
func (s *splitter) evenOut(ctx context.Context, split []bool) {
	changedIn := make([]int, len(s.old.Points))
	for round, again := 1, true; again && round <= evenRounds; round++ {
		again = false
		for c, corners := range s.old.Cells {
			stale := func(v int32) bool { return changedIn[v] >= round-1 }
			if !split[c] || !slices.ContainsFunc(corners[:], stale) || ctx.Err() != nil || !s.spoilt(c) {
				continue
			}
			short := s.shortColumns(c)
			for _, column := range short {
				s.feet[column.edge].taken, changedIn[column.edge[0]], again = column.taller, round, true
			}
			for _, v := range corners {
				if short == nil && !s.straight[v] {
					s.straight[v], changedIn[v], again = true, round, true
				}
			}
			for side := range volume.Side(6) {
				for _, e := range rising(s.old, volume.Side(6*c)+side) {
					delete(s.cuts, e)
				}
			}
		}
	}
	clear(s.cuts)
	s.squeezed = nil
}

// shortColumn is one that is cut unlike the tallest beside it, with a height at which it would be less so.
type shortColumn struct {
	edge   [2]int32
	taller float64
}

func (s *splitter) shortColumns(c int) (short []shortColumn) {
	for side := range volume.Side(6) {
		edges := rising(s.old, volume.Side(6*c)+side)
		if slices.ContainsFunc(edges[:], func(e [2]int32) bool { return s.feet[e] == nil }) {
			continue
		}
		var heights [4]float64
		for k, e := range edges {
			f := s.feet[e]
			heights[k] = max(f.height(s.old.Points[e[0]].Dist(s.old.Points[e[1]])), f.taken)
		}
		for k, height := range heights {
			if ratio := slices.Max(heights[:]) / height; ratio > alike {
				short = append(short, shortColumn{edges[k], height * math.Pow(ratio, approach)})
			}
		}
	}
	return short
}

// spoilt reports whether the present cuts would make a poor piece of a cell.
func (s *splitter) spoilt(c int) bool {
	k := s.stack(c)
	quality, taper := shapeOf(func(n int) mesh.Vec { return s.old.Points[k.corners[n]] })
	quality, taper = min(inherited*quality, leastQuality), min(inherited*taper, leastTaper)
	row, layer := k.size[0]+1, (k.size[0]+1)*(k.size[1]+1)
	points := make([]mesh.Vec, layer*(k.size[2]+1))
	for i := range points {
		points[i] = k.position(s.old.Points, [3]int{i % row, i % layer / row, i / layer})
	}
	for at := range k.pieces {
		if q, t := shapeOf(func(n int) mesh.Vec { return points[at[n][0]+row*at[n][1]+layer*at[n][2]] }); q < quality || t < taper {
			return true
		}
	}
	return false
}

func shapeOf(corner func(n int) mesh.Vec) (quality, taper float64) {
	e := cell.Of(corner)
	return e.Quality(), e.Taper()
}
