//go:build unix

package main

import (
	"bufio"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"loopcube/core/export"
)

// interrupt sends Ctrl-C once the program has printed a phrase, and requires status 130.
func (w workspace) interrupt(args, phrase string) {
	w.Helper()
	cmd := w.command(args)
	stderr, err := cmd.StderrPipe()
	w.check(err)
	w.check(cmd.Start())
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if strings.Contains(lines.Text(), phrase) {
			break
		}
	}
	w.check(cmd.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(stderr)
	w.check(err)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		w.Fatalf("got %v:\n%s", err, rest)
	}
}

func TestInterruptWritesTheBestSoFar(t *testing.T) {
	w := newWorkspace(t)
	w.interrupt("segment ell.obj -o out --preset paper --chi 100000", "generation")
	w.run("info out/project.loopcube", exitDone, "fidelity")
	if len(w.files("out")) != 6 {
		t.Error("files are missing")
	}
}

func TestInterruptedBatchCountsNothingAsDone(t *testing.T) {
	w := newWorkspace(t)
	w.write("bad.obj", "")
	w.interrupt("batch bad.obj ell.obj -o out --jobs 1 --preset paper --chi 100000", "FAILED")
	if table := w.read("out/results.csv"); !strings.Contains(table, "bad.obj") || strings.Contains(table, "ell.obj") {
		t.Errorf("got:\n%s", table)
	}
}

// withTwoResults leaves different results in the folders old and new.
func withTwoResults(t *testing.T) workspace {
	w := newWorkspace(t)
	w.run("sample", exitDone)
	w.run("segment ell.obj -o old --generations 0", exitDone)
	w.run("segment figure.ply -o new --generations 0", exitDone)
	return w
}

const exportOverOld = "segment new/project.loopcube -o old --generations 0"

func TestFullDiskKeepsTheEarlierResult(t *testing.T) {
	w := withTwoResults(t)
	before, cmd := w.files("old"), w.command(exportOverOld)
	// A limit on file size fails a write halfway, as a full disk does.
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 16 && exec "$@"`, "sh"}, cmd.Args...)
	w.expect(cmd, exitFailed, "cannot write")
	if !maps.Equal(w.files("old"), before) {
		t.Error("the folder changed")
	}
}

func TestKillDuringSaveDamagesNothing(t *testing.T) {
	w := withTwoResults(t)
	before, after := w.files("old"), w.files("new")
	for range 50 {
		cmd := w.command(exportOverOld)
		w.killWhileSaving(cmd, "old")
		got := w.files("old")
		for _, name := range export.FolderFiles() {
			if got[name] != before[name] && got[name] != after[name] && name != export.ReportFile && name != export.ProjectFile {
				t.Fatalf("%s is neither the old file nor the new", name)
			}
		}
		w.report("old")
		w.run("info old/project.loopcube", exitDone)
		if len(got) > len(before) { // temporary files prove that the kill came in time
			w.run(exportOverOld, exitDone)
			return
		}
	}
	t.Fatal("the program was never caught saving")
}

func (w workspace) killWhileSaving(cmd *exec.Cmd, dir string) {
	w.check(cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for len(ended) == 0 {
		temporary, err := filepath.Glob(w.path(dir + "/.*.tmp"))
		w.check(err)
		for _, name := range temporary {
			if info, err := os.Stat(name); err == nil && info.Size() > 1 && cmd.Process.Kill() == nil {
				w.Log("killed:", <-ended)
				return
			}
		}
	}
}

func TestReadOnlyFolder(t *testing.T) {
	w := newWorkspace(t)
	w.write("out/labels.flag", "earlier")
	w.check(os.Chmod(w.path("out"), 0o555))
	t.Cleanup(func() { w.check(os.Chmod(w.path("out"), 0o755)) })
	for _, args := range []string{"segment ell.obj -o out", "batch ell.obj -o out"} {
		cmd := w.command(args)
		if os.Geteuid() == 0 { // root may write anywhere, so run a copy as nobody
			program, err := os.ReadFile(cmd.Path)
			w.check(err)
			cmd.Path = w.path("loopcube")
			w.check(os.WriteFile(cmd.Path, program, 0o755))
			w.check(os.Chmod(filepath.Dir(w.dir), 0o755))
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		w.expect(cmd, exitFailed, "read-only")
	}
	if !maps.Equal(w.files("out"), map[string]string{"labels.flag": "earlier"}) {
		t.Error("the folder changed")
	}
}
