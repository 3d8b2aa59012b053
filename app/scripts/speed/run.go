package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"loopcube/app/internal/process"
	"loopcube/core/meshio"
)

type bench struct {
	ctx                          context.Context
	today, release, meshes, part string
	limit                        time.Duration
	scale                        float64

	scratch string
	done    map[string]result // by command, since several rows need the same run
}

// result is one run of a program. The measures are those of a hex mesh.
type result struct {
	process.Cost
	err error

	Cells        int     `json:"cells"`
	MinJacobian  float64 `json:"sj_min"`
	MeanJacobian float64 `json:"sj_avg"`
	Hausdorff    float64 `json:"hausdorff"`
}

// run runs segment or hex on an input, unless an earlier row has.
func (b *bench) run(program, command, input string, workers int, flags ...string) result {
	key := fmt.Sprint(program, command, input, workers, flags)
	if _, ok := b.done[key]; !ok {
		b.done[key] = b.runAnew("result", program, command, input, workers, flags...)
	}
	return b.done[key]
}

func (b *bench) runAnew(output, program, command, input string, workers int, flags ...string) (r result) {
	args := append([]string{command, input, "--quiet", fmt.Sprint("--workers=", workers), "--output=" + filepath.Join(b.scratch, output)}, flags...)
	if command == "hex" {
		args[4] += ".mesh"
		args = append(args, "--json")
	}
	ctx, cancel := context.WithTimeout(b.ctx, b.limit)
	defer cancel()
	printed, cost, err := process.Run(exec.CommandContext(ctx, program, args...))
	if err == nil && command == "hex" {
		err = json.Unmarshal(printed, &r)
	}
	outcome := fmt.Sprintf("%.2f s, %.2f CPU s", cost.Seconds, cost.CPUSeconds)
	if r.Cost = cost; err != nil {
		r.err, outcome = fmt.Errorf("%s failed on %s: %w", filepath.Base(program), filepath.Base(input), err), err.Error()
	}
	log.Printf("%s %s %s %v, %d workers: %s", filepath.Base(program), command, filepath.Base(input), flags, workers, outcome)
	return r
}

// models lists the meshes that match any of the patterns below the folder of meshes.
func (b *bench) models(patterns ...string) (paths []string, err error) {
	for _, pattern := range patterns {
		found, err := filepath.Glob(filepath.Join(b.meshes, pattern))
		if err != nil {
			return nil, err
		}
		paths = append(paths, found...)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool {
		return !slices.Contains(meshio.Extensions(), strings.ToLower(filepath.Ext(path)))
	})
	if len(paths) == 0 {
		return nil, fmt.Errorf("MESHES has no %s", strings.Join(patterns, " or "))
	}
	return paths, nil
}
