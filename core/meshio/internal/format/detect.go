package format

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// reader parses one format.
type reader func(*parser)

// Parse reads a mesh file. The content decides the format; the name's extension helps only where
// the content has no mark.
func Parse(data []byte, name string) (*Soup, error) { return parse(data, name, false) }

// ParseApart is Parse, but each named volume of a volume mesh gets a surface of its own, also where it touches another.
func ParseApart(data []byte, name string) (*Soup, error) { return parse(data, name, true) }

func parse(data []byte, name string, apart bool) (*Soup, error) {
	data, err := Unpack(data)
	if err != nil {
		return nil, err
	}
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	read := binaryReader(data)
	if read == nil {
		if data, read, err = detect(data, filepath.Ext(name)); err != nil {
			return nil, err
		}
	}
	p := newParser(data)
	p.apart = apart
	read(p)
	return p.finish()
}

// CheckHead refuses a file whose first bytes show that it is past the limits, so that it need
// not be read. It knows the formats that huge scans come in: binary STL, and PLY.
func CheckHead(head []byte, size int64) error {
	if len(head) >= stlHeader {
		if n := int64(binary.LittleEndian.Uint32(head[80:])); n > MaxElements && size == stlHeader+stlRecord*n {
			return errTooManyElements
		}
	}
	s := scanner{data: head}
	for row := s.row(); starts(head, "ply") && len(row) > 0 && !is(row[0], "end_header"); row = s.row() {
		if len(row) == 3 && is(row[0], "element") && is(row[1], "face") {
			if n, ok := parseWhole(row[2]); ok && n > MaxElements && int64(n) <= size {
				return errTooManyElements
			}
		}
	}
	return nil
}

// Unpack returns the content of gzip data, and any other data as it is.
func Unpack(packed []byte) ([]byte, error) {
	if !bytes.HasPrefix(packed, []byte("\x1f\x8b\x08")) || stlOrder(packed) != nil {
		return packed, nil
	}
	// The first pass only measures, so that nothing is allocated for a file past the limit.
	unpack := func(to io.Writer) (int64, error) {
		r, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(r, unpackLimit(len(packed))+1))
	}
	var data bytes.Buffer
	size, err := unpack(io.Discard)
	if size > unpackLimit(len(packed)) {
		return nil, errUnpacked(len(packed))
	}
	if err == nil {
		data.Grow(int(size) + bytes.MinRead)
		_, err = unpack(&data)
	}
	if err != nil {
		return nil, truncated("its gzip data is incomplete or damaged")
	}
	return data.Bytes(), nil
}

// binaryReader recognises the formats that have no text at all.
func binaryReader(data []byte) reader {
	switch {
	case stlOrder(data) != nil:
		return readBinarySTL
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return read3MF
	case meditOrder(data) != nil:
		return readBinaryMedit
	}
	return nil
}

// detect returns the reader for a file that starts with text, and the data in UTF-8.
func detect(data []byte, extension string) ([]byte, reader, error) {
	text, err := decode(data)
	if err != nil {
		return nil, nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, nil, errors.New("the file is empty; copy or export it again")
	}
	if read := markedReader(text); read != nil {
		return text, read, nil
	}
	if err := foreignContent(text); err != nil {
		return nil, nil, err
	}
	if isBinary(text) {
		if extension == ".stl" || resemblesSTL(data) {
			return data, readBinarySTL, nil
		}
	} else if start, read := firstKeyword(text, extension); read != nil {
		return text, func(p *parser) { p.pos = start; read(p) }, nil
	}
	if extension == ".stl" && len(data) < stlHeader {
		return nil, nil, truncated("it has only %d bytes", len(data))
	}
	return nil, nil, foreignExtension(extension)
}

// markedReader recognises the formats whose text header may be followed by binary data.
func markedReader(text []byte) reader {
	s := scanner{data: text}
	first, second := s.word(), s.word()
	_, _, off := offKeyword(first)
	switch {
	case starts(bytes.TrimLeft(text, "# \t\r\n"), "vtk datafile"):
		return readVTK
	case isVTKXML(text):
		return readVTKXML
	case is(first, "ply"):
		return readPLY
	case is(first, "$meshformat"), is(first, "$comments"), is(first, "$nod"):
		return readGmsh
	case off && is(second, "binary"):
		return readOFF
	}
	return nil
}

// firstKeyword finds the first line that tells the format, since people put titles above it.
func firstKeyword(text []byte, extension string) (start int, read reader) {
	s := scanner{data: text}
	for w := s.word(); w != nil; w = s.word() {
		start = s.mark
		_, _, off := offKeyword(w)
		switch {
		case is(w, "ply"):
			return start, readPLY
		case off && (s.numberNext() || len(w) > 3), extension == ".off" && isDigit(w[0]) && start == firstWord(text):
			return start, readOFF
		case is(w, "meshversionformatted"), extension == ".mesh" && (is(w, "dimension") || is(w, "vertices")) && !starts(text, "mfem"):
			return start, readMedit
		case is(w, "facet") && is(s.peek(), "normal"), is(w, "solid") && (extension == ".stl" || hasFacet(s)):
			return start, readTextSTL
		case (is(w, "v") || is(w, "f")) && s.numberNext():
			return start, readOBJ
		case is(w, "$meshformat"):
			return start, readGmsh
		case is(w, "dataset") && extension == ".vtk":
			return 0, readVTK
		}
		s.line()
	}
	return 0, nil
}

func firstWord(text []byte) int {
	s := scanner{data: text[:min(len(text), 4096)]}
	s.word()
	return s.mark
}

func hasFacet(s scanner) bool {
	for range 20 {
		if is(s.word(), "facet") {
			return true
		}
	}
	return false
}

// isBinary reports whether the data starts with many bytes that text does not have. A stray one
// does not count, nor does padding at the end of a short text.
func isBinary(data []byte) bool {
	head := bytes.TrimRight(data[:min(len(data), 1024)], "\x00\x1a")
	control := 0
	for _, c := range head {
		if c < '\t' {
			control++
		}
	}
	return 100*control > len(head)
}

// resemblesSTL recognises a binary STL file of the wrong length by its first triangles: each has a
// corner in common with another, where their records put corners.
func resemblesSTL(data []byte) bool {
	return len(data) >= stlHeader+4*stlRecord && continuesSTL(data[stlHeader:], 0) && continuesSTL(data[stlHeader:], 1)
}

// decode converts UTF-16 and UTF-32 to UTF-8, and drops a byte-order mark.
func decode(data []byte) ([]byte, error) {
	var e encoding.Encoding
	switch has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		e = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), isUTF16(data, 1):
		e = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case isUTF16(data, 0):
		e = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), nil
	}
	text, err := e.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("its text cannot be decoded (%w); save it as UTF-8", err)
	}
	return text, nil
}

// isUTF16 recognises UTF-16 without a mark: nearly every character has a zero at this offset only.
func isUTF16(data []byte, zero int) bool {
	pairs, ascii := min(len(data), 1024)/2, 0
	for i := range pairs {
		if data[2*i+zero] == 0 && data[2*i+1-zero] != 0 {
			ascii++
		}
	}
	return pairs > 0 && 10*ascii >= 8*pairs
}
