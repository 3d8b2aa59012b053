package wrap

import (
	"context"
	"slices"

	"loopcube/core/mesh"
)

// landing is where a vertex of the skin comes to rest.
type landing struct {
	at    mesh.Vec
	away  mesh.Vec // the unit vector that it came from
	plane mesh.Vec // the unit normal of the plane that it may slide in
}

// pullBack moves each vertex of the skin to the nearest point of the input, or stops it short where
// the wall would be thinner than two skins.
func pullBack(ctx context.Context, m *mesh.Mesh, in *input, g *grid) ([]landing, error) {
	landings, short := make([]landing, len(m.Points)), make([]float64, len(m.Points))
	for v, p := range m.Points {
		if v%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		at, f := in.closest(p)
		l := landing{at, p.Sub(at).Unit(), in.Normal(f)}
		landings[v], short[v] = l, min(skin, skin-g.wall(at, l.away.Scale(-1))/2)
	}
	// Seen from its rim a sheet is thick, so thin places spread before they are evened out.
	for round := range 5 {
		short = spread(m, short, round < 2)
	}
	for v, d := range short {
		if l := &landings[v]; d > 0 {
			l.at, l.plane = l.at.Add(l.away.Scale(d)), l.away
		}
	}
	return landings, nil
}

// wall returns the thickness of the model from a point of its surface inward, up to two skins.
func (g *grid) wall(from, inward mesh.Vec) float64 {
	const steps = 8
	before := g.at(from)
	for k := 1; k <= steps; k++ {
		const step = 3 * skin / steps
		d := g.at(from.Add(inward.Scale(float64(k) * step)))
		if d > skin && d > before {
			return max(0, (float64(k)-(d-skin)/(d-before))*step-skin)
		}
		before = d
	}
	return 2 * skin
}

// spread replaces each value by the greatest, or else the mean, of itself and its neighbours.
func spread(m *mesh.Mesh, values []float64, greatest bool) []float64 {
	out := slices.Clone(values)
	for v := range values {
		sum, count := values[v], 1.0
		for h := range m.Spokes(mesh.Vertex(v)) {
			out[v], sum, count = max(out[v], values[m.To(h)]), sum+values[m.To(h)], count+1
		}
		if !greatest {
			out[v] = sum / count
		}
	}
	return out
}
