package document

import (
	"fmt"
	"slices"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// lostFeature is a face of the model, or the edge between some, with all its pieces that a segmentation lost.
type lostFeature struct {
	kind   core.LossKind
	faces  []int32 // in rising order
	size   float64
	places [][]mesh.Vec
}

// losses lists what the segmentation lost, each feature once, by the names of its faces.
func (s *State) losses() (list []Finding) {
	if len(s.Inspection.Lost) == 0 || s.Shells == nil {
		return nil
	}
	p := s.namedPart().On(s.Segmentation.Mesh)
	vertexAt := make(map[mesh.Vec]mesh.Vertex, len(p.Mesh.Points))
	for v, at := range p.Mesh.Points {
		vertexAt[at] = mesh.Vertex(v)
	}
	var features []lostFeature
	for _, loss := range s.Inspection.Lost {
		place, faces := append([]mesh.Vec{loss.At}, loss.Line...), facesOf(p, loss, vertexAt)
		for _, f := range loss.Triangles {
			place = append(place, p.Mesh.Centroid(f))
		}
		i := slices.IndexFunc(features, func(f lostFeature) bool { return f.kind == loss.Kind && slices.Equal(f.faces, faces) })
		if i < 0 {
			i, features = len(features), append(features, lostFeature{kind: loss.Kind, faces: faces})
		}
		features[i].size, features[i].places = features[i].size+loss.Size, append(features[i].places, place)
	}
	for _, f := range features {
		list = append(list, Finding{f.describe(p), f.places})
	}
	return list
}

// namedPart returns the shell in hand, with the names that the user has given to its faces.
func (s *State) namedPart() *part.Part {
	var parts []*part.Part
	for _, shell := range s.Shells {
		parts = append(parts, shell.Part)
	}
	for _, n := range s.Hex.Names {
		if renamed, err := part.RenameNearest(parts, n.At, n.Name); err == nil { // meshing reports a bad name
			parts = renamed
		}
	}
	return parts[s.Shell]
}

// facesOf returns the faces under a lost area, or on both sides of the middle of a lost curve.
func facesOf(p *part.Part, loss core.Loss, vertexAt map[mesh.Vec]mesh.Vertex) (faces []int32) {
	for _, f := range loss.Triangles {
		faces = append(faces, p.FaceOf[f])
	}
	if half := len(loss.Line) / 2; half > 0 {
		for h := range p.Mesh.Spokes(vertexAt[loss.Line[half-1]]) {
			if p.Mesh.To(h) == vertexAt[loss.Line[half]] {
				faces = append(faces, p.FaceOf[h.Face()], p.FaceOf[p.Mesh.Twin(h).Face()])
			}
		}
	}
	slices.Sort(faces)
	return slices.Compact(faces)
}

func (f lostFeature) describe(p *part.Part) string {
	var names []string
	for _, face := range f.faces {
		names = append(names, p.Faces[face].Name)
	}
	switch {
	case f.kind == core.LostFace:
		return fmt.Sprintf("an area of %.3g on %s faces away from its label", f.size, listed(names))
	case len(names) == 2:
		return fmt.Sprintf("the edge between %s, length %.3g", listed(names), f.size)
	case len(names) == 1:
		return fmt.Sprintf("a sharp edge on %s, length %.3g", names[0], f.size)
	}
	return fmt.Sprintf("a sharp edge, length %.3g", f.size)
}
