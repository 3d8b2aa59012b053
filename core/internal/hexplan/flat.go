package hexplan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/assemble"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
)

// emptyFaces returns the faces between which the mesh is flat.
func (p *Plan) emptyFaces() []string {
	return slices.DeleteFunc(slices.Clone(p.faces), func(face string) bool { return p.Types[face] != hexmesh.PatchEmpty })
}

// findPrisms makes sure that every solid of a flat case is extruded between its empty faces.
func (p *Plan) findPrisms() error {
	empty := p.emptyFaces()
	if len(empty) == 0 {
		return nil
	}
	for _, face := range empty {
		if p.Layers[face] > 0 || p.Sizes[face] > 0 || p.Across[face] > 0 {
			return fmt.Errorf("%s is empty, so it can have no layers, size or cells across", face)
		}
	}
	for _, s := range p.solids {
		prism, err := s.whole.Prism(func(face string) bool { return slices.Contains(empty, face) })
		if err != nil {
			return p.within(s, fmt.Errorf("the empty faces (%s) must be the whole front and back of an extruded shape, but %w", strings.Join(empty, ", "), err))
		}
		s.prism = &prism
	}
	return nil
}

// flat returns the framing that meshes a slab of a prism, and extrudes its front in one layer.
func flat(s *solid) framing {
	return framing{solid: s, name: "flat", assembled: true, cells: func(ctx context.Context, w *work, try int) (*hexmesh.Mesh, error) {
		o := finer(w.buildOptions(s), try)
		finest := o.Size
		for _, size := range o.FaceSizes {
			finest = min(finest, size)
		}
		m, err := w.joinedGrid(ctx, s, s.prism.Slab(s.side, slabCells*math.Sqrt(finest*o.Size)), o)
		if m == nil {
			return nil, err
		}
		m = assemble.Extrude(m, domain.StartFace, domain.EndFace, s.onEnd)
		return assemble.Retag(m, domain.NewIndex(s.side), domain.StartFace, domain.EndFace), nil
	}}
}

// onEnd moves a point to the front of a prism, for 0, or to its back.
func (s *solid) onEnd(x mesh.Vec, end int) mesh.Vec {
	return s.prism.At(x, float64(end)*s.prism.Thickness)
}

// level keeps a finished flat mesh exactly extruded.
func (s *solid) level(m *hexmesh.Mesh) {
	if s.prism != nil {
		assemble.Level(m, func(x mesh.Vec) float64 { return s.prism.Along.Dot(x) / s.prism.Thickness }, s.onEnd)
	}
}
