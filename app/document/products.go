package document

import (
	"context"

	"loopcube/core/primal"
	"loopcube/core/surfacemap"
)

// Resolution is about how many quads and hexahedra to make; 0 for the default, which for
// hexahedra is in State.Hex.
type Resolution struct{ Quads, Cells int }

// Mapping is the polycube map of a segmentation, and the quad mesh that it gives.
type Mapping struct {
	Map        *surfacemap.Map
	Quads      *surfacemap.QuadMesh
	Distortion surfacemap.Distortion
	Asked      int // Resolution.Quads
}

// Products are the meshes made from one segmentation. Each is nil until it is built.
type Products struct {
	Mapping *Mapping
	Volume  *Volume
	Edited  *Volume // a draft of Volume after an edit, while that is being measured

	of *primal.Segmentation
}

// Products returns what has been built from the current segmentation.
func (d *Document) Products() Products {
	if s := d.State(); s != nil && d.products != nil && d.products.of == s.Segmentation {
		p := *d.products
		if p.Edited = nil; d.edits.task != nil && !d.edits.task.discarded {
			p.Edited = d.edits.task.edited
		}
		return p
	}
	return Products{}
}

// keep stores a product, unless the document has moved on from its segmentation.
func (t *task) keep(of *primal.Segmentation, store func(*Products)) {
	t.post(func(d *Document) {
		if p := d.Products(); d.State().Segmentation == of {
			p.of = of
			store(&p)
			d.products = &p
		}
	})
}

func (t *task) buildMapping(ctx context.Context, s *primal.Segmentation, quads int) (*Mapping, error) {
	m, err := surfacemap.Build(ctx, s, surfacemap.Options{Quads: quads, Progress: t.progress})
	if err != nil {
		return nil, err
	}
	grid, err := m.QuadsContext(ctx)
	if err != nil {
		return nil, err
	}
	mapping := &Mapping{Map: m, Quads: grid, Distortion: m.Distortion(), Asked: quads}
	t.keep(s, func(p *Products) { p.Mapping = mapping })
	return mapping, nil
}

// Build makes the mapping, or the volume, of the current segmentation.
type Build struct {
	Volume bool
	Resolution
}

func (a Build) apply(d *Document) {
	s := d.State()
	if s == nil || s.Segmentation == nil {
		d.notice = noSegmentation
		return
	}
	j := job{name: "Mapping to the polycube", run: func(ctx context.Context, t *task) error {
		_, err := t.buildMapping(ctx, s.Segmentation, a.Quads)
		return err
	}}
	if shown := d.Products().Volume; a.Volume {
		j = job{name: "Building the hex mesh", run: func(ctx context.Context, t *task) error {
			_, err := t.buildVolume(ctx, s, a.Cells, shown)
			return err
		}}
	}
	d.meshing.discard()
	d.enqueue(&d.meshing, j)
}
