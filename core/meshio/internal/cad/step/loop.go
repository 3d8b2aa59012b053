package step

import (
	"cmp"
	"math"
	"slices"

	"loopcube/core/internal/geom/polygon"
	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/part21"
)

// vec reads a point or a direction.
func (r *reader) vec(v part21.Value) mesh.Vec {
	r.steps++
	list := r.Follow(v).At(1)
	return mesh.Vec{list.At(0).Number, list.At(1).Number, list.At(2).Number}
}

func (r *reader) vertex(v part21.Value) mesh.Vec { return r.vec(r.Follow(v).At(1)) }

// loop returns the vertices of a loop, and the area that it spans as a vector.
func (r *reader) loop(loop part21.Value) (vertices []mesh.Vec, spanned mesh.Vec) {
	var outline []mesh.Vec
	if loop.Text == "VERTEX_LOOP" {
		return []mesh.Vec{r.vertex(loop.At(1))}, spanned
	}
	for _, item := range loop.At(1).Items {
		if r.spent(1) {
			break
		}
		if loop.Text == "POLY_LOOP" {
			vertices = append(vertices, r.vec(item))
			outline = vertices
			continue
		}
		use := r.Follow(item)
		edge := r.Follow(use.At(3))
		from, to := r.vertex(edge.At(1)), r.vertex(edge.At(2))
		vertices = append(vertices, from, to)
		if sense(edge.At(4)) < 0 {
			from, to = to, from
		}
		path := slices.Concat([]mesh.Vec{from}, r.between(r.Follow(edge.At(3)), from, to), []mesh.Vec{to})
		if sense(edge.At(4)) != sense(use.At(4)) {
			slices.Reverse(path)
		}
		outline = append(outline, path...)
	}
	ring := make([]mesh.Vertex, len(outline))
	for i := range ring {
		ring[i] = mesh.Vertex(i)
	}
	if len(ring) > 0 {
		spanned = polygon.Normal(outline, ring).Scale(0.5)
	}
	return vertices, spanned
}

// between returns points on or near a curve, in its own direction, between two that are on it.
func (r *reader) between(curve part21.Value, from, to mesh.Vec) []mesh.Vec {
	const maxWrappers = 4
	for range maxWrappers {
		if outer := curve.As("SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "TRIMMED_CURVE"); outer.Kind != part21.Unset {
			curve = r.Follow(outer.At(1))
		}
	}
	switch curve.Text {
	case "CIRCLE":
		return arc(r.motion(curve.At(1), 1), curve.At(2).Number, curve.At(2).Number, from, to)
	case "ELLIPSE":
		return arc(r.motion(curve.At(1), 1), curve.At(2).Number, curve.At(3).Number, from, to)
	}
	controls := curve.At(2) // of any spline
	if curve.Kind == part21.List {
		controls = curve.As("B_SPLINE_CURVE").At(1)
	}
	var points []mesh.Vec
	for _, p := range controls.Items {
		points = append(points, r.vec(p))
	}
	if len(points) == 0 {
		return nil
	}
	nearest := func(to mesh.Vec) int {
		return max(slices.Index(points, slices.MinFunc(points, func(p, q mesh.Vec) int { return cmp.Compare(p.Dist(to), q.Dist(to)) })), 0)
	}
	first, last := nearest(from), nearest(to)
	if first > last || from == to { // across the start of a closed curve
		return slices.Concat(points[first+1:], points[:last])
	}
	return points[min(first+1, last):last]
}

func arc(frame motion, major, minor float64, from, to mesh.Vec) (points []mesh.Vec) {
	const pieces, rounding = 16, 1e-9
	angle := func(p mesh.Vec) float64 {
		p = frame.inverse().apply(p)
		return math.Atan2(p[1]*major, p[0]*minor)
	}
	start, sweep := angle(from), angle(to)-angle(from)
	if sweep < rounding {
		sweep += 2 * math.Pi
	}
	for i := 1; i < pieces; i++ {
		sin, cos := math.Sincos(start + sweep*float64(i)/pieces)
		points = append(points, frame.apply(mesh.Vec{major * cos, minor * sin}))
	}
	return points
}
