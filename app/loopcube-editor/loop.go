package main

import (
	"bytes"
	"context"
	"errors"
	"image/png"
	"io"
	"time"

	"github.com/AllenDang/cimgui-go/imgui"
	implglfw "github.com/AllenDang/cimgui-go/impl/glfw"
	"github.com/AllenDang/cimgui-go/impl/opengl3"
	"github.com/go-gl/glfw/v3.3/glfw"

	"loopcube/core/meshio"
	"loopcube/render"
	"loopcube/ui"
)

const (
	layoutPasses = 3                      // ImGui needs this many frames to come to rest after a change
	busyInterval = 100 * time.Millisecond // between frames while work is under way
	tipDelay     = 500 * time.Millisecond // one more frame, this long after the last event, shows a tooltip
)

// loop draws when something has happened, and otherwise sleeps.
func (w *window) loop(ctx context.Context, editor *ui.Editor, args arguments) error {
	defer context.AfterFunc(ctx, w.wake)()
	w.SetDropCallback(func(_ *glfw.Window, paths []string) { editor.Drop(paths) })
	// If a slow frame saw Z go down and Ctrl come up together, it would take Ctrl+Z for Z.
	w.beforeRelease = func() {
		if inputWaits() {
			w.update(editor)
		}
	}
	for rested := false; ctx.Err() == nil; {
		began := time.Now()
		if w.ShouldClose() {
			w.SetShouldClose(false)
			editor.Quit()
		}
		w.draw(editor)
		if args.Screenshot != "" && editor.Settled() {
			picture := render.Window(w.GetFramebufferSize())
			return errors.Join(editor.Failure(), meshio.WriteFile(args.Screenshot, func(out io.Writer) error { return png.Encode(out, picture) }))
		}
		w.SwapBuffers()
		if err := w.describe(editor, args.Describe); err != nil || editor.Done() {
			return err
		}
		switch {
		case editor.Animating():
			glfw.PollEvents()
		case editor.Working():
			pace(time.Since(began))
			rested = false
		default:
			rested = wait(editor.Settled(), rested)
		}
	}
	return ctx.Err()
}

// update works through the waiting input and lets the layout settle, without rendering.
func (w *window) update(editor *ui.Editor) {
	for left := layoutPasses; left > 0; left-- {
		if inputWaits() {
			left = layoutPasses
		}
		opengl3.NewFrame()
		implglfw.NewFrame()
		editor.Frame(pointSize(w.GetContentScale()))
	}
}

func (w *window) draw(editor *ui.Editor) {
	w.update(editor)
	editor.Paint()
	opengl3.RenderDrawData(imgui.CurrentDrawData())
	if title := editor.Title(); title != w.title {
		w.title = title
		w.SetTitle(title)
	}
}

// pace leaves most of the time to a job, which counts where OpenGL runs on the same cores. Input
// still gets its frame at once.
func pace(frame time.Duration) {
	due := time.Now().Add(min(max(4*frame, busyInterval), time.Second))
	for left := time.Until(due); left > 0 && !inputWaits(); left = time.Until(due) {
		glfw.WaitEventsTimeout(left.Seconds())
	}
	glfw.PollEvents()
}

func inputWaits() bool { return imgui.CurrentContext().InputEventsQueue().Size > 0 }

// wait sleeps until the next frame is due, and reports whether no event came meanwhile.
func wait(settled, rested bool) bool {
	switch began := time.Now(); {
	case !settled:
		glfw.WaitEventsTimeout(busyInterval.Seconds())
	case rested:
		glfw.WaitEvents()
	default:
		glfw.WaitEventsTimeout(tipDelay.Seconds())
		return time.Since(began) >= tipDelay-time.Millisecond
	}
	return false
}

func (w *window) describe(editor *ui.Editor, path string) error {
	if path == "" {
		return nil
	}
	description, err := editor.Describe()
	if err != nil || bytes.Equal(description, w.described) {
		return err
	}
	w.described = description
	return meshio.WriteFile(path, func(out io.Writer) error {
		_, err := out.Write(description)
		return err
	})
}
