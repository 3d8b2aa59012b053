package batch

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"loopcube/core/export"
	"loopcube/core/meshio"
)

// item is a mesh of the collection.
type item struct {
	path   string
	folder string // its folder, from the last element of the argument down
	result string // its result folder, below the output; no two items share one
}

// list finds the meshes in an order that is the same for every shard.
func list(inputs []string, output string) ([]item, error) {
	var items []item
	seen := map[string]bool{}
	for _, input := range inputs {
		found, err := below(input, output)
		if err != nil {
			return nil, err
		}
		for _, it := range found {
			absolute, err := filepath.Abs(it.path)
			if err != nil {
				return nil, err
			}
			if !seen[absolute] {
				seen[absolute] = true
				items = append(items, it)
			}
		}
	}
	if len(items) == 0 {
		return nil, fmt.Errorf("there is no mesh in %s: looked for %s", strings.Join(inputs, ", "),
			strings.Join(append(meshio.Extensions(), meshio.CADExtensions()...), " "))
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Or(cmp.Compare(a.folder, b.folder), cmp.Compare(a.path, b.path)) })
	nameResults(items)
	return items, nil
}

// below lists one argument. A file that is missing or unreadable is listed, and fails on its own.
func below(input, output string) ([]item, error) {
	absolute, err := filepath.Abs(input)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(input); err == nil && info.IsDir() {
		found, err := walk(input, baseName(absolute), output, meshio.Extensions())
		if len(found) > 0 || err != nil { // CAD files beside meshes are most likely their sources
			return found, err
		}
		return walk(input, baseName(absolute), output, meshio.CADExtensions())
	}
	return []item{{path: input, folder: baseName(filepath.Dir(absolute))}}, nil
}

func baseName(dir string) string { return cmp.Or(strings.Trim(filepath.Base(dir), `/\`), "root") }

func walk(root, name, output string, extensions []string) ([]item, error) {
	var items []item
	// The final separator makes a root that is a link count as its folder.
	start := root + string(filepath.Separator)
	err := filepath.WalkDir(start, func(path string, entry fs.DirEntry, unreadable error) error {
		if path == start {
			return unreadable
		}
		hidden := strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && (hidden || sameFile(path, output) || isResult(path)) {
			return fs.SkipDir
		}
		isMesh := !entry.IsDir() && !hidden && slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
		if !isMesh && unreadable == nil {
			return nil
		}
		inner, err := filepath.Rel(root, filepath.Dir(path))
		items = append(items, item{path: path, folder: filepath.Join(name, inner)})
		return err
	})
	return items, err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// isResult reports whether dir holds a whole result, whose OBJ files are no inputs.
func isResult(dir string) bool {
	return !slices.ContainsFunc(export.FolderFiles(), func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err != nil
	})
}

// nameResults gives folder/name.stl the result folder/name, or where that is ambiguous
// folder/name-stl, then folder/name-stl-2. Case is ignored, as some file systems do.
func nameResults(items []item) {
	wanted := map[string]int{}
	for i, it := range items {
		name := filepath.Base(it.path)
		items[i].result = filepath.Join(it.folder, cmp.Or(strings.TrimRight(strings.TrimSuffix(name, filepath.Ext(name)), ". "), "mesh"))
		wanted[strings.ToLower(items[i].result)]++
		wanted[strings.ToLower(it.folder)] += 2 // a folder of results is never itself a result
	}
	for i, it := range items {
		if wanted[strings.ToLower(it.result)] == 1 {
			continue
		}
		long := it.result + strings.Replace(filepath.Ext(it.path), ".", "-", 1)
		name := long
		for n := 2; wanted[strings.ToLower(name)] > 0; n++ {
			name = fmt.Sprintf("%s-%d", long, n)
		}
		items[i].result, wanted[strings.ToLower(name)] = name, 1
	}
}
