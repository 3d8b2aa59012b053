package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

type target struct {
	name, goal string
	measure    func() (measured string, holds bool, err error)
}

func (b *bench) targets() []target {
	const half = "half the release's CPU time"
	return []target{
		{"`segment`, geometric mean over `smooth*`", half, b.halved("segment", "smooth*/*")},
		{"`segment`, geometric mean over `parts`", half, b.halved("segment", "parts/*")},
		{"`segment`, slowest of `parts`", "30 CPU seconds", b.slowestPart},
		{"`hex`, geometric mean over `smooth*` and `cad*`", half, b.halved("hex", "smooth*/*", "cad*/*")},
		{"`hex` of PART, 500,000 cells", "a sixth of the release's CPU time, at no lower quality", b.largePart},
		{"`hex` of bunny, a million cells", "30 s on two cores, 1 GB; at most 12 times the time of a tenth", b.million},
		{"two workers, on runs over two seconds", "1.7 times as fast as one", b.twoWorkers},
		{"plates with 10 and 100 holes", "at most 15 times the time", b.plates},
	}
}

// halved compares the CPU times with one worker. It leaves out the models on which the release
// fails; one on which only today's program fails misses the target.
func (b *bench) halved(command string, patterns ...string) func() (string, bool, error) {
	return func() (string, bool, error) {
		paths, err := b.models(patterns...)
		var logToday, logRelease, n float64
		lost := 0
		for _, path := range paths {
			switch old, now := b.run(b.release, command, path, 1), b.run(b.today, command, path, 1); {
			case old.err != nil:
			case now.err != nil:
				lost++
			default:
				logToday, logRelease, n = logToday+math.Log(now.CPUSeconds), logRelease+math.Log(old.CPUSeconds), n+1
			}
		}
		now, old := math.Exp(logToday/n), math.Exp(logRelease/n)
		return fmt.Sprintf("%.2f of it: %.2f s against %.2f s over %.0f of %d models; %d fail only today", now/old, now, old, n, len(paths), lost),
			now <= old/2 && lost == 0, err
	}
}

func (b *bench) slowestPart() (string, bool, error) {
	paths, err := b.models("parts/*")
	slowest, name := 0.0, ""
	for _, path := range paths {
		r := b.run(b.today, "segment", path, 1)
		if err = cmp.Or(err, r.err); r.CPUSeconds > slowest {
			slowest, name = r.CPUSeconds, filepath.Base(path)
		}
	}
	return fmt.Sprintf("%.1f s, on %s", slowest, name), slowest <= 30 && err == nil, err
}

func (b *bench) cells(n float64) string { return fmt.Sprintf("--cells=%.0f", n*b.scale) }

func (b *bench) largePart() (string, bool, error) {
	if b.part == "" {
		return "", false, errors.New("name it with PART=FILE")
	}
	old, now := b.run(b.release, "hex", b.part, 2, b.cells(5e5)), b.run(b.today, "hex", b.part, 2, b.cells(5e5))
	err := cmp.Or(old.err, now.err)
	describe := func(r result) string {
		return fmt.Sprintf("%.1f s for %d cells, scaled Jacobian least %.3f and mean %.3f, Hausdorff %.2f%%",
			r.CPUSeconds, r.Cells, r.MinJacobian, r.MeanJacobian, r.Hausdorff)
	}
	const shown = 0.001 // a difference that the table would not show is none
	asGood := now.MinJacobian > old.MinJacobian-shown && now.MeanJacobian > old.MeanJacobian-shown && now.Hausdorff < old.Hausdorff+10*shown
	return fmt.Sprintf("%.3f of it: %s, against %s", now.CPUSeconds/old.CPUSeconds, describe(now), describe(old)),
		now.CPUSeconds <= old.CPUSeconds/6 && asGood && err == nil, err
}

func (b *bench) million() (string, bool, error) {
	paths, err := b.models("smooth/bunny.*")
	if err != nil {
		return "", false, err
	}
	tenth, all := b.run(b.today, "hex", paths[0], 2, b.cells(1e5)), b.run(b.today, "hex", paths[0], 2, b.cells(1e6))
	err = cmp.Or(tenth.err, all.err)
	return fmt.Sprintf("%.1f s and %.2f GB for %d cells; %.1f times the time of %d", all.Seconds, float64(all.PeakBytes)/1e9, all.Cells,
		all.Seconds/tenth.Seconds, tenth.Cells), all.Seconds <= 30 && all.PeakBytes <= 1e9 && all.Seconds <= 12*tenth.Seconds && err == nil, err
}

func (b *bench) plates() (string, bool, error) {
	columns, rows := 10, 10
	if b.scale < 1 {
		columns, rows = 2, 2
	}
	var runs [2][2]result
	for i, size := range [2][2]int{{columns / 2, rows / 5}, {columns, rows}} {
		path := filepath.Join(b.scratch, fmt.Sprintf("plate%d.obj", i))
		if err := os.WriteFile(path, plate(size[0], max(size[1], 1)), 0o666); err != nil {
			return "", false, err
		}
		runs[i] = [2]result{b.run(b.today, "segment", path, 1), b.run(b.today, "hex", path, 1)}
		if err := cmp.Or(runs[i][0].err, runs[i][1].err); err != nil {
			return "", false, err
		}
	}
	segment, hex := runs[1][0].CPUSeconds/runs[0][0].CPUSeconds, runs[1][1].CPUSeconds/runs[0][1].CPUSeconds
	return fmt.Sprintf("`segment` %.1f times (%.1f s), `hex` %.1f times (%.1f s)", segment, runs[1][0].CPUSeconds, hex, runs[1][1].CPUSeconds),
		max(segment, hex) <= 15, nil
}
