package meshio

import (
	"io"

	"loopcube/core/internal/base/atomicfile"
)

// WriteFile replaces the file at path by what write produces. The writer is buffered. After an
// error, a full disk or a kill, an earlier file of that name is as it was.
func WriteFile(path string, write func(io.Writer) error) error { return atomicfile.Write(path, write) }

// CheckWritable reports why WriteFile would fail at path, so that callers can ask before long work.
// It leaves nothing behind.
func CheckWritable(path string) error { return atomicfile.Check(path) }
