package document

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// randomAction returns something that a user could ask for in the present state, whether it makes sense or not.
func (s *session) randomAction(r *rand.Rand) Action {
	state := s.State()
	m, axis := state.Model.Mesh, mesh.Axis(r.IntN(3))
	face := mesh.Face(r.IntN(len(m.Triangles)))
	place := Place{face, m.Centroid(face)}
	settings := state.Hex.Clone()
	settings.Cells, settings.Through = 100+r.IntN(300), r.IntN(3)
	actions := []Action{
		AddLoop(strokeIn(m, face, axis)), AddLoop{Axis: axis, Slice: &place}, Hover(strokeIn(m, face, axis)),
		Initialize{}, Complete{}, Step{}, Reset{}, Revisit{r.IntN(3), r.IntN(3)}, FindHints{}, AcceptHint{},
		Undo{}, Undo{}, Redo{}, Cancel{}, ClearLoops{}, ForgetWishes{},
		MarkCurve{r.IntN(12), core.CurveIgnored}, Rework{At: place.At, Radius: 0.5, Simpler: r.IntN(2) == 0},
		SetFrame{core.FrameFollow}, SetFrame{core.FrameFixed}, TurnAxes{Best: true},
		SetHex{settings}, Build{Volume: true, Resolution: Resolution{Cells: 200}}, FindBlocks{}, NameFace{"face1", "lid"},
	}
	if ls := state.Structure.Loops; len(ls) > 0 {
		i := r.IntN(len(ls))
		actions = append(actions, DeleteLoop{ls[i]}, PinLoop{ls[i], r.IntN(2) == 0}, SlideLoop{s.drag().last(), i, place})
	}
	if v := s.Products().Volume; v != nil {
		kind := []hexmesh.EditKind{hexmesh.EditSheet, hexmesh.EditPadding, hexmesh.EditImprove}[r.IntN(3)]
		edit := EditGrid{hexmesh.Edit{Kind: kind, At: place.At, Along: mesh.LabelOf(axis, false).Vec(), Cells: r.IntN(4), Grading: float64(r.IntN(3))}}
		actions = append(actions, slices.Repeat([]Action{edit}, len(actions)/2)...)
	}
	if seg := state.Segmentation; seg != nil {
		actions = append(actions, DragCorner{s.drag().last(), r.IntN(len(seg.Corners)), m.Triangles[face][0]})
	}
	return actions[r.IntN(len(actions))]
}

func TestRandomActionsNeverPanicAndAreAllUndone(t *testing.T) {
	const sessions, steps = 3, 60
	for seed := range uint64(sessions) {
		s, r := newSession(t, ""), rand.New(rand.NewPCG(seed, 0))
		start := s.must(Open{Path: writeFile(t, "box.obj", closedBox)})
		s.must(SetHex{core.HexSettings{Cells: 200}}, Initialize{}, Build{Volume: true})
		for step := range steps {
			a := s.randomAction(r)
			if s.try(a); strings.Contains(s.Problem(), "internal error") {
				t.Fatalf("seed %d, step %d, %T: %s", seed, step, a, s.Problem())
			}
			s.Do(Dismiss{})
		}
		s.must(Save{filepath.Join(t.TempDir(), "last.loopcube")})
		for undo, _ := s.Steps(); undo != ""; undo, _ = s.Steps() {
			s.must(Undo{})
		}
		if s.State() != start || len(start.Structure.Loops) > 0 || start.Hex.Cells > 0 || start.Hex.Names != nil {
			t.Errorf("seed %d: undoing everything does not restore the start", seed)
		}
	}
}
