package hexmesh

import (
	"context"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/geometry"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/chunks"
	"loopcube/core/internal/feature"
	"loopcube/core/internal/wish"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// tags ties the model's triangles to the names of its faces, and to the patches of its segmentations.
type tags struct {
	names   []string
	named   []bool  // per name, whether the input or the user gave it
	nameOf  []int32 // per triangle
	patchOf []int32 // per triangle; the patches of each shell are numbered on from the last
}

// newModel finds the features of some shells.
func newModel(ctx context.Context, shells []Shell, o *Options, tolerance float64) (*geometry.Model, tags) {
	var meshes []*mesh.Mesh
	for _, s := range shells {
		meshes = append(meshes, s.Segmentation.Mesh)
	}
	parts := make([]*part.Part, len(shells))
	carry := func(named bool) {
		for i, s := range shells {
			if s.Part != nil && s.Part.HasNames() == named {
				parts[i] = s.Part.On(meshes[i])
			}
		}
	}
	// Only named faces have a say in the curves, so the others can be carried meanwhile.
	carry(true)
	var m *geometry.Model
	chunks.All(ctx, func() { carry(false) }, func() {
		graphs := make([]*feature.Graph, len(shells))
		for i, s := range shells {
			curves := feature.Options{All: o.AllCurves}
			if s.Part != nil && s.Part.HasNames() {
				curves.Group = o.Groups(parts[i])
			}
			graphs[i] = feature.Find(meshes[i], curves)
		}
		m = geometry.ForCells(without(graphs, o.Ignored), tolerance)
	})
	var t tags
	var unnamed []*part.Part
	patches := int32(0)
	for i, s := range shells {
		if parts[i] == nil {
			if unnamed == nil {
				unnamed = part.NewAll(meshes, make([][]string, len(meshes)))
			}
			parts[i] = unnamed[i]
		}
		t.add(parts[i])
		for _, patch := range s.Segmentation.PatchOf {
			t.patchOf = append(t.patchOf, patches+patch)
		}
		patches += int32(len(s.Segmentation.Patches))
	}
	return m, t
}

// Groups returns a group for each triangle of a shell, such that the mesh must follow the borders between groups.
// It is nil if there are none but sharp edges. A segmentation should keep to those borders too.
func (o Options) Groups(p *part.Part) []int32 {
	const free = -1 // the group of the faces whose smooth borders need not be followed
	groupOf, needed := slices.Repeat([]int32{free}, len(p.Faces)), false
	for i, f := range p.Faces {
		_, sized := o.FaceSizes[f.Name]
		_, rows := o.Across[f.Name]
		_, wall := o.Walls[f.Name]
		if f.Named && (o.AllBorders || !f.Anonymous() || sized || rows || wall) {
			groupOf[i], needed = int32(i), true
		}
	}
	if !needed {
		return nil
	}
	groups := make([]int32, len(p.FaceOf))
	for t, face := range p.FaceOf {
		groups[t] = groupOf[face]
	}
	return groups
}

// without takes the curve nearest to each of some points out of its graph, and the crowded curves of scans.
func without(graphs []*feature.Graph, points []mesh.Vec) []*feature.Graph {
	own := make([][]mesh.Vec, len(graphs))
	for _, p := range points {
		nearest, least := 0, math.Inf(1)
		for i, g := range graphs {
			for _, v := range g.Mesh.Points {
				if distance := p.Dist(v); distance < least {
					nearest, least = i, distance
				}
			}
		}
		own[nearest] = append(own[nearest], p)
	}
	for i, g := range graphs {
		if own[i] != nil {
			graphs[i] = wish.Without(g, own[i])
		}
		graphs[i] = geometry.Uncrowded(graphs[i])
	}
	return graphs
}

func (t *tags) add(p *part.Part) {
	index := make([]int32, len(p.Faces))
	for i, f := range p.Faces {
		t.names = appendNew(t.names, f.Name)
		if index[i] = int32(slices.Index(t.names, f.Name)); int(index[i]) == len(t.named) {
			t.named = append(t.named, f.Named)
		}
	}
	for _, face := range p.FaceOf {
		t.nameOf = append(t.nameOf, index[face])
	}
}

// perTriangle returns for each triangle the value of its name, or else of part.All, times a factor. It returns nil
// if there are no values.
func (t *tags) perTriangle(values map[string]float64, factor float64) (list []float64) {
	if len(values) == 0 {
		return nil
	}
	for _, name := range t.nameOf {
		value, named := values[t.names[name]]
		if !named {
			value = values[part.All]
		}
		list = append(list, factor*value)
	}
	return list
}

// mesh returns a mesh in the input's coordinates, with its tags.
func (t *tags) mesh(g *topology.Mesh) *Mesh {
	m := &Mesh{Points: make([]mesh.Vec, g.X.Len()), Cells: g.Cells, Quads: g.Quads, Faces: t.names}
	for v := range m.Points {
		m.Points[v] = g.Model.Outward(g.X.At(int32(v)))
	}
	for q, quad := range g.Quads {
		triangle := g.AnchorNear(g.Region[q], quad, g.X.Centre(quad[:])).At
		m.PatchOf, m.FaceOf = append(m.PatchOf, t.patchOf[triangle]), append(m.FaceOf, t.nameOf[triangle])
	}
	return m
}

// approximated returns the faces that have a smooth border which no edges of a mesh follow.
func (t *tags) approximated(g *topology.Mesh) (names []string) {
	followed, off := make([]bool, len(g.Model.Curves)), make([]bool, len(t.names))
	for _, c := range g.Curve {
		followed[c] = true
	}
	for _, s := range g.Model.Shells {
		for h, sharp := range feature.SharpEdges(s.Mesh) {
			left, right := t.nameOf[s.First.Triangle+int32(mesh.HalfEdge(h).Face())], t.nameOf[s.First.Triangle+int32(s.Mesh.Twin(mesh.HalfEdge(h)).Face())]
			// Where the model has Borders, those speak for the edges without a curve.
			if c := s.CurveOf[h]; left != right && !sharp && (c == feature.None && g.Model.Borders == nil || c != feature.None && !followed[s.First.Curve+c]) {
				off[left] = true
			}
		}
	}
	for _, b := range g.Model.Borders {
		for _, banks := range g.Model.Curves[b.Curve].Banks {
			if !followed[b.Curve] {
				off[t.nameOf[banks[0]]], off[t.nameOf[banks[1]]] = true, true
			}
		}
	}
	for i, name := range t.names {
		if off[i] && t.named[i] {
			names = append(names, name)
		}
	}
	return names
}

// namedFaces returns the face of each triangle, or -1 if that is only what sharp curves enclose.
func (t *tags) namedFaces() []int32 {
	faces := slices.Clone(t.nameOf)
	for i, face := range faces {
		if !t.named[face] {
			faces[i] = -1
		}
	}
	return faces
}

// triangles returns those of a face.
func (t *tags) triangles(face string) (triangles []int32) {
	for i, name := range t.nameOf {
		if t.names[name] == face {
			triangles = append(triangles, int32(i))
		}
	}
	return triangles
}
