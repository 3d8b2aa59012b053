// Loopcube-editor is the window in which a polycube segmentation is made, watched and exported.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/alecthomas/kong"

	"loopcube/core/meshio"
	"loopcube/ui"
)

// version is set by the linker.
var version = "unknown"

// Exit statuses, the same as the command line's.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

type arguments struct {
	File       string           `arg:"" optional:"" name:"mesh|project" help:"The file to open. Without one, a sample is shown."`
	Screenshot string           `placeholder:"FILE.png" help:"Save the whole window once the file is shown, then exit."`
	Size       size             `placeholder:"WxH" help:"The window's size, such as 1280x720. By default it suits the screen."`
	Describe   string           `placeholder:"FILE.json" help:"Keep a description of the window in this file, for scripts that click in it."`
	Version    kong.VersionFlag `help:"Print the version."`
}

type size struct{ width, height int }

func (s *size) UnmarshalText(text []byte) error {
	_, err := fmt.Sscanf(string(text), "%dx%d", &s.width, &s.height)
	if err != nil || s.width < leastWidth || s.height < leastHeight || max(s.width, s.height) > 8192 {
		return fmt.Errorf("%q is no size between %dx%d and 8192x8192", text, leastWidth, leastHeight)
	}
	return nil
}

// GLFW works only on the main thread, and only during initialization is main sure to be on it.
func init() { runtime.LockOSThread() }

func main() {
	var args arguments
	parser := kong.Must(&args, kong.Name("loopcube-editor"), kong.Vars{"version": "loopcube-editor " + version},
		kong.Description("Turn a closed triangle mesh into a polycube segmentation, in a window. F1 there opens a short guide."))
	if _, err := parser.Parse(os.Args[1:]); err != nil {
		fmt.Fprintf(os.Stderr, "loopcube-editor: %v\nSee loopcube-editor --help.\n", err)
		os.Exit(exitUsage)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := run(ctx, args)
	stop()
	if errors.Is(err, context.Canceled) {
		os.Exit(exitInterrupted)
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "loopcube-editor:", err)
		os.Exit(exitFailed)
	}
}

func run(ctx context.Context, args arguments) (err error) {
	config := ui.Config{File: args.File}
	if args.Screenshot != "" {
		// A screenshot neither reads nor writes settings, so it looks the same for everyone.
		if err := meshio.CheckWritable(args.Screenshot); err != nil {
			return err
		}
	} else if dir, err := os.UserConfigDir(); err == nil {
		config.Folder = filepath.Join(dir, "loopcube")
	}
	w, err := openWindow(args.Size)
	if err != nil {
		return fmt.Errorf("cannot open a window: %w.\nThe editor needs a display with OpenGL 4.1. "+
			"The command line does not: loopcube segment MESH -o DIR", err)
	}
	defer w.close()
	config.Wake = w.wake
	editor, err := ui.New(config)
	if err != nil {
		return err
	}
	// This runs after a panic too, and keeps the unsaved work.
	defer func() { err = errors.Join(err, editor.Close()) }()
	return w.loop(ctx, editor, args)
}
