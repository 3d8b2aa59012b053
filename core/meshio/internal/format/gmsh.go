package format

import (
	"bytes"
	"encoding/binary"

	"loopcube/core/mesh"
)

// gmshType returns the shape and the number of nodes of an element type; 0 nodes if it is unknown.
func gmshType(code int) (shape, int) {
	for s, types := range [...][][2]int{
		noArea:        {{15, 1}, {1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}},
		triangle:      {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}},
		quadrilateral: {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}},
		tetrahedron:   {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {32, 22}, {137, 16}},
		pyramid:       {{7, 5}, {14, 14}, {19, 13}, {118, 30}, {119, 55}},
		prism:         {{6, 6}, {13, 18}, {18, 15}, {90, 40}, {91, 75}},
		hexahedron:    {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}, {99, 32}},
	} {
		for _, t := range types {
			if t[0] == code {
				return shape(s), t[1]
			}
		}
	}
	return noArea, 0
}

// gmsh reads the MSH versions 1, 2, 4.0 and 4.1.
type gmsh struct {
	*parser
	version float64
	size    scalar      // of counts in version 4
	tag     scalar      // of node and element numbers
	index   map[int]int // node number to point; nil while the numbers are 1, 2, 3...
	nodes   []int

	gmshGroups
	groups [2]int // the surface and the volume group behind the parser's label
}

func readGmsh(p *parser) {
	g := &gmsh{parser: p, version: 1, tag: integerOf(4), gmshGroups: newGmshGroups()}
	for w := p.word(); w != nil; w = p.word() {
		if w[0] != '$' {
			continue
		}
		p.line()
		switch name := lower(w); {
		case name == "$meshformat":
			g.readFormat()
		case name == "$physicalnames":
			g.readNames()
		case name == "$entities":
			g.readEntities()
			g.skipSection(name)
		case name == "$nodes" && g.version >= 4:
			g.readBlocks(g.readNodeBlock)
		case name == "$elements" && g.version >= 4:
			g.readBlocks(g.readElementBlock)
			g.needEnd()
		case name == "$nodes", name == "$nod", name == "$parametricnodes":
			g.readNodes(name == "$parametricnodes")
		case name == "$elements", name == "$elm":
			g.readElements()
			g.needEnd()
		case !starts(w, "$end"):
			g.skipSection(name)
		}
	}
	g.nameGroups()
}

func (g *gmsh) skipSection(name string) {
	for end := "$end" + name[1:min(len(name), 40)]; !starts(g.data[g.pos:], end); {
		next := bytes.IndexByte(g.data[min(g.pos+1, len(g.data)):], '$')
		if next < 0 {
			g.Short, g.pos = truncated("its section %.40q has no end", name), len(g.data)
			return
		}
		g.pos += 1 + next
	}
}

// needEnd makes sure that the elements are complete, since a part of a volume has a closed boundary too.
func (g *gmsh) needEnd() {
	if g.peek() == nil {
		g.stop(truncated("it ends within its elements"))
	}
}

func (g *gmsh) readFormat() {
	row := g.row()
	if len(row) < 3 {
		g.incomplete("$MeshFormat needs a version, a file type and a data size")
		return
	}
	g.version, _ = plainFloat(row[0])
	size := g.whole(row[2])
	if v := g.version; v < 2 || v >= 3 && v < 4 || v >= 5 || size != 4 && size != 8 {
		g.failf("MSH version %.10q with data size %d is not supported; save the mesh as version 4.1 or 2.2", row[0], size)
		return
	}
	g.order, g.tag = nil, integerOf(4) // appended data starts with a format of its own
	if g.size = integerOf(size); g.version > 4 {
		g.tag = g.size
	}
	if g.whole(row[1]) != 0 {
		if g.order = binary.LittleEndian; bytes.Equal(g.take(4), []byte{0, 0, 0, 1}) {
			g.order = binary.BigEndian
		}
	}
}

// addNode adds a point under its node number. Data that Gmsh appends to a file may repeat the mesh,
// so a node that is known already stays one.
func (g *gmsh) addNode(tag int, at mesh.Vec) {
	const rounding = 1e-12 // text has a digit less than binary
	if known, ok := g.lookUp(tag); ok && g.Points[known].Dist(at) <= rounding*at.Len() {
		return
	}
	if g.index == nil && tag != len(g.Points)+1 {
		g.index = make(map[int]int, len(g.Points))
		for i := range g.Points {
			g.index[i+1] = i
		}
	}
	if g.addPoint(at); g.index != nil && g.err == nil {
		g.index[tag] = len(g.Points) - 1
	}
}

func (g *gmsh) lookUp(tag int) (index int, ok bool) {
	if g.index == nil {
		return tag - 1, 0 < tag && tag <= len(g.Points)
	}
	index, ok = g.index[tag]
	return index, ok
}

// count reads a count of versions 1 and 2, which is text even in a binary file.
func (g *gmsh) count(what string) int {
	n := g.checkCount(g.whole(g.needWord()), what)
	g.line()
	return n
}

func (g *gmsh) readNodes(parametric bool) {
	announced, n := g.count("nodes"), 0
	for ; g.more(n, announced); n++ {
		g.addNode(g.integer(g.tag), g.point(floatOf(8)))
		if parametric {
			dimension := g.integer(g.tag)
			g.skip(1, g.tag)
			g.skip(dimension%3, floatOf(8))
		}
	}
	g.compareCount(announced, n, "nodes")
}

func (g *gmsh) readElements() {
	announced, n := g.count("elements"), 0
	for g.more(n, announced) {
		if g.order != nil {
			code, count, tags := g.integer(g.tag), g.integer(g.tag), g.integer(g.tag)
			n += g.readRun(code, count, 1, g.checkCount(tags, "tags"))
			continue
		}
		g.skip(1, g.tag)
		code, tags := g.integer(g.tag), 3
		if g.version >= 2 {
			tags = g.integer(g.tag)
		}
		n += g.readRun(code, 1, 0, tags)
	}
	g.compareCount(announced, n, "elements")
}

// readRun reads elements of one type, each with some numbers and then some tags before its nodes.
// The first tag is its physical group.
func (g *gmsh) readRun(code, count, before, tags int) int {
	s, nodes := gmshType(code)
	if nodes == 0 {
		g.failf("element type %d is not supported; save the mesh with element order 1 or 2", code)
	}
	count = g.checkCount(count, "elements")
	for n := count; n > 0 && g.err == nil; n-- {
		if g.skip(before, g.tag); tags > 0 {
			g.useGroups(s, g.integer(g.tag), 0)
			g.skip(tags-1, g.tag)
		}
		g.nodes = g.nodes[:0]
		for range nodes {
			g.nodes = append(g.nodes, g.node(g.integer(g.tag)))
		}
		g.addElement(s, g.nodes)
	}
	return count
}

// node returns the point that has this node number.
func (g *gmsh) node(tag int) int {
	index, ok := g.lookUp(tag)
	if !ok {
		g.failf("an element names node %d, which the file does not define; export the mesh again", tag)
	}
	return index
}

// readBlocks reads a section of version 4. Each block starts with an entity, a value
// that depends on the section, and a count.
func (g *gmsh) readBlocks(read func(entity gmshTag, value, count int)) {
	blocks := g.checkCount(g.integer(g.size), "blocks")
	if g.skip(1, g.size); g.version > 4 {
		g.skip(2, g.size)
	}
	for n := 0; g.more(n, blocks); n++ {
		dimension, entity := g.integer(integerOf(4)), g.integer(integerOf(4))
		if g.version == 4 {
			dimension, entity = entity, dimension
		}
		read(gmshTag{dimension, entity}, g.integer(integerOf(4)), g.checkCount(g.integer(g.size), "nodes or elements"))
	}
}

func (g *gmsh) readElementBlock(entity gmshTag, code, count int) {
	s, _ := gmshType(code)
	g.useGroups(s, g.groupOf(entity), g.groupOf(gmshTag{3, g.volumeOf[entity.number]}))
	g.readRun(code, count, 1, 0)
}

func (g *gmsh) readNodeBlock(entity gmshTag, parametric, count int) {
	var tags []int
	for g.version > 4 && len(tags) < count && g.err == nil {
		tags = push(tags, g.integer(g.tag))
	}
	for i := 0; i < count && g.err == nil; i++ {
		if g.version == 4 {
			tags = push(tags, g.integer(g.tag))
		}
		if g.addNode(tags[i], g.point(floatOf(8))); parametric != 0 {
			g.skip(entity.dimension, floatOf(8))
		}
	}
}
