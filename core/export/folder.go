// Package export writes segmentations in the forms that other programs read.
// docs/files.md describes each file.
package export

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"loopcube/core"
	"loopcube/core/internal/base/atomicfile"
	"loopcube/core/project"
)

// The files of a result folder.
const (
	SurfaceFile  = "surface.obj"
	LabelsFile   = "labels.flag"
	PatchesFile  = "patches.txt"
	PolycubeFile = "polycube.obj"
	ReportFile   = "report.json"
	StraightFile = "straight.obj" // only if the labels follow a field
	ProjectFile  = "project" + project.Extension
)

var errNoSegmentation = errors.New("there is no segmentation to export: the loops must form a valid structure first")

// FolderFiles returns the names of the files that Folder always writes.
func FolderFiles() []string {
	return []string{SurfaceFile, LabelsFile, PatchesFile, PolycubeFile, ProjectFile, ReportFile}
}

// Folder writes a whole result into dir, which it creates if need be. No file of an earlier result
// is replaced until all new ones are complete on disk. Seconds goes into the report.
func Folder(dir string, p *project.Project, seconds float64) error {
	_, err := SummarizedFolder(dir, p, seconds)
	return err
}

// SummarizedFolder is Folder that also returns the report, which is dear to make twice.
func SummarizedFolder(dir string, p *project.Project, seconds float64) (Summary, error) {
	s := p.Segmentation
	if s == nil {
		return Summary{}, errNoSegmentation
	}
	if err := s.Validate(); err != nil {
		return Summary{}, err
	}
	var summary Summary
	inspection := sync.OnceValue(func() core.Inspection { return core.Inspect(s) })
	files := []atomicfile.File{
		{Name: SurfaceFile, Write: func(w io.Writer) error { return Surface(w, s) }},
		{Name: LabelsFile, Write: func(w io.Writer) error { return Labels(w, s) }},
		{Name: PatchesFile, Write: func(w io.Writer) error { return Patches(w, s) }},
		{Name: PolycubeFile, Write: func(w io.Writer) error { return writePolycube(w, inspection().Polycube) }},
		{Name: ProjectFile, Write: func(w io.Writer) error { return project.Write(w, p) }},
		{Name: ReportFile, Write: func(w io.Writer) error {
			summary = summarize(p, inspection(), seconds)
			return summary.write(w)
		}},
	}
	if s.Field != nil {
		files = append(files, atomicfile.File{Name: StraightFile, Write: func(w io.Writer) error { return Surface(w, s.Straightened()) }})
	}
	err := atomicfile.WriteAll(dir, files)
	if err == nil && s.Field == nil {
		err = removeStraight(dir)
	}
	return summary, err
}

// removeStraight removes the straightened copy of an earlier result.
func removeStraight(dir string) error {
	if err := os.Remove(filepath.Join(dir, StraightFile)); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}

// CheckFolder reports why Folder would fail at dir, or would overwrite the mesh file at input, so
// that callers can ask before long work. Input may be empty. It leaves nothing behind.
func CheckFolder(dir, input string) error {
	if in, err := os.Stat(input); err == nil && !project.IsProject(input) {
		for _, name := range append(FolderFiles(), StraightFile) {
			if out, err := os.Stat(filepath.Join(dir, name)); err == nil && os.SameFile(in, out) {
				return fmt.Errorf("the result's %s would overwrite the input %s; choose another output folder", name, input)
			}
		}
	}
	return atomicfile.CheckFolder(dir, FolderFiles()...)
}
