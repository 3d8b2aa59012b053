package part21

import (
	"bytes"
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decodeString resolves the escapes of a string. A backslash that starts none stays, as in the paths that
// some programs write. Bytes above 127 are UTF-8, or failing that the Western code page of Windows.
func decodeString(raw []byte) string {
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw) // it maps every byte
	}
	var text strings.Builder
	page := charmap.ISO8859_1
	for len(raw) > 0 {
		var length int
		switch has := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }; {
		case has(`\\`):
			text.WriteByte('\\')
			length = 2
		case has(`\S\`) && len(raw) > 3 && raw[3] < utf8.RuneSelf:
			text.WriteRune(page.DecodeByte(raw[3] + 128))
			length = 4
		case has(`\P`) && len(raw) > 3 && raw[2] >= 'A' && raw[2] <= 'I' && raw[3] == '\\':
			page, length = []*charmap.Charmap{charmap.ISO8859_1, charmap.ISO8859_2, charmap.ISO8859_3, charmap.ISO8859_4, charmap.ISO8859_5,
				charmap.ISO8859_6, charmap.ISO8859_7, charmap.ISO8859_8, charmap.ISO8859_9}[raw[2]-'A'], 4
		case has(`\N\`), has(`\F\`): // they lay out a printed page
			length = 3
		default:
			var decoded []byte
			decoded, length = hexEscape(raw)
			text.Write(decoded)
		}
		raw = raw[length:]
	}
	return strings.ToValidUTF8(text.String(), "")
}

// hexEscape decodes \X\hh, \X2\hhhh...\X0\ or \X4\hhhhhhhh...\X0\ at the start of raw, or else passes on one byte.
func hexEscape(raw []byte) (decoded []byte, length int) {
	if raw[0] != '\\' {
		return raw[:1], 1
	}
	for _, escape := range []struct {
		start, end string
		digits     int // of one character
		encoding   encoding.Encoding
	}{
		{`\X\`, "", 2, charmap.ISO8859_1},
		{`\X2\`, `\X0\`, 4, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{`\X4\`, `\X0\`, 8, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	} {
		rest, ok := bytes.CutPrefix(raw, []byte(escape.start))
		if !ok {
			continue
		}
		n := min(escape.digits, len(rest))
		if escape.end != "" {
			n = max(bytes.IndexByte(rest, '\\'), 0)
		}
		units, err := hex.AppendDecode(nil, rest[:n])
		if err == nil && n > 0 && n%escape.digits == 0 && bytes.HasPrefix(rest[n:], []byte(escape.end)) {
			decoded, _ = escape.encoding.NewDecoder().Bytes(units) // what is no character becomes U+FFFD
			return decoded, len(escape.start) + n + len(escape.end)
		}
	}
	return raw[:1], 1
}
