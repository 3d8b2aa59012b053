package brep

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"

	"loopcube/core/mesh"
)

// reader takes words from the text. After the first error it returns zeros.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) fail(format string, args ...any) {
	r.err, r.rest = cmp.Or(r.err, fmt.Errorf("its geometry has "+format, args...)), nil
}

func (r *reader) word() []byte {
	r.rest = bytes.TrimLeft(r.rest, " \r\n")
	n := 0
	for n < len(r.rest) && r.rest[n] > ' ' {
		n++
	}
	if n == 0 {
		r.fail("no end")
		return []byte("0")
	}
	word := r.rest[:n]
	r.rest = r.rest[n:]
	return word
}

func (r *reader) skip(words int) {
	for range words {
		r.word()
	}
}

func (r *reader) number() float64 {
	word := r.word()
	x, err := strconv.ParseFloat(string(word), 64)
	if err != nil || math.IsNaN(x) {
		r.fail("%.20q for a number", word)
		return 0
	}
	return x
}

func (r *reader) whole(word []byte) int {
	n, err := strconv.ParseInt(string(word), 10, 32)
	if err != nil {
		r.fail("%.20q for a whole number", word)
		return 0
	}
	return int(n)
}

func (r *reader) integer() int { return r.whole(r.word()) }
func (r *reader) flag() bool   { return r.integer() != 0 }

func (r *reader) below(limit int, word []byte) int {
	i := r.whole(word)
	if i < 0 || i >= limit {
		r.fail("the index %d where there are %d", i, limit)
		return 0
	}
	return i
}

func (r *reader) index(limit int) int { return r.below(limit, r.word()) }

func (r *reader) vec(dimension int) (v mesh.Vec) {
	for k := range dimension {
		v[k] = r.number()
	}
	return v
}

// section moves past a heading, and calls read for each record under it.
func (r *reader) section(heading string, read func(count int)) {
	var found bool
	if _, r.rest, found = bytes.Cut(r.rest, []byte(heading+" ")); !found {
		r.fail("no %s", heading)
	}
	for i, count := 0, r.integer(); i < count && r.err == nil; i++ {
		read(count)
	}
}

// file holds the records. Its lists of geometry start with a blank, since the file counts from 1.
type file struct {
	reader
	hasEndPoints bool // version 2 repeats the ends of each curve on a surface

	placements      []placement
	traces, curves  []Curve
	surfaces        []surface
	shapes          []*shape
	announcedShapes int
}

// shape is a vertex, edge, wire, face, shell, solid or compound, before it is placed.
type shape struct {
	kind      string
	parts     []use
	tolerance float64
	point     mesh.Vec

	// An edge's curve or a face's surface.
	geometry    int
	placement   placement
	first, last float64
	traces      []trace
}

// use is a shape as a part of another.
type use struct {
	*shape
	sense byte // '+', '-', or for a part that bounds nothing, 'i' or 'e'
	at    placement
}

// trace is an edge in the parameters of a surface. A seam has one curve for each sense.
type trace struct {
	curves      [2]Curve
	surface     int
	placement   placement
	first, last float64
}

func parse(data []byte) (*file, use) {
	f := &file{reader: reader{rest: data}, placements: []placement{identity()}, traces: []Curve{nil}, curves: []Curve{nil}, surfaces: []surface{{}}}
	f.hasEndPoints = bytes.Contains(data[:min(len(data), 100)], []byte("Topology V2"))
	f.section("Locations", func(int) { f.placements = append(f.placements, f.location()) })
	f.section("Curve2ds", func(int) { f.traces = append(f.traces, f.curve(2)) })
	f.section("Curves", func(int) { f.curves = append(f.curves, f.curve(3)) })
	f.section("Surfaces", func(int) { f.surfaces = append(f.surfaces, f.surface()) })
	f.section("TShapes", func(count int) {
		f.announcedShapes = count
		f.shapes = append(f.shapes, f.shape())
	})
	return f, f.use(f.word())
}

func (f *file) location() placement {
	p := identity()
	if isMatrix := f.integer() == 1; isMatrix {
		for k := range 3 {
			p.x[k], p.y[k], p.z[k], p.origin[k] = f.number(), f.number(), f.number(), f.number()
		}
		return p
	}
	for i := f.index(len(f.placements)); i != 0; i = f.index(len(f.placements)) {
		factor, power := f.placements[i], f.integer()
		if power < 0 {
			factor, power = factor.inverse(), -power
		}
		for ; power > 0; power, factor = power/2, factor.after(factor) {
			if power%2 == 1 {
				p = factor.after(p)
			}
		}
	}
	return p
}

func (f *file) placement() placement { return f.placements[f.index(len(f.placements))] }

func (f *file) shape() *shape {
	s := &shape{kind: string(f.word())}
	switch s.kind {
	case "Ve":
		s.tolerance, s.point = f.number(), f.vec(3)
	case "Ed":
		f.edge(s)
	case "Fa":
		f.skip(1)
		s.tolerance, s.geometry, s.placement = f.number(), f.index(len(f.surfaces)), f.placement()
	}
	// What is left of the geometry is not needed. Seven flags on a line of their own end it.
	for f.err == nil {
		var line []byte
		var more bool
		if line, f.rest, more = bytes.Cut(f.rest, []byte("\n")); !more {
			f.fail("no end")
		}
		if line = bytes.TrimSpace(line); len(line) == 7 && len(bytes.Trim(line, "01")) == 0 {
			break
		}
	}
	for word := f.word(); word[0] != '*' && f.err == nil; word = f.word() {
		s.parts = append(s.parts, f.use(word))
	}
	return s
}

// use reads a reference, which counts back from the last shape and can only name an earlier one.
func (f *file) use(word []byte) use {
	i := f.announcedShapes - f.whole(word[1:])
	if i < 0 || i >= len(f.shapes) {
		f.fail("no shape %.20q", word)
		return use{}
	}
	return use{f.shapes[i], word[0], f.placement()}
}

// The records of an edge, as the file numbers them. Later kinds hold triangulations.
const (
	inSpace = 1 + iota
	onSurface
	onSeam
	continuity
)

func (f *file) edge(s *shape) {
	s.tolerance = f.number()
	f.skip(3)
	for {
		switch kind := f.integer(); kind {
		case inSpace:
			s.geometry, s.placement, s.first, s.last = f.index(len(f.curves)), f.placement(), f.number(), f.number()
		case onSurface, onSeam:
			s.traces = append(s.traces, f.trace(kind == onSeam))
		case continuity:
			f.skip(5)
		default:
			return
		}
	}
}

func (f *file) trace(seam bool) (t trace) {
	t.curves[0] = f.traces[f.index(len(f.traces))]
	t.curves[1] = t.curves[0]
	if seam { // the continuity, such as CN, follows the index with or without a space
		word := f.word()
		letter := bytes.IndexAny(word, "CG")
		if letter < 0 {
			letter = len(word)
			f.skip(1)
		}
		t.curves[1] = f.traces[f.below(len(f.traces), word[:letter])]
	}
	t.surface, t.placement, t.first, t.last = f.index(len(f.surfaces)), f.placement(), f.number(), f.number()
	if f.hasEndPoints {
		f.skip(4)
	}
	return t
}
