package hexmesh

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"loopcube/core/hexmesh/internal/adapt"
	"loopcube/core/hexmesh/internal/topology"
	"loopcube/core/internal/base/atomicfile"
)

// stagesVariable names the environment variable with a folder, into which the mesh after each stage is written.
const stagesVariable = "LOOPCUBE_STAGES"

// stagesWritten numbers those files, across all solids of a run.
var stagesWritten atomic.Int32

// watcher returns what shows each stage to a preview and writes it to a file, or nil if neither is wanted.
func (b *builder) watcher() func(string, *adapt.Start, *topology.Mesh, []float64) {
	folder := os.Getenv(stagesVariable)
	if folder == "" && b.Preview == nil {
		return nil
	}
	return func(stage string, s *adapt.Start, g *topology.Mesh, costs []float64) {
		m := b.startOf(s).mesh(g)
		if b.Preview != nil {
			m.Cells, m.Quads = slices.Clone(m.Cells), slices.Clone(m.Quads)
			b.Preview(m)
		}
		if folder == "" {
			return
		}
		path := filepath.Join(folder, fmt.Sprintf("%02d-%s.vtk", stagesWritten.Add(1), stage))
		if err := atomicfile.Write(path, func(w io.Writer) error { return writeStage(w, m, costs) }); err != nil {
			slog.Warn("cannot write a stage", "variable", stagesVariable, "error", err)
		}
	}
}

// writeStage writes cells and their costs as legacy VTK.
func writeStage(to io.Writer, m *Mesh, costs []float64) error {
	const hexahedron = 12
	text := fmt.Appendf(nil, "# vtk DataFile Version 3.0\nLoopcube stage\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %d double\n", len(m.Points))
	for _, p := range m.Points {
		text = fmt.Appendln(text, p[0], p[1], p[2])
	}
	text = fmt.Appendln(text, "CELLS", len(m.Cells), 9*len(m.Cells))
	for _, c := range m.Cells {
		text = fmt.Appendln(text, 8, c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7])
	}
	text = fmt.Appendln(text, "CELL_TYPES", len(m.Cells))
	for range m.Cells {
		text = fmt.Appendln(text, hexahedron)
	}
	text = fmt.Appendf(text, "CELL_DATA %d\nSCALARS cost double\nLOOKUP_TABLE default\n", len(m.Cells))
	for _, cost := range costs {
		text = fmt.Appendln(text, cost)
	}
	_, err := to.Write(text)
	return err
}
