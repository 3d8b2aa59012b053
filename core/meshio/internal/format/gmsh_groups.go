package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
)

// gmshTag is the number of an entity or of a physical group, which counts within its dimension.
type gmshTag struct{ dimension, number int }

// gmshGroups holds what a Gmsh file says about its physical groups.
type gmshGroups struct {
	names    map[gmshTag]string
	groupsOf map[gmshTag][]int // of each entity, in version 4
	members  map[gmshTag]int   // the number of entities in each group
	volumeOf map[int]int       // an entity that each surface bounds
}

func newGmshGroups() gmshGroups {
	return gmshGroups{map[gmshTag]string{}, map[gmshTag][]int{}, map[gmshTag]int{}, map[int]int{}}
}

// readNames reads $PhysicalNames, which is text even in a binary file.
func (g *gmsh) readNames() {
	for g.line(); g.numberNext(); {
		tag := gmshTag{2, g.whole(g.word())}
		line := bytes.TrimSpace(g.line())
		if number, name, _ := bytes.Cut(line, []byte(" ")); len(name) > 0 && isDigit(number[0]) { // version 2.0 has no dimension
			tag, line = gmshTag{tag.number, g.whole(number)}, name
		}
		g.names[tag] = CleanName(line)
	}
}

// readEntities reads $Entities. Names are no reason to refuse a file, so it works on a copy of the
// scanner and leaves the section to be skipped.
func (g *gmsh) readEntities() {
	s := g.scanner
	list := func() (values []int) {
		for n := s.integer(g.size); n > 0 && s.err == nil; n-- {
			v := s.integer(integerOf(4))
			values = append(values, max(v, -v)) // the sign is an orientation
		}
		return values
	}
	for dimension, n := range [...]int{s.integer(g.size), s.integer(g.size), s.integer(g.size), s.integer(g.size)} {
		for ; n > 0 && s.err == nil; n-- {
			entity := gmshTag{dimension, s.integer(integerOf(4))}
			if s.skip(3, floatOf(8)); dimension > 0 || g.version == 4 {
				s.skip(3, floatOf(8))
			}
			g.groupsOf[entity] = list()
			for _, group := range g.groupsOf[entity] {
				g.members[gmshTag{dimension, group}]++
			}
			if dimension == 0 {
				continue
			}
			for _, bound := range list() {
				if dimension == 3 {
					g.volumeOf[bound] = entity.number
				}
			}
		}
	}
}

// groupOf returns the smallest physical group that an entity is in, or 0.
func (g *gmsh) groupOf(entity gmshTag) int {
	if len(g.groupsOf[entity]) == 0 {
		return 0
	}
	return slices.MinFunc(g.groupsOf[entity], func(a, b int) int {
		return g.members[gmshTag{entity.dimension, a}] - g.members[gmshTag{entity.dimension, b}]
	})
}

// useGroups labels the elements that follow. Until nameGroups, a label holds the groups' numbers.
func (g *gmsh) useGroups(s shape, group, volume int) {
	if s >= tetrahedron {
		group, volume = 0, group
	}
	if groups := [2]int{group, volume}; groups != g.groups {
		g.groups, g.label = groups, g.labelled(Label{Group: numbered("group", group), Object: numbered("volume", volume)})
	}
}

// numbered names what has only a number. 0 stands for none.
func numbered(prefix string, n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(prefix, n)
}

// nameGroups comes last, since the names may follow the elements.
func (g *gmsh) nameGroups() {
	if len(g.labels) > 2 {
		g.faces.preferSmallGroups(len(g.labels))
	}
	names := map[string]string{}
	for tag, name := range g.names {
		if prefix, ok := map[int]string{2: "group", 3: "volume"}[tag.dimension]; ok && tag.number != 0 {
			names[numbered(prefix, tag.number)] = name
		}
	}
	if names[g.loneGroup()] == "" {
		g.dropLoneGroup()
	}
	g.Relabel(func(l Label) Label { return Label{Group: cmp.Or(names[l.Group], l.Group), Object: names[l.Object]} })
	g.labelIndex = map[Label]int32{{}: 0}
}
