package hexplan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// halve cuts a solid down to one side of each of its mirrors.
func (p *Plan) halve(ctx context.Context, s *solid) error {
	s.side = s.whole
	axes, _ := p.mirrorAxes()
	for _, axis := range axes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.addMirror(s, axis); err != nil && p.Mirror != Auto {
			return fmt.Errorf("cannot mirror in %c: %w", "xyz"[axis], err)
		}
	}
	s.noteNamedImages()
	return nil
}

func (p *Plan) addMirror(s *solid, axis mesh.Axis) error {
	if s.prism != nil && s.prism.Along[axis] != 0 {
		return errors.New("a flat case is one cell thick that way")
	}
	plane, err := s.whole.Symmetry(axis, s.size)
	if err != nil {
		return fmt.Errorf("it is not symmetric about %c = %.6g: %w", "xyz"[axis], plane.At, err)
	}
	if err := p.sameWishes(s, plane); err != nil {
		return err
	}
	name := fmt.Sprintf("mirror=%c", "xyz"[axis]) // a user cannot give a name with =
	half, err := s.side.Half(plane, name, s.size)
	if err != nil {
		return err
	}
	s.side, s.mirrors = half, append(s.mirrors, hexmesh.Mirror{Axis: axis, At: plane.At, Face: name, Images: plane.Images})
	return nil
}

// halvesKnifeEdge reports whether the last mirror runs through a thin edge, and leaves its cells half of that angle.
func (s *solid) halvesKnifeEdge() bool {
	const thin, long = 20 * math.Pi / 180, 0.02 // the half angle; the share of the size that such edges measure together
	p, length := s.side[0], 0.0
	m, face := p.Mesh, slices.IndexFunc(p.Faces, func(f part.Face) bool { return f.Name == s.mirrors[len(s.mirrors)-1].Face })
	for h := range mesh.HalfEdge(3 * len(m.Triangles)) {
		if f, g := h.Face(), m.Twin(h).Face(); int(p.FaceOf[f]) == face && m.Normal(f).Dot(m.Normal(g)) < -math.Cos(thin) {
			length += m.Points[m.From(h)].Dist(m.Points[m.To(h)])
		}
	}
	return length > long*s.size
}

// sameWishes returns an error unless the wishes are their own image in a plane.
func (p *Plan) sameWishes(s *solid, plane domain.Symmetry) error {
	for _, face := range p.faces {
		for _, image := range plane.Images[face] {
			if !p.alike(face, image) {
				return fmt.Errorf("%s is the image of %s, so give both the same size and layers, and as many cells across", image, face)
			}
		}
	}
	const alike = 1e-3 // of the diagonal
	lo, hi := domain.Bounds(s.whole)
	var boxes []hexmesh.Refinement // as far as they matter
	for _, r := range p.Refine {
		if s.whole.VolumeIn(r.Min, r.Max) > 0 {
			for a := range 3 {
				r.Min[a], r.Max[a] = max(r.Min[a], lo[a]), min(r.Max[a], hi[a])
			}
			boxes = append(boxes, r)
		}
	}
	for _, r := range boxes {
		image, a := r, plane.Axis
		image.Min[a], image.Max[a] = 2*plane.At-r.Max[a], 2*plane.At-r.Min[a]
		if !slices.ContainsFunc(boxes, func(q hexmesh.Refinement) bool {
			return q.Size == r.Size && q.Min.Dist(image.Min)+q.Max.Dist(image.Max) < alike*s.size
		}) {
			return fmt.Errorf("the box from %.6g to %.6g is refined and its image is not, so refine that too", r.Min, r.Max)
		}
	}
	return nil
}

// noteNamedImages sets namedImages.
func (s *solid) noteNamedImages() {
	s.namedImages = map[string]bool{}
	named := map[string]bool{}
	for _, f := range part.List(s.whole) {
		named[f.Name] = !f.Anonymous()
	}
	for _, m := range s.mirrors {
		for face, images := range m.Images {
			if !named[face] && slices.ContainsFunc(images, func(image string) bool { return named[image] }) {
				named[face], s.namedImages[face] = true, true
			}
		}
	}
}
