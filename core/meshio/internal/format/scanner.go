package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// scanner reads words and numbers from text, or from text with binary sections. It keeps its first
// error and then acts as if the data had ended, so that readers need not check every step.
type scanner struct {
	data []byte
	pos  int
	mark int // where the last word or number starts
	err  error

	order  binary.ByteOrder // of numbers; nil if they are text
	fields [][]byte
	commas commas
}

func (s *scanner) stop(err error) {
	if s.err == nil {
		s.err = err
	}
	s.pos = len(s.data)
}

// failf stops with a message about the last word or number.
func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.stop(fmt.Errorf("%s: %s", s.place(), fmt.Sprintf(format, args...)))
	}
}

// incomplete stops at a row that lacks something: a truncation, if nothing follows it.
func (s *scanner) incomplete(what string) {
	if mark := s.mark; s.err == nil && s.peek() == nil {
		s.stop(truncated("it ends within %s, where %s", s.place(), what))
	} else {
		s.mark = mark
		s.failf("%s; correct the line or export the mesh again", what)
	}
}

func (s *scanner) place() string {
	if s.order != nil {
		return fmt.Sprintf("byte %d", s.mark)
	}
	before := s.data[:s.mark]
	feeds := bytes.Count(before, []byte("\n"))
	returns := bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n")) - bytes.Count(before, []byte("\r\r\n"))
	return fmt.Sprintf("line %d", 1+feeds+returns)
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// wideSpace returns the length of the non-ASCII space or invisible mark that text starts with, or 0.
func wideSpace(text []byte) int {
	r, n := utf8.DecodeRune(text)
	if unicode.Is(unicode.Zs, r) || unicode.Is(unicode.Cf, r) || text[0] == 0xa0 { // or Latin-1's
		return n
	}
	return 0
}

// field returns the next word on this line, or nil at its end or at a comment.
func (s *scanner) field() []byte {
	data, i := s.data, s.pos
	for i < len(data) && !isLineEnd(data[i]) {
		if c := data[i]; c <= ' ' {
			i++
		} else if c >= utf8.RuneSelf && wideSpace(data[i:]) > 0 {
			i += wideSpace(data[i:])
		} else {
			break
		}
	}
	start := i
	for ; i < len(data); i++ {
		c := data[i]
		if c > '#' && c < utf8.RuneSelf {
			continue
		}
		if c < '\t' && i+1 < len(data) && data[i+1] > ' ' {
			continue // a damaged number must not pass for two
		}
		// "1.#INF" is how Windows prints infinity, not a 1 with a comment.
		if c <= ' ' || c == '#' && (i == start || data[i-1] != '.') || c >= utf8.RuneSelf && wideSpace(data[i:]) > 0 {
			break
		}
	}
	if s.pos = i; i == start {
		return nil
	}
	s.mark = start
	return data[start:i]
}

// line returns the rest of this line, and moves past its end and no further.
func (s *scanner) line() []byte {
	start := s.pos
	for s.pos < len(s.data) && !isLineEnd(s.data[s.pos]) {
		s.pos++
	}
	text := s.data[start:s.pos]
	for _, end := range [...]string{"\n", "\r\n", "\r\r\n", "\r"} {
		if len(s.data)-s.pos >= len(end) && string(s.data[s.pos:s.pos+len(end)]) == end {
			s.pos += len(end)
			break
		}
	}
	return text
}

// word returns the next word on any line, or nil at the end of the data.
func (s *scanner) word() []byte {
	for s.pos < len(s.data) {
		if w := s.field(); w != nil {
			return w
		}
		s.line()
	}
	return nil
}

// peek returns the next word without reading it.
func (s *scanner) peek() []byte {
	pos, mark := s.pos, s.mark
	w := s.word()
	s.pos, s.mark = pos, mark
	return w
}

// maxFields bounds the memory for one row.
const maxFields = 1 << 22

// row returns the remaining words of the next line that has any, and moves past that line.
// The result is valid until the next call.
func (s *scanner) row() [][]byte {
	s.fields = s.fields[:0]
	for w := s.word(); w != nil; w = s.field() {
		if s.fields = append(s.fields, w); len(s.fields) > maxFields {
			s.failf("the line has over %d words; export the mesh again", maxFields)
			return nil
		}
	}
	s.line()
	return s.fields
}

// numberNext reports whether the next word is meant as a number rather than a keyword.
func (s *scanner) numberNext() bool { return numeric(s.peek()) }

func numeric(w []byte) bool {
	if len(w) == 0 {
		return false
	}
	c := w[0] | 0x20
	return (c < 'a' || c > 'z') && w[0] != '$' || is(w, "nan") || is(w, "inf")
}

// is compares a word with a lower-case keyword, in any letter case.
func is(w []byte, keyword string) bool { return len(w) == len(keyword) && starts(w, keyword) }

func starts(w []byte, keyword string) bool {
	if len(w) < len(keyword) {
		return false
	}
	for i := range len(keyword) {
		c := w[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		if c != keyword[i] {
			return false
		}
	}
	return true
}

func lower(w []byte) string { return string(bytes.ToLower(w)) }
