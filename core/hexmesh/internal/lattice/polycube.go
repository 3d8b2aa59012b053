// Package lattice fills a model's polycube with cells, and carries them onto the model. The polycube is cut into
// slabs along each axis, each as wide as the model wants it there. Every corner of the model gets a vertex,
// and every curve a chain of edges.
package lattice

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/chain"
	"loopcube/core/internal/cubemap"
	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// ErrOverlap says that the polycube bounds no solid.
var ErrOverlap = errors.New("the polycube runs into itself, and no order of its faces was found that keeps the parts apart; " +
	"segment again with another seed, or edit the loops")

// shell is one surface, mapped onto its polycube.
type shell struct {
	geometry.Shell
	cubemap.Surface // a coarse copy, which is enough for first positions
	cavity          bool
	exact           bool      // the surface is its own polycube
	settled, places []float64 // per plane, where the map would have it, and where the model has it
	layout          *layout.Layout
	mapper          *cubemap.Mapper
	unit            float64       // the root of the area that is mapped, in the model's scale
	rank            []int32       // per plane, its index among the stops
	image           []mesh.Vec    // per vertex, in the model's scale
	charts          [][]mesh.Face // per face of the layout
	tracks          []chain.Track
	holes           []hole // that were widened
}

// The spacing of planes, in cells.
const (
	partsGap  = 0.7  // between parts that ran into each other
	planePlay = 0.4  // by which a plane moves to spare a thin slab
	thinnest  = 0.45 // of a slab: a thinner feature squeezes its own cells, not a whole sheet through the solid
	exactPlay = 0.01 // the same where the model is its own polycube, and any move would shear perfect cells
)

// Polycube is a model whose shells are mapped onto their polycubes. Each Fill moves the map on from the last.
type Polycube struct {
	model  *geometry.Model
	faces  *geometry.Regions
	shells []*shell
}

// Map maps each shell of m by its segmentation.
func Map(ctx context.Context, m *geometry.Model, segmentations []*primal.Segmentation) (*Polycube, error) {
	c := &Polycube{model: m, faces: m.Grouped(nil)}
	for i, seg := range segmentations {
		s := &shell{Shell: m.Shells[i], cavity: i > 0, exact: cubemap.Exact(seg)}
		if err := s.start(ctx, seg, m); err != nil {
			return nil, err
		}
		c.shells = append(c.shells, s)
	}
	return c, nil
}

// Model returns the one that was mapped.
func (c *Polycube) Model() *geometry.Model { return c.model }

// arrange moves the planes of all shells so that they keep out of each other, and suit cells of some size.
func (p *planner) arrange(ctx context.Context, cell float64) error {
	spacing := layout.Spacing{Gap: partsGap * cell, Play: exactPlay * cell, Thin: exactPlay * exactPlay * cell}
	var layouts []*layout.Layout
	for _, s := range p.shells {
		want := slices.Clone(s.settled)
		if s.holes = nil; !s.exact {
			p.widenHoles(s, want, cell)
			// A wall's sheet needs cells about as large as it is deep, to turn the polycube's edges.
			spacing.Play, spacing.Thin = planePlay*cell, max(thinnest*cell, min(slices.Max(append(p.WallDepth, 0)), cell))
		}
		spacing.Want, spacing.Model, layouts = append(spacing.Want, want...), append(spacing.Model, s.places...), append(layouts, s.layout)
	}
	all := layout.Join(layouts...)
	spacing.Least = make([]float64, len(all.Edges))
	planes, apart := all.Arrange(spacing)
	if !apart {
		return ErrOverlap
	}
	var ranks []int32
	ranks, p.stops = all.Ranks(planes)
	for _, s := range p.shells {
		n := len(s.layout.Axes)
		// Untangling the cells mends a few flipped triangles too.
		s.image, _ = s.mapper.Carry(ctx, planes[:n], s.unit)
		s.rank, planes, ranks = ranks[:n], planes[n:], ranks[n:]
	}
	return ctx.Err()
}

// start maps the shell with its planes loose.
func (s *shell) start(ctx context.Context, seg *primal.Segmentation, m *geometry.Model) (err error) {
	if s.Surface, err = cubemap.NewSurface(seg, chain.Lines(s.Graph)).Rough(ctx); err != nil {
		return err
	}
	s.layout = layout.Charts(s.Segmentation)
	// A map of the least distortion would shift the two slanted seams of a sector against each other.
	mapped := s.Segmentation
	if m.Seams != nil {
		mapped = mapped.Straightened()
	}
	s.mapper, s.unit = cubemap.Options{Rough: true, Solid: !s.cavity}.Start(ctx, mapped, s.layout), math.Sqrt(mapped.Mesh.Area())/m.Unit
	s.charts = make([][]mesh.Face, len(s.layout.Faces))
	for f, patch := range s.PatchOf {
		s.charts[s.layout.FaceOf[patch]] = append(s.charts[s.layout.FaceOf[patch]], mesh.Face(f))
	}
	for c := range s.Curves {
		t := chain.NewTrack(s.Graph, c)
		t.Left, t.Right = t.Left+s.First.Face, t.Right+s.First.Face
		if t.Ends[0] != chain.None {
			t.Ends[0], t.Ends[1] = t.Ends[0]+s.First.Corner, t.Ends[1]+s.First.Corner
		}
		ends := s.Curves[c].Vertices
		t.Tips = [2]bool{slices.Contains(s.Cusps, ends[0]), slices.Contains(s.Cusps, ends[len(ends)-1])}
		if s.cavity {
			t.Left, t.Right, t.Angle = t.Right, t.Left, 2*math.Pi-t.Angle
		}
		s.tracks = append(s.tracks, t)
	}
	settled, at := s.mapper.Planes(), s.layout.Places(s.Segmentation)
	// A map does not know where it is, so each shell is put where the model has it.
	for a := range mesh.Axis(3) {
		var offsets []float64
		for p, axis := range s.layout.Axes {
			if axis == a {
				offsets = append(offsets, at[p]-settled[p])
			}
		}
		for p, axis := range s.layout.Axes {
			if axis == a {
				origin := s.Frame[a].Dot(m.Outward(m.Points.At(0)))
				settled[p], at[p] = settled[p]+stat.Mean(offsets, nil)-origin, at[p]-origin
			}
		}
	}
	floats.Scale(1/m.Unit, settled)
	floats.Scale(1/m.Unit, at)
	s.settled, s.places = settled, at
	return ctx.Err()
}

// levels returns the index of each plane among the lines.
func (s *shell) levels(lines *lines) []int32 {
	level := make([]int32, len(s.rank))
	for p, a := range s.layout.Axes {
		level[p] = lines[a].ofStop[s.rank[p]]
	}
	return level
}
