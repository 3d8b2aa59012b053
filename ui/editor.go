// Package ui is the editor's menus, panels and viewport, drawn with Dear ImGui. It reads the
// document and sends it actions. All of it runs on the thread that holds the OpenGL context.
package ui

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/assets"
	"loopcube/ui/internal/browse"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/settings"
	"loopcube/ui/internal/widget"
)

// Config is what the editor needs from the program around it.
type Config struct {
	File   string // to open; empty for the default sample
	Folder string // for settings and recovery; empty to keep none
	Wake   func() // asks for a frame, from any goroutine
}

// Editor is the whole interface.
type Editor struct {
	config   Config
	doc      *document.Document
	kit      *widget.Kit
	settings settings.Settings

	// What the document said when the frame began.
	state    *document.State
	activity document.Activity
	opened   int

	scenes  scenes
	view    viewport
	tools   tools
	dialogs dialogs
	draft   draft
	tab     tab
	meshes  meshes
	hexes   hexes
	done    bool
}

// New needs a current OpenGL and ImGui context. It starts opening the file.
func New(config Config) (*Editor, error) {
	e := &Editor{config: config, settings: settings.Default(), meshes: defaultMeshes(), tools: newTools()}
	if err := e.view.init(); err != nil {
		return nil, err
	}
	e.kit = widget.NewKit()
	e.scenes.wake, e.scenes.shown = config.Wake, &scene.Scene{}
	recovery := ""
	var damaged error
	if config.Folder != "" {
		recovery = filepath.Join(config.Folder, "recovery")
		e.settings, damaged = settings.Load(config.Folder)
	}
	e.doc = document.New(document.Config{Wake: config.Wake, Recovery: recovery})
	if damaged != nil {
		e.doc.Do(document.Report{Err: fmt.Errorf("the settings are back at their defaults: %w", damaged)})
	}
	if config.File == "" {
		e.doc.Do(document.OpenSample{Name: assets.Default})
	} else {
		e.doc.Do(document.Open{Path: config.File})
	}
	e.offerRecovery(e.doc.Orphans())
	return e, nil
}

// Frame builds one ImGui frame, up to imgui.Render. Scale is the display's content scale.
func (e *Editor) Frame(scale float32) {
	e.follow()
	e.kit.NewFrame(scale * e.settings.Zoom)
	e.shortcuts()

	k, window := e.kit, imgui.CurrentIO().DisplaySize()
	window = widget.V(max(window.X, k.Px(320)), max(window.Y, k.Px(240))) // a minimized window has no size
	top, side := e.menuBar(), min(k.Px(330), window.X/2)
	bottom := window.Y - k.Px(31)
	e.tools.listed, e.tools.glimpse = scene.Nothing(), nil
	widget.Area{Name: "sidebar", At: widget.V(0, top), Size: widget.V(side, bottom-top), Padding: k.V(12, 12), Fill: widget.Panel}.Draw(e.sidebar)
	bar := e.toolbar(widget.V(side, top), window.X-side)
	widget.Area{Name: "viewport", At: widget.V(side, top+bar), Size: widget.V(window.X-side, bottom-top-bar), Fill: widget.Bright}.Draw(e.viewport)
	widget.Area{Name: "status", At: widget.V(0, bottom), Size: widget.V(window.X, window.Y-bottom), Padding: k.V(12, 3), Fill: widget.Bar}.Draw(e.statusBar)
	k.Modal(e.dialog())

	if !imgui.IsAnyItemActive() {
		e.commitDraft()
	}
	e.followHexes()
	e.scenes.want(e.request())
	imgui.Render()
}

// follow catches up with the work in the background.
func (e *Editor) follow() {
	e.doc.Poll()
	if err := e.scenes.poll(e.activity.Running); err != nil {
		e.doc.Do(document.Report{Err: err})
	}
	e.state, e.activity = e.doc.State(), e.doc.Activity()
	if opened := e.doc.Opened(); opened != e.opened {
		e.opened, e.tools.selected, e.draft.edited, e.meshes = opened, nil, false, defaultMeshes()
		e.hexes, e.view.cut = hexes{export: e.hexes.export}, scene.Cut{}
		if slices.ContainsFunc(e.state.Shells, func(s document.Shell) bool { return s.Cavity }) {
			e.view.cut = halfCut
		}
		e.takeUp(&selectTool{})
	}
	if path, recent := e.doc.Source().Path, e.settings.Recent; path != "" && (len(recent) == 0 || recent[0] != path) {
		e.settings.Remember(path)
		e.saveSettings()
	}
	e.resumeAfterSave()
	e.offerLoops()
}

// do sends an action, after any parameter that was typed but not confirmed.
func (e *Editor) do(a document.Action) {
	e.commitDraft()
	e.doc.Do(a)
}

func (e *Editor) request() scene.Request {
	state := e.state
	if old := e.scenes.asked.State; old != nil && old.Structure == state.Structure && old.Model == state.Model && &old.Shells[0] == &state.Shells[0] && old.Change.String() == state.Change.String() {
		state = old // only the parameters or the timeline differ, and no scene shows those
	}
	q := scene.Request{
		State: state, Trouble: e.doc.Trouble(), Warning: e.doc.Source().Warning, Comparison: e.doc.Comparison(), Products: e.doc.Products(),
		Layers: e.settings.Layers, Subject: e.meshes.subject, Cut: e.view.cut, Cells: e.hexes.cells, Morph: e.view.morph,
		Evolving: e.activity.Running,
		Editing:  inHand[*loopTool](e) || inHand[*sliceTool](e) || inHand[*hintTool](e) || e.tools.pointer.held || e.tab == loopsTab,
	}
	if t, ok := e.tools.inHand.(*axesTool); ok {
		q.Subject, q.Frame = scene.Axes, t.trial
	}
	if e.tools.glimpse != nil {
		q.Layers.Colouring = *e.tools.glimpse
	}
	return q
}

// saveSettings reports only its first failure, as it runs after every change of the recent files.
func (e *Editor) saveSettings() {
	if e.config.Folder == "" {
		return
	}
	if err := e.settings.Save(e.config.Folder); err != nil {
		e.config.Folder = ""
		e.doc.Do(document.Report{Err: fmt.Errorf("settings and recent files will not be kept: %w", err)})
	}
}

// Title returns the window's title.
func (e *Editor) Title() string {
	if e.state == nil {
		return "Loopcube"
	}
	mark := ""
	if e.doc.Dirty() {
		mark = "*"
	}
	return browse.Escape(e.doc.Source().Name) + mark + " - Loopcube"
}

// Settled reports whether the window shows the document, and nothing works in the background.
func (e *Editor) Settled() bool {
	return e.doc.Activity().Idle && e.state == e.doc.State() && !e.scenes.building && e.scenes.asked == e.request() && !e.Animating()
}

// Working reports whether a long job is under way, whose progress need not show at once.
func (e *Editor) Working() bool { return e.activity.Locked || e.activity.Done > 0 }

// Failure returns the error that the window shows, if any.
func (e *Editor) Failure() error {
	if t := e.doc.Trouble(); t != nil && t.Defect != nil {
		return t.Defect
	}
	if problem := e.doc.Problem(); problem != "" {
		return errors.New(problem)
	}
	return nil
}

// Quit asks about unsaved work, and then makes Done true.
func (e *Editor) Quit() { e.guard("quitting", func() { e.done = true }) }

// Done reports whether the user has quit, every file is written, and every error has been seen.
func (e *Editor) Done() bool {
	return e.done && !e.doc.Activity().Writing && e.doc.Problem() == ""
}

// Close ends the background work and saves the settings. Unless the user has quit, unsaved work
// is kept for recovery. Wake is not called afterwards.
func (e *Editor) Close() error {
	err := e.doc.Close(e.done)
	e.scenes.close()
	e.kit.Close()
	if e.config.Folder != "" {
		err = errors.Join(err, e.settings.Save(e.config.Folder))
	}
	return err
}
