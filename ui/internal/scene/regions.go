package scene

import (
	"cmp"
	"slices"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// key returns what a dual colouring tells apart: the region itself, or one of its zones.
func (c Colouring) key(s *loops.Structure, r loops.RegionID) int {
	if c == ByRegion {
		return int(r)
	}
	return int(s.Zone(r, mesh.Axis(c-ByZoneX)))
}

func (s *Scene) zonePaint(key int) paint {
	return paint{s.Layers.Palette.Distinct(key), int32(key) + 1}
}

// findZone takes the zone or region of the nearest vertex.
func (s *Scene) findZone(hit pick.Hit, found *Finding) {
	points := s.model.mesh.Points
	v := slices.MinFunc(s.model.mesh.Triangles[hit.Face][:], func(a, b mesh.Vertex) int { return cmp.Compare(hit.At.Dist(points[a]), hit.At.Dist(points[b])) })
	found.Zone = s.Layers.Colouring.key(s.State.Structure, s.State.Structure.RegionOf(v))
}

// regionPaints colours the regions of the state's structure.
func (s *Scene) regionPaints() []paint {
	c, structure := s.Layers.Colouring, s.State.Structure
	if !c.dual() {
		return faultPaints(structure, c != Plain)
	}
	paints := make([]paint, len(structure.Regions))
	for r := range paints {
		paints[r] = s.zonePaint(c.key(structure, loops.RegionID(r)))
	}
	return paints
}

func faultPaints(s *loops.Structure, tint bool) []paint {
	paints := slices.Repeat([]paint{{colour: RGB(Clay)}}, len(s.Regions))
	for _, f := range s.Faults() {
		if tint && f.Region >= 0 && len(s.Loops) > 0 {
			paints[f.Region].colour = RGB(AtFault)
		}
	}
	return paints
}

// paintedByRegion cuts the triangles along the loops, so that colours change exactly under them.
func (s *shape) paintedByRegion(structure *loops.Structure, paints []paint) *render.Surface {
	cells := map[mesh.Face][][]loops.Spot{}
	for _, l := range structure.Loops {
		for i, step := range l.Steps {
			f, next := step.Edge.Face(), l.Steps[(i+1)%len(l.Steps)]
			if cells[f] == nil {
				cells[f] = [][]loops.Spot{{{}, {U: loops.Span}, {V: loops.Span}}}
			}
			cells[f] = split(cells[f], loops.SpotOn(step.Edge, step.At), loops.SpotOn(s.mesh.Twin(next.Edge), loops.Span-next.At))
		}
	}
	vertices := make([]render.Vertex, 0, 3*len(s.faces)+12*len(cells))
	for f := range mesh.Face(len(s.faces)) {
		home := structure.RegionOf(s.mesh.Triangles[f][0])
		whole := s.triangle(f, paints[home])
		if cells[f] == nil {
			vertices = append(vertices, whole[:]...)
		}
		for _, cell := range cells[f] {
			look := paints[home]
			if passes, _ := structure.Walk(nil, f, loops.Spot{}, middle(cell)); len(passes) > 0 {
				look = paints[structure.RegionAt(passes[len(passes)-1].Onto)]
			}
			whole[0].Colour, whole[0].Group = look.colour, float32(look.group)
			for k := 2; k < len(cell); k++ {
				vertices = append(vertices, within(whole, cell[0]), within(whole, cell[k-1]), within(whole, cell[k]))
			}
		}
	}
	return &render.Surface{Vertices: vertices}
}

// split cuts convex cells by the line through a and b.
func split(cells [][]loops.Spot, a, b loops.Spot) (parts [][]loops.Spot) {
	for _, cell := range cells {
		var halves [2][]loops.Spot
		for i, p := range cell {
			q := cell[(i+1)%len(cell)]
			dp, dq, side := a.Turn(b, p), a.Turn(b, q), 0
			if dp > 0 {
				side = 1
			}
			if halves[side] = append(halves[side], p); dp > 0 != (dq > 0) {
				cut := p.Lerp(q, float64(dp)/(float64(dp)-float64(dq)))
				halves[0], halves[1] = append(halves[0], cut), append(halves[1], cut)
			}
		}
		for _, half := range halves {
			if len(half) > 2 {
				parts = append(parts, half)
			}
		}
	}
	return parts
}

func middle(cell []loops.Spot) loops.Spot {
	mean := cell[0]
	for i, p := range cell {
		mean = mean.Lerp(p, 1/float64(i+1))
	}
	return mean
}

// within returns the vertex at a spot of a triangle, in the colour of its first corner.
func within(t [3]render.Vertex, spot loops.Spot) render.Vertex {
	u, v := float64(spot.U)/loops.Span, float64(spot.V)/loops.Span
	var position, normal mesh.Vec
	result := render.Vertex{Colour: t[0].Colour, Group: t[0].Group}
	for k, w := range [3]float64{1 - u - v, u, v} {
		n := t[k].Normal
		position = position.Add(double(t[k].Position).Scale(w))
		normal = normal.Add(mesh.Vec{float64(n[0]), float64(n[1]), float64(n[2])}.Scale(w))
		result.Sides[k] = uint8(255*min(max(w, 0), 1) + 0.5)
	}
	result.Position, result.Normal = single(position), packed(normal.Unit())
	return result
}
