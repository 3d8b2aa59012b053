package hexmesh

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"loopcube/core/hexmesh/internal/lattice"
	"loopcube/core/hexmesh/internal/volume"
	"loopcube/core/hexmesh/internal/wing"
	"loopcube/core/internal/base/stop"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

// ErrNoWing says that AroundWing does not suit a solid.
var ErrNoWing = errors.New("the body is no wing with a sharp trailing edge and flat ends, or its box is too tight")

// AroundWing meshes and finishes the space round a wing, as a C-grid with a wake. It needs no segmentation, so
// PatchOf is 0 throughout. Of the options it heeds the count, the sizes, Across, Refine, Tolerance and Far. With flat,
// one cell spans the wing. Most programs leave it to core.Hex.
func AroundWing(ctx context.Context, o Options, f Finishing, flat bool) (*Mesh, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if len(f.Shells) == 0 {
		return nil, ErrNoWing
	}
	return stop.Promptly(ctx, func() (*Mesh, error) {
		w := newFinisher(f, nil, nil)
		s := newWingSurface(w, o.Far)
		found := wing.Recognise(s.Domain)
		if found == nil {
			return nil, ErrNoWing
		}
		options := s.options(found, &o, w)
		options.Flat = flat
		m, count := found.Mesh(ctx, options)
		switch {
		case count > options.Limit:
			return nil, &lattice.TooFineError{Excess: float64(count) / float64(options.Limit)}
		case m == nil:
			return nil, cmp.Or(ctx.Err(), ErrNoWing)
		}
		s.tag(m)
		return w.complete(ctx, m)
	})
}

// wingSurface is the triangles of a solid, with those of the body apart.
type wingSurface struct {
	wing.Domain
	triangles [][3]mesh.Vertex
	faceOf    []int32 // per triangle
	far       []bool  // per face
}

func newWingSurface(w *finisher, far []string) *wingSurface {
	s, shells := &wingSurface{}, w.Shells
	if w.Mirrors != nil {
		shells = w.Side
	}
	for _, name := range w.faces {
		s.far = append(s.far, slices.Contains(far, name))
	}
	for _, p := range shells {
		first := mesh.Vertex(len(s.Points))
		s.Points = append(s.Points, p.Mesh.Points...)
		for f, t := range p.Mesh.Triangles {
			t, face := [3]mesh.Vertex{first + t[0], first + t[1], first + t[2]}, slices.Index(w.faces, p.Faces[p.FaceOf[f]].Name)
			if s.triangles, s.faceOf = append(s.triangles, t), append(s.faceOf, int32(face)); !s.far[face] {
				s.Wall = append(s.Wall, t)
			}
		}
	}
	s.Min, s.Max = mesh.Bounds(s.Points)
	return s
}

// options translates the wishes for faces into those for the parts of a wing. It also notes the faces with chosen
// names that share the skin, since no line of the grid follows their borders.
func (s *wingSurface) options(found *wing.Wing, o *Options, w *finisher) wing.Options {
	options := wing.Options{
		Size: cmp.Or(o.Size, math.Inf(1)), Cells: o.Cells, Limit: MaxCells, Tolerance: cmp.Or(o.Tolerance, DefaultTolerance) / 100 * cmp.Or(w.Span, s.Min.Dist(s.Max)),
		Layers: wing.Layers{First: w.FirstLayer, Growth: w.Growth},
	}
	for _, r := range o.Refine {
		options.Boxes = append(options.Boxes, wing.Box(r))
	}
	var skin []string
	for i, t := range s.triangles {
		name, layers := w.faces[s.faceOf[i]], &options.Layers.Skin
		lo, hi := mesh.Bounds([]mesh.Vec{s.Points[t[0]], s.Points[t[1]], s.Points[t[2]]})
		if size := hi.Sub(lo); s.far[s.faceOf[i]] {
			axis, end := slices.Index(size[:], slices.Min(size[:])), 0
			if s.Max[axis]-hi[axis] < lo[axis]-s.Min[axis] {
				end = 1
			}
			layers = &options.Layers.Box[axis][end]
		} else {
			if end, on := found.Tip(lo, hi); on {
				layers = &options.Layers.Tips[end]
			} else {
				skin, options.Across = appendNew(skin, name), max(options.Across, o.Across[name])
			}
			options.Size = min(options.Size, cmp.Or(o.FaceSizes[name], math.Inf(1)))
		}
		*layers = max(*layers, w.Layers[name])
	}
	const sides = 2 // the upper and the lower one meet at the nose, which has a line
	if len(skin) > sides {
		w.approximated = w.withImages(skin)
	}
	return options
}

// tag gives each quad the face under its centre. Thin layers are lower than the triangles are rough, so the quads on the box
// and the others look among their own.
func (s *wingSurface) tag(m *volume.Mesh) {
	var box, body []mesh.Face
	for i, face := range s.faceOf {
		if s.far[face] {
			box = append(box, mesh.Face(i))
		} else {
			body = append(body, mesh.Face(i))
		}
	}
	surface := nearest.Surface{Points: nearest.Flatten(s.Points), Triangles: s.triangles}
	onBox, onBody := nearest.NewTree(surface, box), nearest.NewTree(surface, body)
	rounding := 1e-13 * (s.Min.Len() + s.Max.Len())
	m.PatchOf = make([]int32, len(m.Quads))
	for _, q := range m.Quads {
		centre, tree := m.Centre(q[:]), onBody
		if below, above := centre.Sub(s.Min), s.Max.Sub(centre); min(slices.Min(below[:]), slices.Min(above[:])) < rounding {
			tree = onBox
		}
		m.FaceOf = append(m.FaceOf, s.faceOf[tree.Closest(nearest.Vec(centre)).Face])
	}
}
