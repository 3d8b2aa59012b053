package batch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"loopcube/core/export"
	"loopcube/core/meshio"
)

const recordFile = "batch.json"

// record says how a mesh ended. It is written last, so a mesh without one is not done.
type record struct {
	Digest     string         `json:"input_sha256"`
	Flags      []string       `json:"flags"`
	Error      string         `json:"error,omitempty"`
	Seconds    float64        `json:"seconds"` // these three are of the whole process
	CPUSeconds float64        `json:"cpu_seconds"`
	PeakBytes  int64          `json:"peak_bytes"` // 0 where the system does not tell
	Report     export.Summary `json:"report,omitzero"`
}

func (r record) outcome() string {
	if r.Error != "" {
		return "FAILED: " + r.Error
	}
	fidelity, _ := r.Report.Quality()
	return fmt.Sprintf("fidelity %.4f, %d corners, %.1f s", fidelity, r.Report.Corners, r.Seconds)
}

// recorded returns the record that a run with the same flags left for a mesh.
func (b *Batch) recorded(it item) (r record, ok bool) {
	err := readJSON(filepath.Join(b.Output, it.result, recordFile), &r)
	return r, err == nil && slices.Equal(r.Flags, b.Flags)
}

func (b *Batch) isDone(it item) bool {
	r, ok := b.recorded(it)
	if !ok || r.Error != "" || !isResult(filepath.Join(b.Output, it.result)) {
		return false
	}
	sum, err := digest(it.path)
	return err == nil && sum == r.Digest
}

// segment runs one mesh and records the outcome. An error means that the batch cannot go on.
func (b *Batch) segment(ctx context.Context, it item, workers int) (record, error) {
	r, dir := record{Flags: b.Flags}, filepath.Join(b.Output, it.result)
	if err := ctx.Err(); err != nil {
		return r, err
	}
	path := filepath.Join(dir, recordFile)
	if err := cmp.Or(os.MkdirAll(dir, 0o777), os.RemoveAll(path)); err != nil {
		return r, fmt.Errorf("cannot write the result of %s: %w", it.path, err)
	}
	failure := r.measure(ctx, it.path, dir, workers)
	if err := ctx.Err(); err != nil {
		return r, err
	}
	if failure != nil {
		r.Error = failure.Error()
	}
	return r, meshio.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}

func (r *record) measure(ctx context.Context, input, dir string, workers int) (err error) {
	if r.Digest, err = digest(input); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	args := slices.Concat([]string{"segment", "--quiet", "--workers=" + strconv.Itoa(workers), "--output=" + dir}, r.Flags, []string{"--", input})
	cmd := exec.CommandContext(ctx, self, args...)
	// Asked to stop, the child finishes any write, and so leaves no temporary file.
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 5*time.Second
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	began := time.Now()
	if err := cmd.Run(); err != nil {
		first, _, _ := strings.Cut(complaint.String(), "\n")
		return errors.New(cmp.Or(strings.TrimPrefix(first, "loopcube: "), err.Error()))
	}
	r.Seconds, r.PeakBytes = time.Since(began).Seconds(), peakBytes(cmd.ProcessState)
	r.CPUSeconds = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	return readJSON(filepath.Join(dir, export.ReportFile), &r.Report)
}

func digest(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	_, err = io.Copy(sum, f)
	return hex.EncodeToString(sum.Sum(nil)), errors.Join(err, f.Close())
}

func readJSON[T record | export.Summary](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}
