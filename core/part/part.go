// Package part gives the faces of a model their names, by which sizes, wall layers and boundary
// conditions refer to them.
//
// A face is all the triangles that the input or the user gave one name; it may be in several pieces
// and contain sharp curves. Elsewhere a face is what sharp curves enclose, and is called face1,
// face2 and so on, by falling area. Those names depend on the shape alone.
package part

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"loopcube/core/internal/feature"
	"loopcube/core/mesh"
)

// Part is a closed surface whose every triangle is on one face. It never changes once made.
type Part struct {
	Mesh   *mesh.Mesh
	FaceOf []int32 // per triangle, an index of Faces
	Faces  []Face  // their names are distinct
}

// Face is a named set of triangles.
type Face struct {
	Name   string   `json:"name"`
	Area   float64  `json:"area"`
	Centre mesh.Vec `json:"centre"` // of its area, so not always on it
	Kind   Kind     `json:"kind"`
	Named  bool     `json:"named"` // the name came from the input or the user
}

// Anonymous reports whether nobody chose the face's name. A CAD face with just a number is Named all the same, so
// that its border is kept.
func (f Face) Anonymous() bool { return !f.Named || f.number() > 0 }

// number returns n for the name "face" n, and otherwise 0.
func (f Face) number() int {
	digits, numbered := strings.CutPrefix(f.Name, "face")
	if n, err := strconv.Atoi(digits); numbered && err == nil {
		return n
	}
	return 0
}

// New finds the faces of m. names is nil, or has each triangle's name, with "" for none.
// Named faces come first, in the order of their first triangles; of those, any called face1, face2... come last, by number.
func New(m *mesh.Mesh, names []string) *Part { return NewAll([]*mesh.Mesh{m}, [][]string{names})[0] }

// NewAll is New for the shells of one model, whose faces are numbered on from shell to shell.
func NewAll(shells []*mesh.Mesh, names [][]string) []*Part {
	parts, taken := make([]*Part, len(shells)), map[string]bool{}
	for i, m := range shells {
		parts[i] = withNamedFaces(m, names[i])
		for _, f := range parts[i].Faces {
			taken[f.Name] = true
		}
	}
	number := 1
	for _, p := range parts {
		number = p.complete(number, taken)
	}
	return parts
}

// withNamedFaces returns a part whose other triangles are on face -1.
func withNamedFaces(m *mesh.Mesh, names []string) *Part {
	p := &Part{Mesh: m, FaceOf: make([]int32, len(m.Triangles))}
	index := map[string]int32{"": -1}
	for f := range p.FaceOf {
		name := ""
		if names != nil {
			name = names[f]
		}
		if name == All {
			name += "_"
		}
		if _, ok := index[name]; !ok {
			index[name] = int32(len(p.Faces))
			p.Faces = append(p.Faces, Face{Name: name, Named: true})
		}
		p.FaceOf[f] = index[name]
	}
	p.sortByNumber()
	return p
}

// sortByNumber orders the faces of a CAD model, whose numbers are names from the start.
func (p *Part) sortByNumber() {
	before, index := slices.Clone(p.Faces), map[string]int32{}
	slices.SortStableFunc(p.Faces, func(a, b Face) int { return cmp.Compare(a.number(), b.number()) })
	for i, f := range p.Faces {
		index[f.Name] = int32(i)
	}
	for f, i := range p.FaceOf {
		if i >= 0 {
			p.FaceOf[f] = index[before[i].Name]
		}
	}
}

// complete adds the unnamed faces and measures all, and returns the next free number. Named pieces
// take up a number too, so that naming one face leaves the others as they were.
func (p *Part) complete(number int, taken map[string]bool) int {
	m := p.Mesh
	for _, piece := range pieces(m, feature.Find(m, feature.Options{Group: p.FaceOf})) {
		i := p.FaceOf[piece.triangles[0]]
		if i < 0 {
			i = int32(len(p.Faces))
			name := fmt.Sprint("face", number)
			for taken[name] {
				name += "_"
			}
			p.Faces = append(p.Faces, Face{Name: name})
			for _, f := range piece.triangles {
				p.FaceOf[f] = i
			}
		}
		p.Faces[i].absorb(Face{Area: piece.area, Centre: piece.centre, Kind: kindOf(m, piece)})
		number++
	}
	return number
}

// absorb adds the measures of g to those of f.
func (f *Face) absorb(g Face) {
	if f.Kind != "" && f.Kind != g.Kind {
		g.Kind = Mixed
	}
	f.Kind = g.Kind
	if f.Area += g.Area; f.Area > 0 {
		f.Centre = f.Centre.Lerp(g.Centre, g.Area/f.Area)
	}
}

// piece is a connected set of triangles that no curve divides.
type piece struct {
	triangles []mesh.Face
	area      float64
	centre    mesh.Vec
}

// alike is the relative difference below which two areas, or two coordinates, count as equal when
// faces are numbered. It is well above the rounding of an STL file.
const alike = 1e-3

// pieces returns the graph's faces by falling area, and equal ones by rising x, y and z.
func pieces(m *mesh.Mesh, g *feature.Graph) []piece {
	all := make([]piece, g.Faces)
	for f, i := range g.FaceOf {
		p, area := &all[i], m.AreaNormal(mesh.Face(f)).Len()
		p.triangles = append(p.triangles, mesh.Face(f))
		if p.area += area; p.area > 0 {
			p.centre = p.centre.Lerp(m.Centroid(mesh.Face(f)), area/p.area)
		}
	}
	lo, hi := mesh.Bounds(m.Points)
	size := hi.Dist(lo)
	sortLoosely(all, 0, func(p piece, key int) float64 {
		if key == 0 {
			return -math.Log(p.area)
		}
		return p.centre[key-1] / size
	})
	return all
}

// sortLoosely sorts by one of four keys, and each run of alike values by the next key.
func sortLoosely(list []piece, key int, value func(p piece, key int) float64) {
	slices.SortStableFunc(list, func(a, b piece) int { return cmp.Compare(value(a, key), value(b, key)) })
	for key < 3 && len(list) > 1 {
		n := 1
		for n < len(list) && value(list[n], key)-value(list[n-1], key) < alike {
			n++
		}
		sortLoosely(list[:n], key+1, value)
		list = list[n:]
	}
}

// HasNames reports whether any face has its name from the input or the user.
func (p *Part) HasNames() bool {
	return slices.ContainsFunc(p.Faces, func(f Face) bool { return f.Named })
}

// Names returns what New takes to make p again: nil if no face is Named.
func (p *Part) Names() []string {
	if !p.HasNames() {
		return nil
	}
	names := make([]string, len(p.FaceOf))
	for f, i := range p.FaceOf {
		if p.Faces[i].Named {
			names[f] = p.Faces[i].Name
		}
	}
	return names
}

// Curves returns the sharp curves and the borders of the faces, as polylines from corner to corner.
// A closed one repeats its first point. Each call finds them anew.
func (p *Part) Curves() [][]mesh.Vec {
	curves := feature.Find(p.Mesh, feature.Options{Group: p.FaceOf}).Curves
	lines := make([][]mesh.Vec, len(curves))
	for i, c := range curves {
		for _, v := range c.Vertices {
			lines[i] = append(lines[i], p.Mesh.Points[v])
		}
	}
	return lines
}

// List returns the faces of several shells, with those of one name as one.
func List(shells []*Part) []Face {
	var faces []Face
	index := map[string]int{}
	for _, p := range shells {
		for _, f := range p.Faces {
			if i, ok := index[f.Name]; ok {
				faces[i].absorb(f)
			} else {
				index[f.Name], faces = len(faces), append(faces, f)
			}
		}
	}
	return faces
}
