// Package surfacemap maps a segmented surface one to one onto its polycube, and from that map makes a UV
// atlas and an all-quad mesh.
package surfacemap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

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
	level  []int32 // per plane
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
	if b.s, err = refine(s); err != nil {
		return nil, err
	}
	var m *Map
	sound := false
	if !o.KeepPatches {
		m, sound = b.mapCharts(ctx)
	}
	if !sound && ctx.Err() == nil {
		// An unsound map of charts is still the only way to a solid, if the patches overlap.
		if patches, ok := b.mapPatches(ctx); m == nil || !patches.Overlaps {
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
	s    *primal.Segmentation
	done float64
}

func (b *builder) report(done float64) {
	if b.done = max(b.done, done); b.Progress != nil {
		b.Progress(b.done)
	}
}

// mapCharts returns nil if the charts cannot be kept apart.
func (b *builder) mapCharts(ctx context.Context) (m *Map, sound bool) {
	l := layout.Charts(b.s)
	y := newSystem(b.s, l, false)
	level, scale, apart := b.quantize(y, l)
	if !apart {
		return nil, false
	}
	y.harmonic()
	if y.leastDet() <= 0 {
		for range 3 {
			y.rigid()
		}
	}
	sound = y.relax(ctx, b.report)
	return b.finish(l, level, y.points(level, scale)), sound
}

func (b *builder) mapPatches(ctx context.Context) (m *Map, sound bool) {
	l := layout.Patches(b.s)
	y := newSystem(b.s, l, false)
	level, scale, apart := b.quantize(y, l)
	y.tutte(b.s, l)
	sound = y.relax(ctx, b.report)
	m = b.finish(l, level, y.points(level, scale))
	m.Overlaps = !apart
	return m, sound
}

// quantize puts the planes of y at integer coordinates, in units of 1/scale.
func (b *builder) quantize(y *system, l *layout.Layout) (level []int32, scale float64, apart bool) {
	positions := scaled(l.Positions(b.s), 1/math.Sqrt(b.s.Mesh.Area()))
	y.factor(y.cotangent)
	// Straightened limbs can run into each other where the model's own positions do not.
	for _, want := range [][]float64{y.proportions(l, positions), positions} {
		if level, apart = l.Resolve(want, float64(b.Quads), b.Count); apart {
			break
		}
	}
	_, squares := l.Size(level)
	scale = math.Sqrt(squares)
	y.place(level, scale)
	b.report(0.1)
	return level, scale, apart
}

func (b *builder) finish(l *layout.Layout, level []int32, points []mesh.Vec) *Map {
	m := &Map{Mesh: b.s.Mesh, PatchOf: b.s.PatchOf, Points: points, layout: l, level: level}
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
