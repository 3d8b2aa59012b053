package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"math"
	"path/filepath"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"
)

const (
	longRun    = 2   // seconds, with one worker
	wantedGain = 1.7 // of a second worker
	// timings is how often each run is timed. The fastest counts, since whatever else the machine does only slows it.
	timings = 3
)

// twoWorkers repeats each long run of the other rows with a second worker.
func (b *bench) twoWorkers() (string, bool, error) {
	var gains, ceilings []float64
	var names []string
	for _, set := range [][]string{{"segment", "smooth*/*", "parts/*"}, {"hex", "smooth*/*", "cad*/*"}} {
		paths, err := b.models(set[1:]...)
		if err != nil {
			return "", false, err
		}
		for _, path := range paths {
			if first := b.run(b.today, set[0], path, 1); first.err != nil || first.Seconds <= longRun {
				continue
			}
			one, two, pair, err := b.fastest(set[0], path)
			if err != nil {
				return "", false, err
			}
			if one > longRun {
				name := fmt.Sprintf("`%s` of %s", set[0], filepath.Base(path))
				gains, ceilings, names = append(gains, one/two), append(ceilings, 2*one/pair), append(names, name)
				log.Printf("%s: %.2f s with one worker, %.2f s with two, %.2f s for two copies", name, one, two, pair)
			}
		}
	}
	if gains == nil {
		return "", false, errors.New("no run takes that long")
	}
	least := slices.Min(gains)
	return fmt.Sprintf("%.2f in the geometric mean of %d runs; least %.2f, for %s; two separate copies gain %.2f",
		stat.GeometricMean(gains, nil), len(gains), least, names[slices.Index(gains, least)], stat.GeometricMean(ceilings, nil)), least >= wantedGain, nil
}

// fastest returns the seconds of a run with one worker, with two, and of two copies with one each, side by side.
// The last shows what the machine's second core is worth: on a shared one, often far less than the first.
func (b *bench) fastest(command, path string) (one, two, pair float64, err error) {
	one, two, pair = math.Inf(1), math.Inf(1), math.Inf(1)
	for range timings {
		single, double := b.runAnew("result", b.today, command, path, 1), b.runAnew("result", b.today, command, path, 2)
		var copies [2]result
		var group sync.WaitGroup
		for i := range copies {
			group.Go(func() { copies[i] = b.runAnew(fmt.Sprint("copy", i), b.today, command, path, 1) })
		}
		group.Wait()
		if err := cmp.Or(single.err, double.err, copies[0].err, copies[1].err); err != nil {
			return 0, 0, 0, err
		}
		one, two, pair = min(one, single.Seconds), min(two, double.Seconds), min(pair, max(copies[0].Seconds, copies[1].Seconds))
	}
	return one, two, pair, nil
}
