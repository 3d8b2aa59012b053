package cad

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"loopcube/core/mesh"
	"loopcube/core/meshio/internal/cad/brep"
	"loopcube/core/meshio/internal/cad/step"
)

// body is a body of exact geometry, with what the STEP file says about it.
type body struct {
	brep.Body
	name      string
	faceNames []string // per face
}

// landmarks numbers the vertices of a STEP file, and finds them by place. Vertices in one place have one number.
type landmarks struct {
	points []mesh.Vec // by rising height
	size   float64
}

// height sorts points along a direction in which few of a machined part's are level.
func height(p mesh.Vec) float64 { return p.Dot(mesh.Vec{0.4472, 0.5477, 0.7071}) }

// Distances as shares of the model's size.
const (
	samePlace = 1e-7
	maxShift  = 1e-3 // by which OpenCASCADE may have moved a vertex to mend a face
)

func newLandmarks(sources []step.Body) landmarks {
	var all []mesh.Vec
	for _, b := range sources {
		for _, f := range b.Faces {
			all = append(all, f.Vertices...)
		}
	}
	if len(all) == 0 {
		return landmarks{}
	}
	slices.SortFunc(all, func(p, q mesh.Vec) int { return cmp.Compare(height(p), height(q)) })
	lo, hi := mesh.Bounds(all)
	l := landmarks{size: cmp.Or(lo.Dist(hi), lo.Len(), 1)}
	for _, p := range all {
		if l.find(p, samePlace) < 0 {
			l.points = append(l.points, p)
		}
	}
	return l
}

// find returns the number of the nearest vertex within a share of the size, or -1.
func (l landmarks) find(p mesh.Vec, share float64) int {
	best, reach := -1, share*l.size
	level := sort.Search(len(l.points), func(i int) bool { return height(l.points[i]) >= height(p) })
	for _, way := range [][2]int{{level, 1}, {level - 1, -1}} {
		for i := way[0]; i >= 0 && i < len(l.points) && math.Abs(height(l.points[i])-height(p)) <= reach; i += way[1] {
			if d := p.Dist(l.points[i]); d <= reach {
				best, reach = i, d
			}
		}
	}
	return best
}

// outline is what a face or a body is recognised by.
type outline struct {
	vertices map[int]bool
	spanned  mesh.Vec // see step.Face
	body     int      // of a face
	geometry int      // see brep.Face
}

func (l landmarks) outline(vertices []mesh.Vec, spanned mesh.Vec, body int) outline {
	o := outline{vertices: map[int]bool{}, spanned: spanned, body: body}
	for _, p := range vertices {
		if i := l.find(p, maxShift); i >= 0 {
			o.vertices[i] = true
		}
	}
	return o
}

// landmarksOf returns the vertices of a face, and the integral of its outward normal.
func landmarksOf(f *brep.Face) (vertices []mesh.Vec, spanned mesh.Vec) {
	const pieces = 16
	for _, s := range f.Sides {
		vertices = append(vertices, s.Edge.Ends[0].At, s.Edge.Ends[1].At)
		for i := 0.0; i < pieces && s.Edge.Curve != nil; i++ {
			p, q := s.Edge.Curve(i/pieces), s.Edge.Curve((i+1)/pieces)
			if s.Reversed != f.Reversed {
				p, q = q, p
			}
			spanned = spanned.Add(p.Sub(vertices[0]).Cross(q.Sub(vertices[0])).Scale(0.5))
		}
	}
	return vertices, spanned
}

// pair gives each outline the source that it most resembles among those with a vertex in common, or -1. No
// source is given twice. penalty adds to the share of vertices that the two do not have in common.
func pair(outlines, sources []outline, penalty func(o, source outline) float64) []int {
	type candidate struct {
		outline, source int
		cost            float64
	}
	at := map[int][]int{}
	for j, s := range sources {
		for v := range s.vertices {
			at[v] = append(at[v], j)
		}
	}
	var candidates []candidate
	for i, o := range outlines {
		common := map[int]int{}
		for v := range o.vertices {
			for _, j := range at[v] {
				common[j]++
			}
		}
		for j, n := range common {
			candidates = append(candidates, candidate{i, j, 1 - float64(n)/float64(len(o.vertices)+len(sources[j].vertices)-n) + penalty(o, sources[j])})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), a.outline-b.outline, a.source-b.source)
	})
	paired, taken := slices.Repeat([]int{-1}, len(outlines)), make([]bool, len(sources))
	for _, c := range candidates {
		if paired[c.outline] < 0 && !taken[c.source] {
			paired[c.outline], taken[c.source] = c.source, true
		}
	}
	return paired
}

// wholes joins the outlines of faces into those of their bodies.
func wholes(faces []outline, bodies int) []outline {
	all := make([]outline, bodies)
	for i := range all {
		all[i].vertices = map[int]bool{}
	}
	for _, f := range faces {
		maps.Copy(all[f.body].vertices, f.vertices)
	}
	return all
}

// named gives bodies and faces the names of those in the STEP file that lie in the same place, since OpenCASCADE
// reorders what it mends. It also returns the names of faces that it found no place for.
func named(shapes []brep.Body, sources []step.Body) (bodies []body, lost []string) {
	l := newLandmarks(sources)
	var faces, sourceFaces []outline
	var names []string
	for j, s := range sources {
		common := commonName(s)
		for _, f := range s.Faces {
			if sourceFaces = append(sourceFaces, l.outline(f.Vertices, f.Spanned, j)); f.Name == common {
				f.Name = ""
			}
			names = append(names, f.Name)
		}
	}
	for i, b := range shapes {
		for _, f := range b.Faces {
			vertices, spanned := landmarksOf(f)
			o := l.outline(vertices, spanned, i)
			o.geometry = f.Geometry
			faces = append(faces, o)
		}
	}
	sourceOf := pair(wholes(faces, len(shapes)), wholes(sourceFaces, len(sources)), func(_, _ outline) float64 { return 0 })
	for i, b := range shapes {
		if bodies = append(bodies, body{Body: b}); sourceOf[i] >= 0 {
			s := sources[sourceOf[i]]
			bodies[i].name, bodies[i].Solid = bodyName(s), b.Solid || s.Solid
		}
	}
	placed := map[string]bool{"": true}
	paired := pair(faces, sourceFaces, func(f, source outline) float64 {
		const rounding = 1e-6 // of the squared size: a face that closes on itself spans no area
		penalty := f.spanned.Dist(source.spanned) / (f.spanned.Len() + source.spanned.Len() + rounding*l.size*l.size) / 2
		if sourceOf[f.body] != source.body {
			penalty++
		}
		return penalty
	})
	for k, j := range paired {
		name := ""
		if j < 0 {
			j = cutFrom(k, faces, sourceFaces, paired)
		}
		if j >= 0 {
			name = names[j]
		}
		b := &bodies[faces[k].body]
		b.faceNames, placed[name] = append(b.faceNames, name), true
	}
	return bodies, slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(names, func(name string) bool { return placed[name] }))))
}

// cutFrom returns the source of face k, if that is a further piece of a face which OpenCASCADE has cut, and otherwise -1.
func cutFrom(k int, faces, sources []outline, paired []int) int {
	best, most := -1, 0
	for i, j := range paired {
		if j < 0 || faces[i].body != faces[k].body || faces[i].geometry != faces[k].geometry {
			continue
		}
		common := 0
		for v := range faces[k].vertices {
			if sources[j].vertices[v] {
				common++
			}
		}
		if common > most {
			best, most = j, common
		}
	}
	return best
}

// commonName returns the name that every face of a body has, if it has several. Some programs write the
// body's name there, and it says nothing about the faces.
func commonName(b step.Body) string {
	if len(b.Faces) < 2 || slices.ContainsFunc(b.Faces, func(f step.Face) bool { return f.Name != b.Faces[0].Name }) {
		return ""
	}
	return b.Faces[0].Name
}

// bodyName prefers the part's name for its only body, whose own is often that of its last feature.
func bodyName(b step.Body) string {
	if b.Alone {
		return cmp.Or(b.Product, b.Name, commonName(b))
	}
	return cmp.Or(b.Name, commonName(b), b.Product)
}
