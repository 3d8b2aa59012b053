package hexplan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/assemble"
	"loopcube/core/internal/domain"
	"loopcube/core/internal/frame"
)

// period is two faces of a solid whose nodes must match.
type period struct {
	from, to string
	domain.Period
}

// findPeriods finds the motion of each pair of periodic faces.
func (p *Plan) findPeriods() error {
	for _, pair := range p.Periodic {
		if !p.alike(pair[0], pair[1]) || p.Layers[pair[0]] > 0 {
			return fmt.Errorf("%s and %s are periodic, so give both the same size and cells across, and no layers", pair[0], pair[1])
		}
		for _, s := range p.solids {
			area := areas(s.whole)
			if area[pair[0]] == 0 && area[pair[1]] == 0 {
				continue
			}
			if area[pair[0]] == 0 || area[pair[1]] == 0 {
				return p.within(s, fmt.Errorf("only one of the periodic faces %s and %s is on it", pair[0], pair[1]))
			}
			found, err := domain.NewIndex(s.whole).Period(pair[0], pair[1])
			if err != nil {
				return p.within(s, fmt.Errorf("%w; periodic faces must have the same shape", err))
			}
			s.periods = append(s.periods, period{pair[0], pair[1], found})
		}
	}
	return nil
}

func (s Settings) periodicFaces() (faces []string) {
	for _, pair := range s.Periodic {
		faces = append(faces, pair[:]...)
	}
	return faces
}

func (s Settings) isPeriodic(face string) bool { return slices.Contains(s.periodicFaces(), face) }

// periodicPolar returns the framing that unrolls a sector between two periodic faces.
func (p *Plan) periodicPolar(_ context.Context, s *solid) (_ framing, found bool) {
	i := slices.IndexFunc(s.periods, func(q period) bool { return q.Axis != nil })
	if i < 0 || p.Frame == frame.Fixed {
		return framing{}, false
	}
	ring, err := domain.NewRing(s.side, *s.periods[i].Axis)
	if err != nil || ring.Core > 0 {
		return framing{}, false
	}
	return inFields(s, "polar", ring.Whole()), true
}

// matched returns a framing's cells. Where faces that have to match do not, it tries others.
func (w *work) matched(ctx context.Context, f framing) (m *hexmesh.Mesh, err error) {
	for try := range matchTries {
		if m, err = f.cells(ctx, w, try); !mayMatchNextTime(err) || w.late() {
			break
		}
	}
	return m, err
}

// joinedGrid is grid with a solid's bonded bodies told apart, and the nodes of its periodic faces matched.
func (w *work) joinedGrid(ctx context.Context, s *solid, piece domain.Piece, o hexmesh.Options) (*hexmesh.Mesh, error) {
	m, failure := w.grid(ctx, piece, o)
	if errors.Is(failure, hexmesh.ErrNoMatch) {
		return nil, unmatched(w.periodicFaces(), failure)
	}
	if m != nil && s.bond != nil {
		w.progress("dividing the bodies", gridShare)
		if m, failure = s.bond.divide(ctx, m); m != nil {
			w.bodyOf, m.Bodies, m.BodyOf = m.BodyOf, nil, nil
		}
	}
	for i := 0; m != nil && i < len(s.periods); i++ {
		pairs, err := s.periods[i].match(m)
		if err != nil {
			return nil, err
		}
		m, failure = assemble.Meet(ctx, m, pairs, s.periods[i].Motion, domain.NewIndex(piece.Solid))
	}
	return m, failure
}

func (q period) match(m *hexmesh.Mesh) (assemble.Pairs, error) {
	pairs, err := assemble.Match(m, q.from, q.to, q.Motion)
	if err != nil {
		return nil, unmatched([]string{q.from, q.to}, err)
	}
	return pairs, nil
}

func unmatched(faces []string, cause error) error {
	return fmt.Errorf("%s cannot be made periodic: %w; try another size or seed, or cut the model further from its small features", strings.Join(faces, " and "), cause)
}

// impose keeps the periodic faces of a finished mesh exactly alike. Pairs of faces share edges, so it goes round twice.
func (s *solid) impose(m *hexmesh.Mesh) error {
	for _, q := range slices.Concat(s.periods, s.periods) {
		pairs, err := q.match(m)
		if err != nil {
			return err
		}
		assemble.Impose(m, pairs, q.Motion)
	}
	return nil
}
