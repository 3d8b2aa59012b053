package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Rule says which names a format can hold.
type Rule struct {
	words    bool     // only ASCII letters, digits and _, beginning with a letter
	foldCase bool     // upper and lower case are the same
	longest  int      // in bytes
	reserved []string // names that mean something else
}

// The rules of the formats.
var (
	// CalculiX keeps 80 characters, of which it needs a few for a suffix of its own.
	AbaqusNames = Rule{words: true, foldCase: true, longest: 70, reserved: []string{Solid}}
	FoamNames   = Rule{words: true, longest: 120, reserved: []string{"FoamFile"}}
	// Some readers of Exodus turn names to lower case, and input files list them between spaces.
	ExodusNames = Rule{words: true, foldCase: true, longest: exodusNameLength, reserved: []string{Solid}}
	// Gmsh keeps 128 characters. Readers that look groups up by name alone confuse a face with a volume.
	QuotedNames = Rule{longest: 120, reserved: []string{Solid}}
)

// Legal returns distinct names that the format can hold. Names that are fine already stay as they are.
func (r Rule) Legal(names []string) []string {
	taken := map[string]bool{}
	claim := func(name string) bool {
		if r.foldCase {
			name = strings.ToLower(name)
		}
		free := !taken[name]
		taken[name] = true
		return free
	}
	for _, name := range r.reserved {
		claim(name)
	}
	legal := make([]string, len(names))
	for i, name := range names {
		if r.spell(name) == name && claim(name) {
			legal[i] = name
		}
	}
	for i, name := range names {
		base := r.spell(name)
		for n, try := 2, base; legal[i] == ""; n, try = n+1, r.cut(base, fmt.Sprint("_", n)) {
			if claim(try) {
				legal[i] = try
			}
		}
	}
	return legal
}

func (r Rule) spell(name string) string {
	if r.words {
		name = norm.NFD.String(name) // so that é becomes e
	}
	name = strings.Map(func(c rune) rune {
		switch {
		case r.words && unicode.Is(unicode.Mn, c):
			return -1
		case r.words && !isLetter(c) && (c < '0' || c > '9'), !unicode.IsPrint(c), strings.ContainsRune(`"\<>&`, c):
			return '_'
		}
		return c
	}, name)
	if name == "" || r.words && !isLetter(rune(name[0])) {
		name = "face_" + name
	}
	return r.cut(name, "")
}

// cut returns as much of a name as fits before a suffix, and that suffix.
func (r Rule) cut(name, suffix string) string {
	return strings.ToValidUTF8(name[:min(len(name), r.longest-len(suffix))], "") + suffix
}

func isLetter(c rune) bool { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }

// names returns the legal names of the groups and of the bodies.
func (m *Mesh) names(r Rule) (groups, bodies []string) {
	all := r.Legal(slices.Concat(m.Groups, m.Bodies))
	return all[:len(m.Groups)], all[len(m.Groups):]
}
