package core

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/priced"
	"loopcube/core/internal/steer"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Wishes say what a user wants of a segmentation, and leave it to the search which loops give that.
// They name places by points in the model's coordinates, so they hold on any mesh of its surface.
// Where two disagree, the later one counts.
type Wishes struct {
	Paint   []Paint      `json:"paint,omitempty"`
	Curves  []CurveWish  `json:"curves,omitempty"`
	Corners []CornerWish `json:"corners,omitempty"`
	Detail  []DetailWish `json:"detail,omitempty"`
}

// Paint asks for a label on part of the surface.
type Paint struct {
	At mesh.Vec `json:"at"`
	// Radius is that of a brush, which stops at sharp curves. 0 fills the face at the point, or the side
	// of it there if the face is as round as a pipe.
	Radius float64    `json:"radius,omitempty"`
	Label  mesh.Label `json:"label"`
	Erase  bool       `json:"erase,omitempty"` // takes earlier paint off instead
}

// CurveWish asks that a border follow the sharp curve nearest to a point, or, without Keep, that the
// curve be ignored.
type CurveWish struct {
	At   mesh.Vec `json:"at"`
	Keep bool     `json:"keep"`
}

// CornerWish asks that the nearest true corner where these labels meet lie at a point.
type CornerWish struct {
	At     mesh.Vec `json:"at"`
	Labels uint8    `json:"labels"` // bit l is set for each mesh.Label l
}

// DetailWish multiplies what the shape is worth inside a ball, against the price of corners.
type DetailWish struct {
	At     mesh.Vec `json:"at"`
	Radius float64  `json:"radius"`
	Factor float64  `json:"factor"`
}

// Clone returns a copy that shares no memory.
func (w Wishes) Clone() Wishes {
	return Wishes{slices.Clone(w.Paint), slices.Clone(w.Curves), slices.Clone(w.Corners), slices.Clone(w.Detail)}
}

// Empty reports whether nothing is wished.
func (w Wishes) Empty() bool { return len(w.Paint)+len(w.Curves)+len(w.Corners)+len(w.Detail) == 0 }

// Validate returns an error that names each wish that makes no sense.
func (w Wishes) Validate() error {
	var problems []error
	check := func(kind string, i int, at mesh.Vec, radius float64, ok bool, needs string) {
		if size := at.Len() + radius; math.IsNaN(size) || math.IsInf(size, 0) || radius < 0 {
			ok, needs = false, "a finite place, and no negative radius"
		}
		if !ok {
			problems = append(problems, fmt.Errorf("%s wish %d needs %s", kind, i+1, needs))
		}
	}
	for i, p := range w.Paint {
		check("paint", i, p.At, p.Radius, p.Label < 6, "a label from 0 to 5")
	}
	for i, c := range w.Curves {
		check("curve", i, c.At, 0, true, "")
	}
	for i, c := range w.Corners {
		check("corner", i, c.At, 0, c.Labels < 1<<6 && steer.IsTrueCorner(c.Labels), "labels of all three axes")
	}
	for i, d := range w.Detail {
		check("detail", i, d.At, d.Radius, d.Factor > 0 && !math.IsInf(d.Factor, 0), "a positive factor")
	}
	return errors.Join(problems...)
}

// Wishes returns a copy of the model's wishes.
func (m *Model) Wishes() Wishes { return m.wishes.Clone() }

// WithWishes returns the model with other wishes. Every search and segmentation of it honours them.
func (m *Model) WithWishes(w Wishes) (*Model, error) {
	if err := w.Validate(); err != nil {
		return nil, err
	}
	return m.withWishes(w.Clone()), nil
}

func (m *Model) withWishes(w Wishes) *Model {
	var shaping priced.Wishes
	for _, p := range w.Paint {
		shaping.Paint = append(shaping.Paint, priced.Paint(p))
	}
	for _, c := range w.Curves {
		shaping.Curves = append(shaping.Curves, priced.Mark(c))
	}
	for _, d := range w.Detail {
		shaping.Detail = append(shaping.Detail, priced.Detail(d))
	}
	other := m.with(m.priced.WithWishes(shaping))
	other.wishes = w
	return other
}

// withCorners returns the model with other wishes for corners. No price depends on those, so all that it has
// prepared still holds.
func (m *Model) withCorners(wishes []CornerWish) *Model {
	other := *m
	other.wishes.Corners = wishes
	return &other
}

// Painted returns the triangles of m.Mesh that each label is painted on.
func (m *Model) Painted() (triangles [6][]mesh.Face) {
	for f, label := range m.priced.Painted() {
		if label >= 0 {
			triangles[label] = append(triangles[label], mesh.Face(f))
		}
	}
	return triangles
}

// Covered returns the triangles of m.Mesh that some paint would cover.
func (m *Model) Covered(p Paint) []mesh.Face { return m.priced.Covered(priced.Paint(p)) }

// CurveMark says what is wished of a sharp curve.
type CurveMark uint8

// The marks of a curve.
const (
	CurveUnmarked CurveMark = iota
	CurveKept
	CurveIgnored
)

// Curve is a sharp curve of a model, or a border between its named faces.
type Curve struct {
	Points []mesh.Vec // a closed curve repeats its first
	Mark   CurveMark
}

// Curves returns the curves that can be marked, in an order that no wish changes.
func (m *Model) Curves() []Curve {
	g := m.priced.Canvas().Graph
	curves := make([]Curve, len(g.Curves))
	for i, c := range g.Curves {
		for _, v := range c.Vertices {
			curves[i].Points = append(curves[i].Points, m.Mesh.Points[v])
		}
	}
	for i, keep := range m.priced.Marks() {
		if curves[i].Mark = CurveIgnored; keep {
			curves[i].Mark = CurveKept
		}
	}
	return curves
}

// WithCurveMark returns the model with another mark on one of its Curves.
func (m *Model) WithCurveMark(curve int, mark CurveMark) (*Model, error) {
	curves, w := m.Curves(), m.Wishes()
	if curve < 0 || curve >= len(curves) || mark > CurveIgnored {
		return nil, fmt.Errorf("cannot give mark %d to curve %d of %d", mark, curve, len(curves))
	}
	curves[curve].Mark, w.Curves = mark, nil
	for i, c := range curves {
		if c.Mark != CurveUnmarked {
			w.Curves = append(w.Curves, CurveWish{At: m.priced.Middle(int32(i)), Keep: c.Mark == CurveKept})
		}
	}
	return m.withWishes(w), nil
}

// MarkedCurves returns a point on each kept curve and on each ignored one, for a mesher.
func (m *Model) MarkedCurves() (kept, ignored []mesh.Vec) { return m.priced.MarkedCurves() }

// Unmet is a wish that a segmentation does not honour. Some cannot be: no polycube has opposite labels
// side by side, for one.
type Unmet struct {
	What string   // such as "the paint +X"
	At   mesh.Vec // in the model's coordinates
}

func (u Unmet) String() string {
	return fmt.Sprintf("%s at (%.4g, %.4g, %.4g)", u.What, u.At[0], u.At[1], u.At[2])
}

// Unmet lists the paint, kept curves and corners that a segmentation of the model does not honour.
func (m *Model) Unmet(s *primal.Segmentation) (unmet []Unmet) {
	steer.Unmet(m.priced, s, func(what string, at mesh.Vec) { unmet = append(unmet, Unmet{what, at}) })
	for _, w := range m.wishes.Corners {
		if !steer.Corner(w).Holds(m.priced, s) {
			unmet = append(unmet, Unmet{"the corner", w.At})
		}
	}
	return unmet
}
