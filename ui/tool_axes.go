package ui

import (
	"fmt"
	"math"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/turn"
	"loopcube/ui/internal/widget"
)

const (
	ringPoints = 72
	ringRadius = 1.0 // of the model's own
	coarseTurn = 15  // degrees, with Shift
)

// axesTool turns the polycube's axes, by a face and then an edge, or by dragging a ring. The view keeps
// the axes still, so it is the model that seems to turn.
type axesTool struct {
	faced bool      // a face has been picked
	fixed mesh.Axis // square to it

	ring          mesh.Axis
	from, tangent imgui.Vec2 // where the ring was taken, and how far that place moves in a radian
	degrees       float64
	trial         mesh.Frame // shown until the document has caught up; zero for none
}

func (t *axesTool) back() (was bool) {
	was, t.faced = t.faced, false
	return was
}

func (t *axesTool) use(e *Editor, p *pointer) feedback {
	f := feedback{hint: "Click a face that should be square to an axis, or drag a ring.", options: func() { t.options(e) }}
	if t.faced {
		f.hint = "Now click an edge that should run along another axis. Esc skips that."
	}
	s := e.scenes.shown
	if s.Subject != scene.Axes || !e.editable() {
		return f
	}
	if !p.held && e.activity.Name == "" {
		t.trial = mesh.Frame{}
	}
	f.title, f.text = "Axes", fmt.Sprintf("No polycube along them can\npass a fidelity of %.4f.", s.Ceiling)
	onRing := p.held || p.onPane && t.findRing(e)
	f.draw = func(list *imgui.DrawList) { t.drawRings(e, list, onRing) }
	switch {
	case p.held:
		t.drag(e, p)
		f.title = fmt.Sprintf("%.0f° about %v", t.degrees, t.ring)
	case onRing:
		imgui.SetMouseCursor(imgui.MouseCursorHand)
		p.held, t.degrees = p.pressed, 0
	case p.onModel && t.faced:
		t.pickEdge(e, p, &f)
	case p.onModel:
		f.decal = s.Facet(p.spot)
		if p.clicked {
			var frame mesh.Frame
			frame, t.fixed = turn.ToFace(e.state.Model.Frame, p.spot.Normal)
			t.faced = true
			e.do(document.TurnAxes{Frame: frame})
		}
	}
	return f
}

func (t *axesTool) pickEdge(e *Editor, p *pointer, f *feedback) {
	s := e.scenes.shown
	from, to := s.Crease(p.spot, p.Cursor)
	way := to.Sub(from)
	if field := e.state.Model.Field; field != nil {
		way = field.At(to).Sub(field.At(from))
	}
	frame, ok := turn.ToEdge(e.state.Model.Frame, t.fixed, way)
	if !ok {
		f.title, f.text = "Not this edge", fmt.Sprintf("It runs along %v, which the face has set.", t.fixed)
		return
	}
	f.lines = s.Line([]mesh.Vec{from, to}, scene.RGB(scene.Emphasis), 5)
	if p.clicked {
		t.faced = false
		e.do(document.TurnAxes{Frame: frame})
	}
}

func (t *axesTool) drag(e *Editor, p *pointer) {
	way, step := imgui.MousePos().Sub(t.from), 1.0
	if imgui.CurrentIO().KeyShift() {
		step = coarseTurn
	}
	if p.moved {
		radians := float64(dot(way, t.tangent) / dot(t.tangent, t.tangent))
		t.degrees = step*math.Round(radians*180/math.Pi/step) + 0 // adding 0 turns -0 into 0
	}
	frame := e.state.Model.Frame
	if t.trial = turn.About(frame, frame[t.ring], -t.degrees*math.Pi/180); p.released && t.degrees != 0 {
		t.faced = false
		e.do(document.TurnAxes{Frame: t.trial})
	}
}

func dot(a, b imgui.Vec2) float32 { return a.X*b.X + a.Y*b.Y }

func (t *axesTool) options(e *Editor) {
	follows := e.state.Model.Field != nil
	if e.choice("Fixed axes", "One X, Y and Z for the whole part.", !follows) && follows {
		e.do(document.SetFrame{Kind: core.FrameFixed})
	}
	imgui.SameLine()
	if e.choice("Follow the part", "Let the axes turn with bends, sweep and twist. Labels and fidelity then refer to them.", follows) && !follows {
		e.do(document.SetFrame{Kind: core.FrameFollow})
	}
	e.button(newCommand("Best axes", "", 0, e.editable(), e.doing(document.TurnAxes{Best: true})).
		explained("Find the axes that the surface faces most."), 0, 0)
	imgui.SameLine()
	e.button(newCommand("The file's axes", "", 0, e.editable() && e.state.Model.Frame != mesh.Identity(),
		e.doing(document.TurnAxes{Frame: mesh.Identity()})).explained("Exports keep the file's coordinates, whatever the axes."), 0, 0)
}

// ringPoint returns where the ith point of an axis's ring appears, and whether it is on the near side.
func (e *Editor) ringPoint(a mesh.Axis, i int) (at imgui.Vec2, near bool) {
	var p mesh.Vec
	p[(a+2)%3], p[(a+1)%3] = math.Sincos(2 * math.Pi * float64(i) / ringPoints)
	at, inFront := e.view.project(p.Scale(ringRadius))
	return at, inFront && p.Dot(e.view.camera.Axes()[2]) > -0.15
}

func (t *axesTool) findRing(e *Editor) (found bool) {
	mouse, least := imgui.MousePos(), e.kit.Px(7)*e.kit.Px(7)
	for a := range mesh.Axis(3) {
		for i := range ringPoints {
			from, near := e.ringPoint(a, i)
			to, _ := e.ringPoint(a, i+1)
			along := to.Sub(from)
			off := mouse.Sub(from.Add(along.Mul(min(max(dot(mouse.Sub(from), along)/dot(along, along), 0), 1))))
			if near && dot(off, off) < least {
				least, found = dot(off, off), true
				t.ring, t.from, t.tangent = a, mouse, along.Mul(ringPoints/(2*math.Pi))
			}
		}
	}
	return found
}

func (t *axesTool) drawRings(e *Editor, list *imgui.DrawList, onRing bool) {
	for a := range mesh.Axis(3) {
		colour, width := e.colour(mesh.LabelOf(a, false)), e.kit.Px(2.5)
		if onRing && a == t.ring {
			width *= 2
		}
		for i := range ringPoints {
			from, near := e.ringPoint(a, i)
			if to, _ := e.ringPoint(a, i+1); near {
				list.AddLineV(from, to, widget.Fade(widget.Ink, 0xb0), width+e.kit.Px(1.5))
				list.AddLineV(from, to, colour, width)
			}
		}
	}
}
