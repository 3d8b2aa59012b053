package format

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"loopcube/core/internal/base/chunks"
	"loopcube/core/mesh"
)

// chunk is how many bytes of short lists are gathered between two writes.
const chunk = 1 << 16

// out writes rows of numbers, as text or as little-endian binary. It remembers its first error, so that formats
// read straight down, and long lists of rows end soon after there is one.
type out struct {
	ctx    context.Context
	w      io.Writer
	binary bool
	buffer []byte
	err    error

	blocks []*out  // of rows
	nodes  []int32 // scratch space for a row
}

func (o *out) flush() error {
	if o.err == nil {
		o.err = o.ctx.Err()
	}
	if o.err == nil {
		_, o.err = o.w.Write(o.buffer)
	}
	o.buffer = o.buffer[:0]
	return o.err
}

// rows writes n rows, and ends each one of text with a line break. Workers spell out a block of them each, so row
// may change nothing but the out that it is given.
func (o *out) rows(n int, row func(o *out, i int)) {
	const blockRows, blocksAtOnce = 2048, 32
	spell := func(o *out, from, to int) {
		for i := from; i < to; i++ {
			if row(o, i); !o.binary {
				o.close('\n')
			}
		}
	}
	if n <= blockRows {
		if spell(o, 0, n); len(o.buffer) >= chunk {
			_ = o.flush() // it is remembered
		}
		return
	}
	for len(o.blocks) < blocksAtOnce {
		o.blocks = append(o.blocks, &out{binary: o.binary, buffer: make([]byte, 0, chunk)})
	}
	for first := 0; first < n && o.flush() == nil; first += blocksAtOnce * blockRows {
		chunks.Each(o.ctx, min(n-first, blocksAtOnce*blockRows), blockRows, func(from, to int) {
			own := *o.blocks[from/blockRows] // a copy shares no cache line with its neighbours
			spell(&own, first+from, first+to)
			*o.blocks[from/blockRows] = own
		})
		for _, b := range o.blocks {
			if o.err == nil && len(b.buffer) > 0 {
				_, o.err = o.w.Write(b.buffer)
			}
			b.buffer = b.buffer[:0]
		}
	}
}

// close writes a character in place of the space that follows a number.
func (o *out) close(c byte) {
	if n := len(o.buffer); n > 0 && o.buffer[n-1] == ' ' {
		o.buffer = o.buffer[:n-1]
	}
	o.buffer = append(o.buffer, c)
}

func (o *out) printf(format string, values ...any) {
	o.buffer = fmt.Appendf(o.buffer, format, values...)
}

func (o *out) text(s string) { o.buffer = append(o.buffer, s...) }

func (o *out) ints(values ...int32) { o.indices(values, 0) }

// indices writes numbers that count from base.
func (o *out) indices(values []int32, base int32) {
	for _, v := range values {
		if o.binary {
			o.buffer = binary.LittleEndian.AppendUint32(o.buffer, uint32(v+base))
		} else {
			o.buffer = append(strconv.AppendInt(o.buffer, int64(v+base), 10), ' ')
		}
	}
}

func (o *out) float(x float64) {
	if o.binary {
		o.buffer = binary.LittleEndian.AppendUint64(o.buffer, math.Float64bits(x))
	} else {
		o.buffer = append(strconv.AppendFloat(o.buffer, x, 'g', -1, 64), ' ')
	}
}

func (o *out) point(p mesh.Vec) {
	for _, x := range p {
		o.float(x)
	}
}
