package format

import (
	"context"
	"encoding/json"
	"io"

	"loopcube/core/hexmesh/internal/blocks"
)

// plot3DLine is how many numbers go on a line, which keeps it within the 132 characters of old readers.
const plot3DLine = 4

// Plot3D writes blocks as a formatted, whole, multi-block grid without blanking.
func Plot3D(ctx context.Context, w io.Writer, m *Mesh, all []blocks.Block) error {
	o := &out{ctx: ctx, w: w}
	o.printf("%d\n", len(all))
	for _, b := range all {
		o.printf("%d %d %d\n", b.Size[0]+1, b.Size[1]+1, b.Size[2]+1)
	}
	for _, b := range all {
		for axis := range 3 {
			o.rows((len(b.Points)+plot3DLine-1)/plot3DLine, func(o *out, line int) {
				for _, v := range b.Points[line*plot3DLine : min((line+1)*plot3DLine, len(b.Points))] {
					o.float(m.Points[v][axis])
				}
			})
		}
	}
	return o.flush()
}

// Blocks and points count from 1 in the side file, as in Plot3D and CGNS.
type (
	sideFile struct {
		Blocks      []sideBlock      `json:"blocks"`
		Connections []sideConnection `json:"connections"`
		Boundaries  []sideBoundary   `json:"boundaries"`
	}
	sideBlock struct {
		Points [3]int `json:"points"`
		Body   string `json:"body"`
	}
	sideRange struct {
		Block int    `json:"block"`
		From  [3]int `json:"from"`
		To    [3]int `json:"to"`
	}
	sideConnection struct {
		sideRange
		Donor     sideRange `json:"donor"`
		Transform [3]int    `json:"transform"`
	}
	sideBoundary struct {
		Face string `json:"face"`
		sideRange
	}
)

func newSideRange(r blocks.Range) sideRange {
	s := sideRange{Block: r.Block + 1}
	for a := range 3 {
		s.From[a], s.To[a] = r.From[a]+1, r.To[a]+1
	}
	return s
}

// Plot3DSides writes, as JSON, how the blocks are connected and where the groups lie on them.
func Plot3DSides(w io.Writer, m *Mesh, all []blocks.Block) error {
	connections, boundaries, err := blocks.Link(&m.Mesh, all, m.GroupOf)
	if err != nil {
		return err
	}
	file := sideFile{Connections: []sideConnection{}}
	for _, b := range all {
		body := Solid
		if m.Bodies != nil {
			body = m.Bodies[m.BodyOf[b.Cells[0]]]
		}
		file.Blocks = append(file.Blocks, sideBlock{[3]int{b.Size[0] + 1, b.Size[1] + 1, b.Size[2] + 1}, body})
	}
	for _, c := range connections {
		file.Connections = append(file.Connections, sideConnection{newSideRange(c.Range), newSideRange(c.Donor), c.Transform})
	}
	for _, b := range boundaries {
		file.Boundaries = append(file.Boundaries, sideBoundary{m.Groups[b.Group], newSideRange(b.Range)})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(file)
}
