// Loopcube turns closed triangle meshes into polycube segmentations. See docs/cli.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"reflect"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

var version string // set by the linker

// cli lists the commands. Each has a method Run(context.Context) error, and returns a usageError
// for wrong usage that the parser cannot see. Results go to stdout, all else to stderr.
type cli struct {
	Segment segmentCmd `cmd:"" help:"Segment a mesh, or continue a project."`
	Hex     hexCmd     `cmd:"" help:"Fill a mesh or project with hexahedra."`
	Map     mapCmd     `cmd:"" help:"Map the surface onto its polycube: a UV atlas and a quad mesh."`
	Batch   batchCmd   `cmd:"" help:"Segment or mesh many models on all cores, and tabulate the results."`
	Info    infoCmd    `cmd:"" help:"Show the size, genus, ceiling and defects of a mesh or project."`
	Faces   facesCmd   `cmd:"" help:"List the named faces of a mesh or project."`
	Score   scoreCmd   `cmd:"" help:"Measure the fidelity and corners of any tool's labelling."`
	Sample  sampleCmd  `cmd:"" help:"Write a built-in sample mesh to a file."`

	Version kong.VersionFlag `help:"Show the version."`
}

const description = `Turns a closed triangle mesh into a polycube segmentation.

Examples:

    loopcube sample -o figure.ply
    loopcube segment figure.ply -o result
    loopcube info scan.obj
    loopcube batch meshes -o results

Exit status: 0 done, 1 failed or refused, 2 wrong usage, 130 interrupted.`

// usageError marks an error that exits with the status for wrong usage.
type usageError struct{ error }

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A later Ctrl-C ends the program at once. Not an immediate one: timeout(1) sends its signal twice.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	signal.Ignore(syscall.SIGPIPE) // a closed pager must not cost the result

	parser := kong.Must(&cli{}, kong.Name("loopcube"), kong.Description(description),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.BindTo(ctx, (*context.Context)(nil)), helpVariables(), kong.TypeMapper(reflect.TypeFor[string](), kong.MapperFunc(verbatim)))
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		err = usageError{err}
	} else {
		err = parsed.Run()
	}
	return conclude(ctx, err)
}

// verbatim takes a string as it is. Kong's own way passes it through JSON, which spoils a file name
// that is not UTF-8.
func verbatim(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("string")
	if err == nil {
		target.SetString(token.String())
	}
	return err
}

// conclude prints what went wrong, and returns the exit status.
func conclude(ctx context.Context, err error) int {
	switch {
	case errors.Is(err, context.Canceled), err == nil && ctx.Err() != nil:
		note("loopcube: interrupted")
		return exitInterrupted
	case errors.As(err, new(usageError)):
		note("loopcube: %v\nRun \"loopcube --help\" or \"loopcube COMMAND --help\" for usage and examples.", err)
		return exitUsage
	case err != nil:
		note("loopcube: %v", err)
		return exitFailed
	}
	return exitDone
}

// note prints a line that is no part of the result.
func note(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

func versionLine() string {
	v := version
	if info, ok := debug.ReadBuildInfo(); ok && v == "" {
		v = info.Main.Version
	}
	return fmt.Sprintf("loopcube %s (%s, %s/%s)", v, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
