package ui

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/loops"
	"loopcube/render"
	"loopcube/ui/internal/scene"
)

// tool is what the left mouse button does on the model. Each kind has a file tool_NAME.go.
type tool interface {
	// use runs once a frame. It acts on what the mouse does, and says what to show for it.
	use(e *Editor, p *pointer) feedback
	// back undoes one step of the tool's own progress, and reports whether there was any.
	back() bool
}

// pointer is what the mouse does in this frame.
type pointer struct {
	scene.Cursor
	onPane  bool // over the main pane, or dragging from it
	onModel bool // and there over the model, at spot
	spot    scene.Spot

	pressed, clicked bool // the left button, in any pane
	// A tool sets held when the button is pressed, and then gets the drag in place of the camera.
	held, moved, released bool
	drag                  int // counts the presses
}

// feedback is what a tool shows.
type feedback struct {
	hint        string // what to do next
	title, text string // of the card that tells what is under the cursor
	options     func() // draws the tool's controls; may be nil

	preview     document.Stroke // to route in the background
	lines, dots []render.Stroke
	decal       *render.Surface
	glass       *render.Surface       // shows through the model
	draw        func(*imgui.DrawList) // over the main pane; may be nil
}

// tools is the tool in hand, and what the cursor and the panels point at.
type tools struct {
	inHand   tool
	pointer  pointer
	feedback feedback

	found    scene.Finding    // under the cursor in the view
	listed   scene.Finding    // under the cursor in a panel
	glimpse  *scene.Colouring // replaces the user's while the cursor is on a level graph
	selected *loops.Loop
}

func newTools() tools {
	return tools{inHand: &selectTool{}, found: scene.Nothing(), listed: scene.Nothing()}
}

func (t *tools) putDown() { t.inHand = &selectTool{} }

// inHand reports whether the tool in hand is of some kind.
func inHand[T tool](e *Editor) bool {
	_, ok := e.tools.inHand.(T)
	return ok
}

// takeUp also returns to the view that tools work in.
func (e *Editor) takeUp(t tool) {
	e.tools.inHand, e.meshes.subject, e.view.morph = t, scene.Segmentation, 0
}

// canEdit also requires that the scene, which lags behind the document, shows the same mesh.
func (e *Editor) canEdit() bool {
	s := e.scenes.shown
	return e.editable() && s.Editable() && s.State.Model.Mesh == e.state.Model.Mesh
}

// current reports whether the scene's loops and corners are numbered like the document's.
func (e *Editor) current() bool {
	return e.canEdit() && e.scenes.shown.State.Structure == e.state.Structure
}

func (e *Editor) useTool() {
	t := &e.tools
	if t.feedback = (feedback{}); e.state != nil && e.scenes.shown.Trouble == nil && e.scenes.shown.Main != nil {
		t.feedback = t.inHand.use(e, &t.pointer)
	}
	e.doc.Do(document.Hover(t.feedback.preview))
}
