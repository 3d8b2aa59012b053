package domain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// SymmetryShare is how far a surface may be from its mirror image, in diagonals of the body. The two sides of a
	// symmetric part are seldom cut into the same triangles.
	SymmetryShare = 0.002
	// wholeShare is how much of the image of a piece of a face must lie on one face. The rest is put down to
	// the triangles along its border.
	wholeShare = 0.9
	// exactShare is the difference, in diagonals, below which two positions of a plane are the same.
	exactShare = 1e-6
)

// Symmetry is a plane about which a solid is its own image.
type Symmetry struct {
	Axis mesh.Axis
	At   float64
	// Images has, for each face, the faces that its pieces are reflected onto.
	Images map[string][]string
}

// Half returns the solid above a plane of symmetry, closed by a face of the given name.
// size is the diagonal of the body.
func (s Solid) Half(plane Symmetry, name string, size float64) (Solid, error) {
	shells, err := Cut{Axis: plane.Axis, At: plane.At, Name: name, Snap: snapShare * size}.apply(s.shells())
	if err != nil {
		return nil, fmt.Errorf("the plane cannot cut it: %w", err)
	}
	halves := solids(shells)
	if len(halves) != 1 {
		return nil, errors.New("the plane cuts it into several pieces")
	}
	return halves[0], nil
}

// Symmetry finds the plane across an axis that reflects the solid, and the borders of its faces, onto themselves.
// The error says where they differ. size is the diagonal of the body.
func (s Solid) Symmetry(axis mesh.Axis, size float64) (Symmetry, error) {
	plane := Symmetry{Axis: axis, At: s.middle(axis, size), Images: map[string][]string{}}
	whole, _ := joined(s)
	var names []string
	for _, p := range s {
		for _, face := range p.FaceOf {
			names = append(names, p.Faces[face].Name)
		}
	}
	tree := nearest.NewTree(whole, nil)
	image := func(p mesh.Vec) (face string, err error) {
		q := p
		q[axis] = 2*plane.At - p[axis]
		hit := tree.Closest(nearest.Vec(q))
		if gap := math.Sqrt(hit.Square); gap > SymmetryShare*size {
			err = fmt.Errorf("the image of %.6g is %.3g off the surface", p, gap)
		}
		return names[hit.Face], err
	}
	for _, p := range s {
		for _, point := range p.Mesh.Points {
			if _, err := image(point); err != nil {
				return plane, err
			}
		}
		graph := feature.Find(p.Mesh, feature.Options{Group: p.FaceOf})
		pieces := make([]reflected, graph.Faces)
		for f, i := range graph.FaceOf {
			onto, err := image(p.Mesh.Centroid(mesh.Face(f)))
			if err != nil {
				return plane, err
			}
			pieces[i].add(p.Faces[p.FaceOf[f]].Name, onto, p.Mesh.AreaNormal(mesh.Face(f)).Len())
		}
		for _, piece := range pieces {
			if piece.on[piece.most] < wholeShare*piece.area {
				return plane, fmt.Errorf("the image of the face %s lies only partly on %s", piece.face, piece.most)
			}
			if !slices.Contains(plane.Images[piece.face], piece.most) {
				plane.Images[piece.face] = append(plane.Images[piece.face], piece.most)
			}
		}
	}
	return plane, nil
}

// reflected tells on which faces the image of a piece of a face lies, by area.
type reflected struct {
	face, most string
	area       float64
	on         map[string]float64
}

func (r *reflected) add(face, onto string, area float64) {
	if r.on == nil {
		r.face, r.on = face, map[string]float64{}
	}
	r.area += area
	if r.on[onto] += area; r.on[onto] >= r.on[r.most] {
		r.most = onto
	}
}

// middle returns where a plane of symmetry would be. Facets shift the middle of the bounds, and less so the centre
// of mass. If the two differ, a plane that is near the origin was meant to pass through it.
func (s Solid) middle(axis mesh.Axis, size float64) float64 {
	lo, hi := Bounds(s)
	middle, m, moment := lo.Lerp(hi, 0.5), s[0].Mesh, 0.0
	for f := range mesh.Face(len(m.Triangles)) {
		arm := m.Centroid(f).Sub(middle)
		moment += arm[axis] * arm.Dot(m.AreaNormal(f)) / 4
	}
	at, doubt := middle[axis], exactShare*size
	if shift := moment / m.Volume(); math.Abs(shift) > doubt {
		at, doubt = at+shift, SymmetryShare*size/4
	}
	if math.Abs(at) < doubt {
		return 0
	}
	return at
}
