package primal

import "loopcube/core/mesh"

// Builder primalizes loop structures on one surface. It holds scratch space, so each goroutine needs its own.
//
// Sketch measures a structure by its true corners and borders alone, and reuses a parent's. PaperSketch does that by
// the paper's rules. Primalize draws every path, and returns a Segmentation. Each call starts afresh, and has the
// steps below work in turn on one network.
type Builder struct {
	mesh.Editor // of the work mesh; it stands here because released programs can name it
	network

	gates    gateOpener
	placer   placer
	router   router
	annealer annealer
	misfits  misfitSampler
}

// NewBuilder returns a builder for structures on the surface's mesh, or on one with the same
// connectivity.
func NewBuilder(s *Surface) *Builder {
	b := &Builder{}
	b.workMesh = workMesh{Editor: &b.Editor, surface: s}
	net := &b.network
	b.gates.network, b.placer.network, b.annealer.network, b.misfits.network = net, net, net, net
	b.router = router{network: net, finders: []*finder{{}}}
	return b
}

// Misfits draws n faces of the surface from where the latest sketch fits badly, each in proportion to its residual:
// the square of the fidelity that it loses times its area, plus the price of the features lost there.
// It returns none if nothing is lost.
func (b *Builder) Misfits(n int) []mesh.Face { return b.misfits.sample(n, b.annealer.random) }

// Amiss returns the residual of the whole surface, per area, as the latest Misfits found it. Unlike the distance from
// the ceiling, it hardly counts a border that is a little off between labels that fit about equally well.
func (b *Builder) Amiss() float64 { return b.misfits.residual() }
