package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"loopcube/core/export"
	"loopcube/core/project"
)

type segmentCmd struct {
	Output string `short:"o" required:"" placeholder:"DIR" help:"Folder for the result; made if missing."`
	search
}

func (*segmentCmd) Help() string {
	return `Writes surface.obj, labels.flag, patches.txt, polycube.obj, report.json and project.loopcube.
A project continues from its saved loops and settings. Ctrl-C writes the best result so far.
Cavities and further bodies go into the folders shell-2, shell-3, ... inside it.

Examples:

    loopcube segment part.stl -o result
    loopcube segment scan.ply -o result --fill-holes --body largest --orient auto
    loopcube segment result/project.loopcube -o simpler --beta 0.01`
}

func (c *segmentCmd) Run(ctx context.Context) error {
	began := time.Now()
	if err := export.CheckFolder(c.Output, c.Input); err != nil {
		return err
	}
	c.everyShell = true
	p, stopped := c.improve(ctx, c.Output)
	if p == nil {
		return stopped
	}
	seconds := time.Since(began).Seconds()
	if err := writeShell(c.Output, p, seconds); err != nil {
		return err
	}
	for i, other := range p.Others {
		if other.Segmentation == nil {
			continue
		}
		dir := filepath.Join(c.Output, fmt.Sprintf("shell-%d", i+2))
		fmt.Printf("In %s, %s:\n", dir, describeShell(other))
		alone := *other
		alone.Cavity = false // in a project of its own it is a solid
		if err := writeShell(dir, &alone, seconds); err != nil {
			return err
		}
	}
	what := "the result"
	if stopped != nil {
		what = "the best result so far"
	}
	fmt.Printf("Wrote %s to %s after %s and %.1f s\n", what, c.Output, count(p.Generations, "generation", "generations"), seconds)
	return stopped
}

// writeShell writes the result folder of one surface, and prints its summary.
func writeShell(dir string, p *project.Project, seconds float64) error {
	s, err := export.SummarizedFolder(dir, p, seconds)
	if err != nil {
		return err
	}
	fidelity, ceiling := s.Quality()
	fmt.Printf("Fidelity %.4f (ceiling %.4f), %d corners, %d patches, %d loops, genus %d\n",
		fidelity, ceiling, s.Corners, s.Patches, s.Loops, s.Genus)
	printKept(s)
	if s.Frame != "" {
		fmt.Printf("The axes follow the part; %s has its straightened shape\n", export.StraightFile)
	}
	if s.Rotation != nil {
		fmt.Printf("The polycube's axes are X %.3f, Y %.3f, Z %.3f\n", s.Rotation[0], s.Rotation[1], s.Rotation[2])
	}
	return nil
}

// printKept says how much of the model's features the segmentation has, and where it lacks some.
func printKept(s export.Summary) {
	const shown = 5
	misfit := s.Misfit
	if s.Rotation != nil {
		misfit = s.OrientedMisfit
	}
	switch {
	case s.Sharp == nil:
		fmt.Print("No sharp edges")
	case s.Scan:
		fmt.Printf("Sharp %.3f (mostly noise on this model)", *s.Sharp)
	default:
		fmt.Printf("Sharp %.3f (share of the sharp edges on paths)", *s.Sharp)
	}
	fmt.Printf(", misfit %.2f%% (area turned away from its label)\n", 100*misfit)
	for _, l := range s.Lost[:min(len(s.Lost), shown)] {
		fmt.Printf("  Lost %v\n", l)
	}
	if more := len(s.Lost) - shown; more > 0 {
		fmt.Printf("  and %s, listed in report.json\n", count(more, "more place", "more places"))
	}
	if s.Overlaps {
		fmt.Println("The polycube overlaps itself, so polycube.obj bounds no solid. A hex mesh may still be possible; or try another --seed.")
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
