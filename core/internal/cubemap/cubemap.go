// Package cubemap maps a segmented surface one to one onto a polycube, with low distortion.
package cubemap

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"loopcube/core/internal/layout"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Mapper holds a map while it is being made. Start finds where the polycube's planes would like to be;
// the caller settles where they shall be, and passes that to Carry or Restart.
// If the context ends, the methods return soon, and leave nonsense.
type Mapper struct {
	relaxation
	s       *primal.Segmentation
	patches *layout.Layout
	unit    float64 // the root of the model's area
}

// Options steer a map.
type Options struct {
	Rough bool // it gives only first positions, so it need not settle fully
	Solid bool // the surface will be filled, so the sides of thin walls stay opposite each other
}

// Start maps a refined surface onto a layout of it, whose planes move to where they distort least. A bent
// limb thus gets its own length, not that of its shadow on an axis.
func (o Options) Start(ctx context.Context, s *primal.Segmentation, l *layout.Layout) *Mapper {
	const fullGain, roughGain = 0.005, 0.01
	const fullStep, roughStep = 1e-5, 2e-4
	const fine = 1000 // units of the first polycube, per root of the area
	m := &Mapper{relaxation: relaxation{system: newSystem(s, l, false), loose: true}, s: s, patches: layout.Patches(s), unit: math.Sqrt(s.Mesh.Area())}
	if m.team, m.leastGain, m.stepGain = context.WithoutCancel(ctx), fullGain, fullStep; o.Rough {
		// A round's work grows faster than the triangles, so a huge surface gets few.
		const roughWork, leastRounds = 1.2e10, 3 // squared triangles times rounds: 30 rounds for 20,000
		n := float64(len(s.Mesh.Triangles))
		m.leastGain, m.stepGain, m.mostRounds = roughGain, roughStep, int(min(max(roughWork/(n*n), leastRounds), math.MaxInt16))
	}
	exact := Exact(s)
	if o.Solid && !exact {
		m.braces = m.findBraces(ctx, s)
	}
	m.link(s)
	if exact {
		points := s.Straightened().Mesh.Points
		for v, slot := range m.slot {
			for a, x := range s.Frame.Apply(points[v].Sub(points[0])) {
				m.x[slot[a]] = x / m.unit
			}
		}
	} else {
		want := m.patches.Positions(s)
		floats.Scale(fine/m.unit, want)
		m.tutte(ctx, s, m.patches, Real(m.patches.Round(want)), fine)
	}
	m.settle(ctx)
	m.loose = false
	return m
}

// Exact reports whether the surface is its own polycube.
func Exact(s *primal.Segmentation) bool { return s.Fidelity() > 1-1e-9 }

// Real converts integer coordinates of planes.
func Real(level []int32) []float64 {
	x := make([]float64, len(level))
	for p, at := range level {
		x[p] = float64(at)
	}
	return x
}

// Planes returns the coordinate of each plane, in the model's unit.
func (m *Mapper) Planes() []float64 {
	at := make([]float64, len(m.planes))
	for p, i := range m.planes {
		at[p] = m.x[i] * m.unit
	}
	return at
}

// Carry moves the planes to the given coordinates, with the map in tow. unit is the root of the polycube's
// area in those coordinates. It returns each vertex's image, and whether no triangle is flipped.
func (m *Mapper) Carry(ctx context.Context, planes []float64, unit float64) (image []mesh.Vec, sound bool) {
	m.carry(ctx, planes, unit)
	sound = m.settle(ctx)
	return m.points(planes, unit), sound
}

// Restart is Carry for a layout of patches, which can be mapped afresh without any flip.
func (m *Mapper) Restart(ctx context.Context, planes []float64, unit float64) (image []mesh.Vec, sound bool) {
	m.tutte(ctx, m.s, m.patches, planes, unit)
	sound = m.settle(ctx)
	return m.points(planes, unit), sound
}
