package export

import (
	"io"
	"strconv"

	"loopcube/core/loops"
	"loopcube/core/mesh"
	"loopcube/core/polycube"
	"loopcube/core/primal"
)

// Surface writes the segmented surface as OBJ, with coordinates that read back exactly.
func Surface(w io.Writer, s *primal.Segmentation) error {
	out := printer{w: w}
	out.points("v ", s.Mesh.Points)
	for _, t := range s.Mesh.Triangles {
		out.row("f", int32(t[0]+1), int32(t[1]+1), int32(t[2]+1))
	}
	return out.flush()
}

// Labels writes one line per triangle of Surface: 0 to 5 for +X -X +Y -Y +Z -Z.
func Labels(w io.Writer, s *primal.Segmentation) error {
	out := printer{w: w}
	for _, patch := range s.PatchOf {
		out.number(int32(s.Patches[patch].Label))
	}
	return out.flush()
}

// Patches writes one line per triangle of Surface: its patch, from 0.
func Patches(w io.Writer, s *primal.Segmentation) error {
	out := printer{w: w}
	for _, patch := range s.PatchOf {
		out.number(patch)
	}
	return out.flush()
}

// Polycube writes the polycube as OBJ: quads on integer coordinates, face i for patch i.
func Polycube(w io.Writer, s *primal.Segmentation) error { return writePolycube(w, polycube.Fit(s)) }

func writePolycube(w io.Writer, cube *polycube.Polycube) error {
	out := printer{w: w}
	for _, p := range cube.Points {
		out.row("v", p[:]...)
	}
	for _, q := range cube.Quads {
		out.row("f", q[0]+1, q[1]+1, q[2]+1, q[3]+1)
	}
	return out.flush()
}

// LoopsOBJ writes each loop on m as a closed OBJ polyline, in an object named after its axis.
func LoopsOBJ(w io.Writer, m *mesh.Mesh, ls []*loops.Loop) error {
	out, first := printer{w: w}, int32(1)
	for i, l := range ls {
		points := l.Points(m)
		out.row("o loop_" + strconv.Itoa(i) + "_" + l.Axis.String())
		out.points("v ", points)
		line := make([]int32, len(points)+1)
		for k := range line {
			line[k] = first + int32(k%len(points))
		}
		out.row("l", line...)
		first += int32(len(points))
	}
	return out.flush()
}

// printer buffers its output and remembers the first error, which flush returns.
type printer struct {
	w      io.Writer
	buffer []byte
	err    error
}

func (p *printer) flush() error {
	if p.err == nil {
		_, p.err = p.w.Write(p.buffer)
	}
	p.buffer = p.buffer[:0]
	return p.err
}

func (p *printer) endLine() {
	p.buffer = append(p.buffer, '\n')
	if len(p.buffer) >= 1<<16 {
		p.err = p.flush()
	}
}

func (p *printer) number(n int32) {
	p.buffer = strconv.AppendInt(p.buffer, int64(n), 10)
	p.endLine()
}

func (p *printer) row(keyword string, values ...int32) {
	p.buffer = append(p.buffer, keyword...)
	for _, v := range values {
		p.buffer = strconv.AppendInt(append(p.buffer, ' '), int64(v), 10)
	}
	p.endLine()
}

func (p *printer) points(prefix string, points []mesh.Vec) {
	for _, point := range points {
		p.buffer = strconv.AppendFloat(append(p.buffer, prefix...), point[0], 'g', -1, 64)
		for _, x := range point[1:] {
			p.buffer = strconv.AppendFloat(append(p.buffer, ' '), x, 'g', -1, 64)
		}
		p.endLine()
	}
}
