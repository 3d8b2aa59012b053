package document

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/core/part"
	"loopcube/core/primal"
)

// Shell is one closed surface of a model: the outside of a body, or a cavity in it. Each has loops of its
// own, and the editor works on one at a time.
type Shell struct {
	Body   string
	Cavity bool // of the last shell before it that is none
	Part   *part.Part
	Curves func() [][]mesh.Vec

	parked *State // as it was left for another shell; nil if it has not been worked on
}

func newShell(body string, cavity bool, p *part.Part) Shell {
	return Shell{Body: body, Cavity: cavity, Part: p, Curves: sync.OnceValue(p.Curves)}
}

func shellsOf(m *meshio.Model) (shells []Shell) {
	for _, b := range m.Bodies {
		for i, p := range b.Shells {
			shells = append(shells, newShell(b.Name, i > 0, p))
		}
	}
	return shells
}

// SegmentationOf returns the segmentation of a shell, or nil.
func (s *State) SegmentationOf(shell int) *primal.Segmentation {
	if shell == s.Shell {
		return s.Segmentation
	}
	if parked := s.Shells[shell].parked; parked != nil {
		return parked.Segmentation
	}
	return nil
}

// bodies returns all shells, as core.Hex takes them.
func (s *State) bodies() (bodies []core.Body) {
	for i, shell := range s.Shells {
		if !shell.Cavity {
			bodies = append(bodies, core.Body{Name: shell.Body})
		}
		b := &bodies[len(bodies)-1]
		b.Shells, b.Segmentations = append(b.Shells, shell.Part), append(b.Segmentations, s.SegmentationOf(i))
	}
	return bodies
}

// modelOf prepares a part for segmenting along some axes. The borders of named faces count as sharp.
func modelOf(p *part.Part, frame mesh.Frame) (*core.Model, error) {
	m := core.NewModel(p.Mesh, false)
	m, err := core.RestoreModel(m.Mesh, m.InputVertices, frame)
	if err != nil || !p.HasNames() {
		return m, err
	}
	return m.WithGroups(p.On(m.Mesh).FaceOf)
}

// onShell returns the state with another shell in hand. Options, hex settings and axes belong to all shells.
func (s *State) onShell(i int) (next *State, err error) {
	if i == s.Shell {
		return s, nil
	}
	if parked := s.Shells[i].parked; parked != nil {
		next = new(*parked)
	} else {
		m, err := modelOf(s.Shells[i].Part, s.Model.Frame)
		if err != nil {
			return nil, err
		}
		if next, err = s.blank(m.WithFeatures(s.Options.Features)); err != nil {
			return nil, err
		}
	}
	left := *s
	left.Shells = nil // or each state would hold on to all before it
	next.Shells, next.Shell, next.Options, next.Hex = slices.Clone(s.Shells), i, s.Options, s.Hex
	next.Shells[s.Shell].parked, next.Shells[i].parked = &left, nil
	return next, nil
}

// EditShell takes another shell in hand.
type EditShell struct{ Shell int }

func (a EditShell) apply(d *Document) {
	d.change("Choose a shell", func(_ context.Context, s *State) (*State, error) {
		if a.Shell < 0 || a.Shell >= len(s.Shells) || a.Shell == s.Shell {
			return nil, nil
		}
		return s.onShell(a.Shell)
	})
}

// segmentOthers runs the optimizer on each other shell that has no segmentation, and shows each result.
func (s *State) segmentOthers(ctx context.Context, show func(*State)) error {
	inHand := s.Shell
	for i := range s.Shells {
		if s.SegmentationOf(i) != nil {
			continue
		}
		other, err := s.onShell(i)
		if err != nil {
			return err
		}
		r, err := other.Model.Segment(ctx, other.Structure.Loops, other.Options)
		if err != nil {
			return fmt.Errorf("%s: %w", s.ShellName(i), err)
		}
		if other, err = other.withResult(r); err != nil {
			return err
		}
		if s, err = other.onShell(inHand); err != nil {
			return err
		}
		show(s)
	}
	return nil
}

// ShellName is how lists and messages speak of a shell.
func (s *State) ShellName(shell int) string {
	outside := shell
	for s.Shells[outside].Cavity {
		outside--
	}
	if outside == shell {
		return s.Shells[shell].Body
	}
	return fmt.Sprintf("%s, cavity %d", s.Shells[shell].Body, shell-outside)
}
