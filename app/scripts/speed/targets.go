package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"loopcube/core/meshio"
)

type target struct {
	name, goal string
	measure    func() (measured string, holds bool, err error)
}

const largest = "--body=largest"

func (b *bench) targets() []target {
	return []target{
		{"`hex` on `step`, geometric mean", "a third of the release's CPU time", b.against(1.0/3, "step/*")},
		{"`hex` on `step`, slowest", "90 CPU s, 2 GB", b.each(limits{seconds: 90, bytes: 2e9}, "hex", "step/*")},
		{"`segment` on `printed`", "30 CPU s, 100,000 triangles", b.each(limits{seconds: 30, triangles: 1e5}, "segment", "printed/*", largest)},
		{"`hex` on `printed`", "valid within 180 CPU s", b.each(limits{seconds: 180}, "hex", "printed/*", largest)},
		{"`hex` on `smooth*` and `cad*`, geometric mean", "the release's CPU time", b.against(1, "smooth*/*", "cad*/*")},
		{"`segment` on a block with 100 features", "12 times the time of 10", b.blocks("segment")},
		{"`hex` on a block with 100 features", "12 times the time of 10", b.blocks("hex")},
		{"`map` on `parts/tray_bottom`", "10 CPU s", b.each(limits{seconds: 10}, "map", "parts/tray_bottom.*")},
		{"`hex` on `sliver-wing`", "5 CPU s", b.each(limits{seconds: 5}, "hex", "../cases/sliver-wing.*")},
	}
}

// against compares the CPU times of hex. A run of the release counts for as long as it took to end, fail or be cut
// off; today's program has to succeed.
func (b *bench) against(share float64, patterns ...string) func() (string, bool, error) {
	return func() (string, bool, error) {
		paths, err := b.models(patterns...)
		var logToday, logRelease float64
		failed := 0
		for _, path := range paths {
			old, now := b.run(b.release, "hex", path), b.run(b.today, "hex", path)
			logToday, logRelease = logToday+math.Log(now.CPUSeconds), logRelease+math.Log(min(old.CPUSeconds, b.limit.Seconds()))
			if now.err != nil {
				failed++
			}
		}
		now, old := math.Exp(logToday/float64(len(paths))), math.Exp(logRelease/float64(len(paths)))
		return fmt.Sprintf("%.2f of it: %.1f s against %.1f s over %d models; %d fail", now/old, now, old, len(paths), failed),
			now <= share*old && failed == 0, err
	}
}

// limits bound one run. Zero sets none.
type limits struct{ seconds, bytes, triangles float64 }

// each holds every run of a command to some limits, and describes the worst.
func (b *bench) each(most limits, command, pattern string, flags ...string) func() (string, bool, error) {
	return func() (string, bool, error) {
		paths, err := b.models(pattern)
		var worst limits
		slowest := ""
		for _, path := range paths {
			r := b.run(b.today, command, path, flags...)
			if err = cmp.Or(err, r.err); r.CPUSeconds > worst.seconds {
				worst.seconds, slowest = r.CPUSeconds, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
			}
			worst.bytes, worst.triangles = max(worst.bytes, float64(r.PeakBytes)), max(worst.triangles, float64(r.triangles))
		}
		measured := fmt.Sprintf("%.1f s, on %s; %.2f GB", worst.seconds, slowest, worst.bytes/1e9)
		if most.triangles > 0 {
			measured += fmt.Sprintf("; %.0f triangles", worst.triangles)
		}
		within := func(value, limit float64) bool { return limit == 0 || value <= limit }
		return measured, err == nil && within(worst.seconds, most.seconds) && within(worst.bytes, most.bytes) && within(worst.triangles, most.triangles), err
	}
}

// trianglesIn counts those of a result folder.
func trianglesIn(folder string) (int, error) {
	m, _, err := meshio.Load(filepath.Join(folder, "surface.obj"), meshio.Options{})
	if err != nil {
		return 0, err
	}
	return len(m.Triangles), nil
}

func (b *bench) blocks(command string) func() (string, bool, error) {
	return func() (string, bool, error) {
		var runs [2]result
		for i, features := range [2]int{10, 100} {
			path := filepath.Join(b.scratch, fmt.Sprintf("block%d.obj", features))
			if err := os.WriteFile(path, block(features), 0o666); err != nil {
				return "", false, err
			}
			runs[i] = b.run(b.today, command, path)
		}
		err, times := errors.Join(runs[0].err, runs[1].err), runs[1].CPUSeconds/runs[0].CPUSeconds
		return fmt.Sprintf("%.1f times: %.1f s against %.1f s", times, runs[1].CPUSeconds, runs[0].CPUSeconds), times <= 12 && err == nil, err
	}
}
