package part21

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
)

// ErrTruncated says that a file lacks its last line.
var ErrTruncated = errors.New("it ends without END-ISO-10303-21")

type scanner struct {
	text    []byte
	pos     int
	fault   string // the first in the statement at hand
	faultAt int
}

func (s *scanner) fail(fault string) {
	if s.fault == "" {
		s.fault, s.faultAt = fault, s.pos
	}
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

// peek moves past spaces and comments, and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for s.pos < len(s.text) {
		switch c := s.text[s.pos]; {
		case c <= ' ':
			s.pos++
		case c == '/' && bytes.HasPrefix(s.text[s.pos:], []byte("/*")):
			_, rest, _ := bytes.Cut(s.text[s.pos+2:], []byte("*/"))
			s.pos = len(s.text) - len(rest)
		default:
			return c
		}
	}
	return 0
}

func (s *scanner) expect(c byte) {
	if s.peek() == c {
		s.pos++
	} else {
		s.fail("expected " + string(c))
	}
}

// run returns the bytes that belong to a token. Line ends mean nothing, even inside one.
func (s *scanner) run(belongs func(byte) bool) string {
	token := make([]byte, 0, 32)
	for ; s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; belongs(c) {
			token = append(token, c)
		} else if c != '\r' && c != '\n' {
			break
		}
	}
	return string(token)
}

func (s *scanner) keyword() string {
	return strings.ToUpper(s.run(func(c byte) bool { return isLetter(c) || isDigit(c) || c == '-' || c == '!' }))
}

func (s *scanner) reference() int {
	s.expect('#')
	id, err := strconv.Atoi(s.run(isDigit))
	if err != nil {
		s.fail("a number is missing after #")
	}
	return id
}

// quoted returns what is between the quote at hand and its mate, without line ends, and with a doubled quote as one.
func (s *scanner) quoted() []byte {
	quote, raw := s.text[s.pos], []byte(nil)
	for s.pos++; s.pos < len(s.text); s.pos++ {
		c := s.text[s.pos]
		if c == quote {
			if s.pos+1 < len(s.text) && s.text[s.pos+1] == quote {
				s.pos++
			} else if !s.shifted(raw) {
				s.pos++
				return raw
			}
		}
		if c != '\r' && c != '\n' {
			raw = append(raw, c)
		}
	}
	s.fail("a string has no end")
	return raw
}

// shifted reports whether the quote at hand is the character of a \S\ escape, which ends no string.
func (s *scanner) shifted(before []byte) bool {
	rest := bytes.TrimLeft(s.text[s.pos+1:], " \r\n")
	return bytes.HasSuffix(before, []byte(`\S\`)) && len(rest) > 0 && rest[0] != ',' && rest[0] != ')'
}

// skipStatement moves past the next semicolon outside strings and comments.
func (s *scanner) skipStatement() {
	for c := s.peek(); c != 0; c = s.peek() {
		if c == '\'' {
			s.quoted()
		} else if s.pos++; c == ';' {
			return
		}
	}
}
