package project

import (
	"slices"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/part"
)

// New returns a project without loops for all the shells of a model. The first is the one in hand.
// Its axes are fixed, until Follow is called.
func New(model *meshio.Model, source string, o core.Options) (*Project, error) {
	var shells []*Project
	for _, b := range model.Bodies {
		for i, p := range b.Shells {
			shells = append(shells, &Project{Part: p, Body: b.Name, Cavity: i > 0})
		}
	}
	p := shells[0]
	p.Options, p.Source, p.Repairs, p.Others = o, source, model.Repairs, shells[1:]
	frame := mesh.Identity()
	if o.Orient {
		frame = core.BestFrame(p.Part.Mesh)
	}
	return p, p.Prepare(frame, o)
}

// Prepare gives a shell that has only its Part a Model, along some axes.
func (p *Project) Prepare(frame mesh.Frame, o core.Options) error {
	m, err := core.NewPartModel(p.Part, frame)
	if err == nil {
		p.Model = m.WithFeatures(o.Features)
	}
	return err
}

// restore sets the model. The borders of named faces count as sharp.
func (p *Project) restore(working *mesh.Mesh, inputVertices int, frame mesh.Frame, o core.Options) (err error) {
	if p.Model, err = core.RestoreModel(working, inputVertices, frame); err != nil {
		return err
	}
	if p.Model = p.Model.WithFeatures(o.Features); p.Part != nil {
		p.Model = p.Model.WithFaces(p.Part)
	}
	return nil
}

// Shells returns the project and its Others, in the model's order: each body's outside, then its cavities.
func (p *Project) Shells() []*Project { return slices.Insert(slices.Clone(p.Others), p.Shell, p) }

// Bodies returns all shells as core.Hex takes them, with the segmentations that they have.
func (p *Project) Bodies() (bodies []core.Body) {
	for _, shell := range p.Shells() {
		if !shell.Cavity || bodies == nil {
			bodies = append(bodies, core.Body{Name: shell.Body})
		}
		faces := shell.Part
		if faces == nil {
			faces = part.New(shell.Model.Mesh, nil)
		}
		b := &bodies[len(bodies)-1]
		b.Shells, b.Segmentations = append(b.Shells, faces), append(b.Segmentations, shell.Segmentation)
		if shell.Model != nil {
			_, ignored := shell.Model.MarkedCurves()
			b.Ignored = append(b.Ignored, ignored...)
		}
	}
	return bodies
}
