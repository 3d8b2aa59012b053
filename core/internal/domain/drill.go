package domain

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

const (
	// coreShare is the core's radius, over that of the nearest wall. It leaves room for rows of cells along the wall.
	coreShare = 0.6
	// endCosine is that of 40°. A core may come out through a face that is so nearly across the axis.
	endCosine = 0.766
	// thinnestCore is in diagonals. All cells round the axis meet there, so a thinner core or bore makes needles.
	thinnestCore = 0.005
)

var errNoCore = errors.New("no straight core runs along its axis from end to end")

// coreRadius returns how much to drill out of a solid, which is 0 if it keeps clear of the axis.
func coreRadius(s Solid, axis frame.Polar, size float64) (float64, error) {
	toWall, toEnd := math.Inf(1), math.Inf(1)
	for i, p := range s {
		// Seen along the axis, that is a point.
		flat := nearest.Surface{Triangles: p.Mesh.Triangles}
		for _, x := range p.Mesh.Points {
			x = axis.Axes.Apply(x.Sub(axis.Origin))
			flat.Points.Append(nearest.Vec(mesh.Vec{x[0], x[1], 0}))
		}
		for f := range mesh.Face(len(flat.Triangles)) {
			switch distance := math.Sqrt(flat.On(f, nearest.Vec(mesh.Vec{})).Square); {
			case math.IsNaN(distance):
			case i == 0 && math.Abs(p.Mesh.Normal(f).Dot(axis.Axes[2])) > endCosine:
				toEnd = min(toEnd, distance)
			default:
				toWall = min(toWall, distance)
			}
		}
	}
	switch least := thinnestCore * size; {
	case min(toWall, toEnd) > least:
		return 0, nil
	case coreShare*toWall > least && toWall < size:
		return coreShare * toWall, nil
	}
	return 0, errNoCore
}

// drill takes a cylinder out of a shell that the axis passes through twice.
func drill(p *part.Part, axis frame.Polar, radius float64) (*part.Part, error) {
	const snap = 0.01 // of the radius; the bore need not be exact, and slivers do harm
	height := func(x mesh.Vec) float64 {
		if h := axis.Radius(x) - radius; math.Abs(h) > snap*radius {
			return h
		}
		return 0
	}
	kept := &soup{}
	kept.addAbove(shell{Part: p}.soup(), height, func(a, b mesh.Vec) mesh.Vec {
		if a == b {
			return a
		}
		return crossing(height, func(t float64) mesh.Vec { return a.Lerp(b, t) })
	})
	// The bore has each open edge the other way round. Those of one rim run forward, and those of the other back.
	open := map[[2]mesh.Vertex]bool{}
	for _, t := range kept.triangles {
		for k, v := range t {
			open[[2]mesh.Vertex{t[(k+1)%3], v}] = true
		}
	}
	angle := func(v mesh.Vertex, near float64) float64 { return axis.Coordinates(kept.points[v], near)[1] }
	var rims [2][]mesh.Vertex
	for e := range open {
		if from := angle(e[0], 0); open[[2]mesh.Vertex{e[1], e[0]}] {
			continue
		} else if angle(e[1], from) > from {
			rims[0] = append(rims[0], e[0])
		} else {
			rims[1] = append(rims[1], e[0])
		}
	}
	for i, rim := range rims {
		if rim == nil {
			return nil, errNoCore
		}
		slices.SortFunc(rim, func(a, b mesh.Vertex) int { return cmp.Or(cmp.Compare(angle(a, 0), angle(b, 0)), cmp.Compare(a, b)) })
		rims[i] = append(rim, rim[0])
	}
	for a, b := rims[0], rims[1]; len(a) > 1 || len(b) > 1; {
		if len(b) == 1 || len(a) > 2 && (len(b) == 2 || angle(a[1], 0) < angle(b[1], 0)) {
			kept.addFan([]mesh.Vertex{a[0], a[1], b[0]}, BoreFace)
			a = a[1:]
		} else {
			kept.addFan([]mesh.Vertex{b[1], b[0], a[0]}, BoreFace)
			b = b[1:]
		}
	}
	m, err := mesh.New(kept.points, kept.triangles)
	if err != nil {
		return nil, errNoCore
	}
	return part.New(m, kept.names), nil
}
