package layout

import (
	"testing"

	"loopcube/core/internal/testkit/audit"
	"loopcube/core/internal/testkit/shapes"
)

func TestSpansKeepHolesBesideAHubWhateverTheCoordinates(t *testing.T) {
	flange := shapes.Voxels(9, 9, 2, func(x, y, z int) bool {
		hub, bore := x >= 3 && x <= 5 && y >= 3 && y <= 5, x == 4 && y == 4
		bolt := (x == 1 || x == 7) && y == 4 || x == 4 && (y == 1 || y == 7)
		return !bore && !bolt && (z == 0 || hub)
	})
	l := Charts(audit.Squares(flange))
	want, fixed := make([]float64, len(l.Axes)), newRanking(len(l.Axes), l.edgeOrders())
	if _, apart := l.clashes(l.round(want, fixed.orders)); apart {
		t.Fatal("the edges alone keep the holes apart, so this tests nothing")
	}
	if found, apart := l.clashes(l.round(want, l.withSpans(fixed).orders)); !apart {
		t.Errorf("%d clashes are left", len(found))
	}
}
