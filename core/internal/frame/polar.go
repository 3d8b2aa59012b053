package frame

import (
	"math"
	"math/cmplx"
	"slices"

	"loopcube/core/mesh"
)

// Polar is the coordinates radius, angle and height about an axis. Where the part has slanted or swept blades, the
// zero of the angle turns with them.
type Polar struct {
	Origin mesh.Vec
	Axes   mesh.Frame // Z is the axis, and X has the angle 0
	twist  [2]profile // by radius, and by height
}

// Coordinates returns a point's radius, angle and height. Of all its angles it takes the nearest to a given one.
func (p Polar) Coordinates(x mesh.Vec, near float64) mesh.Vec {
	x = p.Axes.Apply(x.Sub(p.Origin))
	r := math.Sqrt(x[0]*x[0] + x[1]*x[1])
	angle := math.Atan2(x[1], x[0]) - p.twist[0].at(r) - p.twist[1].at(x[2])
	return mesh.Vec{r, near + math.Remainder(angle-near, 2*math.Pi), x[2]}
}

// Point undoes Coordinates.
func (p Polar) Point(c mesh.Vec) mesh.Vec {
	sin, cos := math.Sincos(c[1] + p.twist[0].at(c[0]) + p.twist[1].at(c[2]))
	return p.Origin.Add(p.Axes.Inverse().Apply(mesh.Vec{c[0] * cos, c[0] * sin, c[2]}))
}

// Radius returns a point's distance from the axis.
func (p Polar) Radius(x mesh.Vec) float64 { return x.Sub(p.Origin).Cross(p.Axes[2]).Len() }

// AxesAt returns the radial, the circumferential and the axial direction at a point.
func (p Polar) AxesAt(x mesh.Vec) mesh.Frame {
	round := p.Axes[2].Cross(x.Sub(p.Origin)).Unit()
	return mesh.Frame{round.Cross(p.Axes[2]), round, p.Axes[2]}
}

// Turned returns the coordinates whose zero is at a given angle.
func (p Polar) Turned(angle float64) Polar {
	sin, cos := math.Sincos(angle)
	x, y := p.Axes[0], p.Axes[1]
	p.Axes[0], p.Axes[1] = x.Scale(cos).Add(y.Scale(sin)), y.Scale(cos).Sub(x.Scale(sin))
	return p
}

// Turn returns the rotation about the axis.
func (p Polar) Turn(angle float64) Motion {
	return about(p.Origin, product(p.Turned(angle).Axes.Inverse(), p.Axes))
}

// Mirror returns the reflection in the plane through the axis at an angle.
func (p Polar) Mirror(angle float64) Motion { return Reflection(p.Origin, p.Turned(angle).Axes[1]) }

// MeanRadius returns that of a surface's area.
func (p Polar) MeanRadius(m *mesh.Mesh) (mean float64) {
	for f := range mesh.Face(len(m.Triangles)) {
		mean += m.AreaNormal(f).Len() * p.Radius(m.Centroid(f))
	}
	return mean / m.Area()
}

// Ceiling is mesh.Mesh.Ceiling for axes that turn round the axis.
func (p Polar) Ceiling(m *mesh.Mesh) (ceiling float64) {
	for f := range mesh.Face(len(m.Triangles)) {
		n := p.AxesAt(m.Centroid(f)).Apply(m.AreaNormal(f))
		ceiling += mesh.NearestLabel(n).Dot(n)
	}
	return ceiling / m.Area()
}

// profile is an angle that is quadratic in a length over some span, and levels off smoothly beyond.
type profile struct {
	middle, half float64 // of the span; half is 0 for no angle
	slope, bend  float64 // per half
}

func (p profile) at(x float64) float64 {
	const runOut = 0.6 // of half the span
	if p.half == 0 {
		return 0
	}
	t := (x - p.middle) / p.half
	inside := min(max(t, -1), 1)
	beyond := min(max(t-inside, -runOut), runOut)
	return (p.slope+p.bend*inside)*inside + (p.slope+2*p.bend*inside)*beyond*(1-math.Abs(beyond)/(2*runOut))
}

// flank is a triangle that faces round the axis.
type flank struct {
	at   mesh.Vec // its coordinates
	area float64  // as seen round the axis, with the sign of its normal
}

func (p Polar) flanks(m *mesh.Mesh) (flanks []flank) {
	const least = 0.25 // of the normal; the facets of a round face have less
	for f := range mesh.Face(len(m.Triangles)) {
		if round := p.AxesAt(m.Centroid(f))[1]; math.Abs(round.Dot(m.Normal(f))) > least {
			at := p.Coordinates(m.Centroid(f), 0)
			flanks = append(flanks, flank{at, round.Dot(m.AreaNormal(f))})
		}
	}
	return flanks
}

// Blades returns how many teeth or blades stand evenly round the axis, or 0.
func (p Polar) Blades(m *mesh.Mesh) (blades int) {
	const (
		fewest, most = 5, 64
		regular      = 0.4 // the share of the flanks that must be in step
		// A single keyway is in step with many counts, but leaves these between them in step as well.
		distinct = 2
	)
	flanks, best := p.flanks(m), regular
	for k := fewest; k <= most; k++ {
		if _, share := signedPhases(flanks, k, 2); share > best {
			blades, best = k, share
		}
	}
	if _, beside := signedPhases(flanks, blades+1, 2); best < distinct*beside {
		return 0
	}
	return blades
}

// BetweenBlades returns coordinates whose zero turns with the blades or teeth of a surface, and keeps clear of their
// flanks. The surface has so many equal sectors, and triangles that are small against its blades.
func (p Polar) BetweenBlades(m *mesh.Mesh, sectors int) Polar {
	const leaning = 0.25 // the share of a pitch by which a blade turns from root to tip; less may be noise
	flanks, blades := p.flanks(m), sectors
	if sectors < 3 {
		blades = p.Blades(m)
	} else {
		for i, f := range flanks { // blades are closest at their roots, so those count most
			flanks[i].area /= f.at[0] * f.at[0] * f.at[0]
		}
	}
	if blades > 0 {
		// The way that tells more goes first, since the other is blurred until that is taken out.
		slanted, byHeight := phases(flanks, blades, 2)
		if _, byRadius := phases(flanks, blades, 0); byHeight > byRadius {
			p.twist[1] = slanted
		}
		if swept, _ := phases(p.flanks(m), blades, 0); 2*math.Abs(swept.slope) > leaning*2*math.Pi/float64(blades) {
			p.twist[0] = swept
		}
		if p.twist[1] == (profile{}) {
			p.twist[1], _ = phases(p.flanks(m), blades, 2)
		}
	}
	return p.Turned(clearest(p.flanks(m), 2*math.Pi/float64(sectors)))
}

// Sweep returns the tangent of the angle between a radius and the cuts, halfway along the blades.
func (p Polar) Sweep() float64 {
	if t := p.twist[0]; t.half > 0 {
		return math.Abs(t.slope) * t.middle / t.half
	}
	return 0
}

// phases returns how so many blades turn along one coordinate, by the phase of that Fourier coefficient of their
// flanks, and the share of the flanks that the coefficient accounts for. The two flanks of a tooth are in step if
// they count against each other, and those of a thin blade if they count alike.
func phases(flanks []flank, blades int, along mesh.Axis) (profile, float64) {
	alike := slices.Clone(flanks)
	for i := range alike {
		alike[i].area = math.Abs(alike[i].area)
	}
	teeth, ofTeeth := signedPhases(flanks, blades, along)
	if thin, ofThin := signedPhases(alike, blades, along); ofThin > thinner*ofTeeth {
		return thin, ofThin
	}
	return teeth, ofTeeth
}

// thinner is by how much the flanks must be more in step as those of thin blades, to be taken for such.
const thinner = 1.5

func signedPhases(flanks []flank, blades int, along mesh.Axis) (p profile, share float64) {
	const (
		steps = 16
		faint = 0.25 // of the strongest step: there are no blades
	)
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, f := range flanks {
		lo, hi = min(lo, f.at[along]), max(hi, f.at[along])
	}
	if !(hi > lo) {
		return p, 0
	}
	sums, strength, total := make([]complex128, steps+1), make([]float64, steps+1), 0.0
	for _, f := range flanks {
		t, wave := steps*(f.at[along]-lo)/(hi-lo), cmplx.Rect(f.area, float64(blades)*f.at[1])
		i := min(int(t), steps-1)
		upper := complex(t-float64(i), 0)
		sums[i], sums[i+1], total = sums[i]+(1-upper)*wave, sums[i+1]+upper*wave, total+math.Abs(f.area)
	}
	for i, s := range sums {
		strength[i] = cmplx.Abs(s)
		share += strength[i] / total
	}
	var places, angles []float64
	var last complex128
	for i, s := range sums {
		if strength[i] > faint*slices.Max(strength) {
			angle := 0.0
			if last != 0 {
				angle = angles[len(angles)-1] + cmplx.Phase(s/last)/float64(blades)
			}
			places, angles, last = append(places, lo+(hi-lo)*float64(i)/steps), append(angles, angle), s
		}
	}
	return fitProfile(places, angles), share
}

// fitProfile returns the least-squares fit to angles at rising places.
func fitProfile(places, angles []float64) profile {
	const fewest = 5
	if len(places) < fewest {
		return profile{}
	}
	first, last := places[0], places[len(places)-1]
	p := profile{middle: (first + last) / 2, half: (last - first) / 2}
	var normal matrix
	var right, terms mesh.Vec
	for i, x := range places {
		t := (x - p.middle) / p.half
		row := mesh.Vec{1, t, t * t}
		normal, right = sum(normal, outer(row, row, 1), 1), right.Add(row.Scale(angles[i]))
	}
	values, vectors := principal(normal)
	for i, v := range vectors {
		terms = terms.Add(v.Scale(v.Dot(right) / values[i]))
	}
	p.slope, p.bend = terms[1], terms[2]
	return p
}

// clearest returns the angle within a period that is furthest from the flanks.
func clearest(flanks []flank, period float64) (angle float64) {
	const steps = 240
	var near [steps]float64
	for _, f := range flanks {
		near[int((f.at[1]/period-math.Floor(f.at[1]/period))*steps)%steps] += math.Abs(f.area)
	}
	least := math.Inf(1)
	for i := range steps {
		crowd := 0.0
		for j, area := range near {
			d := math.Remainder(float64(i-j), steps)
			crowd += area / (1 + d*d)
		}
		if crowd < least {
			angle, least = period*(float64(i)+0.5)/steps, crowd
		}
	}
	return angle
}
