package document

import (
	"context"
	"fmt"
	"slices"

	"loopcube/core"
	"loopcube/core/part"
	"loopcube/core/primal"
	"loopcube/core/project"
)

// Shell is one closed surface of a model: the outside of a body, or a cavity in it. Each has loops of its
// own, and the editor works on one at a time.
type Shell struct {
	Body   string
	Cavity bool // of the last shell before it that is none
	Part   *part.Part

	parked *State // as it was left for another shell; nil if it has not been worked on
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
func (s *State) bodies() []core.Body { return s.project(Source{}).Bodies() }

// onShell returns the state with another shell in hand. Options, hex settings and axes belong to all shells.
func (s *State) onShell(i int) (next *State, err error) {
	if i == s.Shell {
		return s, nil
	}
	if parked := s.Shells[i].parked; parked != nil {
		next = new(*parked)
	} else {
		p := project.Project{Part: s.Shells[i].Part}
		if err := p.Prepare(s.Model.Frame, s.Options); err != nil {
			return nil, err
		}
		if next, err = s.blank(p.Model); err != nil {
			return nil, err
		}
	}
	left := *s
	left.Shells = nil // or each state would hold on to all before it
	next.Shells, next.Shell, next.Options, next.Hex = slices.Clone(s.Shells), i, s.Options, s.Hex
	next.Shells[s.Shell].parked, next.Shells[i].parked = &left, nil
	next.Findings = next.losses() // faces may have been named meanwhile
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
		if other, err = other.withResult(ctx, r); err != nil {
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
