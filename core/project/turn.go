package project

import "loopcube/core/mesh"

// Turn gives every shell other axes. Their loops stay, and their segmentations go.
func (p *Project) Turn(frame mesh.Frame) error {
	for _, shell := range p.Shells() {
		if shell.Segmentation = nil; shell.Model == nil {
			continue
		}
		if err := shell.restore(shell.Model.Mesh, shell.Model.InputVertices, frame, p.Options); err != nil {
			return err
		}
	}
	return nil
}
