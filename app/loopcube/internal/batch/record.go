package batch

import (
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

	"loopcube/app/internal/process"
	"loopcube/core/export"
	"loopcube/core/hexmesh"
	"loopcube/core/meshio"
)

const recordFile = "batch.json"

// record says how a mesh ended. It is written last, so a mesh without one is not done.
type record struct {
	Digest string   `json:"input_sha256"`
	Flags  []string `json:"flags"`
	Error  string   `json:"error,omitempty"`
	process.Cost
	Report export.Summary `json:"report,omitzero"`
	Hex    *hexRecord     `json:"hex,omitempty"` // if a hex mesh was asked for
}

// hexRecord holds what `loopcube hex --json` printed, and the cost of that process.
type hexRecord struct {
	Hex
	Cells int `json:"cells"`
	hexmesh.Quality
	NonOrthogonality float64 `json:"non_orthogonality"`
	process.Cost
}

func (r record) outcome() string {
	if r.Error != "" {
		return "FAILED: " + r.Error
	}
	fidelity, _ := r.Report.Quality()
	text := fmt.Sprintf("fidelity %.4f, %d corners, %.1f s", fidelity, r.Report.Corners, r.Seconds)
	if h := r.Hex; h != nil {
		text += fmt.Sprintf("; %d cells, least scaled Jacobian %.3f, %.1f s", h.Cells, h.MinJacobian, h.Seconds)
	}
	return text
}

// recorded returns the record that a run with the same flags left for a mesh.
func (b *Batch) recorded(it item) (r record, ok bool) {
	err := readJSON(filepath.Join(b.Output, it.result, recordFile), &r)
	var hex Hex
	if r.Hex != nil {
		hex = r.Hex.Hex
	}
	return r, err == nil && slices.Equal(r.Flags, b.Flags) && slices.Equal(hex.Flags, b.Hex.Flags)
}

func (b *Batch) isDone(it item) bool {
	r, ok := b.recorded(it)
	// A hex mesh has an aspect of at least 1, unless a release that did not measure it made the record.
	if !ok || r.Error != "" || r.Hex != nil && r.Hex.Aspect == 0 || !isResult(filepath.Join(b.Output, it.result)) {
		return false
	}
	if _, err := os.Stat(filepath.Join(b.Output, it.result, b.Hex.File)); err != nil {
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
	if b.Hex.File != "" {
		r.Hex = &hexRecord{Hex: b.Hex}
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
		r.Error = printable(failure.Error())
	}
	return r, meshio.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}

func (r *record) measure(ctx context.Context, input, dir string, workers int) (err error) {
	if r.Digest, err = digest(input); err != nil {
		return err
	}
	common := []string{"--quiet", "--workers=" + strconv.Itoa(workers)}
	if _, r.Cost, err = run(ctx, slices.Concat([]string{"segment", "--output=" + dir}, common, r.Flags), input); err != nil {
		return err
	}
	if err := readJSON(filepath.Join(dir, export.ReportFile), &r.Report); err != nil || r.Hex == nil {
		return err
	}
	h := r.Hex
	printed, spent, err := run(ctx, slices.Concat([]string{"hex", "--json", "--output=" + filepath.Join(dir, h.File)}, common, h.Flags),
		filepath.Join(dir, export.ProjectFile))
	if err == nil {
		err = json.Unmarshal(printed, h)
	}
	h.Cost = spent
	return err
}

// run runs this program on an input, and returns its standard output.
func run(ctx context.Context, args []string, input string) (printed []byte, c process.Cost, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, c, err
	}
	return process.Run(exec.CommandContext(ctx, self, append(args, "--", input)...))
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
