package loops

import (
	"fmt"

	"loopcube/core/internal/base/sets"
	"loopcube/core/mesh"
)

// SegmentID indexes Structure.Segments.
type SegmentID int32

// RegionID indexes Structure.Regions.
type RegionID int32

// Side is one side of a segment: 2s for the negative side of segment s, 2s+1 for the positive.
type Side int32

// Negative returns the segment's left side.
func (s SegmentID) Negative() Side { return Side(2 * s) }

// Positive returns the segment's right side.
func (s SegmentID) Positive() Side { return Side(2*s + 1) }

// Segment returns the segment that the side belongs to.
func (s Side) Segment() SegmentID { return SegmentID(s >> 1) }

// Opposite returns the segment's other side.
func (s Side) Opposite() Side { return s ^ 1 }

// IsPositive reports whether this is the segment's positive side.
func (s Side) IsPositive() bool { return s&1 == 1 }

// Crossing is where two loops meet. It is the dual of a patch.
type Crossing struct {
	Face  mesh.Face
	Label mesh.Label // from the sign of the crossing; meaningless between loops of one axis
	// The segments that arrive and leave. Loop 1 passes from loop 0's right to its left.
	In, Out [2]SegmentID
}

// Segment is the part of a loop between two crossings. It is the dual of a path.
type Segment struct {
	Loop     int32
	Axis     mesh.Axis
	From, To int32       // crossings; -1 on a loop that crosses nothing
	Regions  [2]RegionID // on the negative and the positive side
}

// Region is a part of the surface that the loops cut out. It is the dual of a corner.
type Region struct {
	Sides []Side   // counter-clockwise; rim after rim, if the region is no disk
	Zone  [3]int32 // its X-, Y- and Z-zone
	euler int32
}

// Structure is a set of loops with the crossings, segments, regions and zones that they form. It
// need not be valid. It can be read from several goroutines.
type Structure struct {
	Mesh      *mesh.Mesh
	Loops     []*Loop
	Crossings []Crossing
	Segments  []Segment // loop after loop, each in its direction of travel
	Regions   []Region
	Zones     [3]int // how many on each axis

	arrangement
	firstSegment []SegmentID // per loop, and one past the last
	regionOf     []RegionID  // per vertex
	faults       []Fault

	next  []Side // the side that follows counter-clockwise around its region
	rimOf []int32
	sides []Side // backs Region.Sides
	union sets.Union
	stack []int32
	tree  []branch // made when it is first needed
}

// Build arranges any loops on m, or none. It fails only if a loop is no closed walk on m;
// Faults tells what keeps the structure from being valid.
func Build(m *mesh.Mesh, loops []*Loop) (*Structure, error) {
	s := &Structure{Mesh: m}
	s.onEdge = make([]run, 3*len(m.Triangles))
	if err := s.Rebuild(loops); err != nil {
		return nil, err
	}
	return s, nil
}

// Rebuild turns s into the structure of other loops on the same mesh, reusing its memory. Nothing
// else may be reading s. After an error s is unchanged.
func (s *Structure) Rebuild(loops []*Loop) error {
	for i, l := range loops {
		if err := l.fits(s.Mesh); err != nil {
			return fmt.Errorf("loop %d does not fit the mesh: %w", i, err)
		}
	}
	s.Loops, s.faults = loops, s.faults[:0]
	s.placeChords()
	s.findCrossings()
	s.cutSegments()
	s.traceRegions()
	s.findZones()
	s.checkRegions()
	s.checkLevels()
	return nil
}

// RegionOf returns the region that holds a vertex.
func (s *Structure) RegionOf(v mesh.Vertex) RegionID { return s.regionOf[v] }

// RegionAt returns the region on one side of a segment.
func (s *Structure) RegionAt(side Side) RegionID { return s.Segments[side>>1].Regions[side&1] }

// Zone returns the zone of a region on one axis.
func (s *Structure) Zone(r RegionID, a mesh.Axis) int32 { return s.Regions[r].Zone[a] }

// Ahead returns the crossing at the end of a side, walking counter-clockwise around its region.
func (s *Structure) Ahead(side Side) int32 {
	if side.IsPositive() {
		return s.Segments[side>>1].From
	}
	return s.Segments[side>>1].To
}

// Passes returns how many times loops cross an edge.
func (s *Structure) Passes(h mesh.HalfEdge) int { return int(s.onEdge[h].count) }

// kind is the axis and sign of a side, which condition 3 forbids a region to repeat.
func (s *Structure) kind(side Side) mesh.Label {
	return mesh.LabelOf(s.Segments[side>>1].Axis, !side.IsPositive())
}

// cutSegments numbers the segments and ties them to the crossings.
func (s *Structure) cutSegments() {
	s.Segments, s.firstSegment = s.Segments[:0], s.firstSegment[:0]
	chords := s.chords
	for i, l := range s.Loops {
		first := SegmentID(len(s.Segments))
		s.firstSegment = append(s.firstSegment, first)
		count := int32(0)
		for k := range l.Steps {
			count += chords[k].hits.count
		}
		current := first + SegmentID(max(count, 1)-1)
		for range max(count, 1) {
			s.Segments = append(s.Segments, Segment{Loop: int32(i), Axis: l.Axis, From: -1, To: -1})
		}
		next := first
		for k := range l.Steps {
			c := &chords[k]
			c.segment = current
			for j := c.hits.start; j < c.hits.start+c.hits.count; j++ {
				h := &s.hits[j]
				x := &s.Crossings[h.crossing]
				x.In[h.role], x.Out[h.role] = current, next
				s.Segments[current].To, s.Segments[next].From = h.crossing, h.crossing
				h.after, current = next, next
				next++
			}
		}
		chords = chords[len(l.Steps):]
	}
	s.firstSegment = append(s.firstSegment, SegmentID(len(s.Segments)))
	for i := range s.Crossings {
		x := &s.Crossings[i]
		// The two positive sides turn like the two directions of travel: counter-clockwise.
		if a, b := s.Segments[x.In[0]].Axis, s.Segments[x.In[1]].Axis; a != b {
			x.Label = mesh.LabelOf(3-a-b, b != (a+1)%3)
		}
	}
}
