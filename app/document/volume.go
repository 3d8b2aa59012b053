package document

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"

	"loopcube/core"
	"loopcube/core/hexmesh"
)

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
	Draft     bool // it is rough, and stands in while the real mesh is built
	Patched   bool // Mesh.PatchOf refers to the state's segmentation throughout

	NonOrthogonality float64 // the largest, in degrees

	Edits []string // a few words on each edit of the settings

	of *State
}

// Fits reports whether the volume is what the state asks for. A nil volume is not.
func (v *Volume) Fits(s *State) bool {
	return v != nil && !v.Draft && v.Settings == s.Hex && &v.of.Shells[0] == &s.Shells[0]
}

// leadsTo reports whether the mesh of a state is this one, but for edits of the grid.
func (v *Volume) leadsTo(s *State, cells int) bool {
	if v == nil || v.Draft || v.Asked != cells || v.of.Segmentation != s.Segmentation || &v.of.Shells[0] != &s.Shells[0] {
		return false
	}
	own, other := *v.Settings, *s.Hex
	own.Edits, own.Scale = other.Edits, other.Scale
	return reflect.DeepEqual(own, other) && v.of.Options.Features == s.Options.Features && v.of.Options.Seed == s.Options.Seed && v.of.Options.Frame == s.Options.Frame &&
		slices.Equal(v.of.Model.Wishes().Curves, s.Model.Wishes().Curves)
}

// newDraft returns a volume that has only what it takes to draw it.
func (s *State) newDraft(m *hexmesh.Mesh) *Volume {
	v := &Volume{Mesh: m, Draft: true, Settings: s.Hex, Jacobians: make([]float64, len(m.Cells)), Poor: make([]bool, len(m.Cells)), of: s}
	for i := range m.Cells {
		v.Jacobians[i] = m.ScaledJacobian(i)
		v.Histogram[min(max(int(v.Jacobians[i]*JacobianBins), 0), JacobianBins-1)]++
	}
	h := s.Hex
	whole := h.Outside == nil && h.Mirror == "" && h.Repeat <= 0 && !slices.Contains(slices.Collect(maps.Values(h.Types)), hexmesh.PatchEmpty)
	v.Patched = len(s.Shells) == 1 && whole && !h.Resegment && len(m.PatchOf) == len(m.Quads)
	return v
}

// volume makes the mesh of a state's settings, with some cells in place of theirs unless that is 0. It takes what
// it can from an earlier volume. That and preview may be nil.
func (t *task) volume(ctx context.Context, s *State, cells int, earlier *Volume, preview func(*hexmesh.Mesh)) (*Volume, error) {
	settings := s.Hex.Clone()
	settings.Cells = cmp.Or(cells, settings.Cells)
	in := core.HexInput{Bodies: s.bodies(), Options: s.Options, Progress: t.stage, Preview: preview}
	in.Options.TimeLimit = 0 // that is for Run
	if earlier.leadsTo(s, cells) {
		in.Earlier = earlier.Mesh
	}
	m, err := core.Hex(ctx, in, settings)
	var inverted *hexmesh.InvertedError
	if err != nil && (m == nil || !errors.As(err, &inverted) && !errors.As(err, new(*hexmesh.ShapeError))) {
		return nil, err
	}
	v := s.newDraft(m)
	v.Draft, v.Asked, v.Inverted, v.Unfit, v.Poor = false, cells, inverted, err, m.PoorCells()
	v.Findings = v.findings()
	for _, e := range settings.Edits {
		v.Edits = append(v.Edits, describe(m, e))
	}
	if v.NonOrthogonality, err = m.NonOrthogonality(ctx); err != nil {
		return nil, err
	}
	return v, nil
}

// buildVolume makes a volume, and keeps it. Unless one like it is there to look at meanwhile, it shows drafts.
func (t *task) buildVolume(ctx context.Context, s *State, cells int, shown *Volume) (*Volume, error) {
	keep := func(v *Volume) { t.keep(s.Segmentation, func(p *Products) { p.Volume = v }) }
	var preview func(*hexmesh.Mesh)
	if shown == nil || shown.Draft || (shown.Settings.Outside == nil) != (s.Hex.Outside == nil) {
		preview = func(m *hexmesh.Mesh) { keep(s.newDraft(m)) }
	}
	v, err := t.volume(ctx, s, cells, shown, preview)
	if err == nil {
		keep(v)
	}
	return v, err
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
