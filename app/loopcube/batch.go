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
	"loopcube/core/hexmesh"
)

type batchCmd struct {
	Inputs []string  `arg:"" name:"dir-or-file" help:"Meshes, and folders to search for meshes at any depth."`
	Output string    `short:"o" required:"" placeholder:"DIR" help:"Folder for results.csv, summary.md and one result folder per mesh."`
	Shard  shard     `placeholder:"I/N" help:"Take every Nth mesh, from the Ith; I runs from 1 to N."`
	Jobs   int       `short:"j" placeholder:"N" help:"Meshes at once (default: one per worker)."`
	Fresh  bool      `help:"Redo the meshes that are already done."`
	Quiet  bool      `short:"q" help:"Print no progress."`
	Hex    hexFormat `placeholder:"FORMAT" help:"Also make hex meshes, as inp, exo, msh, vtu, mesh, xyz or openfoam, and tabulate their measures."`
	inputFlags
	searchFlags
	hexFlags
}

func (*batchCmd) Help() string {
	return `Goes on past a bad file, and then exits with status 1. Run it again to resume: meshes that are
done, unchanged and had the same options are skipped. Shards may share one output folder.

Examples:

    loopcube batch meshes -o results
    loopcube batch a.stl b.obj -o results --preset paper
    loopcube batch parts -o results --hex vtu --cells 50000
    parallel loopcube batch meshes -o results --workers 1 --shard {}/8 ::: $(seq 8)`
}

func (c *batchCmd) Run(ctx context.Context, parsed *kong.Context) error {
	if _, err := c.options(core.DefaultOptions()); err != nil {
		return err
	}
	if c.Jobs < 0 {
		return usageError{errors.New("--jobs must be 1 or more")}
	}
	hex, err := c.hexStep(parsed)
	if err != nil {
		return usageError{err}
	}
	b := batch.Batch{
		Inputs: c.Inputs, Output: c.Output, Flags: passedOn(parsed, false), Hex: hex, Shard: c.Shard.index, Shards: max(c.Shard.of, 1),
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

// hexStep checks the flags for hex meshes, so that a mistake does not fail every model in turn.
func (c *batchCmd) hexStep(parsed *kong.Context) (step batch.Hex, err error) {
	flags := passedOn(parsed, true)
	if c.Hex == "" {
		if len(flags) > 0 {
			err = fmt.Errorf("%s shapes hex meshes; add --hex FORMAT to make them", flags[0])
		}
		return step, err
	}
	step = batch.Hex{File: "hexes." + c.Hex.String(), Flags: append(flags, "--format="+c.Hex.String())}
	if hexmesh.Format(c.Hex) == hexmesh.OpenFOAM {
		step.File = "case"
	}
	settings, _, err := (&hexCmd{Output: step.File, Format: c.Hex, hexFlags: c.hexFlags}).wishes(core.HexSettings{})
	return step, cmp.Or(err, c.needsLayers(settings))
}

// passedOn returns the given flags that shape a hex mesh, or else a segmentation, in one spelling and order.
func passedOn(parsed *kong.Context, hex bool) []string {
	var given []*kong.Flag
	for _, step := range parsed.Path {
		if f := step.Flag; f != nil && f.Group != nil && isHexGroup(f.Group.Key) == hex {
			given = append(given, f)
		}
	}
	slices.SortFunc(given, func(a, b *kong.Flag) int { return cmp.Compare(a.Name+"=", b.Name+"=") })
	var flags []string
	for _, f := range slices.Compact(given) {
		value := reflect.Indirect(f.Target)
		if value.Kind() != reflect.Slice {
			flags = append(flags, fmt.Sprintf("--%s=%v", f.Name, value))
			continue
		}
		for _, one := range value.Seq2() {
			flags = append(flags, fmt.Sprintf("--%s=%v", f.Name, one))
		}
	}
	return flags
}

func isHexGroup(group string) bool {
	return slices.ContainsFunc(reflect.VisibleFields(reflect.TypeFor[hexFlags]()), func(f reflect.StructField) bool {
		return f.Tag.Get("group") == group
	})
}

// These spell a flag's value as its parser reads it.

func (s faceSize) String() string {
	if s.face == "" {
		return fmt.Sprint(s.length)
	}
	return fmt.Sprint(s.face, "=", s.length)
}

func (l faceLayers) String() string { return fmt.Sprint(l.face, "=", l.count) }
func (n faceName) String() string   { return n.Name + "=" + commas(n.At) }

func (b outsideBox) String() string {
	if b == (outsideBox{}) {
		return "auto"
	}
	return commas(b.Min) + "," + commas(b.Max)
}

func commas(p [3]float64) string { return fmt.Sprint(p[0], ",", p[1], ",", p[2]) }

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
