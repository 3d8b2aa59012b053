package cdt

import (
	"math/rand/v2"
	"testing"
)

// unit is the step of the tests' grid. It is coarse, so that many points are in line or on one circle.
const unit = Span / 16

func addRing(t *testing.T, plane *Triangulation, m Metric, corners ...Point) {
	var nodes []int
	for _, p := range corners {
		n, _ := plane.Insert(Point{p.X * unit, p.Y * unit}, m)
		nodes = append(nodes, n)
	}
	for k, n := range nodes {
		if obstacle, ok := plane.AddWall(n, nodes[(k+1)%len(nodes)]); !ok {
			t.Fatalf("wall %d meets %v", k, obstacle)
		}
	}
}

func TestRegionWithAHoleStaysCoveredAndDelaunay(t *testing.T) {
	for seed, m := range []Metric{{XX: 1, YY: 1}, {XX: 100, YY: 1}, {XX: 2, XY: 1.3, YY: 1}} {
		plane, random := New(), rand.New(rand.NewPCG(uint64(seed), 1))
		addRing(t, plane, m, Point{0, 0}, Point{16, 0}, Point{16, 8}, Point{8, 8}, Point{8, 16}, Point{0, 16})
		addRing(t, plane, m, Point{2, 2}, Point{2, 6}, Point{14, 3})
		plane.Enclose()
		plane.Relax()
		for range 200 {
			if p := (Point{random.Int64N(17) * unit, random.Int64N(17) * unit}); plane.Inside(p) {
				plane.Insert(p, m)
			}
		}
		var twiceArea int64
		for c, twin := range plane.twin {
			own := turn(plane.at(c), plane.at(next(c)), plane.at(previous(c)))
			if own <= 0 || twin >= 0 && (plane.twin[twin] != c || plane.node[twin] != plane.node[next(c)]) {
				t.Fatalf("corner %d is folded or unlinked", c)
			}
			if plane.inside[c/3] && plane.CanFlip(c) && !plane.delaunay(c) {
				t.Errorf("the edge at corner %d is not Delaunay in %v", c, m)
			}
			if plane.inside[c/3] && c%3 == 0 {
				twiceArea += own / (unit * unit)
			}
		}
		if twiceArea != 2*(192-24) {
			t.Errorf("the area is %d/2", twiceArea)
		}
	}
}

func TestAWallNamesWhatIsInItsWay(t *testing.T) {
	plane, m := New(), Metric{XX: 1, YY: 1}
	add := func(x, y int64) int {
		n, _ := plane.Insert(Point{x * unit, y * unit}, m)
		return n
	}
	west, east, south, north, far := add(0, 4), add(8, 4), add(4, 0), add(4, 8), add(12, 4)
	plane.AddWall(south, north)
	if obstacle, ok := plane.AddWall(west, east); ok || obstacle != [2]int{south, north} {
		t.Errorf("across a wall: %v, %v", obstacle, ok)
	}
	if obstacle, ok := plane.AddWall(far, west); ok || obstacle != [2]int{east, east} {
		t.Errorf("through a node: %v, %v", obstacle, ok)
	}
}
