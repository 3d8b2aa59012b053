package fault

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func pick(list []error, i int) error { return list[i] }

func TestCatch(t *testing.T) {
	list := []error{nil, io.EOF}
	for i, want := range list {
		if err := Catch(func() error { return pick(list, i) }); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	err := Catch(func() error { return pick(list, 2) })
	if err == nil || !strings.Contains(err.Error(), "out of range") || !strings.Contains(err.Error(), "fault.pick:") {
		t.Errorf("a panic should give its cause and place, got %v", err)
	}
}
