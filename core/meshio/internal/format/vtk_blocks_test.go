package format

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
)

func TestExpandLZ4(t *testing.T) {
	// Two literals, a copy of 4+15+255+1 bytes that overlaps itself, and 15+1 literals.
	packed, want := "\x2fab\x02\x00\xff\x01\xf0\x010123456789abcdef", strings.Repeat("ab", 138)+"a0123456789abcdef"
	if got := expandLZ4([]byte(packed), len(want)); string(got) != want {
		t.Errorf("got %q", got)
	}
	for n := range len(packed) {
		if got := expandLZ4([]byte(packed[:n]), len(want)); len(got) == len(want) {
			t.Errorf("the first %d bytes passed for the whole", n)
		}
	}
	if got := expandLZ4([]byte("\x10a\x02\x00"), 5); got != nil {
		t.Errorf("a copy from before the start gave %q", got)
	}
}

func TestExpandXZ(t *testing.T) {
	var packed bytes.Buffer
	want := strings.Repeat("points and cells ", 500)
	w, err := xz.NewWriter(&packed)
	if err != nil {
		t.Fatal(err)
	}
	_, err = w.Write([]byte(want))
	if got := errors.Join(err, w.Close()); got != nil || string(expandXZ(packed.Bytes(), len(want))) != want {
		t.Errorf("the block did not come back; error %v", got)
	}
	for n := range packed.Len() / 2 {
		if got := expandXZ(packed.Bytes()[:n], len(want)); len(got) == len(want) {
			t.Errorf("the first %d bytes passed for the whole", n)
		}
	}
}
