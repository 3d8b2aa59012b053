package ui

import (
	"fmt"
	"math"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"loopcube/app/document"
	"loopcube/ui/internal/scene"
	"loopcube/ui/internal/widget"
)

// plot is the rectangle that a chart draws its data in.
type plot struct{ lo, hi imgui.Vec2 }

// at takes shares from the left and from the bottom.
func (p plot) at(x, y float64) imgui.Vec2 {
	return widget.V(p.lo.X+float32(x)*(p.hi.X-p.lo.X), p.hi.Y-float32(y)*(p.hi.Y-p.lo.Y))
}

// cursor returns which of n equal steps from left to right is under the mouse.
func (p plot) cursor(n int, offset float32) int {
	return min(max(int((imgui.MousePos().X-p.lo.X)/(p.hi.X-p.lo.X)*float32(n)+offset), 0), n)
}

// well makes a dark area as the last item, and returns its corners.
func (e *Editor) well(label string, height float32) (lo, hi imgui.Vec2) {
	imgui.InvisibleButton(label, widget.V(max(imgui.ContentRegionAvail().X, 1), e.kit.Px(height)))
	e.kit.Note(label, "")
	lo, hi = imgui.ItemRectMin(), imgui.ItemRectMax()
	imgui.WindowDrawList().AddRectFilledV(lo, hi, widget.Bar, e.kit.Px(5), 0)
	return lo, hi
}

// chart shows the fidelity and the loops of each generation's best. A click returns to one.
func (e *Editor) chart() {
	k, timeline := e.kit, e.state.Search.Timeline
	lo, hi := e.well("Chart", 112)
	if len(timeline) == 0 {
		widget.Anchored(lo.Add(hi).Mul(0.5), widget.V(0.5, 0.5), widget.Dim, "Progress is charted here.")
		return
	}
	p := plot{lo.Add(k.V(48, 30)), hi.Sub(k.V(32, 12))}
	fidelity, count := make([]float64, len(timeline)), make([]float64, len(timeline))
	for i, g := range timeline {
		fidelity[i], count[i] = g.Fidelity, float64(g.Loops)
	}
	last, entry := len(timeline)-1, e.shownEntry()
	pointed := imgui.IsItemHovered() || imgui.IsItemActive()
	if pointed {
		if entry = p.cursor(last, 0.5); imgui.IsItemActive() {
			e.revisit(entry, 0)
		}
	}
	x := float64(entry) / float64(max(last, 1))
	imgui.WindowDrawList().AddLine(p.at(x, -0.06), p.at(x, 1.06), widget.Fade(widget.Dim, 0x90))
	left, right := "fidelity", "loops" // the present figures are in the summary
	if pointed {
		left, right = fmt.Sprintf("fidelity %.4f", fidelity[entry]), fmt.Sprintf("%.0f loops", count[entry])
	}
	widget.Small(func() {
		widget.Anchored(lo.Add(k.V(8, 6)), widget.V(0, 0), widget.Sky, left)
		widget.Anchored(widget.V(hi.X-k.Px(8), lo.Y+k.Px(6)), widget.V(1, 0), widget.Amber, right)
		widget.Anchored(widget.V((lo.X+hi.X)/2+k.Px(12), lo.Y+k.Px(6)), widget.V(0.5, 0), widget.Dim, fmt.Sprint("generation ", timeline[entry].Number))
		for y, v := range e.series(p, count, 0, math.Ceil(1.25*slices.Max(count)), widget.Amber) {
			widget.Anchored(p.at(1, float64(y)).Add(k.V(8, 0)), widget.V(0, 0.5), widget.Amber, fmt.Sprintf("%.0f", v))
		}
		for y, v := range e.series(p, fidelity, slices.Min(fidelity)-0.001, min(slices.Max(fidelity)+0.001, 1), widget.Sky) {
			widget.Anchored(p.at(0, float64(y)).Sub(k.V(6, 0)), widget.V(1, 0.5), widget.Sky, fmt.Sprintf("%.3f", v))
		}
	})
}

// series draws values between two levels, and returns those.
func (e *Editor) series(p plot, values []float64, least, most float64, colour widget.Colour) [2]float64 {
	points := make([]imgui.Vec2, len(values))
	for i, v := range values {
		points[i] = p.at(float64(i)/float64(max(len(values)-1, 1)), (v-least)/(most-least))
	}
	list := imgui.WindowDrawList()
	for i := 1; i < len(points); i++ {
		list.AddLineV(points[i-1], points[i], colour, e.kit.Px(1.8))
	}
	list.AddCircleFilled(points[e.shownEntry()], e.kit.Px(3.2), colour)
	return [2]float64{least, most}
}

// histogram counts cells by scaled Jacobian. Heights are logarithmic, or the few bad cells would not show.
func (e *Editor) histogram(counts [document.JacobianBins]int) {
	const bins = document.JacobianBins
	k, list := e.kit, imgui.WindowDrawList()
	lo, hi := e.well("Histogram", 100)
	p, most := plot{lo.Add(k.V(10, 26)), hi.Sub(k.V(10, 20))}, float64(slices.Max(counts[:]))
	for i, n := range counts {
		if n > 0 {
			x := float64(i) / bins
			list.AddRectFilled(p.at(x, math.Log1p(float64(n))/math.Log1p(most)), p.at(x+0.85/bins, 0), widget.Pack(scene.Heat(x+0.5/bins)))
		}
	}
	title := "Cells by scaled Jacobian (log scale)"
	if i := min(p.cursor(bins, 0), bins-1); imgui.IsItemHovered() {
		title = fmt.Sprintf("%s cells from %.2f to %.2f", grouped(counts[i]), float64(i)/bins, float64(i+1)/bins)
	}
	widget.Small(func() {
		widget.Anchored(lo.Add(k.V(10, 6)), widget.V(0, 0), widget.Dim, title)
		for i, label := range []string{"≤ 0", "0.5", "1"} {
			widget.Anchored(p.at(float64(i)/2, 0).Add(k.V(0, 3)), widget.V(float32(i)/2, 0), widget.Dim, label)
		}
	})
}
