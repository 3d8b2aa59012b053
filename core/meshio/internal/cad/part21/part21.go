// Package part21 reads the syntax of a STEP file (ISO 10303-21): numbered entities with lists of values.
package part21

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// Kind is the type of a value.
type Kind int

// The kinds of value.
const (
	Unset       Kind = iota // $ or *, or a value that is not there
	Number                  // an integer or a real
	String                  // also a binary, as its digits
	Enumeration             // such as .T. or .MILLI.
	Reference               // such as #12
	List                    // values in brackets
	Record                  // a keyword with a list, such as CIRCLE('',#1,2.)
)

// Value is an entity or a part of one. An entity is a Record or, if it is of several types, a List of them.
type Value struct {
	Kind   Kind
	Number float64
	ID     int     // that a Reference names
	Text   string  // a String decoded to UTF-8; an Enumeration or a Record's keyword in capitals
	Items  []Value // of a List or a Record
}

// At returns an item, or an Unset value if there are fewer.
func (v Value) At(i int) Value {
	if i < 0 || i >= len(v.Items) {
		return Value{}
	}
	return v.Items[i]
}

// As returns an entity's record of one of the given types, or an Unset value.
func (v Value) As(keywords ...string) Value {
	records := []Value{v}
	if v.Kind == List {
		records = v.Items
	}
	for _, r := range records {
		for _, keyword := range keywords {
			if r.Kind == Record && r.Text == keyword {
				return r
			}
		}
	}
	return Value{}
}

// File finds the entities in a text. It builds their values only on demand, since most are never asked for.
type File struct {
	text   []byte
	start  map[int]int
	byType map[string][]int
}

// Parse checks the syntax of a whole file. With an error it still returns all that it could read, going on
// after the next semicolon.
func Parse(text []byte) (*File, error) {
	f := &File{text: text, start: map[int]int{}, byType: map[string][]int{}}
	s := scanner{text: text}
	var first error
	for s.peek() != 0 {
		if s.peek() == '#' {
			f.entity(&s)
		} else if s.keyword() == "END-ISO-10303-21" {
			return f, first
		}
		// Section marks and the header's entries hold nothing that is needed.
		s.skipStatement()
		if s.fault != "" && first == nil {
			first = fmt.Errorf("line %d: %s", 1+bytes.Count(text[:s.faultAt], []byte("\n")), s.fault)
		}
		s.fault = ""
	}
	if first == nil {
		first = ErrTruncated
	}
	return f, first
}

func (f *File) entity(s *scanner) {
	id := s.reference()
	s.expect('=')
	start := s.pos
	v := s.value(0)
	if s.peek() != ';' {
		s.fail("a semicolon is missing")
	}
	if _, taken := f.start[id]; s.fault != "" || taken {
		return
	}
	f.start[id] = start
	records := v.Items
	if v.Kind == Record {
		records = []Value{v}
	}
	for _, r := range records {
		if r.Kind == Record {
			f.byType[r.Text] = append(f.byType[r.Text], id)
		}
	}
}

// Entity returns the entity of that number, or an Unset value.
func (f *File) Entity(id int) Value {
	start, ok := f.start[id]
	if !ok {
		return Value{}
	}
	s := scanner{text: f.text, pos: start}
	return s.value(0)
}

// Follow returns the entity that a reference names.
func (f *File) Follow(v Value) Value {
	if v.Kind != Reference {
		return Value{}
	}
	return f.Entity(v.ID)
}

// All returns the numbers of the entities of one type, in the file's order.
func (f *File) All(keyword string) []int { return f.byType[keyword] }

// maxDepth bounds the nesting of lists. Real files reach four.
const maxDepth = 32

func (s *scanner) value(depth int) Value {
	switch c := s.peek(); {
	case depth > maxDepth:
		s.fail("lists are nested too deeply")
	case c == '$' || c == '*':
		s.pos++
	case c == '#':
		return Value{Kind: Reference, ID: s.reference()}
	case c == '\'':
		return Value{Kind: String, Text: decodeString(s.quoted())}
	case c == '"':
		return Value{Kind: String, Text: decodeString(s.quoted())}
	case c == '(':
		return Value{Kind: List, Items: s.list(depth)}
	case c == '.' && s.pos+1 < len(s.text) && !isDigit(s.text[s.pos+1]):
		s.pos++
		v := Value{Kind: Enumeration, Text: s.keyword()}
		s.expect('.')
		return v
	case isDigit(c) || c == '-' || c == '+' || c == '.':
		return s.number()
	case isLetter(c) || c == '!':
		return Value{Kind: Record, Text: s.keyword(), Items: s.list(depth)}
	default:
		s.fail("a value is missing")
	}
	return Value{}
}

func (s *scanner) number() Value {
	x, err := strconv.ParseFloat(s.run(func(c byte) bool { return isDigit(c) || c == '.' || c == '-' || c == '+' || c|0x20 == 'e' }), 64)
	if err != nil || math.IsInf(x, 0) {
		s.fail("a number is malformed")
		return Value{}
	}
	return Value{Kind: Number, Number: x}
}

func (s *scanner) list(depth int) (items []Value) {
	for s.expect('('); s.fault == "" && s.peek() != ')'; {
		if len(items) > 0 && (s.peek() == ',' || items[len(items)-1].Kind != Record) { // the records of an entity have no commas
			s.expect(',')
		}
		items = append(items, s.value(depth+1))
	}
	s.expect(')')
	return items
}
