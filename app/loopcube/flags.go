package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"loopcube/assets"
	"loopcube/core"
	"loopcube/core/meshio"
)

// inputFlags answer the questions that a defective mesh raises.
type inputFlags struct {
	FillHoles bool `group:"Input" help:"Close the holes of an open mesh."`
	Body      body `group:"Input" placeholder:"N|largest|all" help:"Of several bodies, keep the Nth by volume, or all."`
	Wrap      bool `group:"Input" help:"Build one closed surface round a broken mesh or overlapping bodies."`
}

func (f *inputFlags) remedies() meshio.Options {
	return meshio.Options{FillHoles: f.FillHoles, Body: int(f.Body), Wrap: f.Wrap}
}

// openModel reads a mesh or CAD file, and prints its warnings and, unless quiet, its repairs and notes.
func (f *inputFlags) openModel(ctx context.Context, path string, quiet bool) (*meshio.Model, error) {
	m, err := f.read(ctx, path, quiet)
	if err != nil {
		return nil, err
	}
	if !quiet {
		noteRepairs(m.Repairs)
		for _, text := range m.Notes {
			note("Note: %s", text)
		}
	}
	for _, warning := range m.Warnings {
		note("Warning: %s", warning)
	}
	return m, nil
}

// read opens a file and, unless quiet, shows the progress of a slow CAD file.
func (f *inputFlags) read(ctx context.Context, path string, quiet bool) (*meshio.Model, error) {
	if !quiet {
		line := newWaitingLine("Opening " + filepath.Base(path) + ": ")
		defer line.close()
		ctx = meshio.WithProgress(ctx, line.update)
	}
	return meshio.Open(ctx, path, f.remedies())
}

// searchFlags override core.Options. A nil flag was not given, and leaves its option as it is.
type searchFlags struct {
	Seed        *uint64        `group:"Search" placeholder:"N" help:"Random seed; the same seed gives the same result (default ${seed})."`
	Beta        *float64       `group:"Search" placeholder:"B" help:"Price of complexity; higher gives a simpler polycube (default ${beta})."`
	Generations *int           `group:"Search" placeholder:"N" help:"Stop after at most N generations; 0 gives the starting structure (default: until converged)."`
	TimeLimit   *duration      `group:"Search" placeholder:"TIME" help:"Stop with the best result so far after this long: 30, 90s, 5m."`
	StartBudget *duration      `group:"Search" placeholder:"TIME" help:"How long to look for a starting structure (default ${start_budget})."`
	Orient      *string        `group:"Search" placeholder:"auto|off" enum:"auto,off" help:"auto finds the best axes for a turned model (default off)."`
	Frame       *string        `group:"Search" placeholder:"fixed|follow|auto" enum:"fixed,follow,auto" help:"follow turns the axes with bends, twist and rings; auto does so where it pays (default fixed; for hex of a mesh, auto)."`
	Features    *core.Features `group:"Search" placeholder:"auto|on|off" help:"Keep every face and sharp edge of a part; on treats a scan as a part, off maximizes fidelity alone (default auto)."`
	Preset      *string        `group:"Search" placeholder:"default|paper" enum:"default,paper" help:"paper runs the published algorithm, with its own defaults; much slower."`
	Workers     int            `placeholder:"N" help:"Cores to use; the result does not depend on it (default: all)."`

	Alpha     *float64 `group:"Evolution" placeholder:"A" help:"How strictly loops keep to their axis (default ${alpha})."`
	Mu        *int     `group:"Evolution" placeholder:"N" help:"Population size (default ${mu})."`
	Lambda    *int     `group:"Evolution" placeholder:"N" help:"Fewest walks per generation, or offspring with --preset paper (default ${lambda})."`
	Tau       *float64 `group:"Evolution" placeholder:"T" help:"Share of removals among the mutations that add or remove loops (default ${tau})."`
	Chi       *int     `group:"Evolution" placeholder:"N" help:"Stop after at most N generations without gain (default ${chi})."`
	AddMin    *int     `group:"Evolution" placeholder:"N" help:"Fewest loops that a mutation adds; per axis with --preset paper (default ${add_min})."`
	AddMax    *int     `group:"Evolution" placeholder:"N" help:"Most loops that a mutation adds per axis (default ${add_max})."`
	RemoveMin *int     `group:"Evolution" placeholder:"N" help:"Fewest loops that a mutation tries to remove (default ${remove_min})."`
	RemoveMax *int     `group:"Evolution" placeholder:"N" help:"Most loops that a mutation tries to remove (default ${remove_max})."`

	RandomCourses *bool `group:"Evolution" negatable:"" help:"With --preset paper, send each new loop along a random topological structure, as the text of the paper says; much less faithful."`
}

func helpVariables() kong.Vars {
	o := core.DefaultOptions()
	return kong.Vars{
		"version": versionLine(), "samples": strings.Join(assets.Names(), ","), "sample": assets.Default,
		"seed": fmt.Sprint(o.Seed), "beta": fmt.Sprint(o.Beta), "start_budget": fmt.Sprint(o.StartBudget),
		"alpha": fmt.Sprint(o.Alpha), "tau": fmt.Sprint(o.Tau),
		"mu": fmt.Sprint(o.Mu), "lambda": fmt.Sprint(o.Lambda), "chi": fmt.Sprint(o.Chi),
		"add_min": fmt.Sprint(o.AddMin), "add_max": fmt.Sprint(o.AddMax),
		"remove_min": fmt.Sprint(o.RemoveMin), "remove_max": fmt.Sprint(o.RemoveMax),
	}
}

// options applies the flags to the defaults, or to a project's saved options. The limits of an
// earlier run are not inherited, or a project saved with --generations 0 could never be continued.
func (f *searchFlags) options(saved core.Options) (core.Options, error) {
	if f.Generations != nil && *f.Generations < 0 {
		return saved, usageError{errors.New("--generations must be 0 or more; leave it out to run until converged")}
	}
	o, defaults := saved, core.DefaultOptions()
	if f.Preset != nil {
		o = defaults
		if *f.Preset == "paper" {
			o = core.PaperOptions()
		}
		o.Seed, o.Orient, o.Frame = saved.Seed, saved.Orient, saved.Frame
	}
	o.Generations, o.TimeLimit, o.Workers = defaults.Generations, defaults.TimeLimit, f.Workers
	if f.Orient != nil {
		o.Orient = *f.Orient == "auto"
	}
	override(&o.Seed, f.Seed)
	override((*string)(&o.Frame), f.Frame)
	override(&o.Beta, f.Beta)
	override(&o.Features, f.Features)
	override(&o.Generations, f.Generations)
	override((*duration)(&o.TimeLimit), f.TimeLimit)
	override((*duration)(&o.StartBudget), f.StartBudget)
	override(&o.Alpha, f.Alpha)
	override(&o.Mu, f.Mu)
	override(&o.Lambda, f.Lambda)
	override(&o.Tau, f.Tau)
	override(&o.Chi, f.Chi)
	override(&o.AddMin, f.AddMin)
	override(&o.AddMax, f.AddMax)
	override(&o.RemoveMin, f.RemoveMin)
	override(&o.RemoveMax, f.RemoveMax)
	if override(&o.RandomCourses, f.RandomCourses); o.RandomCourses && !o.Paper {
		return o, usageError{errors.New("--random-courses belongs to the paper's algorithm; add --preset paper")}
	}
	if err := o.Validate(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

func override[T any](option, flag *T) {
	if flag != nil {
		*option = *flag
	}
}

// body is a value of meshio.Options.Body.
type body int

func (b *body) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	switch {
	case strings.EqualFold(string(text), "largest"):
		n = meshio.Largest
	case strings.EqualFold(string(text), "all"):
		n = meshio.All
	case err != nil || n < 1:
		return fmt.Errorf("expected a number from 1, \"largest\" or \"all\", not %q", text)
	}
	*b = body(n)
	return nil
}

func (b body) String() string {
	switch b {
	case meshio.Largest:
		return "largest"
	case meshio.All:
		return "all"
	}
	return strconv.Itoa(int(b))
}

// duration is a positive time. A bare number means seconds.
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	t, err := time.ParseDuration(string(text))
	if err != nil {
		t, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || t <= 0 {
		return fmt.Errorf("expected a positive time such as 30, 90s or 5m, not %q", text)
	}
	*d = duration(t)
	return nil
}

func (d duration) String() string { return time.Duration(d).String() }
