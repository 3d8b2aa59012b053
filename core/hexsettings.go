package core

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// AllFaces stands for every face, as a key of HexSettings.Sizes or Layers. A face's own entry overrides it.
const AllFaces = "all"

// AutoMirror is the HexSettings.Mirror that uses every plane about which the part is symmetric.
const AutoMirror = "auto"

// DefaultGrowth is what HexSettings.Growth defaults to.
const DefaultGrowth = 1.2

// Bounds on the wishes, beyond which they are more likely slips than meant.
const (
	maxLayers = 100
	maxGrowth = 3
	maxAcross = 1000 // cells round a hole, or through a wall
)

// HexSettings are all that a user can wish of a hex mesh. The zero value is the default, and so is the zero value
// of each field. Lengths are in the model's unit. Faces go by their names after Names have been applied.
type HexSettings struct {
	// Cells is about how many cells to make, before wall layers. Size overrides it.
	Cells int `json:"cells,omitempty"`
	// Tolerance is the largest Hausdorff distance wanted, in percent of the box diagonal.
	Tolerance float64 `json:"tolerance,omitempty"`
	// Names renames faces, in order.
	Names []FaceName `json:"names,omitempty"`
	// Size is the edge length overall, and Sizes that on a face.
	Size  float64            `json:"size,omitempty"`
	Sizes map[string]float64 `json:"sizes,omitempty"`
	// Around and Through are the fewest cells round a hole, and through a wall.
	Around  int `json:"around,omitempty"`
	Through int `json:"through,omitempty"`
	// Layers is the number of wall layers on a face. The first is FirstLayer high, and each is Growth times as
	// high as the one before. Without FirstLayer, the layers together are about one cell high.
	Layers     map[string]int `json:"layers,omitempty"`
	FirstLayer float64        `json:"first_layer,omitempty"`
	Growth     float64        `json:"growth,omitempty"`
	// Element is the kind of cell.
	Element hexmesh.Element `json:"element,omitempty"`
	// Outside, if set, meshes the space between this box and the part. The box's faces are xmin, xmax, ... zmax.
	// The zero Box stands for one of several body lengths.
	Outside *Box `json:"outside,omitempty"`
	// Mirror is AutoMirror, or axes such as "x,y". One side of the plane across each is meshed, and reflected.
	Mirror string `json:"mirror,omitempty"`
}

// FaceName gives a name to the face that is nearest to a point.
type FaceName struct {
	Name string   `json:"name"`
	At   mesh.Vec `json:"at"`
}

// Box is the space between two corners, along the model's axes.
type Box struct {
	Min mesh.Vec `json:"min"`
	Max mesh.Vec `json:"max"`
}

// Clone returns a copy that shares nothing with s.
func (s HexSettings) Clone() HexSettings {
	s.Names, s.Sizes, s.Layers = slices.Clone(s.Names), maps.Clone(s.Sizes), maps.Clone(s.Layers)
	if s.Outside != nil {
		s.Outside = new(*s.Outside)
	}
	return s
}

// Validate returns an error that names each setting that is wrong for any part.
func (s HexSettings) Validate() error {
	var p problems
	p.check(s.Cells >= 0 && s.Cells <= hexmesh.MaxCells, "cannot make %d cells: ask for 1 to %d", s.Cells, hexmesh.MaxCells)
	p.check(s.Tolerance >= 0 && s.Tolerance <= 100, "the tolerance is %v: give a percentage above 0, such as 0.2", s.Tolerance)
	p.check(s.Size == 0 || isLength(s.Size), "the size is %v: give a length above 0", s.Size)
	for _, face := range slices.Sorted(maps.Keys(s.Sizes)) {
		p.check(isLength(s.Sizes[face]), "the size on %s is %v: give a length above 0", face, s.Sizes[face])
	}
	p.check(s.Around >= 0 && s.Around <= maxAcross, "cannot put %d cells round a hole: ask for at most %d", s.Around, maxAcross)
	p.check(s.Through >= 0 && s.Through <= maxAcross, "cannot put %d cells through a wall: ask for 1 to %d", s.Through, maxAcross)
	for _, n := range s.Names {
		p.check(strings.TrimSpace(n.Name) != "" && n.Name != AllFaces, "a face cannot be named %q: choose another name", n.Name)
		p.check(isFinite(n.At), "the point that names %s is %v: give three numbers", n.Name, n.At)
	}
	s.validateLayers(&p)
	p.check(s.Element.Nodes() > 0, "there is no element %q: choose hex8, hex20 or hex27", s.Element)
	if b := s.Outside; b != nil && *b != (Box{}) {
		extent := b.Max.Sub(b.Min)
		p.check(isFinite(extent) && min(extent[0], extent[1], extent[2]) > 0,
			"the box from %v to %v is empty: give its lowest corner, then its highest", b.Min, b.Max)
	}
	_, err := s.mirrorAxes()
	return errors.Join(append(p, err)...)
}

func (s HexSettings) validateLayers(p *problems) {
	for _, face := range slices.Sorted(maps.Keys(s.Layers)) {
		n := s.Layers[face]
		p.check(n >= 0 && n <= maxLayers, "cannot put %d layers on %s: ask for 0 to %d", n, face, maxLayers)
	}
	p.check(s.FirstLayer == 0 || isLength(s.FirstLayer), "the first layer is %v high: give a length above 0", s.FirstLayer)
	p.check(s.Growth == 0 || s.Growth >= 1 && s.Growth <= maxGrowth, "the growth is %v: choose a factor from 1 to %d", s.Growth, maxGrowth)
}

// mirrorAxes returns the axes that Mirror names, or all three for AutoMirror.
func (s HexSettings) mirrorAxes() ([]mesh.Axis, error) {
	switch s.Mirror {
	case "":
		return nil, nil
	case AutoMirror:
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

func isLength(x float64) bool { return x > 0 && !math.IsInf(x, 0) }

func isFinite(v mesh.Vec) bool { return !math.IsNaN(v.Sub(v).Len()) }
