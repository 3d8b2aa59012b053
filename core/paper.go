package core

import (
	"context"

	"loopcube/core/internal/remesh"
	"loopcube/core/loops"
	"loopcube/core/primal"
)

// PaperOptions returns the algorithm and parameters of the DualCube paper.
func PaperOptions() Options {
	o := DefaultOptions()
	o.Paper, o.Alpha, o.Beta, o.Tau, o.Mu, o.Lambda, o.Chi = true, 10, 0.001, 0.5, 10, 30, 10
	o.AddMin, o.AddMax, o.RemoveMin, o.RemoveMax = 0, 2, 1, 1
	return o
}

// paperPreset searches on the model's own mesh, so that its result is exactly what it measured.
type paperPreset struct{}

// paperCubes is how many random cubes the paper starts from, at genus 0.
const paperCubes = 100

func (paperPreset) features(Options) Features { return FeaturesOff }

func (paperPreset) begin(ctx context.Context, m *Model, from []*loops.Loop, o Options) (*remesh.Coarse, [][]*loops.Loop, int, error) {
	whole, err := remesh.Simplify(ctx, m.priced.Aligned(), len(m.Mesh.Triangles), nil)
	if err != nil || len(from) == 0 && m.Mesh.Genus() == 0 {
		return whole, nil, paperCubes, err
	}
	coarse, starts, err := m.starts(ctx, from, o)
	for i, ls := range starts {
		starts[i] = coarse.Lift(ls)
	}
	return whole, starts, 0, err
}

func (paperPreset) draw(ctx context.Context, c Candidate) (*Result, error) { return c.drawPlainly(ctx) }

// drawPlainly draws the candidate's loops as they are, with the paper's corners and paths.
func (c Candidate) drawPlainly(ctx context.Context) (*Result, error) {
	return c.model.primalize(ctx, c.coarse.Lift(c.individual.Loops), primal.Options{Paper: true})
}
