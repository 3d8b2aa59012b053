package loops

import (
	"cmp"
	"math/bits"
	"slices"

	"loopcube/core/mesh"
)

// Spot is a point of a triangle, in the coordinates that put its corners at (0, 0), (Span, 0) and
// (0, Span). Products of two differences fit an int64.
type Spot struct{ U, V int32 }

// SpotOn returns the point at/Span of the way along a side of a triangle.
func SpotOn(h mesh.HalfEdge, at int32) Spot {
	switch uint32(h) % 3 {
	case 0:
		return Spot{at, 0}
	case 1:
		return Spot{Span - at, at}
	}
	return Spot{0, Span - at}
}

// Lerp returns a at t = 0 and b at t = 1.
func (a Spot) Lerp(b Spot, t float64) Spot {
	return Spot{a.U + int32(t*float64(b.U-a.U)), a.V + int32(t*float64(b.V-a.V))}
}

// Turn returns twice the signed area of the triangle a, b, c: positive if c is left of a → b.
func (a Spot) Turn(b, c Spot) int64 {
	return int64(b.U-a.U)*int64(c.V-a.V) - int64(b.V-a.V)*int64(c.U-a.U)
}

// fraction is an exact parameter along a line, between 0 and 1.
type fraction struct{ num, den uint64 }

// meeting returns where a line whose ends have signed distances a and b from another line meets it.
func meeting(a, b int64) fraction {
	if a < b {
		return fraction{uint64(-a), uint64(b - a)}
	}
	return fraction{uint64(a), uint64(a - b)}
}

func (f fraction) compare(g fraction) int {
	fh, fl := bits.Mul64(f.num, g.den)
	gh, gl := bits.Mul64(g.num, f.den)
	return cmp.Or(cmp.Compare(fh, gh), cmp.Compare(fl, gl))
}

func (f fraction) float() float64 { return float64(f.num) / float64(f.den) }

// run is a range of a shared array.
type run struct{ start, count int32 }

// chord is the straight piece of a loop inside one triangle.
type chord struct {
	from, to Spot
	face     mesh.Face
	segment  SegmentID // at from
	hits     run
}

// end is where a chord meets a side of its triangle.
type end struct {
	at    int32
	chord int32
	exit  bool
}

// hit is a crossing as one of its two chords sees it.
type hit struct {
	at       fraction
	chord    int32
	crossing int32
	role     int32     // the chord's index in Crossing.In and Out
	after    SegmentID // the segment that starts here
}

// arrangement is the geometry of the loops inside each triangle.
type arrangement struct {
	chords []chord     // loop after loop, one per step
	cut    []mesh.Face // the faces that have a chord
	// onEdge ranges over ends, in order along the half-edge. The three ranges of a cut face follow
	// one another; those of any other face are empty.
	onEdge []run
	ends   []end
	hits   []hit // in order along each chord
}

func (a *arrangement) endsOn(h mesh.HalfEdge) []end {
	r := a.onEdge[h]
	return a.ends[r.start : r.start+r.count]
}

func (a *arrangement) endsIn(f mesh.Face) []end {
	last := a.onEdge[3*f+2]
	return a.ends[a.onEdge[3*f].start : last.start+last.count]
}

func (a *arrangement) hitsOn(c *chord) []hit { return a.hits[c.hits.start : c.hits.start+c.hits.count] }

// before returns the side that lies toward the start of the half-edge, next to an end on it.
func (a *arrangement) before(e end) Side {
	c := &a.chords[e.chord]
	switch {
	case !e.exit:
		return c.segment.Negative()
	case c.hits.count == 0:
		return c.segment.Positive()
	}
	return a.hits[c.hits.start+c.hits.count-1].after.Positive()
}

// placeChords lists the chords, and their ends in order on every edge.
func (s *Structure) placeChords() {
	for _, f := range s.cut {
		clear(s.onEdge[3*f : 3*f+3])
	}
	s.cut, s.chords = s.cut[:0], s.chords[:0]
	for _, l := range s.Loops {
		for i, step := range l.Steps {
			f, next := step.Edge.Face(), l.following(i)
			if s.onEdge[3*f].count+s.onEdge[3*f+1].count+s.onEdge[3*f+2].count == 0 {
				s.cut = append(s.cut, f)
			}
			exit := s.Mesh.Twin(next.Edge)
			s.onEdge[step.Edge].count++
			s.onEdge[exit].count++
			// Field by field: copying a literal stalls on the narrow stores that made it.
			s.chords = append(s.chords, chord{})
			c := &s.chords[len(s.chords)-1]
			c.from, c.to, c.face = SpotOn(step.Edge, step.At), SpotOn(exit, Span-next.At), f
		}
	}
	total := int32(0)
	for _, f := range s.cut {
		for h := 3 * f; h < 3*f+3; h++ {
			s.onEdge[h], total = run{start: total}, total+s.onEdge[h].count
		}
	}
	s.ends = slices.Grow(s.ends[:0], int(total))[:total]
	c := int32(0)
	for n, l := range s.Loops {
		for i, step := range l.Steps {
			if !s.insertEnd(step.Edge, end{at: step.At, chord: c}) {
				s.faults = append(s.faults, Fault{Condition: 1, Region: -1, Loop: n, At: step.Point(s.Mesh)})
			}
			previous := c - 1
			if i == 0 {
				previous += int32(len(l.Steps))
			}
			s.insertEnd(s.Mesh.Twin(step.Edge), end{at: Span - step.At, chord: previous, exit: true})
			c++
		}
	}
}

// insertEnd keeps the ends of h in order, and reports whether the position was free. Ends that
// share one are ordered alike from both sides of the edge.
func (s *Structure) insertEnd(h mesh.HalfEdge, e end) bool {
	s.onEdge[h].count++
	ends := s.endsOn(h)
	i, free := len(ends)-1, true
	for ; i > 0 && ends[i-1].at >= e.at; i-- {
		if ends[i-1].at == e.at {
			if free = false; h < s.Mesh.Twin(h) {
				break
			}
		}
		ends[i] = ends[i-1]
	}
	ends[i] = e
	return free
}

// findCrossings lists the crossings, and puts them in order along each chord.
func (s *Structure) findCrossings() {
	s.Crossings, s.hits = s.Crossings[:0], s.hits[:0]
	for _, f := range s.cut {
		ends := s.endsIn(f)
		if len(ends) == 2 {
			continue
		}
		first := len(s.hits)
		s.crossChords(f, ends)
		hits := s.hits[first:]
		slices.SortFunc(hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.chord, b.chord), a.at.compare(b.at)) })
		for i, h := range hits {
			c := &s.chords[h.chord]
			if c.hits.count == 0 {
				c.hits.start = int32(first + i)
			} else if h.at.compare(hits[i-1].at) == 0 {
				s.faults = append(s.faults, Fault{Condition: 1, Region: -1, Loop: -1, At: s.Mesh.Centroid(f)})
			}
			c.hits.count++
		}
	}
}

// crossChords records every two chords whose ends interleave around a face.
func (s *Structure) crossChords(f mesh.Face, ends []end) {
	open := s.stack[:0] // the ends whose chord has not closed yet
	for i, e := range ends {
		k := slices.IndexFunc(open, func(j int32) bool { return ends[j].chord == e.chord })
		if k < 0 {
			open = append(open, int32(i))
			continue
		}
		for _, j := range open[k+1:] {
			// The ends between a chord's entry and its exit are on its right.
			pair := [2]int32{e.chord, ends[j].chord}
			if e.exit == ends[j].exit {
				pair[0], pair[1] = pair[1], pair[0]
			}
			for role, c := range pair {
				own, other := &s.chords[c], &s.chords[pair[1-role]]
				at := meeting(other.from.Turn(other.to, own.from), other.from.Turn(other.to, own.to))
				s.hits = append(s.hits, hit{at: at, chord: c, crossing: int32(len(s.Crossings)), role: int32(role)})
			}
			s.Crossings = append(s.Crossings, Crossing{Face: f})
		}
		open = slices.Delete(open, k, k+1)
	}
	s.stack = open
}

// Pass is a segment that a straight walk crosses.
type Pass struct {
	Onto Side // the side that the walk arrives on
	at   fraction
}

// At returns how far along the walk the pass lies, from 0 to 1.
func (p Pass) At() float64 { return p.at.float() }

// Walk appends to passes the segments that the line from a to b crosses in face f, in order.
// It reports false if the line runs exactly through a crossing.
func (s *Structure) Walk(passes []Pass, f mesh.Face, a, b Spot) ([]Pass, bool) {
	first, clean := len(passes), true
	for _, e := range s.endsIn(f) {
		if e.exit {
			continue
		}
		c := &s.chords[e.chord]
		da, db := c.from.Turn(c.to, a), c.from.Turn(c.to, b)
		if da > 0 == (db > 0) {
			continue
		}
		segment := c.segment
		for _, h := range s.hitsOn(c) {
			order := h.at.compare(meeting(a.Turn(b, c.from), a.Turn(b, c.to)))
			if clean = clean && order != 0; order < 0 {
				segment = h.after
			}
		}
		p := Pass{Onto: segment.Negative(), at: meeting(da, db)}
		if da > 0 {
			p.Onto = segment.Positive()
		}
		passes = append(passes, p)
		for i := len(passes) - 1; i > first && passes[i-1].at.compare(p.at) > 0; i-- {
			passes[i], passes[i-1] = passes[i-1], p
		}
	}
	return passes, clean
}

// Piece is the straight part of a segment inside one triangle.
type Piece struct {
	Segment  SegmentID
	Face     mesh.Face
	From, To Spot
}

// Pieces returns an iterator over all pieces, loop after loop.
func (s *Structure) Pieces() func(yield func(Piece) bool) {
	return func(yield func(Piece) bool) {
		for i := range s.chords {
			c := &s.chords[i]
			p := Piece{Segment: c.segment, Face: c.face, From: c.from}
			for _, h := range s.hitsOn(c) {
				if p.To = c.from.Lerp(c.to, h.at.float()); !yield(p) {
					return
				}
				p.Segment, p.From = h.after, p.To
			}
			if p.To = c.to; !yield(p) {
				return
			}
		}
	}
}

// Point returns the place of a spot of face f.
func (a Spot) Point(m *mesh.Mesh, f mesh.Face) mesh.Vec {
	t := m.Triangles[f]
	p := m.Points[t[0]]
	return p.Add(m.Points[t[1]].Sub(p).Scale(float64(a.U) / Span)).Add(m.Points[t[2]].Sub(p).Scale(float64(a.V) / Span))
}
