package core

import (
	"maps"
	"slices"

	"loopcube/core/hexmesh"
	"loopcube/core/internal/hexplan"
	"loopcube/core/mesh"
)

// AllFaces stands for every face, as a key of HexSettings.Sizes, Across, Layers or Types. A face's own entry overrides it.
const AllFaces = "all"

// AutoMirror is the HexSettings.Mirror that uses every plane about which the part is symmetric.
const AutoMirror = hexplan.Auto

// The values of HexSettings.Repeat that are no number of sectors.
const (
	// AutoRepeat finds equal sectors and planes of symmetry, also with FrameFixed.
	AutoRepeat = hexplan.AutoRepeat
	// NoRepeat copies and mirrors nothing unasked.
	NoRepeat = hexplan.NoRepeat
)

// DefaultGrowth is what HexSettings.Growth defaults to.
const DefaultGrowth = hexplan.DefaultGrowth

// The values of HexSettings.Borders.
const (
	// NeededBorders follows the border of a face that has a chosen name, a size, layers or cells across. It follows
	// other smooth borders where that costs little.
	NeededBorders = hexplan.NeededBorders
	// AllBorders follows every border between faces like a sharp edge.
	AllBorders = hexplan.AllBorders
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
	// Across is the fewest cells across a face, the way that it curves most.
	Across map[string]int `json:"across,omitempty"`
	// Refine has shorter edge lengths for boxes.
	Refine []Refinement `json:"refine,omitempty"`
	// Borders is NeededBorders or AllBorders.
	Borders string `json:"borders,omitempty"`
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
	// Repeat is how many equal sectors round an axis get equal cells. 0 is AutoRepeat, except with FrameFixed.
	Repeat int `json:"repeat,omitempty"`
	// Periodic has pairs of faces whose nodes match under a rotation or a translation.
	Periodic [][2]string `json:"periodic,omitempty"`
	// Bond makes bodies that touch share their nodes.
	Bond bool `json:"bond,omitempty"`
	// Resegment lets the mesher choose the segmentations, so that Body.Segmentations do not count.
	Resegment bool `json:"resegment,omitempty"`
	// Types has the type of a face's patch in OpenFOAM, where its name is not to decide. Between empty faces the mesh is
	// one cell thick.
	Types map[string]hexmesh.PatchType `json:"types,omitempty"`
	// Edits change the cells, in order, before wall layers, mirrors and quadratic nodes. One that cannot be made is a flaw.
	Edits []hexmesh.Edit `json:"edits,omitempty"`
	// Scale is for hexmesh.WriteOptions: it multiplies the coordinates that are written. Hex does not apply it.
	Scale float64 `json:"scale,omitempty"`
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

// Refinement is the edge length inside a box.
type Refinement struct {
	Box
	Size float64 `json:"size"`
}

// Clone returns a copy that shares nothing with s.
func (s HexSettings) Clone() HexSettings {
	s.Names, s.Sizes, s.Layers = slices.Clone(s.Names), maps.Clone(s.Sizes), maps.Clone(s.Layers)
	s.Across, s.Refine, s.Types = maps.Clone(s.Across), slices.Clone(s.Refine), maps.Clone(s.Types)
	s.Periodic, s.Edits = slices.Clone(s.Periodic), slices.Clone(s.Edits)
	if s.Outside != nil {
		s.Outside = new(*s.Outside)
	}
	return s
}

// Validate returns an error that names each setting that is wrong for any part.
func (s HexSettings) Validate() error { return s.planned().Validate() }

func (s HexSettings) planned() hexplan.Settings {
	s = s.Clone()
	p := hexplan.Settings{
		Cells: s.Cells, Tolerance: s.Tolerance, Size: s.Size, Sizes: s.Sizes, Around: s.Around, Through: s.Through, Across: s.Across,
		Borders: s.Borders, Layers: s.Layers, FirstLayer: s.FirstLayer, Growth: s.Growth, Element: s.Element,
		Outside: (*hexplan.Box)(s.Outside), Mirror: s.Mirror, Types: s.Types, Scale: s.Scale,
		Repeat: s.Repeat, Periodic: s.Periodic, Bond: s.Bond, Edits: s.Edits,
	}
	for _, n := range s.Names {
		p.Names = append(p.Names, hexplan.FaceName(n))
	}
	for _, r := range s.Refine {
		p.Refine = append(p.Refine, hexmesh.Refinement{Min: r.Min, Max: r.Max, Size: r.Size})
	}
	return p
}
