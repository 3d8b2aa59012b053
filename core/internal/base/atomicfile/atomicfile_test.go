package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// fillsDisk writes past the buffer, then fails as a full disk does.
func fillsDisk(w io.Writer) error {
	return errors.Join(text(strings.Repeat("x", 1<<20))(w), diskFull[0])
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) || strings.Contains(err.Error(), ".loopcube-") {
		t.Errorf("got %v, want an error with %q and no temporary name", err, words)
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, e := range entries {
		if files[e.Name()] = ""; !e.IsDir() {
			data, err := os.ReadFile(filepath.Join(dir, e.Name()))
			check(t, err)
			files[e.Name()] = string(data)
		}
	}
	return files
}

func wantContents(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if got := contents(t, dir); !maps.Equal(got, want) {
		t.Errorf("the folder holds %.40q, want %q", got, want)
	}
}

// earlier returns a folder with an earlier result, and its contents.
func earlier(t *testing.T) (string, map[string]string) {
	t.Helper()
	dir := t.TempDir()
	check(t, WriteAll(dir, []File{{"a", text("old a")}, {"b", text("old b")}}))
	return dir, map[string]string{"a": "old a", "b": "old b"}
}

func TestSuccessReplacesOnlyTheNamedFiles(t *testing.T) {
	dir, _ := earlier(t)
	check(t, WriteAll(dir, []File{{"a", text("new a")}, {"c", text("new c")}}))
	check(t, Write(filepath.Join(dir, "c"), text("newer c")))
	wantContents(t, dir, map[string]string{"a": "new a", "b": "old b", "c": "newer c"})
}

func TestFullDiskChangesNothing(t *testing.T) {
	dir, want := earlier(t)
	wantError(t, Write(filepath.Join(dir, "a"), fillsDisk), "disk is full")
	wantError(t, WriteAll(dir, []File{{"a", text("new")}, {"b", fillsDisk}}), "disk is full")
	wantError(t, WriteAll(filepath.Join(dir, "new", "deep"), []File{{"a", text("new")}, {"b", fillsDisk}}), "disk is full")
	wantContents(t, dir, want)
}

func TestFailedRenameIsRolledBack(t *testing.T) {
	dir, want := earlier(t)
	// Another program clears away the last file while it is written.
	vanishes := func(io.Writer) error {
		staged, err := filepath.Glob(filepath.Join(dir, "sub", ".*"))
		return errors.Join(err, removeAll(staged))
	}
	check(t, os.Mkdir(filepath.Join(dir, "sub"), 0o777))
	if WriteAll(dir, []File{{"a", text("new")}, {"c", text("new")}, {"sub/d", vanishes}}) == nil {
		t.Fatal("no error")
	}
	want["sub"] = ""
	wantContents(t, dir, want)
}

func TestChecksLeaveNothingBehind(t *testing.T) {
	dir, want := earlier(t)
	check(t, Check(filepath.Join(dir, "a")))
	check(t, Check(filepath.Join(dir, "new")))
	check(t, CheckFolder(filepath.Join(dir, "new", "deep")))
	check(t, CheckFolder(dir, "a", "c"))
	wantError(t, Check(dir), "is a folder")
	wantError(t, Check(""), "empty")
	wantError(t, Check(filepath.Join(dir, "absent", "a")), "does not exist")
	wantError(t, CheckFolder(filepath.Join(dir, "a")), "not a folder")
	check(t, os.Chmod(filepath.Join(dir, "b"), 0o444))
	wantError(t, CheckFolder(dir, "a", "b"), "read-only")
	wantContents(t, dir, want)
}

func TestRunsSideBySideShareANewParent(t *testing.T) {
	parent := filepath.Join(t.TempDir(), "out")
	var group sync.WaitGroup
	for _, name := range strings.Split("abcdefgh", "") {
		group.Go(func() {
			dir := filepath.Join(parent, name)
			if err := errors.Join(CheckFolder(dir), WriteAll(dir, []File{{"a", text(name)}})); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestReadOnlyFolder(t *testing.T) {
	if os.Geteuid() <= 0 {
		t.Skip("folder permissions bind neither root nor Windows")
	}
	dir, want := earlier(t)
	check(t, os.Chmod(dir, 0o555))
	wantError(t, CheckFolder(dir), "permission denied")
	wantError(t, Write(filepath.Join(dir, "a"), text("new")), "permission denied")
	check(t, os.Chmod(dir, 0o755))
	wantContents(t, dir, want)
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and permission bits")
	}
	dir, _ := earlier(t)
	file, link := filepath.Join(dir, "a"), filepath.Join(dir, "link")
	check(t, os.Chmod(file, 0o600))
	check(t, os.Symlink("a", link))
	check(t, Write(link, text("new")))
	wantContents(t, dir, map[string]string{"a": "new", "b": "old b", "link": "new"})
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

// TestKillDuringSave runs itself as a second process, which stalls in the middle of a file.
func TestKillDuringSave(t *testing.T) {
	const variable = "ATOMICFILE_TEST_FOLDER"
	if dir := os.Getenv(variable); dir != "" {
		check(t, WriteAll(dir, []File{{"a", text("new")}, {"b", func(w io.Writer) error {
			check(t, text(strings.Repeat("x", 1<<20))(w))
			check(t, text("halfway\n")(os.Stdout))
			_, err := io.ReadAll(os.Stdin)
			return err
		}}}))
		return
	}
	dir, want := earlier(t)
	child := exec.Command(os.Args[0], "-test.run=^TestKillDuringSave$")
	child.Env = append(os.Environ(), variable+"="+dir)
	_, err := child.StdinPipe()
	check(t, err)
	out, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	line, err := bufio.NewReader(out).ReadString('\n')
	check(t, errors.Join(err, child.Process.Kill()))
	if child.Wait() == nil || line != "halfway\n" {
		t.Fatalf("the save was not killed halfway: %q", line)
	}
	got := contents(t, dir)
	maps.DeleteFunc(got, func(name, _ string) bool { return strings.HasPrefix(name, ".") })
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %.40q", got)
	}
}

func TestAWritersPanicIsAnErrorAndChangesNothing(t *testing.T) {
	dir, want := earlier(t)
	wantError(t, WriteAll(dir, []File{{"a", text("new")}, {"b", func(io.Writer) error { panic("lost") }}}), "lost")
	wantContents(t, dir, want)
}
