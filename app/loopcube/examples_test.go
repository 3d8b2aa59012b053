package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func needs(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("skipped: %s is not installed", program)
	}
}

// TestExamplesInTheirSolvers runs the scripts of docs/examples, and checks the figure that each prints.
func TestExamplesInTheirSolvers(t *testing.T) {
	for _, e := range []struct {
		name, solver, says string
		known, share       float64
	}{
		{"plate", "ccx", "Peak stress", 3.014, 0.007},
		{"pipe", "simpleFoam", "Peak speed", 2, 0.02},
		{"ball", "simpleFoam", "Drag coefficient", 1.09, 0.05},
		{"channel", "simpleFoam", "Drag coefficient", 5.58, 0.01},
	} {
		t.Run(e.name, func(t *testing.T) {
			if testing.Short() {
				t.Skip("skipped: the solvers take a minute")
			}
			needs(t, e.solver)
			w := newWorkspace(t)
			self, err := os.Executable()
			w.check(err)
			script := exec.CommandContext(t.Context(), filepath.Join("..", "..", "docs", "examples", e.name, "run.sh"), w.path("case"))
			script.Env = append(os.Environ(), asProgram+"=1", "LOOPCUBE="+self)
			_, figure, _ := strings.Cut(w.expect(script, exitDone, e.says), e.says)
			var got float64
			if _, err := fmt.Sscanf(figure, " %f", &got); err != nil || math.Abs(got/e.known-1) > e.share {
				t.Errorf("%s%s", e.says, figure)
			}
		})
	}
}
