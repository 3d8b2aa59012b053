package domain

import (
	"context"
	"math"
	"slices"

	"loopcube/core/internal/feature"
	"loopcube/core/internal/frame"
	"loopcube/core/internal/geom/nearest"
	"loopcube/core/mesh"
)

const (
	// MostSectors is the most equal sectors that are looked for.
	MostSectors = 360
	// Revolved is the number of sectors of a body of revolution.
	Revolved = math.MaxInt
	// roundShare is the most of a surface's misfit to fixed axes that polar ones may leave, if its sectors would suit both.
	// It is bladedShare with teeth or blades, whose slant the frame takes out too.
	roundShare, bladedShare = 0.45, 0.7
	// polarGain is the difference in the ceiling from which one axis is better than a likelier one.
	polarGain = 0.01
	// mostSamples bounds the points of a shell's surface, and those of its curves, whose images are looked up.
	mostSamples = 3000
)

// Round is how a solid repeats about an axis.
type Round struct {
	frame.Polar
	Sectors  int  // from 1, or Revolved
	Mirrored bool // each sector is its own image, and the angle 0 is a plane of symmetry
}

// Faces says what a symmetry must keep of a solid's faces.
type Faces struct {
	// Bordered reports whether the mesh must follow a face's border, also where that is smooth.
	Bordered func(face string) bool
	// Alike reports whether one face may be the image of another.
	Alike func(a, b string) bool
}

// Symmetries tests motions on one solid.
type Symmetries struct {
	*Index
	solid   Solid
	faces   Faces
	samples []sample
	middles []mesh.Vec // of the curves that a mesh must follow
}

type sample struct {
	at      mesh.Vec
	onCurve bool
	face    string // set for one sample well inside each face
}

// NewSymmetries prepares the tests.
func NewSymmetries(s Solid, faces Faces) *Symmetries {
	y := &Symmetries{Index: NewIndex(s), solid: s, faces: faces}
	for _, p := range s {
		m, largest := p.Mesh, make([]float64, len(p.Faces))
		group, inside := make([]int32, len(p.FaceOf)), make([]sample, len(p.Faces))
		bordered := make([]int32, len(p.Faces))
		for i, f := range p.Faces {
			if faces.Bordered(f.Name) {
				bordered[i] = int32(i + 1)
			}
		}
		for f, i := range p.FaceOf {
			group[f] = bordered[i]
			if area := m.AreaNormal(mesh.Face(f)).Len(); area >= largest[i] {
				largest[i], inside[i] = area, sample{at: m.Centroid(mesh.Face(f)), face: p.Faces[i].Name}
			}
		}
		y.sampleCurves(feature.Find(m, feature.Options{Group: group}))
		y.samples = append(y.samples, slices.DeleteFunc(inside, func(s sample) bool { return s.face == "" })...)
		for v := 0; v < len(m.Points); v += 1 + len(m.Points)/mostSamples {
			y.samples = append(y.samples, sample{at: m.Points[v]})
		}
	}
	return y
}

func (y *Symmetries) sampleCurves(g *feature.Graph) {
	for _, c := range g.Curves {
		var middle mesh.Vec
		length, step := c.Length(g.Mesh), 1+len(c.Vertices)*len(g.Curves)/mostSamples
		for k, v := range c.Vertices[1:] {
			a, b := g.Mesh.Points[c.Vertices[k]], g.Mesh.Points[v]
			if middle = middle.Add(a.Lerp(b, 0.5).Scale(a.Dist(b) / length)); k%step == 0 {
				y.samples = append(y.samples, sample{at: a.Lerp(b, 0.5), onCurve: true})
			}
		}
		y.middles = append(y.middles, middle)
	}
}

// Keeps reports whether a motion takes the solid onto itself.
func (y *Symmetries) Keeps(motion frame.Motion) bool {
	near := SymmetryShare * y.Size
	var onSurface, onCurve mesh.Face
	for i, s := range y.samples {
		image := motion.Apply(s.at)
		kept := y.surface.Within(nearest.Vec(image), near*near, &onSurface) && (!s.onCurve || y.curves.Within(nearest.Vec(image), near*near, &onCurve))
		if kept && s.face != "" {
			_, face := y.OnSurface(image)
			kept = y.faces.Alike(s.face, face)
		}
		if !kept {
			y.samples[0], y.samples[i] = s, y.samples[0] // it is likely to refute the next motion too
			return false
		}
	}
	return true
}

// BorderedImages returns the faces that some motions take a bordered face to or from.
func (y *Symmetries) BorderedImages(motions []frame.Motion) map[string]bool {
	images := map[string]bool{}
	for _, s := range y.samples {
		if s.face != "" && !y.faces.Bordered(s.face) && slices.ContainsFunc(motions, func(m frame.Motion) bool {
			_, face := y.OnSurface(m.Apply(s.at))
			return y.faces.Bordered(face)
		}) {
			images[s.face] = true
		}
	}
	return images
}

// Round returns the axis about which the solid has the most equal sectors, or as many as are asked for if that is
// not 0. Left to itself, it finds none where fixed axes suit the solid better.
func (y *Symmetries) Round(ctx context.Context, sectors int) (best Round, found bool) {
	m, highest := y.solid[0].Mesh, 0.0
	for _, axis := range frame.LikelyAxes(y.Graphs[0]) {
		r := Round{Polar: axis, Sectors: sectors}
		if ctx.Err() != nil {
			return best, false
		}
		if sectors == 0 {
			r.Sectors = y.sectors(axis)
		} else if !y.repeats(axis, sectors) {
			continue
		}
		ceiling := axis.Ceiling(m)
		if sectors < 2 && 4%r.Sectors == 0 && !isRound(m, axis) {
			continue
		}
		if r.Sectors > best.Sectors || r.Sectors == best.Sectors && ceiling > highest+polarGain {
			best, highest = r, ceiling
		}
	}
	if best.Sectors > 0 && best.Sectors != Revolved {
		best.Polar, best.Mirrored = y.mirror(best.Polar, best.Sectors)
	}
	return best, best.Sectors > 0
}

// isRound reports whether a surface goes all round an axis, and suits polar axes far better than fixed ones.
func isRound(m *mesh.Mesh, axis frame.Polar) bool {
	var reached [16]bool
	for f := range mesh.Face(len(m.Triangles)) {
		reached[int(axis.Coordinates(m.Centroid(f), math.Pi)[1]/(2*math.Pi)*float64(len(reached)))%len(reached)] = true
	}
	if slices.Contains(reached[:], false) {
		return false
	}
	share := (1 - axis.Ceiling(m)) / (1 - fixedCeiling(m, axis))
	return share < roundShare || share < bladedShare && axis.Blades(m) > 0
}

// fixedCeiling returns the highest of the model's own axes, and of any that have the axis among them.
func fixedCeiling(m *mesh.Mesh, axis frame.Polar) float64 {
	const steps = 12 // in a quarter turn
	ceiling := m.Ceiling(mesh.Identity())
	for k := range steps {
		ceiling = max(ceiling, m.Ceiling(axis.Turned(math.Pi/2*float64(k)/steps).Axes))
	}
	return ceiling
}

func (y *Symmetries) sectors(axis frame.Polar) int {
	// No whole number of sectors fits these angles.
	if y.Keeps(axis.Turn(1)) && y.Keeps(axis.Turn(math.Sqrt2)) && y.Keeps(axis.Turn(math.E)) {
		return Revolved
	}
	n := MostSectors
	for !y.repeats(axis, n) {
		n--
	}
	return n
}

// repeats also turns by many sectors, since one may move a feature near the axis by next to nothing.
func (y *Symmetries) repeats(axis frame.Polar, n int) bool {
	turn := func(sectors int) bool { return y.Keeps(axis.Turn(2 * math.Pi * float64(sectors) / float64(n))) }
	return n == 1 || turn(1) && turn(n/2) && turn(n/3+1)
}

// mirror turns the angle 0 into a plane of symmetry, which lies halfway between some curve and its image.
func (y *Symmetries) mirror(axis frame.Polar, sectors int) (_ frame.Polar, found bool) {
	var far mesh.Vec
	for _, middle := range y.middles {
		if c := axis.Coordinates(middle, 0); c[0] > far[0] {
			far = c
		}
	}
	near := SymmetryShare * y.Size
	if far[0] < near {
		return axis, y.Keeps(axis.Mirror(0))
	}
	for _, middle := range y.middles {
		c := axis.Coordinates(middle, far[1])
		if angle := (c[1] + far[1]) / 2; math.Hypot(c[0]-far[0], c[2]-far[2]) < near && y.Keeps(axis.Mirror(angle)) {
			return axis.Turned(math.Remainder(angle, math.Pi/float64(sectors))), true
		}
	}
	return axis, false
}
