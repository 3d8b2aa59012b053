package format

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// scalar is the type of a binary number.
type scalar struct {
	size          int
	float, signed bool
}

func integerOf(size int) scalar { return scalar{size: size, signed: true} }
func floatOf(size int) scalar   { return scalar{size: size, float: true} }

// scalarNamed knows the type names of PLY and VTK. The size is 0 for any other.
func scalarNamed(name []byte) scalar {
	switch strings.TrimPrefix(lower(name), "vtktype") {
	case "char", "int8", "signed_char":
		return integerOf(1)
	case "uchar", "uint8", "unsigned_char":
		return scalar{size: 1}
	case "short", "int16":
		return integerOf(2)
	case "ushort", "uint16", "unsigned_short":
		return scalar{size: 2}
	case "int", "int32", "vtkidtype":
		return integerOf(4)
	case "uint", "uint32", "unsigned_int":
		return scalar{size: 4}
	case "long", "int64", "ulong", "uint64", "unsigned_long":
		return integerOf(8)
	case "float", "float32":
		return floatOf(4)
	case "double", "float64":
		return floatOf(8)
	}
	return scalar{}
}

func finite(x float64) bool { return x-x == 0 }

// take returns the next n bytes, or nil if the data ends first.
func (s *scanner) take(n int) []byte {
	if n < 0 || n > len(s.data)-s.pos {
		s.stop(truncated("it ends within its data, after %d bytes", len(s.data)))
		return nil
	}
	s.mark, s.pos = s.pos, s.pos+n
	return s.data[s.mark:s.pos]
}

func (s *scanner) binary(t scalar) float64 {
	var bits uint64
	switch b := s.take(t.size); len(b) {
	case 0:
		return 0
	case 1:
		bits = uint64(b[0])
	case 2:
		bits = uint64(s.order.Uint16(b))
	case 4:
		bits = uint64(s.order.Uint32(b))
	default:
		bits = s.order.Uint64(b)
	}
	switch {
	case t.float && t.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case t.float:
		return math.Float64frombits(bits)
	case t.signed:
		spare := 64 - 8*t.size
		return float64(int64(bits<<spare) >> spare)
	}
	return float64(bits)
}

// needWord returns the next word, which must exist.
func (s *scanner) needWord() []byte {
	w := s.word()
	if w == nil && s.err == nil {
		s.stop(truncated("it ends at %s, where more numbers must follow", s.place()))
	}
	return w
}

// real reads a coordinate: a word, or a binary number of type t.
func (s *scanner) real(t scalar) float64 {
	if s.order != nil {
		return s.binary(t)
	}
	w := s.needWord()
	if x, ok := plainFloat(w); ok {
		s.commas.plain = true
		return x
	}
	// In fixed-width columns a minus sign takes the place of the space: 1.5E+00-2.5E+00.
	for i := 1; i < len(w); i++ {
		if w[i] == '-' && isDigit(w[i-1]) && bytes.ContainsRune(w[:i], '.') && bytes.ContainsRune(w[i:], '.') {
			w, s.pos = w[:i], s.mark+i
		}
	}
	return s.coordinate(w)
}

// integer reads a whole number: a word, or a binary number of type t.
func (s *scanner) integer(t scalar) int {
	if s.order == nil {
		return s.whole(s.needWord())
	}
	x := s.binary(t)
	if !isWhole(x) {
		s.failf("%g is no valid index or count; export the mesh again", x)
		return 0
	}
	return int(x)
}

// skip passes over n numbers.
func (s *scanner) skip(n int, t scalar) {
	if s.order != nil {
		s.take(n * t.size)
		return
	}
	for ; n > 0 && s.err == nil; n-- {
		s.needWord()
	}
}

func isDigit(c byte) bool    { return c-'0' < 10 }
func isWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < 1<<53 }

func plainFloat(w []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(w), 64)
	return x, err == nil && finite(x)
}

// respelt rewrites the other spellings of a number: a decimal comma, a typographic minus,
// Fortran's exponents (1D+05, 1.0-105), and a separator left at its end.
func respelt(w []byte) []byte {
	w = bytes.ReplaceAll(bytes.TrimRight(w, ",;"), []byte("−"), []byte("-"))
	out := make([]byte, 0, len(w)+1)
	for i, c := range w {
		switch {
		case c == ',':
			c = '.'
		case c == 'd' || c == 'D':
			c = 'e'
		case (c == '-' || c == '+') && i > 1 && i == len(w)-4 && isDigit(w[i-1]) && bytes.ContainsRune(w, '.'):
			out = append(out, 'e')
		}
		out = append(out, c)
	}
	return out
}

// coordinate converts a word to a finite number.
func (s *scanner) coordinate(w []byte) float64 {
	x, ok := plainFloat(w)
	if !ok {
		x, ok = plainFloat(respelt(w))
		if w := bytes.TrimRight(w, ",;"); ok && bytes.ContainsRune(w, ',') {
			s.commas.sawComma(w, s.mark)
			return x
		}
	}
	if !ok {
		s.failf("the coordinate %.40q is not a finite number; write it like -1234.5, or export the mesh again", w)
		return 0
	}
	s.commas.plain = true
	return x
}

// parseWhole also accepts 3.0 and 3e+00, as scripts print an index that was kept in a float array.
func parseWhole(w []byte) (int, bool) {
	n, digits := 0, 0
	for digits < len(w) && isDigit(w[digits]) {
		n, digits = 10*n+int(w[digits]-'0'), digits+1
	}
	if digits == len(w) && 0 < digits && digits < 16 {
		return n, true
	}
	x, ok := plainFloat(w)
	if !ok {
		x, ok = plainFloat(respelt(w))
	}
	// "1,000" could be a thousand.
	return int(x), ok && isWhole(x) && !grouped(w)
}

func (s *scanner) whole(w []byte) int {
	n, ok := parseWhole(w)
	if !ok {
		s.failf("%.40q is no valid index or count; write a plain whole number, or export the mesh again", w)
		return 0
	}
	return n
}

// commas gathers the evidence on whether commas in coordinates are decimal points.
type commas struct {
	first   int // 1 + the position of the first number with a comma
	example []byte
	decimal bool // some comma cannot be a thousands separator
	plain   bool // some number has no comma
}

func (c *commas) sawComma(w []byte, at int) {
	if !grouped(w) {
		c.decimal = true
	}
	if c.first == 0 {
		c.first, c.example = at+1, w
	}
}

// grouped reports whether w looks like 1,234.
func grouped(w []byte) bool {
	head, tail, _ := bytes.Cut(bytes.TrimLeft(w, "+-"), []byte(","))
	return len(tail) == 3 && isDigit(tail[1]) && 0 < len(head) && len(head) <= 3 && head[0] != '0'
}

func (s *scanner) checkCommas() {
	if c := s.commas; c.first > 0 && c.plain && !c.decimal {
		s.mark = c.first - 1
		s.failf("the comma in %q may be a decimal point or a thousands separator; write numbers like 1234.5", c.example)
	}
}
