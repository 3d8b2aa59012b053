package ui

import (
	"path/filepath"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/assets"
	"loopcube/ui/internal/browse"
	"loopcube/ui/internal/widget"
)

// menuBar returns its height.
func (e *Editor) menuBar() float32 {
	k := e.kit
	imgui.PushStyleVarX(imgui.StyleVarItemSpacing, k.Px(14))
	defer imgui.PopStyleVar()
	if imgui.BeginMainMenuBar() {
		k.Menu("File", true, e.fileMenu)
		k.Menu("Edit", true, e.editMenu)
		k.Menu("View", true, e.viewMenu)
		k.Menu("Export", e.state != nil, e.exportMenu)
		k.Menu("Help", true, func() { e.items(e.helpCommand()) })
		imgui.EndMainMenuBar()
	}
	return imgui.FrameHeight()
}

func (e *Editor) fileMenu() {
	k := e.kit
	e.items(e.openCommand())
	k.Menu("Open recent", len(e.settings.Recent) > 0, func() {
		for i, path := range e.settings.Recent {
			imgui.PushIDInt(int32(i))
			if shown := browse.Escape(path); k.Item(widget.Item{Label: filepath.Base(shown), Keys: widget.Elide(filepath.Dir(shown), k.Px(320))}) {
				e.open(document.Open{Path: path})
			}
			imgui.PopID()
		}
	})
	k.Menu("Samples", true, e.sampleItems)
	imgui.Separator()
	e.items(e.saveCommands()...)
	imgui.Separator()
	e.items(newCommand("Compare with a labelling…", "", 0, e.editable(), e.browseToCompare).
		explained("Show another tool's labels for this mesh beside it: one number from 0 to 5 per triangle."))
	imgui.Separator()
	e.items(e.quitCommand())
}

func (e *Editor) sampleItems() {
	for _, name := range assets.Names() {
		if e.kit.Item(widget.Item{Label: strings.ToUpper(name[:1]) + name[1:]}) {
			e.open(document.OpenSample{Name: name})
		}
	}
}

func (e *Editor) editMenu() {
	e.items(e.historyCommands())
	for _, group := range [][]command{
		e.toolCommands(), e.gridCommands()[1:], append(e.selectionCommands(), e.hintCommand(), e.completeCommand()), append([]command{e.runCommand(), e.growCommand()}, e.searchCommands()...),
	} {
		imgui.Separator()
		e.items(group...)
	}
}

func (e *Editor) viewMenu() {
	e.items(e.cameraCommands()...)
	e.kit.Menu("Look along an axis", true, func() { e.items(e.axisViewCommands()...) })
	imgui.Separator()
	e.items(e.layerCommands()...)
}

func (e *Editor) exportMenu() {
	results := e.exportCommands(resultOutputs())
	for _, group := range [][]command{results[:1], results[1:], e.exportCommands(meshOutputs())} {
		e.items(group...)
		imgui.Separator()
	}
	e.items(newCommand("Picture of the view…", ".png", 0, true, e.exportPicture))
}
