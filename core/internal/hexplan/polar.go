package hexplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/assemble"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
	"loopcube/core/part"
)

// A ring that is meshed whole has a slit of about one cell between its two cuts, within these angles in radians.
// In a narrower one the two would be mistaken for each other.
const narrowestSlit, widestSlit = 0.03, 0.08

// round is a solid that is meshed in sectors about an axis.
type round struct {
	*solid
	domain.Round
	symmetries *domain.Symmetries
	ring       *domain.Ring
}

// symmetries returns the tests for motions that keep a solid and the wishes for its faces.
func (p *Plan) symmetries(s *solid) *domain.Symmetries {
	chosen := map[string]bool{}
	for _, f := range part.List(s.whole) {
		chosen[f.Name] = !f.Anonymous()
	}
	return domain.NewSymmetries(s.whole, domain.Faces{
		Alike: p.alike,
		Bordered: func(face string) bool {
			return chosen[face] || p.Borders == AllBorders || p.Sizes[face] > 0 || p.Layers[face] > 0 || p.Across[face] > 0
		},
	})
}

func (p *Plan) alike(a, b string) bool {
	return p.Sizes[a] == p.Sizes[b] && p.Layers[a] == p.Layers[b] && p.Across[a] == p.Across[b]
}

// findRound returns a solid's sectors: as many as given, or for 0 as many as it has.
func (p *Plan) findRound(ctx context.Context, s *solid, sectors int) (_ *round, err error) {
	r := &round{solid: s, symmetries: p.symmetries(s)}
	var found bool
	if r.Round, found = r.symmetries.Round(ctx, sectors); !found {
		return nil, fmt.Errorf("it does not have %d equal sectors round an axis, with the same wishes for their faces", sectors)
	}
	r.Mirrored = r.Mirrored && len(p.Sizes) == 0 // the planes of symmetry would halve the holes, which then get no O-grid
	if r.ring, err = domain.NewRing(s.whole, r.Polar); err == nil && !r.Mirrored && r.Sectors != domain.Revolved {
		r.ring.PassBetweenBlades(r.Sectors)
	}
	return r, err
}

// checkRepeat refuses a number of sectors that a solid does not have.
func (p *Plan) checkRepeat(ctx context.Context, s *solid) (err error) {
	if p.Repeat < 2 {
		return nil
	}
	if s.round, err = p.findRound(ctx, s, p.Repeat); err == nil {
		_, err = s.round.ring.Sector(s.round.angle(p))
	}
	if err != nil {
		return fmt.Errorf("cannot repeat a sector: %w; let the number be found with auto, or turn repeating off", err)
	}
	return nil
}

// polar returns the framing of a solid that is round, or has equal sectors.
func (p *Plan) polar(ctx context.Context, s *solid) (_ framing, found bool) {
	r := s.round
	if r == nil {
		if !p.uncut(s) || p.Refine != nil || p.Frame == frame.Fixed && p.Repeat != AutoRepeat {
			return framing{}, false
		}
		var err error
		if r, err = p.findRound(ctx, s, 0); err != nil || !r.promising() {
			return framing{}, false
		}
		if r.Sectors != domain.Revolved && !p.repeatsUnasked(s) {
			if p.Around > 0 {
				return framing{}, false
			}
			r.Sectors, r.Mirrored = 1, false
			r.ring.PassBetweenBlades(1)
		}
	}
	f := framing{solid: s, name: "polar", cells: r.copied, assembled: true}
	if r.Sectors == domain.Revolved {
		f.name, f.cells, f.arc = "polar, revolved", r.revolved, r.arc
	} else if r.Sectors > 1 {
		f.name, f.repeated = fmt.Sprintf("polar, %d equal sectors", r.Sectors), r.Sectors > 2
	}
	return f, true
}

// promising reports whether a polar grid can be good.
func (r *round) promising() bool {
	const (
		narrowestCore = 5   // the mean radius over the core's; a narrower one would take most of the cells
		mostSweep     = 1.5 // the tangent of 56°: cuts that lean more shear every cell, which only equal sectors make up for
	)
	return (r.ring.Core == 0 || r.ring.Radius < narrowestCore*r.ring.Core) && (r.Sectors > 1 || r.ring.Sweep() < mostSweep)
}

// angle returns that of the piece which is meshed.
func (r *round) angle(p *Plan) float64 {
	if r.Mirrored {
		return math.Pi / float64(r.Sectors)
	}
	slit := min(max(p.cellOn(domain.StartFace)/r.ring.Radius, narrowestSlit), widestSlit)
	return min(2*math.Pi/float64(r.Sectors), 2*math.Pi-slit)
}

// options returns the wishes for a piece, which some motions take to the rest of the solid.
func (r *round) options(p *Plan, piece domain.Piece, motions []frame.Motion) hexmesh.Options {
	cut := *r.solid
	cut.side, cut.namedImages = piece.Solid, r.symmetries.BorderedImages(motions)
	o := p.buildOptions(&cut)
	if o.Share /= r.crowding(); o.Cells > 0 {
		o.Cells = max(1, int(float64(o.Cells)/r.crowding()))
	}
	if o.Seams = []string{domain.BoreFace}; !r.Mirrored {
		o.Seams = append(o.Seams, domain.StartFace, domain.EndFace)
	}
	return o
}

// crowding returns how many more cells the solid has than its volume calls for, since those of the core are narrower.
func (r *round) crowding() float64 {
	if r.ring.Core == 0 {
		return 1
	}
	narrower, core := r.ring.Radius/r.ring.Core, 1-r.ring.Volume()/r.whole.Volume()
	return 1 + core*(narrower*narrower-1)
}

// copied meshes one sector, or half of one, and copies it.
func (r *round) copied(ctx context.Context, w *work, try int) (*hexmesh.Mesh, error) {
	angle := r.angle(w.Plan)
	ring := r.ring
	if r.Sectors == 1 && !r.Mirrored {
		ring = ring.Shifted(math.Pi - angle/2) // so that the middle of the slit is clear of the flanks
	}
	piece, err := ring.Sector(angle)
	if err != nil {
		return nil, err
	}
	var turns, images []frame.Motion
	for k := range r.Sectors {
		at := 2 * math.Pi * float64(k) / float64(r.Sectors)
		if turns = append(turns, r.Turn(at)); r.Mirrored {
			images = append(images, r.Mirror(at/2))
		}
	}
	o := r.options(w.Plan, piece, slices.Concat(turns, images))
	if turn := r.Turn(angle); !r.Mirrored {
		o.Periods = []hexmesh.Period{{From: domain.StartFace, To: domain.EndFace, Rotation: turn.Linear, Shift: turn.Shift}}
	}
	m, err := w.grid(ctx, piece, finer(o, try))
	if errors.Is(err, hexmesh.ErrNoMatch) {
		return nil, unjoined(err)
	}
	if m == nil {
		return nil, err
	}
	if r.Mirrored {
		// Every cell is copied many times, so the piece is worth optimizing to the end.
		if settled, err := m.Pin(ctx, nil); err == nil {
			m = settled
		}
		sector, pairs := assemble.Unfold(m, domain.StartFace, domain.EndFace, r.Mirror(0), r.Mirror(angle))
		return r.complete(assemble.Ring(sector, pairs, turns, domain.StartFace))
	}
	pairs, err := assemble.Match(m, domain.StartFace, domain.EndFace, r.Turn(angle))
	if err != nil {
		return nil, unjoined(err)
	}
	if m, err = assemble.Meet(ctx, m, pairs, r.Turn(angle), domain.NewIndex(piece.Solid)); m == nil {
		return nil, err
	}
	if r.Sectors == 1 {
		return r.complete(assemble.Bridge(m, pairs, domain.StartFace, domain.EndFace))
	}
	return r.complete(assemble.Ring(m, pairs, turns, domain.StartFace, domain.EndFace))
}

func unjoined(cause error) error {
	return fmt.Errorf("the two sides of a sector cannot be joined: %w", cause)
}

// complete fills the core of a ring of cells, and fits them to the model.
func (r *round) complete(m *hexmesh.Mesh) (_ *hexmesh.Mesh, err error) {
	if r.ring.Core > 0 {
		if m, err = assemble.FillCore(m, domain.BoreFace, r.symmetries.Index); err != nil {
			return nil, err
		}
	}
	return assemble.Seat(m, r.symmetries.Index), nil
}

// matchTries is how often cells are made before a solid whose faces must match is given up.
const matchTries = 3

// mayMatchNextTime reports whether other cells may mend what went wrong.
func mayMatchNextTime(err error) bool {
	return errors.Is(err, hexmesh.ErrNoMatch) || errors.Is(err, assemble.ErrOddBore)
}

// finer returns options with slightly smaller cells for each further try.
func finer(o hexmesh.Options, try int) hexmesh.Options {
	const step = 0.92 // of an edge: one more cell in a row of twelve
	if try == 0 {
		return o
	}
	shrink := math.Pow(step, float64(try))
	more := 1 / (shrink * shrink * shrink)
	o.Size, o.Cells, o.Share = o.Size*shrink, min(int(float64(o.Cells)*more), hexmesh.MaxCells), cmp.Or(o.Share, 1)*more
	return o
}
