package browse

import (
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Escape writes control characters, and bytes that are not UTF-8, as %XX. A file's name may hold
// both, but text fields, window titles and JSON cannot.
func Escape(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 && (r == utf8.RuneError || unicode.IsControl(r)) {
			fmt.Fprintf(&b, "%%%02X", text[0])
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

// escaped matches what Escape can write, which leaves out names such as "a%20b".
var escaped = regexp.MustCompile(`%([0189A-F][0-9A-F]|7F)`)

// Unescape returns the path that Escape was given. A path that exists as it is written stands for itself.
func Unescape(path string) string {
	if _, err := os.Lstat(path); err == nil {
		return path
	}
	raw := escaped.ReplaceAllStringFunc(path, func(code string) string {
		char, _ := url.PathUnescape(code) // the pattern admits only valid codes
		return char
	})
	if Escape(raw) != Escape(path) {
		return path
	}
	return raw
}
