package format

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"

	"loopcube/core/mesh"
)

// chunk is how many bytes are gathered between two writes, and so between two looks at the context.
const chunk = 1 << 16

// out writes rows of numbers, as text or as little-endian binary. It remembers its first error, so that formats
// read straight down, and loops over rows end as soon as there is one.
type out struct {
	ctx    context.Context
	w      io.Writer
	binary bool
	buffer []byte
	err    error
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

// rows counts up to n, and ends each row of text with a line break.
func (o *out) rows(n int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && o.err == nil && yield(i); i++ {
			if !o.binary {
				o.close('\n')
			}
			if len(o.buffer) >= chunk && o.flush() != nil {
				return
			}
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
