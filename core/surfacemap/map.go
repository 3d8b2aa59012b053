// Package surfacemap maps a segmented surface one to one onto its polycube, and from that map makes a UV
// atlas and an all-quad mesh.
package surfacemap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"loopcube/core/internal/chain"
	"loopcube/core/internal/cubemap"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// DefaultQuads is the resolution that Options.Quads defaults to.
const DefaultQuads = 5000

// MaxQuads is the finest resolution.
const MaxQuads = 20_000_000

// ErrFlipped is returned, with the map, if rounding errors have left a triangle flipped.
var ErrFlipped = errors.New("the surface map has flipped triangles; remesh the model's slivers, or try another segmentation")

// Options steers Build. The zero value is the default.
type Options struct {
	// Quads is about how many unit squares the polycube's surface gets. Every edge gets at least one.
	Quads int
	// Count, if set, says what Quads counts instead, from the polycube's volume and area.
	Count func(cubes, squares float64) float64
	// KeepPatches maps every patch onto its own rectangle. Otherwise each chart (connected patches of one
	// label) maps as a whole onto a polygon, which distorts less.
	KeepPatches bool
	// Progress, if set, is called with a share that rises from 0 to 1.
	Progress func(done float64)
}

// Map is a continuous, piecewise linear map from a surface onto a polycube with integer corners.
type Map struct {
	Mesh    *mesh.Mesh   // the segmentation's mesh, refined; its vertices keep their numbers
	PatchOf []int32      // per triangle
	Labels  []mesh.Label // per triangle
	Points  []mesh.Vec   // per vertex, its image on the polycube
	// Overlaps is set if distant parts of the polycube could not be kept out of each other. The atlas and
	// the quads are sound even so, but the polycube bounds no solid.
	Overlaps bool

	layout *layout.Layout
	level  []int32         // per plane
	lines  [][]mesh.Vertex // the sharp curves
}

// Build maps a valid segmentation onto its polycube, with low distortion and no flipped triangle.
// Where whole charts cannot be mapped so, it keeps the patches.
func Build(ctx context.Context, s *primal.Segmentation, o Options) (*Map, error) {
	if o.Quads < 0 || o.Quads > MaxQuads {
		return nil, fmt.Errorf("cannot make %d quads: ask for 1 to %d", o.Quads, MaxQuads)
	}
	b := builder{Options: o}
	b.Quads = cmp.Or(o.Quads, DefaultQuads)
	if b.Count == nil {
		b.Count = func(_, squares float64) float64 { return squares }
	}
	var err error
	if b.s, err = cubemap.NewSurface(s, chain.Lines(feature.Find(s.Mesh, feature.Options{}))).Refine(ctx); err != nil {
		return nil, err
	}
	b.patches = layout.Patches(b.s.Segmentation)
	var m *Map
	sound := false
	if !o.KeepPatches {
		m, sound = b.mapOnto(ctx, layout.Charts(b.s.Segmentation))
	}
	if !sound && ctx.Err() == nil {
		// An unsound map of charts is still the only way to a solid, if the patches overlap.
		if patches, ok := b.mapOnto(ctx, b.patches); m == nil || !patches.Overlaps {
			m, sound = patches, ok
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b.report(1)
	if !sound {
		return m, ErrFlipped
	}
	return m, nil
}

type builder struct {
	Options
	s       cubemap.Surface
	patches *layout.Layout
	done    float64
}

func (b *builder) report(done float64) {
	if b.done = max(b.done, done); b.Progress != nil {
		b.Progress(b.done)
	}
}

// mapOnto maps the surface onto a layout, and reports whether no triangle is flipped. It gives up on charts
// that cannot be kept apart.
func (b *builder) mapOnto(ctx context.Context, l *layout.Layout) (m *Map, sound bool) {
	mapper := cubemap.Options{}.Start(ctx, b.s.Segmentation, l)
	b.report(0.6)
	if ctx.Err() != nil {
		return &Map{}, false
	}
	level, apart := l.Resolve(mapper.Planes(), float64(b.Quads), b.Count)
	if !apart { // Straightened limbs can run into each other where the model's own do not.
		level, apart = l.Resolve(l.Positions(b.s.Segmentation), float64(b.Quads), b.Count)
	}
	_, squares := l.Size(level)
	var image []mesh.Vec
	switch {
	case l == b.patches:
		image, sound = mapper.Restart(ctx, cubemap.Real(level), math.Sqrt(squares))
	case apart:
		image, sound = mapper.Carry(ctx, cubemap.Real(level), math.Sqrt(squares))
	default:
		return nil, false
	}
	m = b.finish(l, level, image)
	m.Overlaps = !apart
	return m, sound
}

func (b *builder) finish(l *layout.Layout, level []int32, points []mesh.Vec) *Map {
	m := &Map{Mesh: b.s.Mesh, PatchOf: b.s.PatchOf, Points: points, layout: l, level: level, lines: b.s.Lines}
	for _, patch := range m.PatchOf {
		m.Labels = append(m.Labels, b.s.Patches[patch].Label)
	}
	return m
}

// UV returns a triangle's corners in the plane of its label, counter-clockwise. The unit is one quad.
func (m *Map) UV(f mesh.Face) (uv [3][2]float64) {
	u, v := layout.Across(m.Labels[f])
	for k, vertex := range m.Mesh.Triangles[f] {
		uv[k] = [2]float64{m.Points[vertex][u], m.Points[vertex][v]}
	}
	return uv
}

// Distortion measures a map by the singular values σ₁, σ₂ of its triangles, with the polycube scaled to
// the model's area. Both figures are means by area over the triangles that are not flipped; 1 is best.
type Distortion struct {
	Angle   float64 `json:"angle"`   // (σ₁/σ₂ + σ₂/σ₁) / 2
	Area    float64 `json:"area"`    // (σ₁σ₂ + 1/σ₁σ₂) / 2
	Flipped int     `json:"flipped"` // triangles without a positive area on the polycube
}

// Distortion measures the map.
func (m *Map) Distortion() Distortion {
	var d Distortion
	image := m.Mesh.WithPoints(m.Points)
	ratio, total := m.Mesh.Area()/image.Area(), 0.0
	for f := range mesh.Face(len(m.Labels)) {
		area, mapped := m.Mesh.AreaNormal(f).Len(), m.Labels[f].Dot(image.AreaNormal(f))
		if !(mapped > 0) {
			d.Flipped++
			continue
		}
		for k := range 3 {
			t := m.Mesh.Triangles[f]
			a, b, c := t[k], t[(k+1)%3], t[(k+2)%3]
			side, apex := m.Points[a].Dist(m.Points[b]), m.Mesh.Points[c]
			d.Angle += m.Mesh.Points[a].Sub(apex).Dot(m.Mesh.Points[b].Sub(apex)) * side * side / (8 * mapped)
		}
		d.Area += (mapped*ratio + area*area/(mapped*ratio)) / 2
		total += area
	}
	d.Angle /= total
	d.Area /= total
	return d
}
