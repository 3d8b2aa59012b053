// Package pick finds the triangle under the cursor.
package pick

import (
	"math"
	"slices"

	"loopcube/core/mesh"
)

const leafSize = 8

type box struct{ lo, hi mesh.Vec }

// Tree is a bounding-box hierarchy over triangles, which need not form a closed surface.
type Tree struct {
	points    []mesh.Vec
	triangles [][3]mesh.Vertex
	order     []mesh.Face // along a Morton curve, so that neighbours in the list are near in space
	boxes     []box       // node i has the children 2i and 2i+1, which halve its range of order
}

// Hit is where a ray first meets the surface.
type Hit struct {
	Face     mesh.Face
	At       mesh.Vec
	Distance float64
}

// New builds a tree, and keeps both slices.
func New(points []mesh.Vec, triangles [][3]mesh.Vertex) *Tree {
	t := &Tree{points: points, triangles: triangles, order: make([]mesh.Face, len(triangles))}
	lo, hi := mesh.Bounds(points)
	keys := make([]uint64, len(triangles))
	for f, corners := range triangles {
		keys[f] = morton(points[corners[0]].Sub(lo).Scale(1023/hi.Dist(lo)))<<32 | uint64(f)
	}
	slices.Sort(keys)
	for i, key := range keys {
		t.order[i] = mesh.Face(key & math.MaxUint32)
	}
	leaves := 1
	for leaves*leafSize < len(triangles) {
		leaves *= 2
	}
	t.boxes = make([]box, 2*leaves)
	if len(triangles) > 0 {
		t.enclose(1, t.order)
	}
	return t
}

func morton(p mesh.Vec) (code uint64) {
	for bit := range 10 {
		for k, x := range p {
			code |= uint64(x) >> bit & 1 << (3*bit + k)
		}
	}
	return code
}

func (b box) with(p mesh.Vec) box {
	for k, x := range p {
		b.lo[k], b.hi[k] = min(b.lo[k], x), max(b.hi[k], x)
	}
	return b
}

func (t *Tree) enclose(node int, faces []mesh.Face) box {
	first := t.points[t.triangles[faces[0]][0]]
	b := box{first, first}
	if half := len(faces) / 2; len(faces) > leafSize {
		right := t.enclose(2*node+1, faces[half:])
		b = t.enclose(2*node, faces[:half]).with(right.lo).with(right.hi)
	} else {
		for _, f := range faces {
			for _, v := range t.triangles[f] {
				b = b.with(t.points[v])
			}
		}
	}
	t.boxes[node] = b
	return b
}

// Cast returns the first hit along a ray whose direction has length 1.
func (t *Tree) Cast(origin, direction mesh.Vec) (Hit, bool) {
	r := ray{origin: origin, direction: direction, best: Hit{Face: -1, Distance: math.Inf(1)}}
	t.search(&r, 1, t.order)
	r.best.At = origin.Add(direction.Scale(r.best.Distance))
	return r.best, r.best.Face >= 0
}

type ray struct {
	origin, direction mesh.Vec
	best              Hit
}

// slack keeps a ray from slipping between two triangles, or past a flat box.
const slack = 1e-9

func (t *Tree) search(r *ray, node int, faces []mesh.Face) {
	if !r.enters(t.boxes[node]) {
		return
	}
	if half := len(faces) / 2; len(faces) > leafSize {
		t.search(r, 2*node, faces[:half])
		t.search(r, 2*node+1, faces[half:])
		return
	}
	for _, f := range faces {
		c := t.triangles[f]
		if d := r.meets(t.points[c[0]], t.points[c[1]], t.points[c[2]]); d < r.best.Distance {
			r.best = Hit{Face: f, Distance: d}
		}
	}
}

func (r *ray) enters(b box) bool {
	near, far := 0.0, r.best.Distance
	for k, d := range r.direction {
		t0, t1 := (b.lo[k]-slack-r.origin[k])/d, (b.hi[k]+slack-r.origin[k])/d
		near, far = max(near, min(t0, t1)), min(far, max(t0, t1))
	}
	return near <= far && !math.IsInf(near, 1)
}

// meets returns the distance to a triangle, or infinity (Möller and Trumbore).
func (r *ray) meets(a, b, c mesh.Vec) float64 {
	ab, ac, ao := b.Sub(a), c.Sub(a), r.origin.Sub(a)
	p, q := r.direction.Cross(ac), ao.Cross(ab)
	det := ab.Dot(p)
	u, v, d := ao.Dot(p)/det, r.direction.Dot(q)/det, ac.Dot(q)/det
	if u >= -slack && v >= -slack && u+v <= 1+slack && d > 0 {
		return d
	}
	return math.Inf(1)
}
