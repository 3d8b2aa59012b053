package scene

import (
	"math"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Widths of strokes, in points.
const (
	pathWidth     = 2
	flatPathWidth = 1
	cornerWidth   = 6
	edgeDarkness  = 0.33
)

// buildModel shows the model with its loops and, if they are valid, their segmentation.
func (b *Builder) buildModel(s *Scene) {
	p := s.withLoops(s.State.Structure)
	s.Main = p
	s.addChange(p)
	if seg := s.State.Segmentation; seg != nil {
		surface := reuse(&b.other, seg.Mesh, s.Space)
		p.tree, p.find = surface.tree, func(hit pick.Hit, found *Finding) { found.Patch = int(seg.PatchOf[hit.Face]) }
		if s.Layers.Sharp && !s.Evolving && !s.Layers.Colouring.dual() {
			s.addLosses(p, surface)
		}
		s.addPrimal(p, func(path primal.Path) []mesh.Vec { return at(surface.mesh.Points, path.Vertices) },
			func(corner int) mesh.Vec { return surface.mesh.Points[seg.Corners[corner].Vertex] })
		if !s.Layers.Colouring.dual() {
			straight := seg.Field.Straighten(seg.Mesh)
			p.Surface = surface.painted(func(f mesh.Face) paint {
				return paint{s.faceColour(seg.Label(f), s.Space.Frame.Apply(straight.Normal(f))), seg.PatchOf[f] + 1}
			})
			return
		}
	}
	p.Surface = s.model.paintedByRegion(s.State.Structure, s.regionPaints())
	if s.Layers.Colouring.dual() {
		p.tree, p.find = s.model.tree, s.findZone
	}
}

// dual reports whether a colouring follows the loops, and not the patches.
func (c Colouring) dual() bool { return c >= ByRegion && c <= ByZoneZ }

func at(points []mesh.Vec, vertices []mesh.Vertex) []mesh.Vec {
	line := make([]mesh.Vec, len(vertices))
	for i, v := range vertices {
		line[i] = points[v]
	}
	return line
}

func (s *Scene) faceColour(l mesh.Label, normal mesh.Vec) render.Colour {
	switch s.Layers.Colouring {
	case ByFidelity:
		return Heat(l.Dot(normal))
	case Plain:
		return RGB(Clay)
	}
	return s.Layers.Palette.Label(l)
}

// withLoops returns a pane of the model with ribbons, but without a surface yet.
func (s *Scene) withLoops(structure *loops.Structure) *Pane {
	p := &Pane{Title: "Model", tree: s.model.tree, Paths: &render.Strokes{List: s.sharpCurves()}, Marks: &render.Strokes{Outlined: true, XRay: true}}
	if s.Layers.Edges {
		p.Edges = edgeDarkness
	}
	for _, l := range structure.Loops {
		p.loops = append(p.loops, s.Ribbon(l, s.ribbonWidth()))
	}
	for _, f := range structure.Faults() {
		if f.Region < 0 {
			p.Marks.List = append(p.Marks.List, Dot(s.Space.Point(f.At), RGB(Alarm), 11))
		}
	}
	s.addRibbons(p)
	return p
}

func (s *Scene) sharpCurves() (strokes []render.Stroke) {
	for _, curve := range s.Curves {
		if s.Layers.Sharp {
			strokes = append(strokes, s.Line(curve.Points, RGB(Crease), sharpWidth)...)
		}
	}
	return strokes
}

// Line returns the strokes through some points of the model.
func (s *Scene) Line(points []mesh.Vec, c render.Colour, width float32) []render.Stroke {
	return appendLine(nil, s.Space.Points(points), c, width)
}

// prominent reports whether the loops matter most: when they are edited, or there is nothing else to see.
func (s *Scene) prominent() bool { return s.Editing || s.State.Segmentation == nil || s.Trouble != nil }

func (s *Scene) ribbonWidth() float32 {
	const few = 20 // more loops get thinner, or they would bury the patches
	share := float32(min(max(math.Sqrt(few/float64(len(s.State.Structure.Loops)+1)), 0.6), 1))
	if s.prominent() {
		return 5 * share
	}
	return 3.4 * share
}

func (s *Scene) addRibbons(p *Pane) {
	if s.Layers.Loops || s.State.Segmentation == nil || s.Trouble != nil {
		p.Ribbons = &render.Strokes{List: slices.Concat(p.loops...), Outlined: s.prominent()}
	}
}

// Ribbon returns the strokes of a loop on the model: dark on its positive side, light on the other.
func (s *Scene) Ribbon(l *loops.Loop, width float32) []render.Stroke {
	points, normals := l.Points(s.model.mesh), make([]mesh.Vec, len(l.Steps))
	for i, step := range l.Steps {
		normals[i] = s.model.faces[step.Edge.Face()]
	}
	strokes := make([]render.Stroke, len(points))
	for i, p := range points {
		strokes[i] = s.band(l, p, points[(i+1)%len(points)], normals[i])
		strokes[i].Width = width
	}
	return strokes
}

func (s *Scene) band(l *loops.Loop, from, to, normal mesh.Vec) render.Stroke {
	return render.Stroke{
		From: single(from), To: single(to), Normal: single(normal), Width: s.ribbonWidth(),
		Left: s.Layers.Palette.Label(mesh.LabelOf(l.Axis, true)), Right: s.Layers.Palette.Label(mesh.LabelOf(l.Axis, false)),
	}
}

// Dot returns a round mark.
func Dot(p mesh.Vec, c render.Colour, width float32) render.Stroke {
	return render.Stroke{From: single(p), To: single(p), Left: c, Right: c, Width: width}
}

func appendLine(strokes []render.Stroke, line []mesh.Vec, c render.Colour, width float32) []render.Stroke {
	for i := 1; i < len(line); i++ {
		strokes = append(strokes, render.Stroke{From: single(line[i-1]), To: single(line[i]), Left: c, Right: c, Width: width})
	}
	return strokes
}

// addPrimal adds the paths and corners to a pane, wherever the two functions put them.
func (s *Scene) addPrimal(p *Pane, line func(primal.Path) []mesh.Vec, place func(corner int) mesh.Vec) {
	seg := s.State.Segmentation
	p.Dots = &render.Strokes{Outlined: true}
	bends := make([]uint8, len(seg.Corners)) // the axes of the paths that are not flat
	for _, path := range seg.Paths {
		switch flat := seg.Flat(path); {
		case !flat:
			bends[path.From] |= 1 << path.Axis
			bends[path.To] |= 1 << path.Axis
			if s.Layers.Paths {
				p.Paths.List = appendLine(p.Paths.List, line(path), RGB(Ink), pathWidth)
			}
		case s.Layers.Paths && s.Layers.FlatPaths:
			p.Paths.List = appendLine(p.Paths.List, line(path), RGB(Ink), flatPathWidth)
		}
	}
	if !s.Layers.Corners {
		return
	}
	p.corners = make([]mesh.Vec, len(seg.Corners))
	for c, axes := range bends {
		p.corners[c] = place(c)
		switch {
		case axes&(axes-1) != 0:
			p.Dots.List = append(p.Dots.List, Dot(p.corners[c], RGB(White), cornerWidth))
		case axes != 0 || s.Layers.FlatPaths:
			p.Dots.List = append(p.Dots.List, Dot(p.corners[c], RGB(Ink), 2.5))
		default:
			p.corners[c] = hidden()
		}
	}
}

func measurePatches(seg *primal.Segmentation) []PatchFacts {
	facts, total := make([]PatchFacts, len(seg.Patches)), 0.0
	straight := seg.Field.Straighten(seg.Mesh)
	for f, patch := range seg.PatchOf {
		n := seg.Frame.Apply(straight.AreaNormal(mesh.Face(f)))
		facts[patch].Share += n.Len()
		facts[patch].Fidelity += seg.Patches[patch].Label.Dot(n)
		total += n.Len()
	}
	for i, p := range facts {
		facts[i] = PatchFacts{Share: p.Share / total, Fidelity: p.Fidelity / p.Share}
	}
	return facts
}

// labelling shows any labels, with a line wherever two differ.
func (s *Scene) labelling(surface *shape, labels []mesh.Label) *Pane {
	p := &Pane{tree: surface.tree, Paths: &render.Strokes{}}
	if s.Layers.Edges {
		p.Edges = edgeDarkness
	}
	toFrame := s.Space.Frame.Inverse() // the labels refer to the file's axes
	p.Surface = surface.painted(func(f mesh.Face) paint {
		return paint{colour: s.faceColour(labels[f], toFrame.Apply(surface.faces[f]))}
	})
	if s.Layers.Paths {
		p.Paths.List = borders(surface.mesh, labels)
	}
	return p
}

func borders(m *mesh.Mesh, labels []mesh.Label) (strokes []render.Stroke) {
	for h := range mesh.HalfEdge(3 * len(labels)) {
		if labels[h.Face()] < labels[m.Twin(h).Face()] {
			strokes = appendLine(strokes, []mesh.Vec{m.Points[m.From(h)], m.Points[m.To(h)]}, RGB(Ink), pathWidth)
		}
	}
	return strokes
}
