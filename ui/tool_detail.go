package ui

import (
	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/scene"
)

// detailTool searches one neighbourhood for more detail, or less.
type detailTool struct {
	simpler bool
	size    float32

	ball  ball
	decal *render.Surface // of ball
}

type ball struct {
	scene  *scene.Scene
	centre mesh.Vec
	radius float64
}

func (t *detailTool) back() bool { return false }

func (t *detailTool) use(e *Editor, p *pointer) feedback {
	s := e.scenes.shown
	if e.state.Segmentation == nil {
		return feedback{hint: "There is nothing to refine yet: press Run first."}
	}
	f := feedback{hint: "Click a place to search there. The rest stays as it is.", options: func() { t.options(e) }}
	if p.onModel && e.canEdit() {
		if b := (ball{s, p.spot.At, brushRadius(t.size, s)}); b != t.ball {
			t.ball, t.decal = b, s.Wash(s.Within(b.centre, b.radius), scene.RGB(scene.Emphasis))
		}
		if f.decal = t.decal; p.clicked {
			e.do(document.Rework{At: t.ball.centre, Radius: t.ball.radius, Simpler: t.simpler})
		}
	} else if e.activity.Locked && !e.activity.Running && t.ball.scene == s {
		f.decal = t.decal // where the search is
	}
	return f
}

func (t *detailTool) options(e *Editor) {
	t.simpler = !e.choice("More detail here", "", !t.simpler) && t.simpler
	imgui.SameLine()
	t.simpler = e.choice("Simpler here", "", t.simpler) || t.simpler
	e.sizeSlider("Reach", "How large a neighbourhood to search.", &t.size)
}
