package primal

import (
	"math"
	"slices"

	"loopcube/core/mesh"
)

// fairCurve is the smooth line that a path should follow. It lies near the surface, not on it.
type fairCurve []mesh.Vec

// fair returns a path without the wiggles that are shorter than about a width, or than a few of its edges. It stays
// on sharp edges, and between those it is straight if it lies in a plane, unless the width is 0.
func (wm *workMesh) fair(path []mesh.Vertex, width float64) fairCurve {
	curve, stretch := fairCurve{wm.Points[path[0]]}, []mesh.Vec{wm.Points[path[0]]}
	plane, flat := mesh.Vec{}, true
	for i, v := range path[1:] {
		h := wm.Between(path[i], v)
		if len(stretch) == 1 {
			plane, flat = wm.Normal(h.Face()), true
		}
		stretch = append(stretch, wm.Points[v])
		flat = flat && wm.Normal(h.Face()).Dot(plane) > flatCosine && wm.Normal(wm.Twin(h).Face()).Dot(plane) > flatCosine
		if i+2 < len(path) && !wm.sharp(h) && !wm.sharp(wm.Between(v, path[i+2])) && !wm.onCurve(v) {
			continue
		}
		if (!flat || width == 0) && len(stretch) > 2 {
			curve = append(curve, lowPass(stretch, width)...)
		}
		curve, stretch = append(curve, wm.Points[v]), append(stretch[:0], wm.Points[v])
	}
	return curve
}

// flatCosine is between the normals of one plane that single precision has rounded: 0.1 degrees.
const flatCosine = 1 - 1.5e-6

func (wm *workMesh) onCurve(v mesh.Vertex) bool {
	for h := range wm.Spokes(v) {
		if wm.cost(h).curve > 0 {
			return true
		}
	}
	return false
}

// lowPass returns the inner points of a smoothed polyline. It blurs the line and adds back the blurred remainder,
// so that arcs keep their radius.
func lowPass(line []mesh.Vec, width float64) []mesh.Vec {
	const (
		samplesPerWidth = 3
		leastEdges      = 1.5 // in a width: that takes out the staircase
	)
	length := 0.0
	for i := range line[1:] {
		length += line[i].Dist(line[i+1])
	}
	width = max(width, leastEdges*length/float64(len(line)-1))
	n := max(int(samplesPerWidth*length/width), 2)
	samples := []mesh.Vec{line[0]}
	for i, behind := 0, 0.0; len(samples) < n; {
		step, at := line[i].Dist(line[i+1]), length*float64(len(samples))/float64(n)
		if at > behind+step && i+2 < len(line) {
			i, behind = i+1, behind+step
		} else {
			samples = append(samples, line[i].Lerp(line[i+1], (at-behind)/step))
		}
	}
	samples = append(samples, line[len(line)-1])
	blurred := func(points []mesh.Vec) []mesh.Vec {
		points = slices.Clone(points)
		for range 2 * samplesPerWidth * samplesPerWidth { // each round adds a variance of half a sample
			for i, before := 1, points[0]; i < n; i++ {
				before, points[i] = points[i], points[i].Lerp(before.Lerp(points[i+1], 0.5), 0.5)
			}
		}
		return points
	}
	once := blurred(samples)
	for i, twice := range blurred(once) {
		samples[i] = once[i].Scale(2).Sub(twice)
	}
	return samples[1:n]
}

// foot is the point of a fair curve that is nearest to a vertex.
type foot struct {
	piece    int // of the polyline
	at       mesh.Vec
	distance float64
}

// footOf looks for the foot of p from that of a neighbour, so it keeps to one pass of a curve that comes back.
func (c fairCurve) footOf(p mesh.Vec, near foot) foot {
	on := func(i int) foot {
		along := c[i+1].Sub(c[i])
		at := c[i].Lerp(c[i+1], min(max(p.Sub(c[i]).Dot(along)/(along.Dot(along)+math.SmallestNonzeroFloat64), 0), 1))
		return foot{i, at, distance(&at, &p)}
	}
	best := on(near.piece)
	for _, step := range [2]int{1, -1} {
		for i := best.piece + step; i >= 0 && i+1 < len(c); i += step {
			next := on(i)
			if next.distance > best.distance {
				break
			}
			best = next
		}
	}
	return best
}
