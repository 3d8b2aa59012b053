package lattice

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"loopcube/core/hexmesh/internal/grid"
	"loopcube/core/hexmesh/internal/model"
	"loopcube/core/internal/nearest"
	"loopcube/core/mesh"
	"loopcube/core/primal"
)

// Wishes says how fine the lattice should be. Lengths are in the model's scale.
type Wishes struct {
	Cells int     // about how many, the layers included; or 0, with Size
	Size  float64 // the plain width of a slab
	// Most is how many cells the fit may take, if that is more.
	Most            int
	Limit           int       // more cells than this are an error
	Tolerance       float64   // of Span
	Span            float64   // the diagonal of the solid, or of the body that it is the space round
	FaceSize        []float64 // per triangle, or 0; it may be nil
	Around, Through int
	WallDepth       float64 // of the thickest sheet that will go under a wall
	Body            []bool  // if set, the triangles of a body that the solid is the space round: cells grow away from them
}

const (
	defaultTolerance = 0.005
	widest           = 2 // times that the plain size may grow, to pay for the narrow slabs of features
)

// Planner makes lattices of one model. Each call of Build heeds what all earlier ones found.
type Planner struct {
	Wishes
	Rings      []Ring // on some triangles of each hole that wants them; or nil
	model      *model.Model
	faces      *model.Regions
	shells     []*shell
	stops      [3][]float64 // the coordinates that hold a plane
	demands    demands
	rims       []rim          // that Around applies to
	widened    map[int32]bool // the faces of the model that are widened holes
	last       lines          // of the last lattice
	layered    float64        // the number of cells that layers add, per quad
	cramped    float64        // the length of the curves that more slabs did not help
	smoothRims bool           // the model has no sharp rims
}

// NewPlanner maps the segmentation of each shell of m onto its polycube.
func NewPlanner(ctx context.Context, m *model.Model, segmentations []*primal.Segmentation, w Wishes) (*Planner, error) {
	p := &Planner{Wishes: w, model: m, faces: m.Grouped(nil), smoothRims: len(m.Curves) == 0, widened: map[int32]bool{}}
	cell := w.Size
	if cell == 0 {
		cell = max(math.Cbrt(m.Volume/float64(w.Cells)), math.Sqrt(m.Area/2/float64(w.Cells)))
		if w.Body != nil {
			cell = p.Span / math.Cbrt(float64(w.Cells))
		}
	}
	if err := p.mapShells(ctx, segmentations, min(cell, 0.1)); err != nil {
		return nil, err
	}
	p.demandGrading()
	for _, s := range p.shells {
		if !s.Scan {
			p.demandRoundness(s)
		}
		p.demandHoles(s)
		p.demandBody(s)
	}
	return p, nil
}

// Build returns a lattice on the model. Its cells may be inverted.
func (p *Planner) Build(ctx context.Context) (*grid.Grid, error) {
	const surveys = 4
	var k *skin
	for pass := 0; ; pass++ {
		sc, l, err := p.choose()
		if err != nil {
			return nil, err
		}
		if k = p.sampleSkin(ctx, l); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if pass == surveys || !p.survey(k, sc) {
			break
		}
	}
	k, found := p.embedAll(ctx, k)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.last = k.lines
	g, err := p.fill(k, found)
	if err == nil && p.Body != nil {
		p.fanOut(g, &k.lines)
	}
	return g, err
}

// crowdExcess is the factor by which the count of cells may rise, beyond all wishes, to give curves room.
const crowdExcess = 1.1

// Narrow demands slabs of at most a share of those at a point of an earlier mesh.
func (p *Planner) Narrow(g *grid.Grid, at r3.Vec, share float64) {
	closest, least := int32(0), math.Inf(1)
	for v := range g.X.Len() {
		if square := r3.Norm2(r3.Sub(g.X.At(v), at)); square < least {
			closest, least = v, square
		}
	}
	rest := nearest.Array(g.Rest.At(closest))
	var slabs [3]demand
	longest := 0.0
	for a, x := range p.last.toSquares(rest) {
		lines := p.last[a].at
		lo, hi := max(int(math.Round(x))-1, 0), min(int(math.Round(x))+1, len(lines)-1)
		slabs[a] = demand{lo: lines[lo], hi: lines[hi]}
		longest = max(longest, (lines[hi]-lines[lo])/float64(hi-lo))
	}
	for a, d := range slabs {
		d.step = share * longest
		p.demands.add(mesh.Axis(a), d)
	}
}

// Recount takes the number of cells that the last lattice had with its layers. It reports whether that is so far
// from what was expected that another should be built.
func (p *Planner) Recount(cells int) bool {
	const slight = 1.08
	expected := p.count(&p.last)
	cubes, squares := p.size(&p.last)
	p.layered = (float64(cells) - cubes) / squares
	return float64(cells) > slight*expected
}

func (p *Planner) cut(sc scale, ds *demands) lines {
	return lines{sc.cut(p.stops[0], ds[0]), sc.cut(p.stops[1], ds[1]), sc.cut(p.stops[2], ds[2])}
}

func (p *Planner) size(l *lines) (cubes, squares float64) {
	for _, s := range p.shells {
		inside, on := s.layout.Size(s.levels(l))
		if s.cavity {
			inside = -inside
		}
		cubes, squares = cubes+inside, squares+on
	}
	return cubes, squares
}

func (p *Planner) count(l *lines) float64 {
	cubes, squares := p.size(l)
	return cubes + p.layered*squares
}

// fewest returns the value from lo to hi, over which counts fall, whose count is nearest to the target.
func fewest(lo, hi, target float64, count func(float64) float64) float64 {
	for hi > 1.004*lo {
		if middle := math.Sqrt(lo * hi); count(middle) > target {
			lo = middle
		} else {
			hi = middle
		}
	}
	if count(lo)*count(hi) < target*target {
		return lo
	}
	return hi
}

// choose returns the lines that meet the demands best with the cells that there are. The plain size first
// grows to pay for them, then the count rises to its most, and then what is only wanted is eased.
func (p *Planner) choose() (scale, lines, error) {
	const finest, mostEase = 1e-4, 100
	count := func(size, ease float64) float64 {
		l := p.cut(scale{size, ease}, &p.demands)
		return p.count(&l)
	}
	sc, most := scale{p.Size, 1}, float64(max(p.Most, p.Cells))
	if p.Size > 0 {
		if rough := max(p.model.Volume/p.Size, p.model.Area/2) / (p.Size * p.Size); rough > 2*float64(p.Limit) && p.Body == nil {
			return sc, lines{}, p.tooMany(rough)
		}
		most = crowdExcess * count(p.Size, mostEase)
	} else {
		plain := fewest(finest, 2, float64(p.Cells), func(size float64) float64 { return count(size, mostEase) })
		sc.size = fewest(plain, plain*widest*0.8, float64(p.Cells), func(size float64) float64 { return count(size, 1) })
	}
	if count(sc.size, 1) > 1.05*most {
		sc.ease = fewest(1, mostEase, most, func(ease float64) float64 { return count(sc.size, ease) })
	}
	l := p.cut(sc, &p.demands)
	if n := p.count(&l); n > float64(p.Limit) {
		return sc, l, p.tooMany(n)
	}
	return sc, l, nil
}

// TooFineError says that the sizes would take more cells than the limit.
type TooFineError struct{ Excess float64 }

func (e *TooFineError) Error() string {
	return fmt.Sprintf("these sizes would take about %.2g times the most cells that can be made; ask for larger ones", e.Excess)
}

func (p *Planner) tooMany(count float64) error { return &TooFineError{count / float64(p.Limit)} }
