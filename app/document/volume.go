package document

import (
	"cmp"
	"context"
	"errors"

	"loopcube/core"
	"loopcube/core/hexmesh"
)

// draftCells is about the size of the mesh that is shown while the real one is built.
const draftCells = 1200

// JacobianBins is the length of a Volume's histogram.
const JacobianBins = 20

// Volume is the hex mesh of a state.
type Volume struct {
	Mesh      *hexmesh.Mesh
	Jacobians []float64              // scaled, per cell
	Histogram [JacobianBins]int      // of those, from 0 or less to 1
	Poor      []bool                 // per cell
	Inverted  *hexmesh.InvertedError // nil if all cells are valid
	Unfit     error                  // why no solver should get the mesh: Inverted, or a lost shape
	Asked     int                    // Resolution.Cells
	Settings  *core.HexSettings      // the state's
	Findings  []Finding
	BlockOf   []int32 // per cell; nil before FindBlocks
	Blocks    int
	Draft     bool // it is coarse, and stands in while the real mesh is built
	Patched   bool // Mesh.PatchOf refers to the state's segmentation throughout

	NonOrthogonality float64 // the largest, in degrees

	shells *Shell // the first of the state's, which tells whether any has changed
}

// Fits reports whether the volume is what the state asks for. A nil volume is not.
func (v *Volume) Fits(s *State) bool {
	return v != nil && !v.Draft && v.Settings == s.Hex && v.shells == &s.Shells[0]
}

func (s *State) volume(ctx context.Context, in core.HexInput, settings core.HexSettings) (*Volume, error) {
	m, err := core.Hex(ctx, in, settings)
	v := &Volume{Mesh: m, Unfit: err, Settings: s.Hex, shells: &s.Shells[0]}
	if err != nil && (m == nil || !errors.As(err, &v.Inverted) && !errors.As(err, new(*hexmesh.ShapeError))) {
		return nil, err
	}
	if v.NonOrthogonality, err = m.NonOrthogonality(ctx); err != nil {
		return nil, err
	}
	v.Jacobians, v.Poor = make([]float64, len(m.Cells)), m.PoorCells()
	for i := range m.Cells {
		v.Jacobians[i] = m.ScaledJacobian(i)
		v.Histogram[min(max(int(v.Jacobians[i]*JacobianBins), 0), JacobianBins-1)]++
	}
	v.Findings = v.findings()
	v.Patched = len(s.Shells) == 1 && settings.Outside == nil && settings.Mirror == "" && len(m.PatchOf) == len(m.Quads)
	return v, nil
}

// buildVolume makes the mesh of the state's settings, with some cells in place of theirs unless that is 0.
func (t *task) buildVolume(ctx context.Context, s *State, cells int) (*Volume, error) {
	settings := s.Hex.Clone()
	settings.Cells = cmp.Or(cells, settings.Cells)
	in := core.HexInput{Bodies: s.bodies(), Options: s.Options, Progress: func(_ string, done float64) { t.progress(done) }}
	v, err := s.volume(ctx, in, settings)
	if err == nil {
		v.Asked = cells
		t.keep(s.Segmentation, func(p *Products) { p.Volume = v })
	}
	return v, err
}

// draftVolume shows a coarse mesh. If that fails, the real one may still succeed, or will say why not.
func (t *task) draftVolume(ctx context.Context, s *State) {
	const anyFit = 100 // percent
	in := core.HexInput{Bodies: s.bodies(), Options: s.Options}
	in.Options.Generations = 0
	if v, err := s.volume(ctx, in, core.HexSettings{Cells: draftCells, Tolerance: anyFit, Names: s.Hex.Names, Outside: s.Hex.Outside}); err == nil {
		v.Draft = true
		t.keep(s.Segmentation, func(p *Products) { p.Volume = v })
	}
}

// needsDraft reports whether a mesh will take a while, and nothing like it is there to look at meanwhile.
func needsDraft(s *State, cells int, shown *Volume) bool {
	if cells = cmp.Or(cells, s.Hex.Cells); cells > 0 && cells < 3*draftCells && s.Hex.Size == 0 {
		return false
	}
	return shown == nil || (shown.Settings.Outside == nil) != (s.Hex.Outside == nil)
}

// FindBlocks divides the hex mesh into structured blocks.
type FindBlocks struct{}

func (FindBlocks) apply(d *Document) {
	whole := d.Products().Volume
	if whole == nil {
		return
	}
	d.enqueue(&d.meshing, job{name: "Finding the blocks", latest: true, run: func(ctx context.Context, t *task) error {
		blocks, err := whole.Mesh.Blocks(ctx)
		if err != nil {
			return err
		}
		v := *whole
		v.Blocks, v.BlockOf = len(blocks), make([]int32, len(v.Mesh.Cells))
		for b, block := range blocks {
			for _, cell := range block.Cells {
				v.BlockOf[cell] = int32(b)
			}
		}
		t.keep(t.state.Segmentation, func(p *Products) {
			if p.Volume == whole {
				p.Volume = &v
			}
		})
		return nil
	}})
}
