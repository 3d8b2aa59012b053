package redraw

import (
	"context"
	"errors"
	"testing"

	"loopcube/core/internal/remesh"
	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/primal"
	"loopcube/core/start"
)

// polished returns loops on a torus, and a segmentation whose paths have left them behind.
func polished(t *testing.T) (*mesh.Mesh, []*loops.Loop, *primal.Segmentation) {
	t.Helper()
	m := remesh.Normalize(shapes.Torus(24, 12, 0.4), mesh.Identity())
	found, err := start.Find(t.Context(), m, start.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := loops.Build(m, found[0])
	if err != nil {
		t.Fatal(err)
	}
	seg, err := primal.NewBuilder(primal.NewSurface(m)).Primalize(t.Context(), s, primal.Options{Frame: mesh.Identity(), InputVertices: len(m.Points)})
	if err != nil {
		t.Fatal(err)
	}
	return m, found[0], seg
}

func checkAgreement(t *testing.T, d Drawing, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	s, err := loops.Build(d.Mesh, d.Loops)
	if err != nil {
		t.Fatal(err)
	}
	if err := audit.Agree(s, d.Segmentation); err != nil || !Dual(s, d.Segmentation) {
		t.Errorf("the loops are not the dual of the paths: %v", err)
	}
}

func TestExactlyMakesLoopsAgreeWithPaths(t *testing.T) {
	m, ls, seg := polished(t)
	d, err := Exactly(t.Context(), m, ls, seg, nil)
	checkAgreement(t, d, err)
}

func TestLoopsAgreeOnTheSegmentationsOwnMesh(t *testing.T) {
	m, ls, seg := polished(t)
	belts, err := beltsOn(m, ls, seg)
	if err != nil {
		t.Fatal(err)
	}
	d, err := onOwnMesh(t.Context(), ls, seg, belts, longestEdge(m)/2)
	checkAgreement(t, d, err)
	if err := audit.SameSurface(m, d.Mesh); err != nil || longestEdge(d.Mesh) > longestEdge(m)/2 {
		t.Errorf("the longest edge is %v of %v; %v", longestEdge(d.Mesh), longestEdge(m), err)
	}
}

func TestTracingEndsWithItsWork(t *testing.T) {
	m, _, seg := polished(t)
	o, path := newOverlay(m, seg), seg.Paths[0].Vertices
	lead := o.leadTo(path[0])
	o.work = 0
	if _, err := o.trace(lead[0], append(lead[1:], path[1:]...), 0); !errors.Is(err, ErrCrowded) {
		t.Errorf("with no work left: %v", err)
	}
}

func TestRedrawingHeedsItsContext(t *testing.T) {
	m, ls, seg := polished(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, around := Around(ctx, m, ls, seg, Unpinned)
	_, exactly := Exactly(ctx, m, ls, seg, nil)
	if !errors.Is(around, context.Canceled) || !errors.Is(exactly, context.Canceled) {
		t.Errorf("Around: %v; Exactly: %v", around, exactly)
	}
}
