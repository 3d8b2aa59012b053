package main

import (
	"context"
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
	ctx                    context.Context
	today, release, meshes string
	limit                  time.Duration

	scratch string
	done    map[string]result // by command, since several rows need the same run
}

// result is one run of a program.
type result struct {
	process.Cost
	triangles int // of the surface that segment wrote
	err       error
}

// run runs a command on an input with one worker, unless an earlier row has.
func (b *bench) run(program, command, input string, flags ...string) result {
	key := fmt.Sprint(program, command, input, flags)
	if r, ok := b.done[key]; ok {
		return r
	}
	output := filepath.Join(b.scratch, "result")
	written := map[string]string{"segment": "--output=" + output, "hex": "--output=" + output + ".mesh", "map": "--quad-mesh=" + output + ".obj"}
	ctx, cancel := context.WithTimeout(b.ctx, b.limit)
	defer cancel()
	var r result
	args := append([]string{command, input, "--quiet", "--workers=1", written[command]}, flags...)
	if _, r.Cost, r.err = process.Run(exec.CommandContext(ctx, program, args...)); r.err == nil && command == "segment" {
		r.triangles, r.err = trianglesIn(output)
	}
	outcome := fmt.Sprintf("%.2f s, %.2f CPU s", r.Seconds, r.CPUSeconds)
	if r.err != nil {
		r.err = fmt.Errorf("%s failed on %s: %w", filepath.Base(program), filepath.Base(input), r.err)
		outcome = r.err.Error()
	}
	log.Printf("%s %s %s: %s", filepath.Base(program), command, filepath.Base(input), outcome)
	b.done[key] = r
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
		return !slices.Contains(append(meshio.Extensions(), meshio.CADExtensions()...), strings.ToLower(filepath.Ext(path)))
	})
	if len(paths) == 0 {
		return nil, fmt.Errorf("MESHES has no %s", strings.Join(patterns, " or "))
	}
	return paths, nil
}
