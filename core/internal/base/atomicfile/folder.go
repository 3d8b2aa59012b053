package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

var errNoFolder = errors.New("cannot write: the folder name is empty")

// File is one member of a set that WriteAll replaces together. Their Write functions run concurrently.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// WriteAll puts the files into dir, which it creates if need be, and leaves other files there alone.
// Nothing is replaced until all are complete on disk, and after an error dir is as it was. Only
// a kill within the closing run of renames can leave old files beside new ones, each of them whole.
func WriteAll(dir string, files []File) error {
	if dir == "" {
		return errNoFolder
	}
	created := missingFolders(dir)
	err := explain(dir+string(filepath.Separator), os.MkdirAll(dir, 0o777))
	if err == nil {
		err = replaceAll(dir, files)
	}
	if err != nil {
		return errors.Join(err, removeAll(created))
	}
	return nil
}

// CheckFolder reports why WriteAll could not put files of these names into dir. It leaves nothing
// behind, and creates no folder that another process might be about to use.
func CheckFolder(dir string, names ...string) error {
	if dir == "" {
		return errNoFolder
	}
	if len(names) == 0 {
		names = []string{"result"}
	}
	if missing := missingFolders(dir); len(missing) > 0 {
		return explain(dir, probe(hiddenBeside(missing[len(missing)-1], "")))
	}
	for _, name := range names {
		if err := Check(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// missingFolders returns dir and its parents as far as they do not exist, innermost first.
func missingFolders(dir string) []string {
	var missing []string
	for d := filepath.Clean(dir); d != filepath.Dir(d); d = filepath.Dir(d) {
		if _, err := os.Lstat(d); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, d)
	}
	return missing
}

// removeAll removes those of the files and folders that exist, unless a folder is in use.
func removeAll(paths []string) error {
	var errs []error
	for _, path := range paths {
		// A folder that another process has filled meanwhile gives ErrExist.
		if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrExist) {
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

func replaceAll(dir string, files []File) (err error) {
	var litter []string
	defer func() { err = errors.Join(err, removeAll(litter)) }()
	set, err := stageAll(dir, files)
	for _, s := range set {
		litter = append(litter, s.temp)
	}
	if err != nil {
		return err
	}
	backups := make([]string, len(set))
	for i, s := range set {
		if backups[i], err = backUp(s.target); err != nil {
			return explain(s.target, err)
		}
		litter = append(litter, backups[i])
	}
	for i, s := range set {
		if err := os.Rename(s.temp, s.target); err != nil {
			failed := restore(set[:i], backups)
			if failed != nil {
				litter = litter[:len(set)] // the backups may be all that is left of the earlier files
			}
			return errors.Join(explain(s.target, err), failed)
		}
	}
	return nil
}

// stageAll writes the files side by side, so that one's formatting overlaps another's wait for the disk.
func stageAll(dir string, files []File) ([]staged, error) {
	set, errs := make([]staged, len(files)), make([]error, len(files))
	var group sync.WaitGroup
	for i, f := range files {
		group.Go(func() {
			path := filepath.Join(dir, f.Name)
			s, err := stage(path, f.Write)
			set[i], errs[i] = s, explain(path, err)
		})
	}
	group.Wait()
	return set, cmp.Or(errs...)
}

// backUp gives the file at path a second name, or returns "" if there is no such file.
func backUp(path string) (string, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	name := hiddenBeside(path, ".old")
	if os.Link(path, name) == nil {
		return name, nil
	}
	s, err := stage(path, func(w io.Writer) error { // this file system has no hard links
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		_, err = io.Copy(w, f)
		return errors.Join(err, f.Close())
	})
	return s.temp, err
}

// restore undoes the renames of the files that were already replaced.
func restore(replaced []staged, backups []string) error {
	var errs []error
	for i, s := range slices.Backward(replaced) {
		if backups[i] == "" {
			errs = append(errs, os.Remove(s.target))
		} else {
			errs = append(errs, os.Rename(backups[i], s.target))
		}
	}
	return errors.Join(errs...)
}
