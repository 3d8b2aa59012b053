package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/objective"
	"loopcube/core/internal/sets"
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
	in := Inspection{Scan: g.Scan, Overlaps: polycube.Fit(s).Overlaps}
	in.Sharp, in.HasSharp = sharpOnPaths(s)
	area, least := s.Mesh.Area(), leastPartLoss
	if g.Scan {
		least = leastScanLoss
	}
	for _, l := range turnedAreas(s) {
		if in.Misfit += l.Size / area; l.Size > least*area {
			in.Lost = append(in.Lost, l)
		}
	}
	in.Lost = append(in.Lost, missedCurves(s, g)...)
	slices.SortStableFunc(in.Lost, func(a, b Loss) int { return cmp.Or(cmp.Compare(b.Kind, a.Kind), cmp.Compare(b.Size, a.Size)) })
	return in
}

func onPath(s *primal.Segmentation, h mesh.HalfEdge) bool {
	return s.PatchOf[h.Face()] != s.PatchOf[s.Mesh.Twin(h).Face()]
}

func sharpOnPaths(s *primal.Segmentation) (share float64, found bool) {
	m, on, all := s.Mesh, 0.0, 0.0
	for i, sharp := range feature.SharpEdges(m) {
		if h := mesh.HalfEdge(i); sharp {
			length := m.Points[m.From(h)].Dist(m.Points[m.To(h)])
			if all += length; onPath(s, h) {
				on += length
			}
		}
	}
	if all == 0 {
		return 1, false
	}
	return on / all, true
}

// turnedAreas returns the connected sets of triangles that are turned too far from their label.
func turnedAreas(s *primal.Segmentation) []Loss {
	m, straight := s.Mesh, s.Straightened().Mesh
	turned := make([]bool, len(m.Triangles))
	for f := range mesh.Face(len(turned)) {
		turned[f] = s.Label(f).Dot(s.Frame.Apply(straight.Normal(f))) < objective.TurnedCosine
	}
	areas := sets.New(len(turned))
	for h := range mesh.HalfEdge(3 * len(turned)) {
		if f, g := h.Face(), m.Twin(h).Face(); turned[f] && turned[g] {
			areas.Join(int32(f), int32(g))
		}
	}
	var lost []Loss
	index := map[int32]int{}
	for f := range mesh.Face(len(turned)) {
		if !turned[f] {
			continue
		}
		root := areas.Find(int32(f))
		if root == int32(f) {
			index[root], lost = len(lost), append(lost, Loss{Kind: LostFace})
		}
		l, area := &lost[index[root]], m.AreaNormal(f).Len()
		l.Triangles, l.Size, l.At = append(l.Triangles, f), l.Size+area, l.At.Add(m.Centroid(f).Scale(area))
	}
	for i, l := range lost {
		middle := l.At.Scale(1 / max(l.Size, math.SmallestNonzeroFloat64))
		lost[i].At = m.Centroid(slices.MinFunc(l.Triangles, func(f, g mesh.Face) int {
			return cmp.Compare(m.Centroid(f).Dist(middle), m.Centroid(g).Dist(middle))
		}))
	}
	return lost
}

// missedCurves returns the stretches of curves that lie on no path.
func missedCurves(s *primal.Segmentation, g *feature.Graph) []Loss {
	m, missed := s.Mesh, make([]bool, len(g.CurveOf))
	for h := range mesh.HalfEdge(len(missed)) {
		missed[h] = g.On(h) && !onPath(s, h)
	}
	var lost []Loss
	for _, c := range feature.FromEdges(m, missed).Curves {
		l := Loss{Kind: LostCurve, Size: c.Length(m)}
		for _, v := range c.Vertices {
			l.Line = append(l.Line, m.Points[v])
		}
		l.At = l.Line[(len(l.Line)-1)/2].Lerp(l.Line[len(l.Line)/2], 0.5)
		lost = append(lost, l)
	}
	return lost
}
