//go:build ignore

// Zip packs the folder DIR into DIR.zip, so that `make dist` needs no zip program.
package main

import (
	"archive/zip"
	"errors"
	"log"
	"os"
)

func main() {
	f, err := os.Create(os.Args[1] + ".zip")
	if err != nil {
		log.Fatal(err)
	}
	w := zip.NewWriter(f)
	if err := errors.Join(w.AddFS(os.DirFS(os.Args[1])), w.Close(), f.Close()); err != nil {
		log.Fatal(err)
	}
}
