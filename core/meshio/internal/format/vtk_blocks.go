package format

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ulikunitz/xz/lzma"
)

// blockReader hands out the bytes of one array of an XML VTK file.
type blockReader struct {
	ready []byte
	text  []byte // base64 that is still to be decoded
}

// take returns the next n bytes, or false. Writers pad base64 after the header or only at the end,
// so it is decoded in groups of four characters.
func (r *blockReader) take(n int) ([]byte, bool) {
	var group [4]byte
	var plain [3]byte
	for filled := 0; len(r.ready) < n && len(r.text) > 0; r.text = r.text[1:] {
		if r.text[0] <= ' ' {
			continue
		}
		group[filled] = r.text[0]
		if filled++; filled == len(group) {
			count, err := base64.StdEncoding.Decode(plain[:], group[:])
			if err != nil {
				return nil, false
			}
			r.ready, filled = append(r.ready, plain[:count]...), 0
		}
	}
	if n < 0 || n > len(r.ready) {
		return nil, false
	}
	taken := r.ready[:n]
	r.ready = r.ready[n:]
	return taken, true
}

// sizes reads n numbers of an array's header.
func (f *vtkFile) sizes(r *blockReader, n int) ([]int, bool) {
	t := scalar{size: 4}
	if f.HeaderType == "UInt64" {
		t.size = 8
	}
	data, ok := r.take(n * t.size)
	s := scanner{data: data, order: f.order}
	var sizes []int
	for s.hasNumber() {
		sizes = append(sizes, s.integer(t))
	}
	return sizes, ok && s.err == nil
}

// decode returns the plain bytes of a binary or appended array of numbers of type t.
func (f *vtkFile) decode(a xmlArray, t scalar) ([]byte, error) {
	damaged := truncated("its array %.40q is incomplete or damaged", a.Name)
	r := &blockReader{text: a.Text}
	if a.Format == "appended" {
		offset, err := strconv.Atoi(strings.TrimSpace(a.Offset))
		if err != nil || offset < 0 || offset > len(f.appended) {
			return nil, damaged
		}
		if r.text = f.appended[offset:]; f.raw {
			r.ready, r.text = r.text, nil
		}
	}
	unpack, known := map[string]func(packed []byte, size int) []byte{
		"": nil, "vtkZLibDataCompressor": inflate, "vtkLZ4DataCompressor": expandLZ4, "vtkLZMADataCompressor": expandXZ,
	}[f.Compressor]
	if !known {
		return nil, fmt.Errorf("its compression %.40q is not supported; save it with zlib or none (`meshio decompress FILE`)", f.Compressor)
	}
	head, ok := f.sizes(r, 1)
	if !ok {
		return nil, damaged
	}
	if unpack == nil {
		data, ok := r.take(head[0])
		if !ok {
			return nil, damaged
		}
		return data, f.spend(len(data)/t.size, numberSize)
	}
	// The number of blocks is followed by their plain size, that of the last, and each one's packed size.
	sizes, ok := f.sizes(r, 2+head[0])
	if !ok {
		return nil, damaged
	}
	plain := slices.Repeat(sizes[:1], head[0])
	if head[0] > 0 && sizes[1] > 0 {
		plain[head[0]-1] = sizes[1]
	}
	for _, size := range plain {
		if err := f.spend((size+t.size-1)/t.size, numberSize); err != nil {
			return nil, err
		}
	}
	var data []byte
	for i, size := range plain {
		packed, _ := r.take(sizes[2+i])
		block := unpack(packed, size)
		if len(block) != size {
			return nil, damaged
		}
		data = append(data, block...)
	}
	return data, nil
}

// Bytes of memory that an entry takes once it is read, however few the file gives it.
const numberSize, listSize = 8, 24

// spend counts entries against the budget. Many arrays may name the same data.
func (f *vtkFile) spend(entries, size int) error {
	if f.budget -= int64(entries) * int64(size); f.budget < 0 {
		return errUnpacked(len(f.p.data))
	}
	return nil
}

// inflate unpacks zlib data of a known size, or returns nil.
func inflate(packed []byte, size int) []byte {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	return readBlock(r, size)
}

// expandXZ unpacks an XZ stream of one block and a known size, or returns nil. It skips the headers, since they
// could ask for a dictionary of gigabytes.
func expandXZ(packed []byte, size int) []byte {
	const streamHeader = 12 // bytes; the next gives the length of the block's header
	if len(packed) <= streamHeader || !bytes.HasPrefix(packed, []byte("\xfd7zXZ")) {
		return nil
	}
	start := min(streamHeader+4*(int(packed[streamHeader])+1), len(packed))
	r, err := lzma.Reader2Config{DictCap: max(size, lzma.MinDictCap)}.NewReader2(bytes.NewReader(packed[start:]))
	if err != nil {
		return nil
	}
	return readBlock(r, size)
}

func readBlock(r io.Reader, size int) []byte {
	block, err := io.ReadAll(io.LimitReader(r, int64(size)+1))
	if err != nil {
		return nil
	}
	return block
}

// expandLZ4 unpacks an LZ4 block of a known size, or returns nil. A block is runs of literal bytes,
// each but the last followed by a copy of earlier output.
func expandLZ4(packed []byte, size int) (block []byte) {
	length := func(n int) int {
		for more := n == 15; more && len(packed) > 0; packed = packed[1:] {
			n, more = n+int(packed[0]), packed[0] == 255
		}
		return n
	}
	for len(packed) > 0 {
		token := int(packed[0])
		packed = packed[1:]
		literal := length(token >> 4)
		if literal > len(packed) {
			return nil
		}
		if block, packed = append(block, packed[:literal]...), packed[literal:]; len(packed) < 2 {
			break
		}
		back := int(packed[0]) | int(packed[1])<<8
		packed = packed[2:]
		n := 4 + length(token&15)
		if back == 0 || back > len(block) || len(block)+n > size {
			return nil
		}
		for range n {
			block = append(block, block[len(block)-back])
		}
	}
	return block
}
