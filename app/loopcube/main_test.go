package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"loopcube/core/export"
)

const asProgram = "LOOPCUBE_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, so that tests see real exit statuses,
// signals and child processes.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// workspace is a test's own folder, in which it runs the program. It starts with ell.obj in it.
type workspace struct {
	*testing.T
	dir string
}

const ellOBJ = `v 0 0 0
v 2 0 0
v 2 1 0
v 1 1 0
v 1 2 0
v 0 2 0
v 0 0 1
v 2 0 1
v 2 1 1
v 1 1 1
v 1 2 1
v 0 2 1
f 1 4 3 2
f 1 6 5 4
f 7 8 9 10
f 7 10 11 12
f 1 2 8 7
f 2 3 9 8
f 3 4 10 9
f 4 5 11 10
f 5 6 12 11
f 6 1 7 12
`

func newWorkspace(t *testing.T) workspace {
	w := workspace{t, t.TempDir()}
	w.write("ell.obj", ellOBJ)
	return w
}

func (w workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w workspace) write(name, content string) {
	w.Helper()
	w.check(os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	w.check(os.WriteFile(w.path(name), []byte(content), 0o666))
}

func (w workspace) read(name string) string {
	w.Helper()
	data, err := os.ReadFile(w.path(name))
	w.check(err)
	return string(data)
}

// files returns the content of every file in a folder.
func (w workspace) files(dir string) map[string]string {
	w.Helper()
	entries, err := os.ReadDir(w.path(dir))
	w.check(err)
	files := map[string]string{}
	for _, e := range entries {
		files[e.Name()] = w.read(filepath.Join(dir, e.Name()))
	}
	return files
}

func (w workspace) report(dir string) (r export.Summary) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.read(dir+"/report.json")), &r))
	return r
}

// command splits args at spaces.
func (w workspace) command(args string) *exec.Cmd {
	self, err := os.Executable()
	w.check(err)
	cmd := exec.CommandContext(w.Context(), self, strings.Fields(args)...)
	cmd.Dir, cmd.Env = w.dir, append(os.Environ(), asProgram+"=1")
	return cmd
}

// run requires an exit status and phrases in the output, and returns the standard output.
func (w workspace) run(args string, status int, phrases ...string) string {
	w.Helper()
	return w.expect(w.command(args), status, phrases...)
}

func (w workspace) expect(cmd *exec.Cmd, status int, phrases ...string) string {
	w.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		w.check(err)
	}
	output := stderr.String() + stdout.String()
	if got := cmd.ProcessState.ExitCode(); got != status {
		w.Fatalf("%q: status %d, want %d:\n%s", cmd.Args[1:], got, status, output)
	}
	for _, phrase := range phrases {
		if !strings.Contains(output, phrase) {
			w.Errorf("%q: no %q in:\n%s", cmd.Args[1:], phrase, output)
		}
	}
	return stdout.String()
}

func TestHelpAndVersion(t *testing.T) {
	w := newWorkspace(t)
	w.run("--version", exitDone, "loopcube ")
	for _, command := range []string{"", "segment", "hex", "map", "batch", "info", "score", "sample"} {
		w.run(command+" --help", exitDone, "Example", "loopcube "+command)
	}
	w.run("help segment", exitDone, "--fill-holes")
}

func TestWrongUsage(t *testing.T) {
	w := newWorkspace(t)
	for _, args := range []string{"", "segmnet", "segment", "segment ell.obj", "score ell.obj", "sample dragon", "sample -o a.stl"} {
		w.run(args, exitUsage, "--help")
	}
	for _, flag := range strings.Fields(`--seed=x --beta=-1 --beta=NaN --workers=-1 --generations=-1 --body=0 --orient=yes
		--preset=fast --time-limit=0 --time-limit=soon --tau=2 --mu=0 --add-min=9 --shard=0/2 --shard=3/2 --jobs=-1`) {
		for _, command := range []string{"segment", "batch"} {
			w.run(fmt.Sprint(command, " ell.obj -o out ", flag), exitUsage)
		}
	}
	if len(w.files(".")) != 1 {
		t.Error("wrong usage left files behind")
	}
}

func TestInfo(t *testing.T) {
	w := newWorkspace(t)
	w.run("info ell.obj", exitDone, "triangles  20", "2 x 2 x 1", "genus      0", "ceiling    1.0000", "defects    none")
	w.run("info ell.obj --json", exitDone, `"volume": 3`, `"repairs": []`)
	w.write("open.obj", strings.Replace(ellOBJ, "f 1 2 8 7\n", "", 1))
	w.run("info open.obj", exitFailed, "triangles  18", "hole", "--fill-holes")
	w.run("info open.obj --fill-holes", exitDone, "repaired")
	w.run("info absent.stl", exitFailed, "absent.stl")
}

func TestScore(t *testing.T) {
	w := newWorkspace(t)
	w.write("right.txt", strings.Join(strings.Split("55554444330022002211", ""), "\n"))
	w.run("score ell.obj right.txt", exitDone, "fidelity  1.000000", "corners   12")
	w.write("flat.txt", strings.Repeat("4\n", 20))
	w.run("score ell.obj flat.txt --json", exitDone, `"fidelity": 0,`, `"corners": 0`)
	w.write("short.txt", "4\n")
	w.run("score ell.obj short.txt", exitFailed, "short.txt", "20 triangles")
}

func TestSampleKeepsTheUsersFile(t *testing.T) {
	w := newWorkspace(t)
	w.write("mug.ply", "mine")
	w.run("sample mug", exitFailed, "exists")
	w.run("sample torus", exitDone)
	w.run("info torus.ply", exitDone, "genus      1")
}
