package measure

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// An edge of the mesh follows a sharp edge if both its ends are on sharp edges, and it runs beside it.
const (
	onEdge      = 2e-4 // of the diagonal
	standOff    = 0.25 // of its length, as a chord
	overhang    = 0.05 // of its length
	parallel    = 0.65 // the cosine of the angle between them
	leastLength = 0.5  // of the diagonal, in all, from which sharp edges count
	samples     = 20_000
)

// sharpSegments returns the model's sharp edges, as triangles with two equal corners. A scan has none: there,
// they are noise.
func sharpSegments(m *geometry.Model) (segments [][3]mesh.Vertex, length float64) {
	for _, s := range m.Shells {
		for h, sharp := range feature.SharpEdges(s.Mesh) {
			if h := mesh.HalfEdge(h); sharp && h < s.Mesh.Twin(h) && !s.Scan {
				a, b := mesh.Vertex(s.First.Vertex)+s.Mesh.From(h), mesh.Vertex(s.First.Vertex)+s.Mesh.To(h)
				segments = append(segments, [3]mesh.Vertex{a, b, b})
				length += nearest.Distance(m.Points.At(int32(a)), m.Points.At(int32(b)))
			}
		}
	}
	return segments, length
}

// chords returns the edges of the boundary whose ends are both on sharp edges.
func (h Mesh) chords(sharp *nearest.Tree) (chords [][2]r3.Vec) {
	const unknown, on, off = 0, 1, 2
	state := make([]uint8, h.X.Len())
	var hint mesh.Face
	isOn := func(v int32) bool {
		if state[v] == unknown {
			if state[v] = off; sharp.Within(h.X.At(v), onEdge*onEdge, &hint) {
				state[v] = on
			}
		}
		return state[v] == on
	}
	for _, q := range h.Quads {
		for k, a := range q {
			if b := q[(k+1)%4]; a < b && isOn(a) && isOn(b) {
				chords = append(chords, [2]r3.Vec{h.X.At(a), h.X.At(b)})
			}
		}
	}
	return chords
}

func (r *Report) sharpEdges(ctx context.Context, h Mesh, m *geometry.Model) {
	segments, total := sharpSegments(m)
	if r.Sharp, r.HasSharp = 1, total >= leastLength; len(segments) == 0 || ctx.Err() != nil {
		return
	}
	tree := nearest.NewTree(nearest.Surface{Points: m.Points, Triangles: segments}, nil)
	// A segment is cut into pieces, and each chord marks the middles that it follows.
	first := make([]int, len(segments)+1)
	ends := func(s mesh.Face) (a, b r3.Vec) {
		return m.Points.At(int32(segments[s][0])), m.Points.At(int32(segments[s][1]))
	}
	for s := range mesh.Face(len(segments)) {
		first[s+1] = first[s] + int(nearest.Distance(ends(s))/total*samples) + 1
	}
	middle := func(s mesh.Face, i int) r3.Vec {
		a, b := ends(s)
		return nearest.Lerp(a, b, (float64(i-first[s])+0.5)/float64(first[s+1]-first[s]))
	}
	followed := make([]bool, first[len(segments)])
	for _, c := range h.chords(tree) {
		along, length := r3.Sub(c[1], c[0]), nearest.Distance(c[0], c[1])
		lo, hi := mesh.Bounds([]mesh.Vec{nearest.Array(c[0]), nearest.Array(c[1])})
		margin := mesh.Vec{1, 1, 1}.Scale(standOff * length)
		tree.Visit(lo.Sub(margin), hi.Add(margin), func(s mesh.Face) {
			if a, b := ends(s); math.Abs(r3.Dot(nearest.Unit(r3.Sub(b, a)), along)) <= parallel*length {
				return
			}
			for i := first[s]; i < first[s+1]; i++ {
				p := middle(s, i)
				t := r3.Dot(r3.Sub(p, c[0]), along) / (length * length)
				followed[i] = followed[i] || t > -overhang && t < 1+overhang && nearest.Distance(p, nearest.OnSegment(c[0], c[1], p)) < standOff*length
			}
		})
	}
	const neighbourhood = 0.04 // of the diagonal: what is lost within it makes one spot
	index := map[[3]int]int{}
	for s := range mesh.Face(len(segments)) {
		for i := first[s]; i < first[s+1]; i++ {
			if followed[i] {
				continue
			}
			p, length := middle(s, i), nearest.Distance(ends(s))/float64(first[s+1]-first[s])
			box := [3]int{int(p.X / neighbourhood), int(p.Y / neighbourhood), int(p.Z / neighbourhood)}
			if _, known := index[box]; !known {
				index[box], r.Lost = len(r.Lost), append(r.Lost, Spot{At: p})
			}
			r.Lost[index[box]].Value += length
			r.Sharp -= length / total
		}
	}
	r.Sharp = max(r.Sharp, 0)
	largestFirst(r.Lost)
}
