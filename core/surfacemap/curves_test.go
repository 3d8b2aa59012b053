package surfacemap_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/internal/testkit/specimen"
	"loopcube/core/mesh"
	"loopcube/core/surfacemap"
)

func TestQuadsFollowARidgeInsideAChart(t *testing.T) {
	// A roof whose ridge leans across the grid, from (3, 0) to (4.5, 6).
	ridge := func(y float64) float64 { return 3 + y/4 }
	s := specimen.Warp(shapes.Box(8, 6, 4), func(p mesh.Vec) mesh.Vec {
		x, rise := p[0]/4*ridge(p[1]), p[0]/2
		if p[0] > 4 {
			x, rise = 8-(8-p[0])/4*(8-ridge(p[1])), 4-p[0]/2
		}
		return mesh.Vec{x, p[1], p[2] + rise*p[2]/4}
	})
	for _, count := range []int{150, 700, 3000} {
		q := build(t, s, surfacemap.Options{Quads: count}).Quads()
		onRidge := func(p mesh.Vec) bool { return math.Abs(p[0]-ridge(p[1]))+math.Abs(p[2]-6) < 1e-9 }
		followed := 0.0
		for i, quad := range q.Quads {
			for k, v := range quad {
				if a, b := q.Points[v], q.Points[quad[(k+1)%4]]; onRidge(a) && onRidge(b) {
					followed += a.Dist(b) / 2
				}
			}
			normal := q.Points[quad[2]].Sub(q.Points[quad[0]]).Cross(q.Points[quad[3]].Sub(q.Points[quad[1]]))
			if q.Labels[i].Dot(normal) <= 0 {
				t.Errorf("%d quads: quad %d is flipped", count, i)
			}
		}
		if want := math.Hypot(1.5, 6); math.Abs(followed-want) > 1e-6 || q.Sharp != 1 || q.Lost != nil {
			t.Errorf("%d quads: edges follow %g of the ridge's %g; sharp %g, lost %v", count, followed, want, q.Sharp, q.Lost)
		}
	}
	if q := build(t, s, surfacemap.Options{Quads: 1}).Quads(); q.Sharp == 1 || q.Lost == nil {
		t.Errorf("%d quads claim to follow %g of the sharp edges", len(q.Quads), q.Sharp)
	}
}

func TestQuadsStop(t *testing.T) {
	m := build(t, specimen.Cylinder(), surfacemap.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if q, err := m.QuadsContext(ctx); q != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want no quads and the context's error", err)
	}
}
