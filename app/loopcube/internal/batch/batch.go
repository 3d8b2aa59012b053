// Package batch segments a collection of meshes. Each runs in a process of its own, so that its
// CPU time and memory are known, and running out of memory costs only that mesh.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"loopcube/core/meshio"
)

// Batch is one run over a collection, or over a shard of it.
type Batch struct {
	Inputs        []string // files and folders
	Output        string
	Flags         []string // for `loopcube segment`
	Hex           Hex
	Shard, Shards int // Shard counts from 0
	Workers       int // cores in all
	Jobs          int // meshes at once; 0 means one per worker
	Fresh         bool
	Log           func(line string) // called from several goroutines
}

// Hex asks for a hex mesh of each result. The zero value asks for none.
type Hex struct {
	File  string   `json:"file"`  // in the result's folder
	Flags []string `json:"flags"` // for `loopcube hex`
}

// Run segments what is not done yet, and tabulates all that is done by now, by any shard. It
// returns the summary even if it was interrupted or a mesh failed.
func (b *Batch) Run(ctx context.Context) (summary string, err error) {
	all, err := list(b.Inputs, b.Output)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(b.Output, 0o777); err != nil {
		return "", fmt.Errorf("cannot make the output folder; choose another place: %w", err)
	}
	for _, name := range []string{tableFile, summaryFile} {
		if err := meshio.CheckWritable(filepath.Join(b.Output, name)); err != nil {
			return "", err
		}
	}
	err = b.segmentAll(ctx, b.pending(all))
	summary, tableErr := b.tabulate(all)
	return summary, errors.Join(err, tableErr)
}

func (b *Batch) pending(all []item) []item {
	var todo []item
	done := 0
	for i := b.Shard; i < len(all); i += b.Shards {
		if !b.Fresh && b.isDone(all[i]) {
			done++
		} else {
			todo = append(todo, all[i])
		}
	}
	b.Log(fmt.Sprintf("%d to segment, %d already done", len(todo), done))
	return todo
}

func (b *Batch) segmentAll(ctx context.Context, todo []item) error {
	jobs := max(1, min(cmp.Or(b.Jobs, b.Workers), len(todo)))
	var finished, failed atomic.Int32
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for _, it := range todo {
		group.Go(func() error {
			r, err := b.segment(running, it, max(1, b.Workers/jobs))
			if err != nil {
				return err
			}
			if r.Error != "" {
				failed.Add(1)
			}
			b.Log(fmt.Sprintf("[%d/%d] %s: %s", finished.Add(1), len(todo), printable(it.path), r.outcome()))
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if n := failed.Load(); n > 0 {
		return fmt.Errorf("%d of %d meshes failed; %s says why", n, len(todo), filepath.Join(b.Output, tableFile))
	}
	return nil
}
