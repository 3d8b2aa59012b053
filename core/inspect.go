package core

import (
	"cmp"
	"fmt"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/inspect"
	"loopcube/core/internal/wish"
	"loopcube/core/mesh"
	"loopcube/core/polycube"
	"loopcube/core/primal"
)

// Inspection says how much of a model's shape a segmentation has kept.
type Inspection struct {
	// Sharp is the share of the sharp edges (normals over 35 degrees apart), by length, that lie on
	// paths. It is 1 if there are none. On a scan most are noise, and it means little.
	Sharp float64
	// HasSharp is set if there is any sharp edge, and Scan if they look like noise.
	HasSharp, Scan bool
	// Misfit is the share of the area whose normal is over 80 degrees from its label.
	Misfit float64
	// Lost lists the turned areas and then the missed curves, each largest first. It leaves out a
	// scan's noise.
	Lost []Loss
	// Overlaps is set if the polycube passes through itself, so that it bounds no solid.
	Overlaps bool
	// Polycube is the one that shows it.
	Polycube *polycube.Polycube
}

// LossKind tells what a Loss is.
type LossKind string

// The kinds of loss.
const (
	LostFace  LossKind = "face"  // a connected area that is turned over 80 degrees from its label
	LostCurve LossKind = "curve" // a stretch of a sharp curve that no path follows
)

// Loss is a place where the segmentation does not follow the model.
type Loss struct {
	Kind LossKind `json:"kind"`
	At   mesh.Vec `json:"at"`   // a point on it, in the model's coordinates
	Size float64  `json:"size"` // its area or length, in the model's unit

	Line      []mesh.Vec  `json:"-"` // of a curve
	Triangles []mesh.Face `json:"-"` // of a face, in the segmentation's mesh
}

func (l Loss) String() string {
	what := "a face of area"
	if l.Kind == LostCurve {
		what = "a sharp edge of length"
	}
	return fmt.Sprintf("%s %.3g at (%.4g, %.4g, %.4g)", what, l.Size, l.At[0], l.At[1], l.At[2])
}

// Smaller turned areas, as shares of the surface, are not listed.
const (
	leastPartLoss = 1e-6 // a square of a thousandth of the part's size
	leastScanLoss = 1e-3 // below this they are bumps and wrinkles
)

// Inspect measures a segmentation against its own surface, with normals taken in its frame.
func Inspect(s *primal.Segmentation) Inspection {
	g := feature.Find(s.Mesh, feature.Options{})
	in := Inspection{Scan: g.Scan, Polycube: polycube.Fit(s)}
	in.Overlaps = in.Polycube.Overlaps
	in.Sharp, in.HasSharp = inspect.SharpOnPaths(s)
	area, least := s.Mesh.Area(), leastPartLoss
	if g.Scan {
		least = leastScanLoss
	}
	for _, l := range inspect.TurnedAreas(s) {
		if in.Misfit += l.Size / area; l.Size > least*area {
			in.Lost = append(in.Lost, Loss{Kind: LostFace, At: l.At, Size: l.Size, Triangles: l.Triangles})
		}
	}
	for _, l := range inspect.MissedCurves(s, g) {
		in.Lost = append(in.Lost, Loss{Kind: LostCurve, At: l.At, Size: l.Size, Line: l.Line})
	}
	slices.SortStableFunc(in.Lost, func(a, b Loss) int { return cmp.Or(cmp.Compare(b.Kind, a.Kind), cmp.Compare(b.Size, a.Size)) })
	return in
}

// Inspect is the package's Inspect, but does not list as lost the curves that are marked as ignored, or
// the faces that those enclose.
func (m *Model) Inspect(s *primal.Segmentation) Inspection {
	in := Inspect(s)
	_, marks := m.MarkedCurves()
	if marks == nil {
		return in
	}
	g := m.priced.Canvas().Graph
	edges := wish.Edges(g, marks)
	faces, curves := wish.Enclosed(g, edges), m.Curves()
	in.Lost = slices.DeleteFunc(in.Lost, func(l Loss) bool {
		if l.Kind == LostCurve {
			return curves[wish.Curve(g, l.At)].Mark == CurveIgnored
		}
		return faces[m.priced.Canvas().Triangle(l.At)]
	})
	return in
}
