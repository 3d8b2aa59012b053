package browse

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestList(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "zoo"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"B.STL", "a.stl", ".hidden.stl", "notes.txt"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("x"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want := []Entry{{"zoo", true, 0}, {"a.stl", false, 1}, {"B.STL", false, 1}}
	if got, err := List(dir, []string{".stl"}); err != nil || !cmp.Equal(got, want) {
		t.Errorf("%v: %s", err, cmp.Diff(want, got))
	}
	if all, err := List(dir, nil); err != nil || len(all) != 5 {
		t.Errorf("all files: %v, %v", all, err)
	}
}

func TestResolve(t *testing.T) {
	t.Setenv("HOME", "/home/me")
	for typed, want := range map[string]string{"a.stl": "/data/a.stl", "../a": "/a", "/b/c": "/b/c", "~/d": "/home/me/d", "~e": "/data/~e"} {
		if got := Resolve("/data", typed); got != want {
			t.Errorf("%s gives %s, want %s", typed, got, want)
		}
	}
}

func TestAnyNameCanBeShownAndTyped(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "100%E9.stl"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for name, shown := range map[string]string{
		"caf\xe9.stl": "caf%E9.stl", "two\nlines": "two%0Alines", "café": "café", "100%E9.stl": "100%E9.stl", "a%20b%C3%A9": "a%20b%C3%A9",
	} {
		if got, path := Escape(name), Resolve(dir, shown); got != shown || path != filepath.Join(dir, name) {
			t.Errorf("%q is shown as %q, and %q stands for %q", name, got, shown, path)
		}
	}
}
