package ui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/core/mesh"
	"loopcube/ui/internal/widget"
)

// hexDraft returns the settings for a control to change. The control reports a change to changedHex.
func (e *Editor) hexDraft() *core.HexSettings {
	h := &e.hexes
	if !h.edited && !e.doc.Editing() {
		h.draft = e.state.Hex.Clone()
	}
	return &h.draft
}

func (e *Editor) changedHex(changed bool) { e.hexes.edited = e.hexes.edited || changed }

func (e *Editor) commitHexDraft() {
	if h := &e.hexes; h.edited {
		h.edited = false
		e.doc.Do(document.SetHex{Settings: h.draft})
	}
}

func (e *Editor) hexSettings() {
	k, s := e.kit, e.hexDraft()
	if k.Section("Size and order", false) {
		e.changedHex(widget.Optional(k, "Cells, about", "Without a count, cells are added where the fit needs them.", grouped(hexmesh.DefaultCells)+" or more", &s.Cells))
		e.changedHex(widget.Optional(k, "Edge length", "Of a cell, in the model's unit. It takes the place of a count.", "automatic", &s.Size))
		e.changedHex(widget.Optional(k, "Tolerance, %", "The largest gap to the model, as a share of its diagonal.", fmt.Sprint(hexmesh.DefaultTolerance), &s.Tolerance))
		e.changedHex(widget.Optional(k, "Cells round a hole", "At least.", "automatic", &s.Around))
		e.changedHex(widget.Optional(k, "Cells through a wall", "At least.", "automatic", &s.Through))
		elements := []hexmesh.Element{hexmesh.Hex8, hexmesh.Hex20, hexmesh.Hex27}
		k.Field("Element", "Quadratic cells, of 20 or 27 nodes, curve onto the model. The view draws them straight.")
		if chosen := max(slices.Index(elements, s.Element), 0); widget.Combo(k, "Element", &chosen, []string{"8 nodes", "20 nodes", "27 nodes"}) {
			s.Element, e.hexes.edited = elements[chosen], true
		}
		if all := s.Borders == core.AllBorders; k.Checkbox("Follow all borders", "Follow every smooth border between CAD faces like a sharp edge. "+
			"Otherwise some are approximate, unless a face beside them has a name or a setting.", &all) {
			if s.Borders, e.hexes.edited = "", true; all {
				s.Borders = core.AllBorders
			}
		}
	}
	if k.Section("Domain", false) {
		e.domainSettings(s)
	}
}

func (e *Editor) domainSettings(s *core.HexSettings) {
	k, where := e.kit, 0
	if s.Outside != nil {
		where = 1
	}
	if widget.Segments(k, &where, "Inside", "Outside") {
		if s.Outside, e.hexes.edited = nil, true; where == 1 {
			s.Outside = &core.Box{}
		}
	}
	k.Tip("Mesh the space between the model and a box, for a flow around it.")
	if s.Outside != nil {
		e.boxSettings(s.Outside)
	}
	mirrors := []string{"", core.AutoMirror, "x", "y", "z", "x,y", "x,z", "y,z", "x,y,z"}
	if !slices.Contains(mirrors, s.Mirror) {
		mirrors = append(mirrors, s.Mirror)
	}
	names := []string{"No", "Where symmetric"}
	for _, axes := range mirrors[2:] {
		names = append(names, strings.ToUpper(axes))
	}
	k.Field("Mirror", "Mesh one side of a symmetric model and reflect it, so that the mesh is symmetric too.")
	if chosen := slices.Index(mirrors, s.Mirror); widget.Combo(k, "Mirror", &chosen, names) {
		s.Mirror, e.hexes.edited = mirrors[chosen], true
	}
	if len(e.state.Shells) > 1 {
		e.changedHex(k.Checkbox("Bond bodies that touch", "They then share their nodes.", &s.Bond))
	}
	e.changedHex(k.Checkbox("Let the mesher choose the loops", "In place of yours, which stay as they are. It can then revolve a round part, "+
		"repeat equal sectors and try several segmentations, as for a file on the command line.", &s.Resegment))
	if s.Resegment || s.Repeat != 0 {
		e.repeatSettings(s)
	}
}

func (e *Editor) repeatSettings(s *core.HexSettings) {
	repeats := s.Repeat != core.NoRepeat
	if e.kit.Checkbox("Repeat equal sectors", "Sectors round an axis, and mirror images, get equal cells.", &repeats) {
		if s.Repeat, e.hexes.edited = core.NoRepeat, true; repeats {
			s.Repeat = 0
		}
	}
	if n := max(s.Repeat, 0); repeats && widget.Optional(e.kit, "Sectors", "How many lie round the axis.", "automatic", &n) {
		s.Repeat, e.hexes.edited = n, true
	}
}

func (e *Editor) boxSettings(box *core.Box) {
	k, automatic := e.kit, *box == core.Box{}
	if k.Checkbox("Automatic box", "Several body lengths wide. A box of your own may cut the model, for a half model or the ground.", &automatic) {
		if *box, e.hexes.edited = (core.Box{}), true; !automatic {
			*box = e.roomyBox()
		}
	}
	if automatic {
		return
	}
	for a := range mesh.Axis(3) {
		e.changedHex(k.Range(a.String()+" from, to", &box.Min[a], &box.Max[a]))
	}
}

// roomyBox is a box to start from: a body length clear of the model, on round numbers.
func (e *Editor) roomyBox() (box core.Box) {
	lo, hi := e.state.Bounds()
	size := lo.Dist(hi)
	unit := math.Pow10(int(math.Floor(math.Log10(size))))
	for a := range lo {
		box.Min[a], box.Max[a] = unit*math.Floor((lo[a]-size)/unit), unit*math.Ceil((hi[a]+size)/unit)
	}
	return box
}

// hexExport is how hex meshes are written.
type hexExport struct {
	binary bool
	tags   hexmesh.Tags // empty until the user chooses
}

// hexTags goes by faces as soon as any has a name of its own.
func (e *Editor) hexTags() hexmesh.Tags {
	named := len(e.state.Hex.Names) > 0 || slices.ContainsFunc(e.state.Shells, func(s document.Shell) bool { return s.Part.HasNames() })
	if named {
		return cmp.Or(e.hexes.export.tags, hexmesh.TagFaces)
	}
	return cmp.Or(e.hexes.export.tags, hexmesh.TagPatches)
}

func (e *Editor) hexFiles() {
	k, x := e.kit, &e.hexes.export
	e.buttons(e.exportAs(3, "Export hexes…"), e.exportAs(4, "OpenFOAM case…"))
	if byFace := e.hexTags() == hexmesh.TagFaces; k.Checkbox("Tag by face", "Group the boundary by faces, and not by patches, in .mesh, .vtu and .msh. The other formats always do.", &byFace) {
		if x.tags = hexmesh.TagPatches; byFace {
			x.tags = hexmesh.TagFaces
		}
	}
	imgui.SameLineV(0, k.Px(20))
	k.Checkbox("Binary", "Smaller and faster, for .vtu, .msh and OpenFOAM.", &x.binary)
	e.changedHex(widget.Optional(k, "Scale", "Multiplies the coordinates that are written, as by 0.001 from millimetres to metres.", "1", &e.hexDraft().Scale))
}

// hexWriting leaves out what the format has no use for.
func (e *Editor) hexWriting(format hexmesh.Format) hexmesh.WriteOptions {
	o := hexmesh.WriteOptions{Format: format}
	if slices.Contains([]hexmesh.Format{hexmesh.Medit, hexmesh.VTU, hexmesh.Gmsh}, format) {
		o.Tags = e.hexTags()
	}
	o.Binary = e.hexes.export.binary && slices.Contains([]hexmesh.Format{hexmesh.VTU, hexmesh.Gmsh, hexmesh.OpenFOAM}, format)
	return o
}
