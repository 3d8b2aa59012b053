package lattice

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/geom/quads"
	"loopcube/core/mesh"
)

// embedding is the model's curves on a boundary.
type embedding struct {
	*chain.Result
	net  *quads.Mesh
	lost float64 // the length of the curves that found no room
}

// embedAll lays the model's curves on a boundary, or on a finer one if that gives more of them room.
func (p *planner) embedAll(ctx context.Context, k *boundary) (*boundary, *embedding) {
	const (
		tries, patience = 6, 2 // in all, and in a row without a gain
		mostAdded       = 1.6  // the factor by which the count may rise
	)
	best, count := p.embed(ctx, k), p.count(k.lines)
	last, found := k, best
	for try, idle := 0, 0; try < tries && idle < patience && best.lost > 0 && ctx.Err() == nil; try++ {
		p.makeRoom(last, found.Crowds)
		l := p.cut(p.plain)
		if p.count(l) > min(mostAdded*count, float64(p.Limit)) {
			break
		}
		last = p.sampleBoundary(ctx, l)
		if found, idle = p.embed(ctx, last), idle+1; found.lost < best.lost {
			k, best, idle = last, found, 0
		}
	}
	return k, best
}

func (p *planner) embed(ctx context.Context, k *boundary) *embedding {
	net, _ := quads.New(k.quads, int32(len(k.at))) // A polycube that keeps off itself is closed.
	g := &chain.Grid{Mesh: net, At: k.at}
	for i := range k.squares {
		g.Face = append(g.Face, p.model.FaceOf[k.squares[i].samples[1][1].triangle])
	}
	var tracks []chain.Track
	for _, s := range p.shells {
		for c, t := range s.tracks {
			tracks = append(tracks, t.Through(s.Lines[c], s.Surface.Mesh.Points, s.image, k.lines.toSquares))
		}
	}
	last := p.shells[len(p.shells)-1]
	e := &embedding{Result: chain.Embed(ctx, g, tracks, int(last.First.Corner)+len(last.Shell.Corners), p.model.Faces), net: net}
	for c, ch := range e.Chains {
		if len(ch.Sides) == 0 {
			e.lost += p.model.Curves[c].Length()
		}
	}
	return e
}

// makeRoom halves the slabs at the places where curves were crowded.
func (p *planner) makeRoom(k *boundary, crowds []chain.Crowd) {
	const finest = 0.6 // of the tolerance: a slab that is not split again
	for _, c := range crowds {
		for a, along := range c.Axes {
			at := k.lines[a].at
			slabs := []int{max(int(math.Ceil(c.At[a]))-1, 0), min(int(c.At[a]), len(at)-2)}
			for _, i := range slices.Compact(slabs) {
				if width := at[i+1] - at[i]; along && width > finest*p.Tolerance {
					p.demands.add(mesh.Axis(a), demand{at[i], at[i+1], width / 2, room})
				}
			}
		}
	}
}
