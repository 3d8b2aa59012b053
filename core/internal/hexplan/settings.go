package hexplan

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/domain"
	"loopcube/core/mesh"
	"loopcube/core/part"
)

// The words and defaults of Settings.
const (
	Auto          = "auto"
	NeededBorders = "needed"
	AllBorders    = "all"
	DefaultGrowth = 1.2
	NoRepeat      = 1
	AutoRepeat    = -1
)

// Bounds on the settings, beyond which they are more likely slips than meant.
const (
	maxLayers = 100
	maxGrowth = 3
	maxAcross = 1000 // cells round a hole, through a wall or across a face
)

// Settings are core.HexSettings, which explains them. A Plan only reads their slices and maps.
type Settings struct {
	Cells              int
	Tolerance          float64
	Names              []FaceName
	Size               float64
	Sizes              map[string]float64
	Around, Through    int
	Across             map[string]int
	Refine             []hexmesh.Refinement
	Borders            string
	Layers             map[string]int
	FirstLayer, Growth float64
	Element            hexmesh.Element
	Outside            *Box
	Mirror             string
	Types              map[string]hexmesh.PatchType
	Scale              float64
	Repeat             int
	Periodic           [][2]string
	Bond               bool
	Edits              []hexmesh.Edit

	// These come from core.Options.
	AllCurves bool      // as in hexmesh.Options
	Frame     string    // a kind of package frame; "" is Auto
	Deadline  time.Time // zero without a limit
}

// FaceName gives a name to the face that is nearest to a point.
type FaceName struct {
	Name string
	At   mesh.Vec
}

// Box is the space between two corners, along the model's axes.
type Box struct{ Min, Max mesh.Vec }

// Validate returns an error that names each setting that is wrong for any part. If all are well formed, but some
// are beyond what can be meshed, that is a *LimitError.
func (s Settings) Validate() error {
	var p problems
	s.validateSizes(&p)
	s.validateLayers(&p)
	s.validateSymmetries(&p)
	for _, n := range s.Names {
		p.check(strings.TrimSpace(n.Name) != "" && n.Name != part.All, "a face cannot be named %q: choose another name", n.Name)
		p.check(isFinite(n.At), "the point that names %s is %v: give three numbers", n.Name, n.At)
	}
	p.check(s.Borders == "" || s.Borders == NeededBorders || s.Borders == AllBorders, "borders is %q: choose needed or all", s.Borders)
	p.check(s.Element.Nodes() > 0, "there is no element %q: choose hex8, hex20 or hex27", s.Element)
	if b := s.Outside; b != nil && *b != (Box{}) {
		p.checkBox(*b)
	}
	for _, face := range slices.Sorted(maps.Keys(s.Types)) {
		p.check(slices.Contains(hexmesh.PatchTypes(), s.Types[face]), "%s cannot have the type %q: choose wall, patch, symmetry or empty", face, s.Types[face])
	}
	p.check(s.Scale == 0 || isLength(s.Scale), "the scale is %v: give a factor above 0, such as 0.001 from millimetres to metres", s.Scale)
	for _, e := range s.Edits {
		if err := e.Validate(); err != nil {
			p = append(p, err)
		}
	}
	_, err := s.mirrorAxes()
	if err = errors.Join(append(p, err)...); err != nil {
		return err
	}
	return s.checkLimits()
}

func (s Settings) validateSizes(p *problems) {
	p.check(s.Cells >= 0 && s.Cells <= hexmesh.MaxCells, "cannot make %d cells: ask for 1 to %d", s.Cells, hexmesh.MaxCells)
	p.check(s.Tolerance >= 0 && s.Tolerance <= 100, "the tolerance is %v: give a percentage above 0, such as 0.2", s.Tolerance)
	p.check(s.Size == 0 || isLength(s.Size), "the size is %v: give a length above 0", s.Size)
	for _, face := range slices.Sorted(maps.Keys(s.Sizes)) {
		p.check(isLength(s.Sizes[face]), "the size on %s is %v: give a length above 0", face, s.Sizes[face])
	}
	p.check(s.Around >= 0 && s.Around <= maxAcross, "cannot put %d cells round a hole: ask for at most %d", s.Around, maxAcross)
	p.check(s.Through >= 0 && s.Through <= maxAcross, "cannot put %d cells through a wall: ask for 1 to %d", s.Through, maxAcross)
	for _, face := range slices.Sorted(maps.Keys(s.Across)) {
		n := s.Across[face]
		p.check(n >= 0 && n <= maxAcross, "cannot put %d cells across %s: ask for 1 to %d", n, face, maxAcross)
	}
	for _, r := range s.Refine {
		p.checkBox(Box{r.Min, r.Max})
		p.check(isLength(r.Size), "the size in the box from %v to %v is %v: give a length above 0", r.Min, r.Max, r.Size)
	}
}

func (s Settings) validateLayers(p *problems) {
	for _, face := range slices.Sorted(maps.Keys(s.Layers)) {
		n := s.Layers[face]
		p.check(n >= 0 && n <= maxLayers, "cannot put %d layers on %s: ask for 0 to %d", n, face, maxLayers)
	}
	p.check(s.FirstLayer == 0 || isLength(s.FirstLayer), "the first layer is %v high: give a length above 0", s.FirstLayer)
	p.check(s.Growth == 0 || s.Growth >= 1 && s.Growth <= maxGrowth, "the growth is %v: choose a factor from 1 to %d", s.Growth, maxGrowth)
}

func (s Settings) validateSymmetries(p *problems) {
	p.check(s.Repeat >= AutoRepeat && s.Repeat <= domain.MostSectors, "cannot repeat a sector %d times: ask for 2 to %d", s.Repeat, domain.MostSectors)
	isFlat := slices.Contains(slices.Collect(maps.Values(s.Types)), hexmesh.PatchEmpty)
	p.check(s.Repeat < 2 || s.Outside == nil && s.Mirror == "" && s.Refine == nil && s.Periodic == nil && !s.Bond && !isFlat,
		"a number of sectors does not go with a box, a mirror, a bond, or periodic or empty faces: leave one out")
	p.check(s.Mirror == "" || s.Periodic == nil && !s.Bond, "a mirror does not go with periodic faces or a bond: leave one out")
	p.check(!s.Bond || s.Outside == nil && !isFlat, "a bond does not go with a box round the bodies, or with empty faces: leave one out")
	faces := s.periodicFaces()
	for i, face := range faces {
		p.check(face != "" && face != part.All && !slices.Contains(faces[:i], face), "%q cannot be periodic there: name two faces, and each only once", face)
		p.check(s.Types[face] == "", "%s is periodic, so it cannot have the type %s", face, s.Types[face])
	}
}

// mirrorAxes returns the axes that Mirror names, or all three for Auto.
func (s Settings) mirrorAxes() ([]mesh.Axis, error) {
	switch s.Mirror {
	case "":
		return nil, nil
	case Auto:
		return []mesh.Axis{0, 1, 2}, nil
	}
	var axes []mesh.Axis
	for name := range strings.SplitSeq(s.Mirror, ",") {
		a := slices.Index([]string{"x", "y", "z"}, strings.ToLower(strings.TrimSpace(name)))
		if a < 0 {
			return nil, fmt.Errorf("cannot mirror in %q: give auto, or axes such as x or x,y", s.Mirror)
		}
		axes = append(axes, mesh.Axis(a))
	}
	slices.Sort(axes)
	return slices.Compact(axes), nil
}

// problems collects all that is wrong, so that one run names it all.
type problems []error

func (p *problems) check(ok bool, format string, values ...any) {
	if !ok {
		*p = append(*p, fmt.Errorf(format, values...))
	}
}

func (p *problems) checkBox(b Box) {
	extent := b.Max.Sub(b.Min)
	p.check(isFinite(b.Min) && isFinite(b.Max) && slices.Min(extent[:]) > 0,
		"the box from %v to %v is empty: give its lowest corner, then its highest", b.Min, b.Max)
}

func isLength(x float64) bool { return x > 0 && !math.IsInf(x, 0) }

func isFinite(v mesh.Vec) bool { return !math.IsNaN(v.Sub(v).Len()) }
