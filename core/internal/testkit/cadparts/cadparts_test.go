package cadparts_test

import (
	"testing"

	"loopcube/core/internal/testkit/cadparts"
)

func TestPartsOpenWhole(t *testing.T) {
	for _, name := range cadparts.Names() {
		t.Run(name, func(t *testing.T) {
			m := cadparts.Load(t, name)
			if len(m.Shells()) != 1 || len(m.Repairs)+len(m.Warnings) > 0 {
				t.Errorf("%d shells, repairs %q, warnings %q", len(m.Shells()), m.Repairs, m.Warnings)
			}
		})
	}
}
