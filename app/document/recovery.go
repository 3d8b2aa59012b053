package document

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"loopcube/core/project"
)

// backupName holds a process's id and a time, so that neither a running editor's copy nor one
// left by an earlier process of the same id is taken for another's.
const backupName = "%d-%d.loopcube"

type backup struct {
	path      string
	scheduled bool
	failed    bool
}

// scheduleBackup brings the copy up to date soon. Large models wait longer, as writing them costs more.
func (d *Document) scheduleBackup() {
	if d.config.Recovery == "" || d.backup.scheduled {
		return
	}
	d.backup.scheduled = true
	delay := time.Second + time.Duration(len(d.State().Model.Mesh.Triangles))*20*time.Microsecond
	time.AfterFunc(delay, func() { d.send(d.backUp) })
}

func (d *Document) backUp() {
	d.backup.scheduled = false
	write := d.backupWriter(d.Dirty())
	d.enqueue(&d.backups, job{name: "Backup", latest: true, run: func(_ context.Context, t *task) error {
		err := write()
		t.post(func(d *Document) {
			if err != nil && !d.backup.failed {
				d.notice = "Unsaved work would not survive a crash: " + err.Error()
			}
			d.backup.failed = err != nil
		})
		return nil
	}})
}

func (d *Document) backupPath() string {
	if d.backup.path == "" {
		d.backup.path = filepath.Join(d.config.Recovery, fmt.Sprintf(backupName, os.Getpid(), time.Now().UnixNano()))
	}
	return d.backup.path
}

// backupWriter returns a function that writes the copy, or removes it. That is safe on any goroutine.
func (d *Document) backupWriter(keep bool) func() error {
	if d.config.Recovery == "" {
		return func() error { return nil }
	}
	path := d.backupPath()
	if !keep {
		return func() error { return remove(path) }
	}
	p := d.State().project(d.source)
	return func() error {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		return project.Save(path, p)
	}
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
		return err
	}
	return nil
}

// Orphan is unsaved work that an editor left behind.
type Orphan struct {
	Path string
	Time time.Time
}

// Orphans lists the copies of editors that no longer run, newest first. Ask before any editing.
func (d *Document) Orphans() []Orphan {
	entries, err := os.ReadDir(d.config.Recovery)
	if err != nil {
		return nil // no folder, no copies
	}
	var orphans []Orphan
	for _, e := range entries {
		var pid, started int64
		if _, err := fmt.Sscanf(e.Name(), backupName, &pid, &started); err != nil || filepath.Ext(e.Name()) != ".loopcube" || othersAlive(int(pid)) {
			continue
		}
		if info, err := e.Info(); err == nil {
			orphans = append(orphans, Orphan{filepath.Join(d.config.Recovery, e.Name()), info.ModTime()})
		}
	}
	slices.SortFunc(orphans, func(a, b Orphan) int { return b.Time.Compare(a.Time) })
	return orphans
}

// othersAlive reports whether pid is another process that still runs.
func othersAlive(pid int) bool {
	p, err := os.FindProcess(pid)
	return pid != os.Getpid() && err == nil && !errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// Recover opens an orphan as unsaved work, and takes over its file.
type Recover Orphan

func (a Recover) apply(d *Document) {
	d.load("the recovered work", func(ctx context.Context, t *task) error {
		s, source, err := readProject(ctx, a.Path)
		if err != nil {
			return err
		}
		t.post(func(d *Document) {
			d.replace(s, source)
			d.saved, d.notice = nil, "Recovered. Save it to keep it."
			if err := os.Rename(a.Path, d.backupPath()); err != nil {
				d.Do(Report{err})
			}
		})
		return nil
	})
}

// Forget deletes an orphan.
type Forget Orphan

func (a Forget) apply(d *Document) {
	if err := remove(a.Path); err != nil {
		d.Do(Report{err})
	}
}
