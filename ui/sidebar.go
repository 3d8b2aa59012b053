package ui

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/ui/internal/browse"
	"loopcube/ui/internal/settings"
	"loopcube/ui/internal/widget"
)

type tab int

const (
	optimizeTab tab = iota
	loopsTab
	meshesTab
	displayTab
)

// grouped writes a count with commas.
func grouped(n int) string { return message.NewPrinter(language.English).Sprint(n) }

func (e *Editor) sidebar() {
	k := e.kit
	if t := e.doc.Trouble(); t != nil && t.Defect != nil {
		k.Bold(18, func() { widget.Paragraph(widget.Bright, filepath.Base(t.Open.Path)) })
		widget.Paragraph(widget.Dim, "This file is not open yet. The view shows what is wrong with it.")
		if e.state != nil {
			widget.Paragraph(widget.Dim, "Cancel returns to "+e.doc.Source().Name+", as you left it.")
		}
		return
	}
	if e.state == nil {
		k.Bold(18, func() { widget.Text(widget.Bright, "No model") })
		widget.Paragraph(widget.Dim, "Open a closed triangle mesh or a project, drop one on the window, or try a sample.")
		e.button(e.openCommand().explained("Choose a file."), -1, widget.Accent)
		k.Heading("Samples")
		e.sampleItems()
		return
	}
	e.summary()
	imgui.Spacing()
	widget.Tabs(k, &e.tab, "Optimize", "Loops", "Meshes", "Display")
	// The child reaches into the margin, so that its scroll bar takes no room from the controls.
	margin := k.Px(12)
	imgui.SetCursorPosX(0)
	imgui.PushStyleVarVec2(imgui.StyleVarWindowPadding, widget.V(margin, k.Px(4)))
	imgui.BeginChildStrV(fmt.Sprint("tab", e.tab), widget.V(imgui.WindowWidth(), 0), imgui.ChildFlagsAlwaysUseWindowPadding, 0)
	imgui.PopStyleVar()
	[]func(){e.optimizePanel, e.loopsPanel, e.meshesPanel, e.displayPanel}[e.tab]()
	imgui.EndChild()
}

func (e *Editor) summary() {
	k, s, source := e.kit, e.state, e.doc.Source()
	k.Bold(18, func() {
		widget.Text(widget.Bright, widget.Elide(browse.Escape(source.Name), imgui.ContentRegionAvail().X))
	})
	k.Tip(source.Path)
	widget.Text(widget.Dim, fmt.Sprintf("%s triangles, genus %d", grouped(s.Triangles()), s.Model.Mesh.Genus()))
	k.Tip("The genus is the number of holes through the model.")
	if len(source.Repairs) > 0 {
		imgui.SameLine()
		widget.Text(widget.Amber, "repaired")
		k.Tip(strings.Join(source.Repairs, "\n"))
	}
	if s.Model.Field != nil {
		widget.Text(widget.Dim, "The axes follow the part.")
		k.Tip("Labels and fidelity refer to a field that turns with it. The Axes tool shows that, and returns to fixed axes.")
	}
	e.warning()
	e.shellChoice()
	fidelity, corners := "–", "–"
	if s.Segmentation != nil {
		fidelity, corners = fmt.Sprintf("%.4f", s.Fidelity), strconv.Itoa(s.Corners)
	}
	width := widget.Share(3)
	k.Tile(fidelity, "fidelity", fmt.Sprintf("How well the surface faces the way of its patches. On this model nothing can pass %.4f.", s.Ceiling), width)
	imgui.SameLine()
	k.Tile(corners, "corners", "Places where three or more labels meet. Fewer make a simpler polycube.", width)
	imgui.SameLine()
	k.Tile(strconv.Itoa(len(s.Structure.Loops)), "loops", "Slices through the polycube.", width)
}

// warning says that the surface passes through itself, and offers the remedy.
func (e *Editor) warning() {
	source := e.doc.Source()
	if source.Warning == nil {
		return
	}
	imgui.AlignTextToFramePadding()
	widget.Text(widget.Amber, "It passes through itself.")
	e.kit.Tip(sentence(source.Warning.Text))
	imgui.SameLine()
	widget.AlignRight(e.kit.Px(118))
	e.button(newCommand("Show", "", 0, len(source.Warning.Places) > 0, func() { e.visit(source.Warning) }).explained("Fly to each place in turn."), e.kit.Px(55), 0)
	imgui.SameLine()
	wrap := document.Open{Path: source.Path, Remedy: meshio.Options{Wrap: true}}
	e.button(newCommand("Wrap", "", 0, source.Project == "", func() { e.open(wrap) }).explained("Open the file again, with one closed surface built around it."), e.kit.Px(55), 0)
}

// shellChoice tells which of several shells the figures and tools are about.
func (e *Editor) shellChoice() {
	s := e.state
	if len(s.Shells) == 1 {
		return
	}
	names := make([]string, len(s.Shells))
	for i := range names {
		names[i] = fmt.Sprintf("Shell %d of %d: %s", i+1, len(names), s.ShellName(i))
	}
	imgui.SetNextItemWidth(-1)
	if chosen := s.Shell; widget.Combo(e.kit, "Shell", &chosen, names) {
		e.do(document.EditShell{Shell: chosen})
	}
}

func colouringNames() []string {
	return []string{"Patches by label", "Fidelity heat map", "Loop regions", "X zones", "Y zones", "Z zones", "Plain"}
}

func (e *Editor) displayPanel() {
	k, s := e.kit, &e.settings
	k.Heading("Colour")
	imgui.SetNextItemWidth(-1)
	widget.Combo(k, "Colouring", &s.Layers.Colouring, colouringNames())
	widget.Segments(k, &s.Layers.Palette, "Standard", "Colour-blind")
	k.Heading("Cutting plane")
	e.cutControls()
	k.Heading("Layers")
	for _, c := range append(e.layerCommands(), e.cameraCommands()[2]) {
		if c.Label == "Orthographic" {
			k.Heading("Camera")
			widget.Segments(k, &s.Up, "X up", "Y up", "Z up")
		}
		if k.Checkbox(c.Label, c.Tip, &c.Checked) {
			c.run()
		}
	}
	k.Heading("Size of text and controls")
	step := func(label string, by float32) command {
		zoom := min(max(s.Zoom+by, settings.LeastZoom), settings.MostZoom)
		return newCommand(label, "", 0, zoom != s.Zoom, func() { s.Zoom = zoom })
	}
	e.buttons(step("Smaller", -0.125), step("Normal", 1-s.Zoom), step("Larger", 0.125))
}

func (e *Editor) colour(l mesh.Label) widget.Colour {
	return widget.Pack(e.settings.Layers.Palette.Label(l))
}

func (e *Editor) statusBar() {
	k, a := e.kit, e.activity
	room := imgui.ContentRegionAvail().X
	if a.Name != "" {
		room -= imgui.CalcTextSize(a.Name).X + k.Px(230)
	}
	imgui.AlignTextToFramePadding()
	if notice := e.doc.Notice(); notice != "" {
		widget.Text(widget.Bright, widget.Elide(browse.Escape(notice), room))
		k.Tip(notice)
	} else {
		widget.Text(widget.Dim, widget.Elide("Drag to orbit, right-drag to pan, scroll to zoom. F1 opens a short guide.", room))
	}
	if a.Name == "" {
		return
	}
	imgui.SameLineV(room+k.Px(20), 0)
	widget.Text(widget.Bright, a.Name)
	imgui.SameLine()
	k.Progress(a.Done, k.Px(120))
	imgui.SameLine()
	if k.Button(widget.Button{Label: "Stop", Tip: "Stop this work. (Esc)", Width: -1}) {
		e.do(document.Cancel{})
	}
}
