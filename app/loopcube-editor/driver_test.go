package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"loopcube/core/mesh"
)

// asEditor makes the test binary run as the editor, which saves linking it twice.
const asEditor = "LOOPCUBE_TEST_AS_EDITOR"

func TestMain(m *testing.M) {
	if os.Getenv(asEditor) != "" {
		main()
		return
	}
	m.Run()
}

// desktop is a private X server, with folders for work and for settings.
type desktop struct {
	t                  *testing.T
	env                []string
	work, config, told string
}

func newDesktop(t *testing.T) *desktop {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is missing; make test installs it", tool)
		}
	}
	d := &desktop{t: t, work: t.TempDir(), config: t.TempDir(), told: filepath.Join(t.TempDir(), "window.json")}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1024x640x24", "-nolisten", "tcp", "-noreset")
	out, err := server.StdoutPipe()
	d.check(err)
	d.start(server)
	display, err := bufio.NewReader(out).ReadString('\n')
	d.check(err)
	d.env = append(os.Environ(), asEditor+"=1", "DISPLAY=:"+strings.TrimSpace(display), "XDG_CONFIG_HOME="+d.config)
	return d
}

func (d *desktop) check(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// start runs a process until the test ends.
func (d *desktop) start(cmd *exec.Cmd) {
	d.check(cmd.Start())
	d.t.Cleanup(func() {
		if cmd.ProcessState == nil && cmd.Process.Signal(os.Interrupt) == nil {
			d.t.Logf("%s ended with: %v", filepath.Base(cmd.Path), cmd.Wait())
		}
	})
}

func (d *desktop) editor(args ...string) *exec.Cmd {
	self, err := os.Executable()
	d.check(err)
	cmd := exec.Command(self, args...)
	cmd.Env, cmd.Dir = d.env, d.work
	return cmd
}

// open starts an editor, and puts the mouse in it: without a window manager, that gives it the keys.
func (d *desktop) open(args ...string) *exec.Cmd {
	d.check(os.RemoveAll(d.told))
	cmd := d.editor(append(args, "--describe", d.told)...)
	cmd.Stderr = os.Stderr
	d.start(cmd)
	d.await("the window", func(w seen) bool { return w.View != nil })
	d.xdotool("mousemove", "5", "300")
	return cmd
}

// seen is what the editor says about its window.
type seen struct {
	Title, Dialog, Notice, Hint, Undo                  string
	Settled                                            bool
	Loops, Faults, Generations, Cells, Corners, Wishes int
	Edits, Findings                                    int
	Fidelity                                           float64
	Controls                                           map[string][2]float64
	View                                               *[3][4]float64
}

// await waits until no work is under way, and something holds.
func (d *desktop) await(what string, holds func(seen) bool) seen {
	d.t.Helper()
	var w seen
	for deadline := time.Now().Add(90 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		w = seen{}
		if data, err := os.ReadFile(d.told); err == nil && json.Unmarshal(data, &w) == nil && w.Settled && holds(w) {
			return w
		}
	}
	w.Controls = nil
	d.t.Fatalf("gave up waiting for %s; the window is %+v", what, w)
	return w
}

func (d *desktop) xdotool(args ...string) {
	d.t.Helper()
	cmd := exec.Command("xdotool", args...)
	cmd.Env = d.env
	if out, err := cmd.CombinedOutput(); err != nil {
		d.t.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
}

// moveTo moves the mouse, and then does what further arguments of xdotool say.
func (d *desktop) moveTo(at [2]float64, then ...string) {
	d.xdotool(append([]string{"mousemove", fmt.Sprintf("%.0f", at[0]), fmt.Sprintf("%.0f", at[1])}, then...)...)
}

// click presses the controls with these labels, each once it has appeared.
func (d *desktop) click(labels ...string) {
	d.t.Helper()
	for _, label := range labels {
		at := d.await(label, func(w seen) bool { return w.Controls[label] != [2]float64{} }).Controls[label]
		d.moveTo(at, "click", "1")
	}
}

// onScreen returns where a point of the model appears.
func (d *desktop) onScreen(p mesh.Vec) [2]float64 {
	var h mesh.Vec
	for i, row := range d.await("the model", func(w seen) bool { return w.View != nil }).View {
		h[i] = p.Dot(mesh.Vec{row[0], row[1], row[2]}) + row[3]
	}
	return [2]float64{h[0] / h[2], h[1] / h[2]}
}

func (d *desktop) clickModel(p mesh.Vec) { d.moveTo(d.onScreen(p), "click", "1") }

func (d *desktop) dragModel(from, to mesh.Vec) {
	start, end := d.onScreen(from), d.onScreen(to)
	d.moveTo(start, "mousedown", "1")
	d.moveTo(end, "mouseup", "1")
}

func (d *desktop) awaitDialog(title string) {
	d.t.Helper()
	d.await("the dialog "+title, func(w seen) bool { return w.Dialog == title })
}

func (d *desktop) awaitLoops(n int) seen {
	d.t.Helper()
	return d.await(fmt.Sprint(n, " loops"), func(w seen) bool { return w.Loops == n })
}
