package hexmesh

import (
	"loopcube/core/hexmesh/internal/measure"
	"loopcube/core/internal/geom/nearest"
)

// PoorCells marks the cells that count toward Quality.Poor.
func (m *Mesh) PoorCells() []bool {
	_, poor := measure.Evenness(measure.Mesh{X: nearest.Flatten(m.Points), Cells: m.Cells})
	return poor
}
