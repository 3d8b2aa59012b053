package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/hexmesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// faceRows is how many faces the list shows before it scrolls.
const faceRows = 6

func (e *Editor) faceList(v *document.Volume) {
	k, faces := e.kit, v.Mesh.Faces
	rows := min(float32(len(faces)), faceRows+0.5)
	imgui.BeginChildStrV("faces", widget.V(0, max(rows, 1)*imgui.TextLineHeightWithSpacing()-k.Px(6)), 0, 0)
	for i, name := range faces {
		at, width := imgui.CursorScreenPos(), imgui.ContentRegionAvail().X
		if imgui.SelectableBoolV(fmt.Sprint("##face", i), name == e.hexes.face, 0, widget.V(0, 0)) {
			e.selectFace(name)
		}
		if k.Note("Face "+name, ""); imgui.IsItemHovered() {
			e.tools.listed.Face = i
		}
		wishes := faceNotes(v, e.state.Hex, name)
		imgui.WindowDrawList().AddRectFilledV(at.Add(k.V(2, 2)), at.Add(k.V(14, 14)), widget.Pack(e.settings.Layers.Palette.Distinct(i)), k.Px(2), 0)
		widget.Anchored(at.Add(k.V(24, 0)), widget.V(0, 0), widget.Bright, widget.Elide(name, width-imgui.CalcTextSize(wishes).X-k.Px(40)))
		widget.Anchored(at.Add(widget.V(width-k.Px(4), 0)), widget.V(1, 0), widget.Amber, wishes)
	}
	imgui.EndChild()
}

// faceNotes sums up a face's settings, and says if the cells do not follow its border.
func faceNotes(v *document.Volume, s *core.HexSettings, face string) string {
	var wishes []string
	if size := s.Sizes[face]; size > 0 {
		wishes = append(wishes, fmt.Sprintf("size %.4g", size))
	}
	if n := layersOn(s, face); n > 0 {
		wishes = append(wishes, fmt.Sprint("layers: ", n))
	}
	if n := s.Across[face]; n > 0 {
		wishes = append(wishes, fmt.Sprint("rows: ", n))
	}
	if kind := s.Types[face]; kind != "" {
		wishes = append(wishes, string(kind))
	}
	if partnerOf(s, face) != "" {
		wishes = append(wishes, "periodic")
	}
	if slices.Contains(v.Mesh.Approximated, face) {
		wishes = append(wishes, "approximate border")
	}
	return strings.Join(wishes, ", ")
}

func layersOn(s *core.HexSettings, face string) int {
	if n, own := s.Layers[face]; own {
		return n
	}
	return s.Layers[core.AllFaces]
}

func (e *Editor) selectFace(name string) {
	h := &e.hexes
	if h.face = name; name != "" && h.cells.Colouring == scene.CellsByLabel {
		h.cells.Colouring = scene.CellsByFace
	}
}

// pickFaces is what the mouse does on a hex mesh.
func (e *Editor) pickFaces(p *pointer) feedback {
	h, v := &e.hexes, e.scenes.shown.Products.Volume
	f, under := feedback{hint: "Click a face to name it, or to give it a size, rows, an O-grid or wall layers."}, ""
	if face := e.tools.found.Face; face >= 0 {
		under = v.Mesh.Faces[face]
		f.title, f.text = under, faceNotes(v, e.state.Hex, under)
	}
	if p.clicked {
		e.selectFace(under)
	}
	// Until the mesh has followed a new name, it has the face under the old one.
	if slices.Contains(v.Mesh.Faces, h.face) || h.face != "" && !v.Fits(e.state) {
		f.options = e.faceCard
	}
	if selected := slices.Index(v.Mesh.Faces, h.face); selected >= 0 && h.cells.Colouring == scene.CellsByFace && under == "" && e.tools.listed.Face < 0 {
		e.tools.listed.Face = selected
	}
	return f
}

func (e *Editor) faceCard() {
	k, s, face := e.kit, e.hexDraft(), e.hexes.face
	imgui.Dummy(k.V(236, 0))
	imgui.PushIDStr(face) // so that half-typed text does not pass to the next face
	defer imgui.PopID()
	if name := face; k.Entry("Face", "Its name, for boundary conditions. Faces of one name become one.", "", &name) && strings.TrimSpace(name) != "" {
		e.do(document.NameFace{Old: face, New: name})
		e.hexes.face = strings.TrimSpace(name)
	}
	if size := s.Sizes[face]; widget.Optional(k, "Size", "The length of the cells' edges on this face, in the model's unit.", "as overall", &size) {
		s.Sizes, e.hexes.edited = with(s.Sizes, face, size), true
	}
	if rows := s.Across[face]; widget.Optional(k, "Rows across", "The fewest cells across it, the way that it curves most: for a fillet.", "automatic", &rows) {
		s.Across, e.hexes.edited = with(s.Across, face, rows), true
	}
	if s.Types[face] != hexmesh.PatchEmpty {
		e.facePadding(face)
	}
	n := layersOn(s, face)
	if widget.Optional(k, "Wall layers", "How many thin layers of cells lie on this face.", "none", &n) {
		s.Layers, e.hexes.edited = with(s.Layers, face, n), true
	}
	if n > 0 {
		e.changedHex(widget.Optional(k, "First layer", "Its height, on every face with layers.", "automatic", &s.FirstLayer))
		e.changedHex(widget.Optional(k, "Growth", "Each layer is so many times as high as the one before.", fmt.Sprint(core.DefaultGrowth), &s.Growth))
	}
	e.faceType(s, face)
	e.facePartner(s, face)
}

// partnerOf returns the face that is periodic with another, or "".
func partnerOf(s *core.HexSettings, face string) string {
	for _, pair := range s.Periodic {
		if k := slices.Index(pair[:], face); k >= 0 {
			return pair[1-k]
		}
	}
	return ""
}

func (e *Editor) facePartner(s *core.HexSettings, face string) {
	others := slices.DeleteFunc(slices.Clone(e.scenes.shown.Products.Volume.Mesh.Faces), func(name string) bool { return name == face })
	e.kit.Field("Periodic with", "The face whose nodes match this one's, by a rotation or a translation.")
	chosen := slices.Index(others, partnerOf(s, face)) + 1
	if !widget.Combo(e.kit, "Periodic with", &chosen, append([]string{"none"}, others...)) {
		return
	}
	pair := [2]string{face, face}
	if chosen > 0 {
		pair[1] = others[chosen-1]
	}
	s.Periodic = slices.DeleteFunc(s.Periodic, func(q [2]string) bool { return slices.Contains(pair[:], q[0]) || slices.Contains(pair[:], q[1]) })
	if e.hexes.edited = true; chosen > 0 {
		s.Periodic = append(s.Periodic, pair)
	}
}

func (e *Editor) facePadding(face string) {
	v := e.scenes.shown.Products.Volume
	if h := &e.hexes; h.padded != v || h.paddedFace != face {
		h.padded, h.paddedFace, h.padding = v, face, v.Padding(face)
	}
	edit := e.hexes.padding
	if widget.Optional(e.kit, "O-grid", "How many layers of padding to add under the face. Round a hole they are rings. "+
		"They go on under the faces that it joins smoothly.", "none", &edit.Cells) {
		e.do(document.EditGrid{Edit: edit})
	}
}

func (e *Editor) faceType(s *core.HexSettings, face string) {
	types, names := append([]hexmesh.PatchType{""}, hexmesh.PatchTypes()...), []string{"automatic"}
	for _, kind := range types[1:] {
		names = append(names, string(kind))
	}
	e.kit.Field("Type", "Of its patch in OpenFOAM. Empty makes a flat case, one cell thick, between this face and the opposite one.")
	if chosen := max(slices.Index(types, s.Types[face]), 0); widget.Combo(e.kit, "Type", &chosen, names) {
		e.do(document.TypeFace{Face: face, Type: types[chosen]})
	}
}

func with[T int | float64](m map[string]T, key string, value T) map[string]T {
	if m == nil {
		m = map[string]T{}
	}
	m[key] = value
	return m
}
