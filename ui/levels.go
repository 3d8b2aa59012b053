package ui

import (
	"fmt"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/core/mesh"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

const levelTip = "A dot is a zone, and a line a loop between two zones; the axis runs to the right. " +
	"Point at one to find it on the model. Click to keep these colours."

// levelGraphs draws the three graphs. The one under the cursor colours the model by its zones.
func (e *Editor) levelGraphs() {
	for a := range mesh.Axis(3) {
		e.levelGraph(a, e.state.LevelGraph(a))
	}
}

func (e *Editor) levelGraph(a mesh.Axis, g document.LevelGraph) {
	k, list, byZone := e.kit, imgui.WindowDrawList(), scene.ByZoneX+scene.Colouring(a)
	places, rows := layOut(g.Level)
	lo, hi := e.well(fmt.Sprint(a, " levels"), 26+12*float32(min(rows, 10)))
	hovered := imgui.IsItemHovered()
	if imgui.IsItemClicked() {
		if layers := &e.settings.Layers; layers.Colouring == byZone {
			layers.Colouring = scene.ByLabel
		} else {
			layers.Colouring = byZone
		}
	}
	k.Bold(16, func() {
		widget.Anchored(widget.V(lo.X+k.Px(10), (lo.Y+hi.Y)/2), widget.V(0, 0.5), e.colour(mesh.LabelOf(a, false)), a.String())
	})
	p, mouse := plot{lo.Add(k.V(38, 6)), hi.Sub(k.V(14, 6))}, imgui.MousePos()
	at := func(zone int) imgui.Vec2 { return p.at(places[zone][0], places[zone][1]) }

	// What the view found under its cursor lights up here, and the other way round.
	found := e.tools.found
	if e.scenes.shown.Layers.Colouring != byZone {
		found.Zone = -1
	}
	if hovered {
		found = nearestInGraph(g, at, mouse, k.Px(9))
		e.tools.listed, e.tools.glimpse = found, &byZone
	}
	for _, arrow := range g.Arrows {
		colour, width := e.colour(mesh.LabelOf(a, true)), k.Px(1.5)
		if g.Level[arrow.From] >= g.Level[arrow.To] {
			colour = widget.Bad
		}
		if arrow.Loop == found.Loop {
			colour, width = widget.Pack(scene.RGB(scene.Emphasis)), k.Px(3.5)
		}
		from, to := at(arrow.From), at(arrow.To)
		if arrow.From == arrow.To {
			list.AddCircleV(from.Add(k.V(8, 0)), k.Px(8), colour, 0, width)
		} else {
			list.AddBezierQuadratic(from, bend(g, arrow, from, to, k.Px(12)), to, colour, width)
		}
	}
	for zone := range g.Level {
		if zone == found.Zone {
			list.AddCircleFilled(at(zone), k.Px(8.5), widget.Pack(scene.RGB(scene.Emphasis)))
		}
		list.AddCircleFilled(at(zone), k.Px(5.5), widget.Pack(e.settings.Layers.Palette.Distinct(zone)))
	}
}

// layOut gives each zone a place in the unit square, and returns the most zones on one level.
func layOut(level []int) (places [][2]float64, rows int) {
	top := slices.Max(level)
	count, placed := make([]int, top+1), make([]int, top+1)
	for _, l := range level {
		count[l]++
	}
	for _, l := range level {
		places = append(places, [2]float64{float64(l) / float64(max(top, 1)), (float64(placed[l]) + 0.5) / float64(count[l])})
		placed[l]++
	}
	return places, slices.Max(count)
}

// bend returns the control point of an arrow's curve. Arrows between the same two zones fan out, and one
// that skips a level goes round the zones in between.
func bend(g document.LevelGraph, arrow document.Arrow, from, to imgui.Vec2, gap float32) imgui.Vec2 {
	var before, after float32
	for _, other := range g.Arrows {
		if min(other.From, other.To) != min(arrow.From, arrow.To) || other.From+other.To != arrow.From+arrow.To {
			continue
		}
		if other.Loop < arrow.Loop {
			before++
		} else if other.Loop > arrow.Loop {
			after++
		}
	}
	shift := before - after
	if span := g.Level[arrow.To] - g.Level[arrow.From]; span*span > 1 && from.Y == to.Y {
		shift = -2 - before
	}
	return from.Add(to).Mul(0.5).Add(widget.V(0, gap*shift))
}

// nearestInGraph returns the zone within reach of the mouse, or else the loop whose middle is nearest.
func nearestInGraph(g document.LevelGraph, at func(zone int) imgui.Vec2, mouse imgui.Vec2, reach float32) scene.Finding {
	found, least := scene.Nothing(), reach*reach
	nearer := func(p imgui.Vec2) bool {
		d := p.Sub(mouse)
		square := d.X*d.X + d.Y*d.Y
		least = min(least, square)
		return least == square
	}
	for zone := range g.Level {
		if nearer(at(zone)) {
			found.Zone = zone
		}
	}
	if found.Zone >= 0 {
		return found
	}
	least *= 4
	for _, arrow := range g.Arrows {
		from, to := at(arrow.From), at(arrow.To)
		if nearer(from.Add(to).Mul(0.25).Add(bend(g, arrow, from, to, reach*4/3).Mul(0.5))) {
			found.Loop = arrow.Loop
		}
	}
	return found
}
