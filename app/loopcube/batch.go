package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"loopcube/app/loopcube/internal/batch"
	"loopcube/core"
)

type batchCmd struct {
	Inputs []string `arg:"" name:"dir-or-file" help:"Meshes, and folders to search for meshes at any depth."`
	Output string   `short:"o" required:"" placeholder:"DIR" help:"Folder for results.csv, summary.md and one result folder per mesh."`
	Shard  shard    `placeholder:"I/N" help:"Take every Nth mesh, from the Ith; I runs from 1 to N."`
	Jobs   int      `short:"j" placeholder:"N" help:"Meshes at once (default: one per worker)."`
	Fresh  bool     `help:"Redo the meshes that are already done."`
	Quiet  bool     `short:"q" help:"Print no progress."`
	inputFlags
	searchFlags
}

func (*batchCmd) Help() string {
	return `Goes on past a bad file, and then exits with status 1. Run it again to resume: meshes that are
done, unchanged and had the same options are skipped. Shards may share one output folder.

Examples:

    loopcube batch meshes -o results
    loopcube batch a.stl b.obj -o results --preset paper
    parallel loopcube batch meshes -o results --workers 1 --shard {}/8 ::: $(seq 8)`
}

func (c *batchCmd) Run(ctx context.Context, parsed *kong.Context) error {
	if _, err := c.options(core.DefaultOptions()); err != nil {
		return err
	}
	if c.Jobs < 0 {
		return usageError{errors.New("--jobs must be 1 or more")}
	}
	b := batch.Batch{
		Inputs: c.Inputs, Output: c.Output, Flags: passedOn(parsed), Shard: c.Shard.index, Shards: max(c.Shard.of, 1),
		Workers: cmp.Or(c.Workers, runtime.GOMAXPROCS(0)), Jobs: c.Jobs, Fresh: c.Fresh,
		Log: func(line string) {
			if !c.Quiet {
				note("%s", line)
			}
		},
	}
	summary, err := b.Run(ctx)
	fmt.Print(summary)
	return err
}

// passedOn returns the given flags that shape a result, in one spelling and order.
func passedOn(parsed *kong.Context) []string {
	var flags []string
	for _, step := range parsed.Path {
		if f := step.Flag; f != nil && f.Group != nil {
			flags = append(flags, fmt.Sprintf("--%s=%v", f.Name, reflect.Indirect(f.Target)))
		}
	}
	slices.Sort(flags)
	return slices.Compact(flags)
}

// shard counts its index from 0, and is written from 1.
type shard struct{ index, of int }

func (s *shard) UnmarshalText(text []byte) error {
	first, second, _ := strings.Cut(string(text), "/")
	i, badIndex := strconv.Atoi(first)
	n, badCount := strconv.Atoi(second)
	if badIndex != nil || badCount != nil || i < 1 || i > n {
		return fmt.Errorf("expected I/N with I from 1 to N, such as 3/8, not %q", text)
	}
	*s = shard{i - 1, n}
	return nil
}
