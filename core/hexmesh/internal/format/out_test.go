package format

import (
	"fmt"
	"strings"
	"testing"

	"loopcube/core/internal/base/chunks"
)

func TestLongListsKeepTheirOrder(t *testing.T) {
	const n = 70_000 // more than one batch of blocks
	var got, want strings.Builder
	o := &out{ctx: chunks.WithWorkers(t.Context(), 3), w: &got}
	o.text("head\n")
	o.rows(n, func(o *out, i int) { o.ints(int32(i), 7) })
	o.text("tail\n")
	for i := range n {
		fmt.Fprintln(&want, i, 7)
	}
	if err := o.flush(); err != nil || got.String() != "head\n"+want.String()+"tail\n" {
		t.Errorf("error %v, or other text", err)
	}
}
