package ui

import (
	"math"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// viewport is the model's pane and the one beside it. They share the camera.
type viewport struct {
	camera  render.Camera
	panes   [2]pane
	subject framed
	framing framing
	press   press
	split   bool // into two panes
	flight  *flight
	cut     scene.Cut
	morph   float32 // toward the polycube

	visited     *document.Finding // where the last flight went
	visits      int
	allFindings bool
}

// press is a mouse button held on a pane.
type press struct {
	left    bool
	dragged bool // so releasing it is no click
	last    render.Point
}

// framed tells models apart: the camera goes home when it changes.
type framed struct {
	centre mesh.Vec
	scale  float64
}

type pane struct {
	target   *render.Target
	texture  *imgui.TextureRef
	at, size imgui.Vec2
	overlay  overlay
	picture  render.Picture
}

func (v *viewport) init() (err error) {
	v.camera.Home()
	for i := range v.panes {
		p := &v.panes[i]
		if p.target, err = render.NewTarget(); err != nil {
			return err
		}
		p.texture = imgui.NewTextureRefTextureID(imgui.TextureID(p.target.Texture()))
	}
	return nil
}

func point(v imgui.Vec2) render.Point { return render.Point{X: float64(v.X), Y: float64(v.Y)} }

// project returns where a point of the scene appears in the window, and whether it is in front of the camera.
func (v *viewport) project(p mesh.Vec) (imgui.Vec2, bool) {
	at, inFront := v.camera.Project(p, point(v.panes[0].size))
	return v.panes[0].at.Add(widget.V(float32(at.X), float32(at.Y))), inFront
}

func (e *Editor) viewport() {
	v, s := &e.view, e.scenes.shown
	v.fly()
	v.camera.Up, v.camera.Orthographic = e.settings.Up, e.settings.Orthographic
	if subject := (framed{s.Space.Centre, s.Space.Scale}); subject != v.subject {
		v.subject, v.flight = subject, nil
		if v.home(); s.Focus != (mesh.Vec{}) {
			v.camera.LookFrom(s.Focus)
			v.camera.Yaw += 0.4 // straight on, the inside behind a hole looks like the outside
		}
	}
	at, size := imgui.WindowPos(), imgui.WindowSize()
	if size.X < 8 || size.Y < 8 {
		return
	}
	contents := []*scene.Pane{s.Main}
	v.panes[1].picture = render.Picture{}
	v.panes[0].at, v.panes[0].size = at, size
	// A drag may break the polycube for a while, and the model must not jump from under the cursor.
	if v.split = s.Side != nil || v.split && e.tools.pointer.held; v.split {
		share := float32(0.6)
		if s.Comparison != nil {
			share = 0.5
		}
		contents = append(contents, s.Side)
		v.panes[0].size.X = float32(int(size.X * share))
		v.panes[1].at, v.panes[1].size = at.Add(widget.V(v.panes[0].size.X, 0)), size.Sub(widget.V(v.panes[0].size.X, 0))
	}
	if !e.tools.pointer.held {
		v.keepFramed(s)
	}

	gizmo := e.gizmo(at.Add(size)) // before the panes, as the first item under the mouse gets it
	e.morphSlider(at.Add(widget.V(0, size.Y)))
	p := &e.tools.pointer
	e.tools.found, *p = scene.Nothing(), pointer{held: p.held && !p.released, drag: p.drag}
	for i, content := range contents {
		e.paneInput(i, content)
	}
	e.useTool()
	for i, content := range contents {
		e.drawPane(i, content)
	}
	if s.Main != nil {
		e.legend(at.Add(widget.V(0, size.Y)))
		gizmo()
		e.hint(at, size.X)
		e.cards(at, size)
	}
}

// hint says what to do next, under the main pane's title.
func (e *Editor) hint(corner imgui.Vec2, width float32) {
	k, list := e.kit, imgui.WindowDrawList()
	if e.activity.Locked || e.tools.feedback.hint == "" {
		return
	}
	at, text := corner.Add(k.V(14, 32)), widget.Elide(e.tools.feedback.hint, width-k.Px(28))
	list.AddRectFilledV(at.Sub(k.V(4, 1)), at.Add(imgui.CalcTextSize(text)).Add(k.V(4, 2)), widget.Paper, k.Px(4), 0)
	list.AddTextVec2(at, widget.Slate, text)
}

func (e *Editor) paneInput(i int, content *scene.Pane) {
	v, p := &e.view, &e.view.panes[i]
	name := [...]string{"Main pane", "Side pane"}[i]
	imgui.SetCursorScreenPos(p.at)
	imgui.InvisibleButtonV(name, p.size, imgui.ButtonFlagsMouseButtonLeft|imgui.ButtonFlagsMouseButtonRight|imgui.ButtonFlagsMouseButtonMiddle)
	e.kit.Note(name, "")
	if content == nil {
		return
	}
	hovered, released := imgui.IsItemHovered(), imgui.IsItemDeactivated()
	held := imgui.IsItemActive() || released
	cursor := scene.Cursor{Camera: v.cameraOf(i), At: point(imgui.MousePos().Sub(p.at)), Size: point(p.size), Reach: float64(e.kit.Px(6))}
	mouse := &e.tools.pointer
	if imgui.IsItemActivated() {
		v.press, v.flight = press{left: imgui.IsMouseDown(imgui.MouseButtonLeft), last: cursor.At}, nil
		mouse.pressed, mouse.drag = v.press.left && !imgui.CurrentIO().KeyAlt(), mouse.drag+1
	}
	if held && imgui.IsMousePosValid() {
		e.drag(cursor)
	}
	if hovered {
		e.navigate(content, cursor)
	}
	pointing := hovered && (!held || !v.press.dragged)
	if pointing && inHand[*selectTool](e) {
		e.tools.found = content.Find(cursor)
	}
	mouse.clicked = mouse.clicked || pointing && released && v.press.left
	if i == 0 && (pointing || mouse.held) {
		mouse.Cursor, mouse.onPane, mouse.moved, mouse.released = cursor, true, v.press.dragged, !imgui.IsItemActive() && mouse.held
		mouse.spot, mouse.onModel = e.scenes.shown.Spot(cursor)
	}
}

func (e *Editor) drag(cursor scene.Cursor) {
	camera, p := &e.view.camera, &e.view.press
	delta := render.Point{X: cursor.At.X - p.last.X, Y: cursor.At.Y - p.last.Y}
	if !p.dragged && math.Hypot(delta.X, delta.Y) < float64(e.kit.Px(4)) {
		return
	}
	switch p.dragged, p.last = true, cursor.At; {
	case e.tools.pointer.held:
	case p.left && !imgui.CurrentIO().KeyAlt():
		camera.Orbit(delta, cursor.Size)
	default:
		camera.Pan(delta, cursor.Size)
	}
}

// navigate zooms toward the cursor, and centres on a double-click.
func (e *Editor) navigate(content *scene.Pane, cursor scene.Cursor) {
	camera, wheel := &e.view.camera, imgui.CurrentIO().MouseWheel()
	centre := imgui.IsMouseDoubleClicked(imgui.MouseButtonLeft) && inHand[*selectTool](e)
	if wheel == 0 && !centre {
		return
	}
	anchor, onSurface := content.Point(cursor)
	if !onSurface {
		anchor = camera.Unproject(cursor.At, cursor.Size)
	}
	camera.Zoom(math.Pow(0.87, float64(wheel)), anchor)
	if centre && onSurface {
		camera.Target, e.view.press.dragged = anchor, true
	}
}

func (e *Editor) drawPane(i int, content *scene.Pane) {
	k, p, list := e.kit, &e.view.panes[i], imgui.WindowDrawList()
	pixels := imgui.CurrentIO().DisplayFramebufferScale()
	picture := render.Picture{
		Camera: e.view.cameraOf(i), Width: int32(p.size.X * pixels.X), Height: int32(p.size.Y * pixels.Y), Density: k.Px(pixels.X),
	}
	const fullSize = 450 // points: in a smaller pane, lines and dots shrink with the model
	picture.Density *= min(max(min(p.size.X, p.size.Y)/k.Px(fullSize), 0.6), 1)
	if content != nil {
		e.updateOverlay(&p.overlay, content, i == 0)
		picture.Surface, picture.Edges, picture.Checker = content.Surface, content.Edges, content.Checker
		picture.Highlight, picture.Clip = max(e.tools.found.Group(), e.tools.listed.Group()), content.Clip
		if picture.Decals[0], picture.Glass[0] = content.Stripes, content.Glass; i == 0 {
			picture.Decals[1], picture.Glass[1] = e.tools.feedback.decal, e.tools.feedback.glass
		}
		picture.Strokes = [8]*render.Strokes{
			content.Paths, content.Ribbons, p.overlay.halos, p.overlay.ribbons, content.Dots, content.Marks, p.overlay.lines, p.overlay.dots,
		}
	}
	p.picture = picture
	list.AddImageV(*p.texture, p.at, p.at.Add(p.size), widget.V(0, 1), widget.V(1, 0), 0xffffffff)
	if i > 0 {
		list.AddLine(p.at, p.at.Add(widget.V(0, p.size.Y)), widget.Fade(widget.Slate, 0x40))
	}
	if content == nil {
		return
	}
	room := p.size.X - k.Px(28)
	k.Bold(16, func() { list.AddTextVec2(p.at.Add(k.V(14, 12)), widget.Ink, widget.Elide(content.Title, room)) })
	if f := &e.tools.feedback; i == 0 && f.draw != nil {
		f.draw(list)
	}
}

// Paint renders the panes of the last frame. Call it before ImGui's draw data is rendered.
func (e *Editor) Paint() {
	for i := range e.view.panes {
		e.view.panes[i].target.Draw(e.view.panes[i].picture)
	}
}
