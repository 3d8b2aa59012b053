package ui

import (
	"fmt"
	"image"
	"image/draw"
	"path/filepath"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/export"
	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
	"loopcube/core/project"
	"loopcube/ui/internal/browse"
)

// Drop opens the first of the files that were dropped on the window. Labels are compared instead.
func (e *Editor) Drop(paths []string) {
	switch {
	case len(paths) == 0 || e.dialogs.question != nil:
	case browse.HasExtension(paths[0], []string{".flag", ".txt"}):
		e.do(document.Compare{Path: paths[0]})
	default:
		e.dialogs.browser = nil
		e.open(document.Open{Path: paths[0]})
	}
}

func (e *Editor) open(a document.Action) { e.guard("opening another model", e.doing(a)) }

// guard asks about unsaved work before it proceeds.
func (e *Editor) guard(before string, proceed func()) {
	if !e.doc.Dirty() {
		proceed()
		return
	}
	e.ask("Save your changes?", fmt.Sprintf("The changes to %s will be lost unless you save them before %s.", e.doc.Source().Name, before),
		choice{"Save", func() { e.save(proceed) }}, choice{"Discard", proceed}, choice{"Cancel", nil})
}

// save writes the project. If that succeeds, then runs, unless it is nil.
func (e *Editor) save(then func()) {
	if path := e.doc.Source().Project; path != "" {
		e.saveTo(path, then)
	} else {
		e.saveAs(then)
	}
}

func (e *Editor) saveTo(path string, then func()) {
	if then != nil && e.activity.Running {
		e.do(document.Cancel{})
	}
	e.do(document.Save{Path: path})
	e.dialogs.afterSave = then
}

func (e *Editor) resumeAfterSave() {
	if then := e.dialogs.afterSave; then != nil && !e.activity.Writing {
		if e.dialogs.afterSave = nil; e.doc.Problem() == "" {
			e.guard("going on", then) // the save may have been cancelled, or overtaken by a change
		}
	}
}

// stem is the model's name without its extension.
func (e *Editor) stem() string {
	name := e.doc.Source().Name
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func (e *Editor) saveAs(then func()) {
	e.browse(&browser{
		title: "Save the project", verb: "Save", name: e.stem() + project.Extension, extensions: []string{project.Extension},
		writes: single, accept: func(path string) { e.saveTo(path, then) },
	})
}

func (e *Editor) browseToOpen() {
	e.browse(&browser{
		title: "Open a mesh or a project", verb: "Open", extensions: slices.Concat(meshio.Extensions(), meshio.CADExtensions(), []string{project.Extension}),
		accept: func(path string) { e.open(document.Open{Path: path}) },
	})
}

func (e *Editor) browseToCompare() {
	e.browse(&browser{
		title: "Compare with a labelling", verb: "Open", extensions: []string{".flag", ".txt", ".csv"},
		accept: func(path string) { e.do(document.Compare{Path: path}) },
	})
}

func single(path string) []string { return []string{path} }

// output is a line of the Export menu.
type output struct {
	kind          document.Output
	label, suffix string // the suffix follows the model's name
	tip           string
}

const foamSuffix = "-case"

func resultOutputs() []output {
	return []output{
		{document.Folder, "All result files", "-result", "A folder with the same six files that the command line writes."},
		{document.Surface, "Surface", "-surface.obj", "The mesh, split where paths need it. Labels and patches refer to its triangles."},
		{document.Labels, "Labels", "-labels.flag", "One line per triangle of the surface: 0 to 5 for +X -X +Y -Y +Z -Z."},
		{document.Patches, "Patches", "-patches.txt", "One line per triangle of the surface: its patch."},
		{document.Polycube, "Polycube", "-polycube.obj", "Quads on integer coordinates, one per patch."},
		{document.Summary, "Report", "-report.json", "Fidelity, corners and the other figures."},
		{document.ColouredPLY, "Coloured surface", "-coloured.ply", "For MeshLab or Blender."},
		{document.Loops, "Loops as polylines", "-loops.obj", ""},
	}
}

func meshOutputs() []output {
	return []output{
		{document.Atlas, "Model with UV atlas", "-atlas.obj", "The polycube map as texture coordinates."},
		{document.Deformed, "Polycube-shaped surface", "-deformed.obj", "The model's triangles, moved onto the polycube."},
		{document.Quads, "Quad mesh", "-quads.obj", ""},
		{document.Hexes, "Hex mesh", "-hex.mesh", "Medit .mesh, VTK .vtu, Gmsh .msh, Abaqus and CalculiX .inp, Exodus .exo or Plot3D .xyz, by the name that you give."},
		{document.Hexes, "OpenFOAM case", foamSuffix, "The hex mesh as constant/polyMesh in a case's folder."},
	}
}

func (e *Editor) exportCommands(outputs []output) (commands []command) {
	for _, o := range outputs {
		c := newCommand(o.label+"…", filepath.Ext(o.suffix), 0, e.state.CanExport(o.kind), func() { e.browseToExport(o) }).explained(o.tip)
		if o.kind == document.Folder {
			c.Keys, c.key = "Ctrl+E", imgui.ModCtrl|imgui.KeyE
		}
		if c.Disabled {
			c.Tip = "There is nothing to export yet: press Run first."
		}
		commands = append(commands, c)
	}
	return commands
}

func (e *Editor) browseToExport(o output) {
	b := &browser{
		title: "Export: " + o.label, verb: "Write", name: e.stem() + o.suffix, extensions: []string{filepath.Ext(o.suffix)}, writes: single,
		accept: func(path string) {
			e.do(document.Export{Output: o.kind, Path: path, Resolution: e.meshes.resolution})
		},
	}
	switch o.kind {
	case document.Hexes:
		e.browseForHexes(b, o.suffix == foamSuffix)
	case document.Folder:
		b.folder, b.extensions = true, []string{"/"}
		b.writes = func(dir string) (paths []string) {
			for _, name := range export.FolderFiles() {
				paths = append(paths, filepath.Join(dir, name))
			}
			return paths
		}
	}
	e.browse(b)
}

// browseForHexes fits a file dialog to the formats of hex meshes.
func (e *Editor) browseForHexes(b *browser, foam bool) {
	writing := func(path string) hexmesh.WriteOptions {
		if foam {
			return e.hexWriting(hexmesh.OpenFOAM)
		}
		return e.hexWriting(hexmesh.Format(strings.ToLower(filepath.Ext(path))))
	}
	b.extensions = []string{".mesh", ".vtu", ".msh", ".inp", ".exo", ".xyz"}
	if foam {
		b.folder, b.extensions = true, []string{"/"}
	} else if e.state.Hex.Element.Nodes() > hexmesh.Hex8.Nodes() {
		b.name, b.extensions = strings.TrimSuffix(b.name, ".mesh")+".vtu", b.extensions[1:5]
	}
	b.writes = func(path string) []string { return writing(path).Files(path) }
	b.accept = func(path string) {
		e.exportHexes(document.Export{Output: document.Hexes, Path: path, Hex: writing(path)})
	}
}

func (e *Editor) exportHexes(a document.Export) {
	v := e.doc.Products().Volume
	if !v.Fits(e.state) || v.Unfit == nil {
		e.do(a)
		return
	}
	a.Inverted = true
	e.ask("Export a mesh that is unfit for a solver?", sentence(v.Unfit.Error()), choice{"Export anyway", e.doing(a)}, choice{"Cancel", nil})
}

func (e *Editor) exportPicture() {
	e.browse(&browser{
		title: "Export: Picture of the view", verb: "Write", name: e.stem() + ".png", extensions: []string{".png"}, writes: single,
		accept: func(path string) { e.do(document.SavePicture{Path: path, Image: e.picture()}) },
	})
}

// picture joins the panes, without the text over them.
func (e *Editor) picture() image.Image {
	main := e.view.panes[0].target.Image()
	if e.scenes.shown.Side == nil {
		return main
	}
	side := e.view.panes[1].target.Image()
	both := image.NewRGBA(image.Rect(0, 0, main.Rect.Dx()+side.Rect.Dx(), main.Rect.Dy()))
	draw.Draw(both, main.Rect, main, image.Point{}, draw.Src)
	draw.Draw(both, side.Rect.Add(image.Pt(main.Rect.Dx(), 0)), side, image.Point{}, draw.Src)
	return both
}

// offerRecovery asks about each orphan in turn, until one is taken.
func (e *Editor) offerRecovery(orphans []document.Orphan) {
	if len(orphans) == 0 {
		return
	}
	o, rest := orphans[0], slices.Clone(orphans[1:])
	e.ask("Recover unsaved work?", "The editor was stopped with unsaved changes from "+o.Time.Format("2 January, 15:04")+".",
		choice{"Recover", e.doing(document.Recover(o))},
		choice{"Delete", func() { e.do(document.Forget(o)); e.offerRecovery(rest) }},
		choice{"Later", func() { e.offerRecovery(rest) }})
}
