package scene

import (
	"math"

	"loopcube/core/mesh"
	"loopcube/render"
)

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) render.Colour {
	return render.Colour{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// Colours that mean the same in every palette, as 0xRRGGBB.
const (
	Clay     = 0xd8d3ca
	Idle     = 0xc9d0dc
	AtFault  = 0xf2aaa4
	Alarm    = 0xe0222c
	Crease   = 0x3d4454
	Ink      = 0x171a24
	Emphasis = 0xffe94a
	Chosen   = 0x2fe0ff
	Inside   = 0xf6f3ec
	White    = 0xffffff
)

// Palette colours the labels.
type Palette int

// The palettes.
const (
	Paper       Palette = iota // X purple, Y orange, Z green
	ColourBlind                // after Okabe and Ito: X blue, Y yellow-orange, Z reddish purple
)

// Label returns a label's colour. Negative labels are lighter.
func (p Palette) Label(l mesh.Label) render.Colour {
	if p == ColourBlind {
		return RGB([6]uint32{0x1478c8, 0xa2d2f5, 0xf0b000, 0xfbe9a0, 0xa8386e, 0xe3adc8}[l])
	}
	return RGB([6]uint32{0x9163dd, 0xd2bcf5, 0xf78f26, 0xfdd3a0, 0x3fb061, 0xb0e5b9}[l])
}

// goldenAngle is the step round a circle that keeps any number of points best apart.
const goldenAngle = 2.39996

// Distinct returns the ith of an endless series of colours, for regions and zones.
func (p Palette) Distinct(i int) render.Colour {
	if p == ColourBlind {
		base := RGB([7]uint32{0x56b4e9, 0xe69f00, 0x009e73, 0xf0e442, 0x0072b2, 0xd55e00, 0xcc79a7}[i%7])
		return mix(base, RGB(White), 0.1+0.25*float64(i/7%3))
	}
	c, level := render.Colour{3: 255}, 185+14*float64(i%3-1)
	for k := range 3 {
		c[k] = uint8(level + 55*math.Cos(goldenAngle*float64(i)+2*math.Pi*float64(k)/3))
	}
	return c
}

// Heat returns the colour of a quality from 0 (bad, red) to 1 (good, blue).
func Heat(quality float64) render.Colour {
	stops := [...]uint32{0xb2182b, 0xe34a33, 0xfc8d59, 0xfdc980, 0xfff5bf, 0x6fa8dc}
	at := min(max(quality, 0), 1) * float64(len(stops)-1)
	if math.IsNaN(at) {
		at = 0
	}
	i := min(int(at), len(stops)-2)
	return mix(RGB(stops[i]), RGB(stops[i+1]), at-float64(i))
}

func mix(a, b render.Colour, t float64) render.Colour {
	for k := range a {
		a[k] = uint8(float64(a[k]) + t*(float64(b[k])-float64(a[k])))
	}
	return a
}
