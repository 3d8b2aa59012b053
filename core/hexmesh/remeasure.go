package hexmesh

import (
	"context"

	"loopcube/core/part"
)

// remeasure sets the quality and the flaws of a finished mesh.
func (m *Mesh) remeasure(_ context.Context, shells []*part.Part, _ float64) error {
	if inverted := m.measure(newModel(shells[0].Mesh, len(m.Cells))); len(inverted) > 0 {
		return &InvertedError{Count: len(inverted), Places: inverted}
	}
	return nil
}
