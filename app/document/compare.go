package document

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"loopcube/core"
	"loopcube/core/mesh"
)

// Comparison is a labelling of the model from any tool.
type Comparison struct {
	Name     string
	Mesh     *mesh.Mesh
	Labels   []mesh.Label
	Fidelity float64
	Corners  int
}

// Comparison returns the labelling that is shown beside the model, or nil.
func (d *Document) Comparison() *Comparison { return d.comparison }

// Compare reads one label per triangle of the mesh file, or of the exported surface. An empty
// path closes the comparison.
type Compare struct{ Path string }

func (a Compare) apply(d *Document) {
	if a.Path == "" {
		d.comparison = nil
		return
	}
	input, name := d.source.input, filepath.Base(a.Path)
	d.edit(job{name: "Reading " + name, run: func(_ context.Context, t *task) error {
		text, err := os.ReadFile(a.Path)
		if err != nil {
			return err
		}
		meshes := []*mesh.Mesh{cmp.Or(input, t.state.Model.Mesh)}
		if s := t.state.Segmentation; s != nil {
			meshes = append(meshes, s.Mesh)
		}
		var first error
		for _, m := range meshes {
			labels, err := core.ReadLabels(bytes.NewReader(text), len(m.Triangles))
			if first = cmp.Or(first, err); err == nil {
				c := &Comparison{Name: name, Mesh: m, Labels: labels}
				c.Fidelity, c.Corners = core.Score(m, labels)
				t.post(func(d *Document) { d.comparison = c })
				return nil
			}
		}
		return fmt.Errorf("%s: %w. Open the mesh file that these labels were made for, then compare again", name, first)
	}})
}
