package scene

import (
	"loopcube/core/mesh"
	"loopcube/render"
	"loopcube/ui/internal/pick"
)

// Cut hides what lies beyond a plane.
type Cut struct {
	Axis mesh.Axis
	Hide float32 // the share of the extent that goes, 0 to 1
	Flip bool    // hide the low end, not the high
}

// plane returns the cut through a box of the scene.
func (c Cut) plane(lo, hi mesh.Vec) (p render.Plane) {
	if c.Hide <= 0 {
		return p
	}
	depth := float64(c.Hide) * (hi[c.Axis] - lo[c.Axis])
	if p[c.Axis], p[3] = -1, float32(hi[c.Axis]-depth); c.Flip {
		p[c.Axis], p[3] = 1, -float32(lo[c.Axis]+depth)
	}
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
