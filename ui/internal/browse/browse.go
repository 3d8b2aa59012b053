// Package browse is the file dialog without its drawing: listing folders and resolving typed names.
package browse

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Entry is a file or a folder.
type Entry struct {
	Name   string
	Folder bool
	Size   int64
}

// List returns the folders in dir, then the files with one of the extensions, in any letter case.
// Without extensions it returns everything, hidden entries too.
func List(dir string, extensions []string) ([]Entry, error) {
	found, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var folders, files []Entry
	for _, e := range found {
		info, err := os.Stat(filepath.Join(dir, e.Name())) // follows links
		switch {
		case err != nil || len(extensions) > 0 && strings.HasPrefix(e.Name(), "."):
		case info.IsDir():
			folders = append(folders, Entry{Name: e.Name(), Folder: true})
		case len(extensions) == 0 || HasExtension(e.Name(), extensions):
			files = append(files, Entry{Name: e.Name(), Size: info.Size()})
		}
	}
	byName := func(a, b Entry) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) }
	slices.SortStableFunc(folders, byName)
	slices.SortStableFunc(files, byName)
	return append(folders, files...), nil
}

// HasExtension reports whether a name ends in one of the lower-case extensions.
func HasExtension(name string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// Resolve returns the path that a name typed in dir stands for. It understands a leading ~,
// and the codes of Escape.
func Resolve(dir, typed string) string {
	if home, err := os.UserHomeDir(); err == nil && (typed == "~" || strings.HasPrefix(typed, "~/")) {
		return Unescape(filepath.Join(home, typed[1:]))
	}
	if filepath.IsAbs(typed) {
		return Unescape(filepath.Clean(typed))
	}
	return Unescape(filepath.Join(dir, typed))
}

// IsFolder reports whether path names a folder that exists.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Existing returns the base names of the paths that exist.
func Existing(paths []string) []string {
	var names []string
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			names = append(names, filepath.Base(path))
		}
	}
	return names
}
