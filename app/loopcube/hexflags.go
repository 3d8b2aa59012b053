package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
)

// hexFlags override core.HexSettings. A nil flag was not given, and leaves its setting as it is.
type hexFlags struct {
	Cells     *int         `group:"Cells" placeholder:"N" help:"About how many cells to make (default 20000, or more to keep the tolerance)."`
	Size      []faceSize   `group:"Cells" placeholder:"[FACE=]L" sep:"none" help:"Edge length, overall or on a face. Repeatable."`
	Around    *int         `group:"Cells" placeholder:"N" help:"Fewest cells round a hole."`
	Through   *int         `group:"Cells" placeholder:"N" help:"Fewest cells through a wall."`
	Across    []faceLayers `group:"Cells" placeholder:"FACE=N" sep:"none" help:"Fewest cells across a face, such as a fillet. Repeatable."`
	Refine    []refinement `group:"Cells" placeholder:"X0,Y0,Z0,X1,Y1,Z1=L" sep:"none" help:"Edge length inside a box. Repeatable."`
	Tolerance *float64     `group:"Cells" placeholder:"PERCENT" help:"Largest gap to the model, in percent of its diagonal (default 0.5)."`
	Element   *string      `group:"Cells" placeholder:"hex8|hex20|hex27" help:"hex20 and hex27 are curved onto the model (default hex8)."`

	Name       []faceName   `group:"Faces and wall layers" placeholder:"FACE=X,Y,Z" sep:"none" help:"Name the face nearest to a point. Repeatable."`
	Borders    *string      `group:"Faces and wall layers" placeholder:"needed|all" help:"Which smooth borders between CAD faces the cells follow (default needed)."`
	Layers     []faceLayers `group:"Faces and wall layers" placeholder:"FACE=N" sep:"none" help:"Put N thin layers on a face. Repeatable."`
	FirstLayer *float64     `group:"Faces and wall layers" placeholder:"H" help:"Height of the first layer (default: all layers within one cell)."`
	Growth     *float64     `group:"Faces and wall layers" placeholder:"G" help:"Height of a layer over the one before (default 1.2)."`

	Outside   *outsideBox `group:"Domain" placeholder:"X0,Y0,Z0,X1,Y1,Z1|auto" help:"Mesh the space between the model and a box, whose faces are xmin ... zmax."`
	Mirror    *string     `group:"Domain" placeholder:"x,y,z|auto" help:"Mesh one side of a symmetric model, and reflect it."`
	Repeat    *repeat     `group:"Domain" placeholder:"N|auto|off" help:"Give equal sectors round an axis, and mirror images, equal cells (default auto)."`
	Bond      *bool       `group:"Domain" negatable:"" help:"With --body all: bodies that touch share their nodes."`
	Resegment *bool       `group:"Domain" negatable:"" help:"Let the mesher choose the segmentation of a project, as it does for a mesh."`

	Type     []faceType `group:"Solver" placeholder:"FACE=wall|patch|symmetry|empty" sep:"none" help:"The type of a face's patch in OpenFOAM. Two opposite empty faces give a flat mesh. Repeatable."`
	Periodic []facePair `group:"Solver" placeholder:"FACE=FACE" sep:"none" help:"Match the nodes of two faces, by rotation or translation. Repeatable."`
	Scale    *float64   `group:"Solver" placeholder:"S" help:"Multiply the coordinates that are written, as by 0.001 from millimetres to metres."`
}

// settings applies the flags to saved settings.
func (f *hexFlags) settings(saved core.HexSettings) (core.HexSettings, error) {
	s := saved.Clone()
	override(&s.Around, f.Around)
	override(&s.Through, f.Through)
	override(&s.Tolerance, f.Tolerance)
	override((*string)(&s.Element), f.Element)
	override(&s.FirstLayer, f.FirstLayer)
	override(&s.Growth, f.Growth)
	override(&s.Mirror, f.Mirror)
	override(&s.Borders, f.Borders)
	override(&s.Scale, f.Scale)
	override(&s.Resegment, f.Resegment)
	override((*repeat)(&s.Repeat), f.Repeat)
	override(&s.Bond, f.Bond)
	for _, pair := range f.Periodic { // a saved pair gives way
		s.Periodic = slices.DeleteFunc(s.Periodic, func(q [2]string) bool { return slices.Contains(pair[:], q[0]) || slices.Contains(pair[:], q[1]) })
	}
	for _, pair := range f.Periodic {
		s.Periodic = append(s.Periodic, pair)
	}
	for _, r := range f.Refine {
		s.Refine = append(slices.DeleteFunc(s.Refine, func(q core.Refinement) bool { return q.Box == r.Box }), core.Refinement(r))
	}
	for _, n := range f.Name {
		s.Names = append(s.Names, core.FaceName(n))
	}
	if f.Outside != nil {
		s.Outside = (*core.Box)(f.Outside)
	}
	// In the settings, 0 stands for the default.
	err := errors.Join(f.applySizes(&s), f.applyFaces(&s), positive("--scale", f.Scale), positive("--around", f.Around), positive("--through", f.Through),
		positive("--tolerance", f.Tolerance), positive("--first-layer", f.FirstLayer), positive("--growth", f.Growth))
	if err != nil {
		return s, err
	}
	return s, s.Validate()
}

func positive[T int | float64](flag string, value *T) error {
	if value != nil && (*value <= 0 || math.IsNaN(float64(*value))) {
		return fmt.Errorf("%s must be above 0, not %v", flag, *value)
	}
	return nil
}

func (f *hexFlags) applySizes(s *core.HexSettings) error {
	cells, err := resolution("--cells", f.Cells, hexmesh.MaxCells)
	if err != nil {
		return err
	}
	if cells > 0 {
		s.Cells, s.Size = cells, 0
	}
	given := map[string]float64{}
	for _, size := range f.Size {
		if err := wish(given, "--size", size.face, size.length); err != nil {
			return err
		}
	}
	if size, overall := given[""]; overall && cells > 0 {
		return errors.New("--cells and --size L both say how fine the mesh is; leave one out")
	} else if overall {
		s.Cells, s.Size = 0, size
	}
	delete(given, "")
	s.Sizes = overlay(s.Sizes, given)
	return nil
}

func (f *hexFlags) applyFaces(s *core.HexSettings) error {
	layers, across, types := map[string]int{}, map[string]int{}, map[string]hexmesh.PatchType{}
	var errs []error
	for _, l := range f.Layers {
		errs = append(errs, wish(layers, "--layers", l.face, l.count))
	}
	for _, a := range f.Across {
		errs = append(errs, wish(across, "--across", a.face, a.count))
	}
	for _, t := range f.Type {
		errs = append(errs, wish(types, "--type", t.face, t.kind))
	}
	s.Layers, s.Across, s.Types = overlay(s.Layers, layers), overlay(s.Across, across), overlay(s.Types, types)
	return errors.Join(errs...)
}

// needsLayers refuses flags that would have no effect under the final settings.
func (f *hexFlags) needsLayers(s core.HexSettings) error {
	if len(s.Layers) == 0 && (f.FirstLayer != nil || f.Growth != nil) {
		return errors.New("--first-layer and --growth shape wall layers, but no face has any: add --layers FACE=N")
	}
	return nil
}

func wish[T comparable](given map[string]T, flag, face string, value T) error {
	if before, twice := given[face]; twice && before != value {
		return fmt.Errorf("%s is given as %v and as %v; leave one out", strings.TrimSpace(flag+" "+face), before, value)
	}
	given[face] = value
	return nil
}

// overlay returns the saved wishes under those of the flags. A flag for all faces replaces every saved one.
func overlay[T comparable](saved, given map[string]T) map[string]T {
	if _, all := given[core.AllFaces]; all {
		return given
	}
	if len(given) == 0 {
		return saved
	}
	for face, value := range saved {
		if _, own := given[face]; !own {
			given[face] = value
		}
	}
	return given
}

// cutFace splits FACE=VALUE at its last =, since a name from a file may hold one.
func cutFace(text []byte) (face, value string) {
	s := string(text)
	at := strings.LastIndex(s, "=")
	return s[:max(at, 0)], s[at+1:]
}

// numbers parses exactly n finite numbers between commas.
func numbers(text string, n int) (values []float64, ok bool) {
	for word := range strings.SplitSeq(text, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, false
		}
		values = append(values, x)
	}
	return values, len(values) == n
}

// faceSize has no face if it is the overall size.
type faceSize struct {
	face   string
	length float64
}

func (s *faceSize) UnmarshalText(text []byte) error {
	face, value := cutFace(text)
	length, ok := numbers(value, 1)
	if !ok || length[0] <= 0 || face == "" && value != string(text) {
		return fmt.Errorf("expected a length above 0, such as 2.5 or hole=0.5, not %q", text)
	}
	*s = faceSize{face, length[0]}
	return nil
}

// faceLayers is a count for a face: of its layers, or of the rows of cells across it.
type faceLayers struct {
	face  string
	count int
}

func (l *faceLayers) UnmarshalText(text []byte) error {
	face, value := cutFace(text)
	n, err := strconv.Atoi(value)
	if err != nil || face == "" {
		return fmt.Errorf("expected a face and a count, such as wall=5 or all=5, not %q", text)
	}
	*l = faceLayers{face, n}
	return nil
}

type faceType struct {
	face string
	kind hexmesh.PatchType
}

func (t *faceType) UnmarshalText(text []byte) error {
	face, value := cutFace(text)
	if *t = (faceType{face, hexmesh.PatchType(strings.ToLower(value))}); face == "" {
		return fmt.Errorf("expected a face and a type, such as ymin=symmetry, not %q", text)
	}
	return nil
}

func (t faceType) String() string { return fmt.Sprint(t.face, "=", t.kind) }

type facePair [2]string

func (p *facePair) UnmarshalText(text []byte) error {
	if p[0], p[1] = cutFace(text); p[0] == "" || p[1] == "" {
		return fmt.Errorf("expected two faces, such as left=right, not %q", text)
	}
	return nil
}

func (p facePair) String() string { return p[0] + "=" + p[1] }

type repeat int

func (r *repeat) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	switch word := strings.ToLower(string(text)); {
	case word == "auto":
		n = core.AutoRepeat
	case word == "off":
		n = core.NoRepeat
	case err != nil || n < 1:
		return fmt.Errorf("expected a number of sectors, auto or off, not %q", text)
	}
	*r = repeat(n)
	return nil
}

func (r repeat) String() string {
	if r == core.AutoRepeat {
		return "auto"
	}
	return strconv.Itoa(int(r))
}

type refinement core.Refinement

// Decode takes the next argument even if it begins with a minus sign.
func (r *refinement) Decode(ctx *kong.DecodeContext) error {
	text, _ := ctx.Scan.Pop().Value.(string)
	box, value := cutFace([]byte(text))
	x, isBox := numbers(box, 6)
	length, isLength := numbers(value, 1)
	if !isBox || !isLength {
		return fmt.Errorf("expected a box's lowest and highest corner and an edge length, such as 0,-2,-2,20,2,2=0.5, not %q", text)
	}
	*r = refinement{core.Box{Min: mesh.Vec(x), Max: mesh.Vec(x[3:])}, length[0]}
	return nil
}

func (r refinement) String() string {
	return fmt.Sprint(commas(r.Min), ",", commas(r.Max), "=", r.Size)
}

type faceName core.FaceName

func (n *faceName) UnmarshalText(text []byte) error {
	name, value := cutFace(text)
	at, ok := numbers(value, 3)
	if !ok || name == "" {
		return fmt.Errorf("expected a name and a point, such as inlet=0,0,10, not %q", text)
	}
	*n = faceName{Name: name, At: mesh.Vec(at)}
	return nil
}

type outsideBox core.Box

// Decode takes the next argument even if it begins with a minus sign, as most boxes do.
func (b *outsideBox) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	text, _ := token.Value.(string)
	if strings.EqualFold(text, "auto") {
		return nil
	}
	x, ok := numbers(text, 6)
	if ok {
		*b = outsideBox{Min: mesh.Vec(x), Max: mesh.Vec(x[3:])}
	}
	if *b == (outsideBox{}) {
		return fmt.Errorf("expected auto, or the box's lowest and highest corner such as -5,-5,0,20,5,5, not %q", text)
	}
	return nil
}

type hexFormat hexmesh.Format

func (f *hexFormat) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	format, err := hexmesh.FormatOf("." + name)
	if hexmesh.Format(name) == hexmesh.OpenFOAM {
		format = hexmesh.OpenFOAM
	} else if err != nil {
		return fmt.Errorf("expected openfoam, inp, exo, msh, vtu, mesh or xyz, not %q", text)
	}
	*f = hexFormat(format)
	return nil
}

func (f hexFormat) String() string { return strings.TrimPrefix(string(f), ".") }
