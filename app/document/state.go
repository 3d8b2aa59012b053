package document

import (
	"context"
	"fmt"
	"slices"

	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/part"
	"loopcube/core/primal"
	"loopcube/core/project"
)

// State is one step of the history. It is never changed once the document holds it.
type State struct {
	Model     *core.Model
	Options   core.Options
	Structure *loops.Structure // valid or not
	Ceiling   float64

	Segmentation *primal.Segmentation // nil unless the structure is valid
	Fidelity     float64
	Corners      int
	Inspection   core.Inspection
	Findings     []Finding // what the segmentation lost
	Unmet        []Finding // the wishes that it does not honour

	Search Search
	Change Change // what the search that led here did to the loops

	Shells []Shell // at least one
	Shell  int     // the one in hand: all above is about it alone
	Hex    *core.HexSettings
}

// Source describes the file behind a document.
type Source struct {
	Name    string // for titles
	Path    string // the file that was opened or last saved; empty for a sample
	Project string // where Save writes; empty until the user chooses
	Repairs []string
	Warning *Finding // where the surface passes through itself; nil if it does not

	notes  []string   // see meshio.Model
	origin string     // the mesh file, as a project remembers it
	input  *mesh.Mesh // before refinement; nil if a project was opened
}

// Triangles counts those of the shell in hand as it was read, before any was split for loops or paths.
func (s *State) Triangles() int { return len(s.Shells[s.Shell].Part.Mesh.Triangles) }

// Bounds returns the corners of the box around all shells.
func (s *State) Bounds() (lo, hi mesh.Vec) {
	var corners []mesh.Vec
	for _, shell := range s.Shells {
		lo, hi = mesh.Bounds(shell.Part.Mesh.Points)
		corners = append(corners, lo, hi)
	}
	return mesh.Bounds(corners)
}

// blank returns the state with another model, and without loops or a search.
func (s State) blank(m *core.Model) (*State, error) {
	s.Model, s.Ceiling, s.Search = m, m.Field.Straighten(m.Mesh).Ceiling(m.Frame), Search{}
	return s.with(nil, nil)
}

// arranged returns the state with other loops and their segmentation, which may be nil, but does not inspect that.
func (s State) arranged(ls []*loops.Loop, segmentation *primal.Segmentation) (*State, error) {
	var err error
	if s.Structure, err = loops.Build(s.Model.Mesh, ls); err != nil {
		return nil, err
	}
	s.Segmentation, s.Fidelity, s.Corners, s.Change = segmentation, 0, 0, Change{}
	if segmentation != nil {
		s.Fidelity, s.Corners = segmentation.Fidelity(), segmentation.CornerCount()
	}
	s.Inspection, s.Findings, s.Unmet = core.Inspection{}, nil, nil
	s.Search.Shown, s.Search.Member, s.Search.Converged = -1, -1, false
	return &s, nil
}

// with is arranged, and lists what the segmentation lacks.
func (s State) with(ls []*loops.Loop, segmentation *primal.Segmentation) (*State, error) {
	next, err := s.arranged(ls, segmentation)
	if err == nil {
		next.inspect()
	}
	return next, err
}

func (s *State) result() *core.Result {
	return &core.Result{Model: s.Model, Loops: s.Structure.Loops, Segmentation: s.Segmentation}
}

// withResult returns the state with a result whose loops are made to agree with its paths, which may split
// some triangles of the model. Loops that cannot be redrawn are no reason to lose the result.
func (s State) withResult(ctx context.Context, r *core.Result) (*State, error) {
	if redrawn, err := r.Redraw(ctx); err == nil {
		r = redrawn
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	s.Model = r.Model
	return s.with(r.Loops, r.Segmentation)
}

// withLoops returns the state with other loops, segmented if they are valid. They give way to the paths.
func (s State) withLoops(ctx context.Context, ls []*loops.Loop) (*State, error) {
	return s.segmented(ctx, ls, s.Model.Primalize)
}

// withHandLoops is withLoops for an edit by hand, after which the loops stay where the user sees them.
func (s State) withHandLoops(ctx context.Context, ls []*loops.Loop) (*State, error) {
	return s.segmented(ctx, ls, s.Model.PrimalizeWithin)
}

func (s State) segmented(ctx context.Context, ls []*loops.Loop, draw func(context.Context, []*loops.Loop) (*core.Result, error)) (*State, error) {
	next, err := s.arranged(ls, nil)
	if err != nil || !next.Structure.Valid() {
		return next, err
	}
	r, err := draw(ctx, ls)
	if err != nil {
		return nil, fmt.Errorf("segmenting the loops: %w", err)
	}
	return s.withResult(ctx, r)
}

// withRoughLoops is a quick withHandLoops, for the middle of a drag.
func (s State) withRoughLoops(ctx context.Context, ls []*loops.Loop) (*State, error) {
	next, err := s.arranged(ls, nil)
	if err != nil || !next.Structure.Valid() {
		return next, err
	}
	r, err := s.Model.Preview(ctx, ls)
	if err != nil {
		return nil, fmt.Errorf("segmenting the loops: %w", err)
	}
	return s.arranged(ls, r.Segmentation)
}

func (s *State) project(source Source) *project.Project {
	var shells []*project.Project
	for i, shell := range s.Shells {
		p, work := &project.Project{Part: shell.Part, Body: shell.Body, Cavity: shell.Cavity}, shell.parked
		if i == s.Shell {
			work = s
		}
		if work != nil {
			p.Model, p.Loops, p.Segmentation = work.Model, work.Structure.Loops, work.Segmentation
		}
		shells = append(shells, p)
	}
	p := shells[s.Shell]
	p.Options, p.Hex, p.Source, p.Repairs = s.Options, *s.Hex, source.origin, source.Repairs
	p.Generations, p.Evaluations = s.Search.Generations, s.Search.evaluations
	p.Shell, p.Others = s.Shell, slices.Delete(shells, s.Shell, s.Shell+1)
	return p
}

// stateOf is the reverse of project.
func stateOf(ctx context.Context, p *project.Project) (*State, error) {
	whole := State{Options: p.Options, Hex: &p.Hex, Shell: p.Shell}
	var parts []*part.Part
	for _, b := range p.Bodies() {
		parts = append(parts, b.Shells...)
	}
	var shells []Shell
	for i, shell := range p.Shells() {
		work, err := whole.resume(ctx, shell)
		if err != nil {
			return nil, err
		}
		shells = append(shells, Shell{shell.Body, shell.Cavity, parts[i], work})
	}
	s := shells[p.Shell].parked
	s.Shells, shells[p.Shell].parked = shells, nil
	s.Findings = s.losses() // only now are its faces known
	s.Search.Generations, s.Search.evaluations = p.Generations, p.Evaluations
	return s, nil
}

// resume returns the state with the work on one shell, or nil if there is none.
func (s State) resume(ctx context.Context, shell *project.Project) (*State, error) {
	if shell.Model == nil {
		return nil, nil
	}
	blank, err := s.blank(shell.Model)
	switch {
	case err != nil:
		return nil, err
	case shell.Segmentation != nil:
		// An interrupted search saves its loops as they are. The segmentation keeps its numbers.
		r := (&core.Result{Model: shell.Model, Loops: shell.Loops, Segmentation: shell.Segmentation}).Redrawn()
		blank.Model = r.Model
		return blank.with(r.Loops, shell.Segmentation)
	}
	unfinished, err := blank.arranged(shell.Loops, nil)
	if err != nil {
		return nil, err
	}
	return blank.withLoops(ctx, unfinished.Structure.Relax()) // the first release saved them as zigzags
}
