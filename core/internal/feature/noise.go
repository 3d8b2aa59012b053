package feature

import (
	"math"

	"loopcube/core/mesh"
)

// A designed part's curves close up, and its edges are clearly sharp or clearly not. A scan's sharp
// edges are the tail of its noise: they come in scraps with loose ends, among many that are nearly
// sharp. Lengths are in units of the diagonal of the bounding box.
const (
	scanEnds       = 4.0  // loose ends per length of curve; parts have up to 2, fine scans 10 and more
	coarseScanEnds = 0.5  // the same for a scan so coarse that its sharp edges join up,
	coarseScanSoft = 0.6  // which has at least this length of borderline edges per length of curve
	softFrom       = 20.0 // degrees: borderline edges begin well above the facets of a usual export,
	softTo         = 44.0 // and end below a chamfer's
	partFlatShare  = 0.3  // share of the area in flat polygons that marks a part whatever its curves are
	flatDegrees    = 0.02 // the bend that single precision leaves in a plane
	cleanLength    = 0.4  // a curve on a scan is real if it runs this far without a corner,
	cleanDegrees   = 55.0 // at this mean angle: the rim of a cut or of a pedestal
)

// degrees returns the angle between the normals on either side of h.
func degrees(m *mesh.Mesh, h mesh.HalfEdge) float64 {
	a, b := m.AreaNormal(h.Face()), m.AreaNormal(m.Twin(h).Face())
	return math.Atan2(a.Cross(b).Len(), a.Dot(b)) * 180 / math.Pi
}

func length(m *mesh.Mesh, h mesh.HalfEdge) float64 {
	return m.Points[m.From(h)].Dist(m.Points[m.To(h)])
}

// dropNoise unmarks a scan's sharp edges, except those of long, clean curves. It leaves a part's.
func dropNoise(m *mesh.Mesh, sharp []bool) (scan bool) {
	lo, hi := mesh.Bounds(m.Points)
	diagonal := lo.Dist(hi)
	if !looksScanned(m, sharp, diagonal) {
		return false
	}
	g := FromEdges(m, sharp)
	lengths, bends := make([]float64, len(g.Curves)), make([]float64, len(g.Curves))
	for h := range mesh.HalfEdge(len(sharp)) {
		if c := g.CurveOf[h]; c != None && h < m.Twin(h) {
			lengths[c] += length(m, h)
			bends[c] += length(m, h) * degrees(m, h)
		}
	}
	for h, c := range g.CurveOf {
		sharp[h] = c != None && lengths[c] > cleanLength*diagonal && bends[c] > cleanDegrees*lengths[c]
	}
	return true
}

func looksScanned(m *mesh.Mesh, sharp []bool, diagonal float64) bool {
	var ends, total, soft float64
	for v := range mesh.Vertex(len(m.Points)) {
		if degree, _ := meeting(m, sharp, v); degree == 1 {
			ends++
		}
	}
	for h := range mesh.HalfEdge(len(sharp)) {
		if h > m.Twin(h) {
			continue
		}
		if sharp[h] {
			total += length(m, h) / diagonal
		}
		if d := degrees(m, h); softFrom < d && d < softTo {
			soft += length(m, h) / diagonal
		}
	}
	noisy := ends > scanEnds*total || ends > coarseScanEnds*total && soft > coarseScanSoft*total
	return noisy && flatShare(m) < partFlatShare
}

// flatShare returns the share of the area that lies in flat polygons with more than three neighbours.
func flatShare(m *mesh.Mesh) float64 {
	bent := make([]bool, 3*len(m.Triangles))
	for h := range bent {
		bent[h] = degrees(m, mesh.HalfEdge(h)) > flatDegrees
	}
	planeOf, planes := enclosed(m, bent)
	neighbours, seen := make([]int, planes), map[[2]int32]bool{}
	for h := range mesh.HalfEdge(len(bent)) {
		if pair := [2]int32{planeOf[h.Face()], planeOf[m.Twin(h).Face()]}; pair[0] != pair[1] && !seen[pair] {
			seen[pair] = true
			neighbours[pair[0]]++
		}
	}
	flat := 0.0
	for f, plane := range planeOf {
		if neighbours[plane] > 3 {
			flat += m.AreaNormal(mesh.Face(f)).Len()
		}
	}
	return flat / m.Area()
}

// Designed reports whether the mesh looks like a part from a CAD program, whose every face is meant:
// it is no scan, and has curves or flat faces.
func (g *Graph) Designed() bool {
	return !g.Scan && (len(g.Curves) > 0 || flatShare(g.Mesh) >= partFlatShare)
}
