package scene

import (
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Cut hides what lies beyond a plane.
type Cut struct {
	Axis mesh.Axis
	Hide float32 // from 0 for nothing to 1 for all
	Flip bool    // hide the low end, not the high
}

// plane returns the cut through a box of the scene. Halfway, it passes through the model's middle, which
// may be far from that of a box around it.
func (c Cut) plane(lo, middle, hi mesh.Vec) (p render.Plane) {
	sign := float32(1)
	if c.Flip {
		lo, hi, sign = hi, lo, -1
	}
	at := hi.Lerp(middle, 2*float64(c.Hide))
	if c.Hide > 0.5 {
		at = middle.Lerp(lo, 2*float64(c.Hide)-1)
	}
	p[c.Axis], p[3] = -sign, sign*float32(at[c.Axis])
	return p
}

func side(plane render.Plane, p mesh.Vec) float64 {
	return double([3]float32(plane[:3])).Dot(p) + float64(plane[3])
}

func behind(plane render.Plane, p mesh.Vec) bool { return side(plane, p) < 0 }

// cast returns the first hit along a ray that the pane's cut leaves in sight.
func (p *Pane) cast(origin, direction mesh.Vec) (pick.Hit, bool) {
	return castClipped(p.tree, p.Clip, origin, direction)
}

func castClipped(tree *pick.Tree, clip render.Plane, origin, direction mesh.Vec) (pick.Hit, bool) {
	skipped := 0.0
	if depth := side(clip, origin); depth < 0 {
		rise := side(clip, origin.Add(direction)) - depth
		if rise <= 0 {
			return pick.Hit{}, false
		}
		skipped = -depth / rise
	}
	hit, ok := tree.Cast(origin.Add(direction.Scale(skipped)), direction)
	hit.Distance += skipped
	return hit, ok && !behind(clip, hit.At)
}
