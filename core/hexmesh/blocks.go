package hexmesh

import (
	"context"

	"loopcube/core/hexmesh/internal/blocks"
)

// Block is a structured part of a mesh: a right-handed box of cells. In both lists the first index runs fastest.
type Block struct {
	Size   [3]int  // in cells
	Cells  []int32 // indices of Mesh.Cells
	Points []int32 // indices of Mesh.Points, one more than Size along each direction
}

// Blocks divides the mesh into few structured blocks, the largest first. They are those of a Plot3D file.
// A block may close on itself, as the ring of an O-grid does.
func (m *Mesh) Blocks(ctx context.Context) ([]Block, error) {
	found, err := blocks.Find(ctx, m.volume())
	if err != nil {
		return nil, err
	}
	all := make([]Block, len(found))
	for i, b := range found {
		all[i] = Block(b)
	}
	return all, nil
}
