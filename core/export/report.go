package export

import (
	"encoding/json"
	"io"
	"math"

	"loopcube/core/mesh"
	"loopcube/core/project"
)

// Summary is the content of report.json.
type Summary struct {
	Source    string  `json:"source"`
	Genus     int     `json:"genus"`
	Triangles int     `json:"triangles"` // of the exported surface
	Fidelity  float64 `json:"fidelity"`  // along the input's axes, as anyone can recompute from the files
	Ceiling   float64 `json:"ceiling"`   // along the input's axes

	// These three are set only if the polycube's axes are not the input's. The rows of Rotation
	// are the polycube's axes, and the two figures are measured along them.
	Rotation         *mesh.Frame `json:"rotation,omitempty"`
	OrientedFidelity float64     `json:"oriented_fidelity,omitempty"`
	OrientedCeiling  float64     `json:"oriented_ceiling,omitempty"`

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
	s, unturned := p.Segmentation, *p.Segmentation
	unturned.Frame = mesh.Identity()
	r := Summary{
		Source: p.Source, Genus: s.Mesh.Genus(), Triangles: len(s.Mesh.Triangles),
		Fidelity: unturned.Fidelity(), Ceiling: s.Mesh.Ceiling(unturned.Frame),
		Corners: s.CornerCount(), Loops: len(p.Loops), Patches: len(s.Patches),
		Generations: p.Generations, Evaluations: p.Evaluations, Seconds: math.Round(1000*seconds) / 1000,
		Seed: p.Options.Seed, Repairs: append([]string{}, p.Repairs...),
	}
	if frame := s.Frame; frame != unturned.Frame {
		r.Rotation, r.OrientedFidelity, r.OrientedCeiling = &frame, s.Fidelity(), s.Mesh.Ceiling(frame)
	}
	return r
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
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(Summarize(p, seconds))
}
