package format

import (
	"context"
	"io"
)

// gmshOrder has our node for each of Gmsh's.
var gmshOrder = [27]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14, 24, 22, 20, 21, 23, 25, 26}

// Gmsh writes version 2.2, which more solvers read than 4. Each group and each body is a named physical group.
func Gmsh(ctx context.Context, w io.Writer, m *Mesh, binary bool) error {
	quadNodes, err := m.quadNodes()
	if err != nil {
		return err
	}
	o := &out{ctx: ctx, w: w, binary: binary}
	end := func(section string) {
		if binary {
			o.text("\n")
		}
		o.printf("$End%s\n", section)
	}
	if binary {
		o.text("$MeshFormat\n2.2 1 8\n")
		o.ints(1) // shows the byte order
	} else {
		o.text("$MeshFormat\n2.2 0 8\n")
	}
	end("MeshFormat")
	gmshNames(o, m)
	o.printf("$Nodes\n%d\n", len(m.Points))
	o.rows(len(m.Points), func(o *out, v int) {
		o.ints(int32(v + 1))
		o.point(m.Points[v])
	})
	end("Nodes")
	o.printf("$Elements\n%d\n", len(m.Quads)+len(m.Cells))
	gmshElements(o, pick[int32](m, 3, 16, 10), 1, len(m.Quads), func(nodes []int32, i int) (int32, []int32) {
		return m.GroupOf[i] + 1, quadNodes(nodes, i)
	})
	gmshElements(o, pick[int32](m, 5, 17, 12), 1+len(m.Quads), len(m.Cells), func(nodes []int32, c int) (int32, []int32) {
		return m.body(c), m.appendInOrder(nodes, c, &gmshOrder)
	})
	end("Elements")
	return o.flush()
}

func gmshNames(o *out, m *Mesh) {
	groups, bodies := m.names(QuotedNames)
	if len(bodies) == 0 {
		bodies = []string{Solid}
	}
	used := m.usedGroups()
	o.printf("$PhysicalNames\n%d\n", len(used)+len(bodies))
	for _, g := range used {
		o.printf("2 %d \"%s\"\n", g+1, groups[g])
	}
	for b, name := range bodies {
		o.printf("3 %d \"%s\"\n", b+1, name)
	}
	o.text("$EndPhysicalNames\n")
}

// gmshElements writes n elements of one kind, numbered from first. Each has two tags: its group, and the same as
// its entity.
func gmshElements(o *out, kind int32, first, n int, element func(room []int32, i int) (tag int32, nodes []int32)) {
	const tags = 2
	if o.binary && n > 0 {
		o.ints(kind, int32(n), tags)
	}
	o.rows(n, func(o *out, i int) {
		o.ints(int32(first + i))
		if !o.binary {
			o.ints(kind, tags)
		}
		var tag int32
		tag, o.nodes = element(o.nodes[:0], i)
		o.ints(tag, tag)
		o.indices(o.nodes, 1)
	})
}
