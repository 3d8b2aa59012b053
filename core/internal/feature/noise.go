package feature

import (
	"math"
	"slices"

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

// bends returns the cosine of the angle between the normals on either side of each half-edge. Beside
// a triangle without area it is 1.
func bends(m *mesh.Mesh) []float64 {
	normals := make([]mesh.Vec, len(m.Triangles))
	for f := range normals {
		normals[f] = m.Normal(mesh.Face(f))
	}
	cosines := make([]float64, 3*len(normals))
	for h := range mesh.HalfEdge(len(cosines)) {
		if a, b := &normals[h.Face()], &normals[m.Twin(h).Face()]; *a == (mesh.Vec{}) || *b == (mesh.Vec{}) {
			cosines[h] = 1
		} else {
			cosines[h] = a[0]*b[0] + a[1]*b[1] + a[2]*b[2]
		}
	}
	return cosines
}

func cosine(degrees float64) float64 { return math.Cos(degrees * math.Pi / 180) }

// over marks the half-edges that bend by more than an angle.
func over(bends []float64, degrees float64) []bool {
	marks, limit := make([]bool, len(bends)), cosine(degrees)
	for h, bend := range bends {
		marks[h] = bend < limit
	}
	return marks
}

func length(m *mesh.Mesh, h mesh.HalfEdge) float64 {
	return m.Points[m.From(h)].Dist(m.Points[m.To(h)])
}

// dropNoise unmarks a scan's sharp edges, except those of long, clean curves. It leaves a part's.
func dropNoise(m *mesh.Mesh, bends []float64, sharp []bool) (scan bool) {
	lo, hi := mesh.Bounds(m.Points)
	diagonal := lo.Dist(hi)
	if !looksScanned(m, bends, sharp, diagonal) {
		return false
	}
	g := FromEdges(m, sharp)
	lengths, angles := make([]float64, len(g.Curves)), make([]float64, len(g.Curves))
	for h := range mesh.HalfEdge(len(sharp)) {
		if c := g.CurveOf[h]; c != None && h < m.Twin(h) {
			lengths[c] += length(m, h)
			angles[c] += length(m, h) * math.Acos(max(bends[h], -1)) * 180 / math.Pi
		}
	}
	for h, c := range g.CurveOf {
		sharp[h] = c != None && lengths[c] > cleanLength*diagonal && angles[c] > cleanDegrees*lengths[c]
	}
	return true
}

func looksScanned(m *mesh.Mesh, bends []float64, sharp []bool, diagonal float64) bool {
	var ends, total, soft float64
	from, to := cosine(softFrom), cosine(softTo)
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
		if from > bends[h] && bends[h] > to {
			soft += length(m, h) / diagonal
		}
	}
	noisy := ends > scanEnds*total || ends > coarseScanEnds*total && soft > coarseScanSoft*total
	return noisy && flatShare(m, bends) < partFlatShare
}

// flatShare returns the share of the area that lies in flat polygons with more than three neighbours.
func flatShare(m *mesh.Mesh, bends []float64) float64 {
	planeOf, planes := enclosed(m, over(bends, flatDegrees))
	neighbours, first := make([]int, planes), make([][4]int32, planes)
	for h := range mesh.HalfEdge(len(bends)) {
		p, q := planeOf[h.Face()], planeOf[m.Twin(h).Face()]
		if n := neighbours[p]; p != q && n < len(first[p]) && !slices.Contains(first[p][:n], q) {
			first[p][n], neighbours[p] = q, n+1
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
	return !g.Scan && (len(g.Curves) > 0 || flatShare(g.Mesh, bends(g.Mesh)) >= partFlatShare)
}
