package export

import (
	"encoding/json"
	"io"
	"math"

	"loopcube/core"
	"loopcube/core/internal/objective"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/project"
)

// Summary is the content of report.json.
type Summary struct {
	Source    string  `json:"source"`
	Genus     int     `json:"genus"`
	Triangles int     `json:"triangles"` // of the exported surface
	Fidelity  float64 `json:"fidelity"`  // along the input's axes, as anyone can recompute from the files
	Ceiling   float64 `json:"ceiling"`   // along the input's axes

	// Frame is "follow" if the labels follow a field. "The input" is then the copy in StraightFile.
	Frame core.FrameKind `json:"frame,omitempty"`

	// These are explained at core.Inspection.
	Sharp    *float64    `json:"sharp"`  // nil without any sharp edge
	Misfit   float64     `json:"misfit"` // along the input's axes
	Scan     bool        `json:"scan"`
	Overlaps bool        `json:"overlaps"`
	Lost     []core.Loss `json:"lost"` // never nil

	// These four are set only if the polycube's axes are not the input's. The rows of Rotation
	// are the polycube's axes, and the three figures are measured along them.
	Rotation         *mesh.Frame `json:"rotation,omitempty"`
	OrientedFidelity float64     `json:"oriented_fidelity,omitempty"`
	OrientedCeiling  float64     `json:"oriented_ceiling,omitempty"`
	OrientedMisfit   float64     `json:"oriented_misfit,omitempty"`

	Corners     int      `json:"corners"`
	Loops       int      `json:"loops"`
	Patches     int      `json:"patches"`
	Generations int      `json:"generations"`
	Evaluations int      `json:"evaluations"`
	Seconds     float64  `json:"seconds"`
	Seed        uint64   `json:"seed"`
	Repairs     []string `json:"repairs"` // never nil
}

// Summarize measures a project, which must have a segmentation.
func Summarize(p *project.Project, seconds float64) Summary {
	return summarize(p, core.Inspect(p.Segmentation), seconds)
}

func summarize(p *project.Project, in core.Inspection, seconds float64) Summary {
	s := p.Segmentation.Straightened()
	unturned := *s
	unturned.Frame = mesh.Identity()
	r := Summary{
		Source: p.Source, Genus: s.Mesh.Genus(), Triangles: len(s.Mesh.Triangles),
		Fidelity: unturned.Fidelity(), Ceiling: s.Mesh.Ceiling(unturned.Frame),
		Corners: s.CornerCount(), Loops: len(p.Loops), Patches: len(s.Patches),
		Generations: p.Generations, Evaluations: p.Evaluations, Seconds: math.Round(1000*seconds) / 1000,
		Seed: p.Options.Seed, Repairs: append([]string{}, p.Repairs...),
	}
	if p.Segmentation.Field != nil {
		r.Frame = core.FrameFollow
	}
	r.Misfit, r.Scan, r.Overlaps, r.Lost = in.Misfit, in.Scan, in.Overlaps, append([]core.Loss{}, in.Lost...)
	if in.HasSharp {
		r.Sharp = &in.Sharp
	}
	if frame := s.Frame; frame != unturned.Frame {
		r.Misfit, r.OrientedMisfit = misfit(&unturned), in.Misfit
		r.Rotation, r.OrientedFidelity, r.OrientedCeiling = &frame, s.Fidelity(), s.Mesh.Ceiling(frame)
	}
	return r
}

func misfit(s *primal.Segmentation) float64 {
	turned := 0.0
	for f := range mesh.Face(len(s.PatchOf)) {
		if n := s.Mesh.AreaNormal(f); s.Label(f).Dot(s.Frame.Apply(n)) < objective.TurnedCosine*n.Len() {
			turned += n.Len()
		}
	}
	return turned / s.Mesh.Area()
}

// Quality returns the fidelity and the ceiling along the polycube's axes.
func (s Summary) Quality() (fidelity, ceiling float64) {
	if s.Rotation != nil {
		return s.OrientedFidelity, s.OrientedCeiling
	}
	return s.Fidelity, s.Ceiling
}

// Report writes a project's Summary as JSON.
func Report(w io.Writer, p *project.Project, seconds float64) error {
	if p.Segmentation == nil {
		return errNoSegmentation
	}
	return Summarize(p, seconds).write(w)
}

func (s Summary) write(w io.Writer) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(s)
}
