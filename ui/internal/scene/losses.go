package scene

import (
	"loopcube/core/mesh"
	"loopcube/render"
)

// Widths of strokes, in points.
const (
	sharpWidth = 1.3
	lostWidth  = 4
)

// tiny is the size, in radii of the model, below which a mark needs a dot to be noticed.
const tiny = 0.06

// addLosses marks in red what the segmentation does not follow.
func (s *Scene) addLosses(p *Pane, surface *shape) {
	var lost []mesh.Face
	for _, loss := range s.State.Inspection.Lost {
		extent := s.Space.Points(loss.Line)
		p.Marks.List = appendLine(p.Marks.List, extent, RGB(Alarm), lostWidth)
		for _, f := range loss.Triangles {
			extent = append(extent, at(surface.mesh.Points, surface.mesh.Triangles[f][:])...)
		}
		if lo, hi := mesh.Bounds(extent); lo.Dist(hi) < tiny {
			p.Marks.List = append(p.Marks.List, Dot(s.Space.Point(loss.At), RGB(Alarm), 9))
		}
		lost = append(lost, loss.Triangles...)
	}
	p.Stripes = surface.decal(p.Stripes, lost, RGB(Alarm))
}

// addChange lights up the loops that a search added, and leaves a red trace of those that it removed.
func (s *Scene) addChange(p *Pane) {
	s.addAdded(p)
	for _, line := range s.State.Change.Removed {
		p.Marks.List = append(p.Marks.List, Dashed(s.Line(line, RGB(Alarm), lostWidth), RGB(Alarm))...)
	}
}

func (s *Scene) addAdded(p *Pane) {
	for _, i := range s.State.Change.Added {
		ribbon, band := p.Halo(i, RGB(Emphasis))
		if p.Ribbons != nil {
			p.Ribbons.List = append(append(p.Ribbons.List, band...), ribbon...)
		}
	}
}

// Ghost returns a ribbon as one that is only proposed: pale, and with dashes of its own colours.
func Ghost(ribbon []render.Stroke) (ghost []render.Stroke) {
	for _, stroke := range ribbon {
		stroke.Left, stroke.Right = RGB(White), RGB(White)
		ghost = append(ghost, stroke)
	}
	for _, dash := range Dashed(ribbon, ribbon[0].Right) {
		dash.Width /= 2
		ghost = append(ghost, dash)
	}
	return ghost
}

// Dashed returns every other stretch of a line, in one colour.
func Dashed(line []render.Stroke, c render.Colour) (dashes []render.Stroke) {
	const dash = 0.05 // radii of the model
	along := 0.0
	for _, stroke := range line {
		if stroke.Left, stroke.Right = c, c; int(along/dash)%2 == 0 {
			dashes = append(dashes, stroke)
		}
		along += double(stroke.From).Dist(double(stroke.To))
	}
	return dashes
}
