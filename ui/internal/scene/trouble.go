package scene

import (
	"loopcube/core"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/meshio"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// showDefect draws a surface that is no closed mesh, with its faulty places in red.
func (s *Scene) showDefect(d *meshio.Defect) {
	s.Space = spaceOf(d.Points, mesh.Identity())
	points := s.Space.Points(d.Points)
	vertices := make([]render.Vertex, 0, 3*len(d.Triangles))
	for _, t := range d.Triangles {
		normal := packed(points[t[1]].Sub(points[t[0]]).Cross(points[t[2]].Sub(points[t[0]])).Unit())
		for k, v := range t {
			vertex := render.Vertex{Position: single(points[v]), Normal: normal, Colour: RGB(Clay)}
			vertex.Sides[k] = 255
			vertices = append(vertices, vertex)
		}
	}
	marks := &render.Strokes{XRay: true}
	for _, place := range d.Places {
		line := s.Space.Points(place)
		marks.List = appendLine(marks.List, line, RGB(Alarm), 4)
		if lo, hi := mesh.Bounds(line); len(line) > 0 && lo.Dist(hi) < 0.03 { // too small to notice
			marks.List = append(marks.List, Dot(line[0], RGB(Alarm), 12))
		}
	}
	if d.Kind == meshio.Holes && len(d.Places) > 0 {
		s.Focus = s.Space.Middle(d.Places[0])
	}
	s.Subject = Segmentation
	s.Main = &Pane{Surface: &render.Surface{Vertices: vertices}, Edges: 0.2, Marks: marks, tree: pick.New(points, d.Triangles)}
}

// showFailedStart draws the closest attempt, and marks where it fails.
func (s *Scene) showFailedStart(failed *core.StartError) error {
	closest, err := loops.Build(s.State.Model.Mesh, failed.Closest)
	if err != nil {
		return err
	}
	s.Subject, s.Main = Segmentation, s.withLoops(closest)
	s.Main.Title, s.Main.Marks = "", s.alarms(failed.Where, 14)
	s.Main.Surface = s.model.paintedByRegion(closest, faultPaints(closest, true))
	return nil
}

func (s *Scene) alarms(places []mesh.Vec, width float32) *render.Strokes {
	marks := &render.Strokes{Outlined: true, XRay: true}
	for _, p := range places {
		marks.List = append(marks.List, Dot(s.Space.Point(p), RGB(Alarm), width))
	}
	return marks
}
