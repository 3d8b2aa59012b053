package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"loopcube/assets"
	"loopcube/core/meshio"
)

type sampleCmd struct {
	Name   string `arg:"" optional:"" default:"${sample}" enum:"${samples}" help:"One of ${enum}."`
	Output string `short:"o" placeholder:"FILE.ply" help:"Where to write it (default: NAME.ply, unless another file has that name)."`
}

func (*sampleCmd) Help() string {
	return `Example:

    loopcube sample mug && loopcube segment mug.ply -o result`
}

func (c *sampleCmd) Run() error {
	data, err := assets.Sample(c.Name)
	if err != nil {
		return err
	}
	path := cmp.Or(c.Output, c.Name+".ply")
	if !strings.EqualFold(filepath.Ext(path), ".ply") {
		return usageError{fmt.Errorf("samples are PLY files: end %s in .ply", path)}
	}
	if old, err := os.ReadFile(path); c.Output == "" && err == nil && !bytes.Equal(old, data) {
		return fmt.Errorf("%s exists already; name the file to write with -o", path)
	}
	err = meshio.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err == nil {
		fmt.Println("Wrote", path)
	}
	return err
}
