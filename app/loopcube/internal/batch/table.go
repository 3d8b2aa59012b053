package batch

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"loopcube/app/internal/process"
	"loopcube/core/meshio"
)

const (
	tableFile   = "results.csv"
	summaryFile = "summary.md"
)

// row is a mesh that has ended, well or not.
type row struct {
	item
	record
}

// tabulate writes the table and the summary. Another shard may write its own between our reading
// and writing, so it repeats until what it wrote is still true: whoever writes last has seen all.
func (b *Batch) tabulate(all []item) (summary string, err error) {
	var written []byte
	for {
		var rows []row
		for _, it := range all {
			if r, ok := b.recorded(it); ok {
				rows = append(rows, row{it, r})
			}
		}
		text, err := table(rows, b.Hex.File != "")
		if err != nil || bytes.Equal(text, written) {
			return summary, err
		}
		written, summary = text, summarize(rows, len(all))
		if err := errors.Join(b.write(tableFile, text), b.write(summaryFile, []byte(summary))); err != nil {
			return summary, err
		}
	}
}

func (b *Batch) write(name string, data []byte) error {
	return meshio.WriteFile(filepath.Join(b.Output, name), func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

const (
	columns = "folder file status genus triangles fidelity ceiling corners loops patches " +
		"generations evaluations seconds cpu_seconds peak_mb result message"
	hexColumns = " cells sj_min sj_avg hausdorff sharp volume taper faithful hex_seconds hex_cpu_seconds hex_peak_mb" +
		" aspect jump poor singular good non_orthogonality"
)

// cells returns as many of a row's columns as it has. Where only the hex mesh failed, the segmentation's figures stay.
func (r row) cells() []string {
	line := []string{asText(filepath.ToSlash(r.folder)), asText(filepath.Base(r.path)), "ok"}
	if r.Error != "" {
		line[2] = "failed"
	}
	s := r.Report
	if r.Error != "" && s.Triangles == 0 {
		return slices.Concat(line, make([]string, len(strings.Fields(columns))-len(line)-1), []string{asText(r.Error)})
	}
	fidelity, ceiling := s.Quality()
	line = append(line, strings.Fields(fmt.Sprintf("%d %d %.6f %.6f %d %d %d %d %d %s", s.Genus, s.Triangles, fidelity, ceiling,
		s.Corners, s.Loops, s.Patches, s.Generations, s.Evaluations, figures(r.Cost)))...)
	line = append(line, asText(filepath.ToSlash(r.result)), asText(cmp.Or(r.Error, strings.Join(s.Repairs, "; "))))
	if h := r.Hex; h != nil && r.Error == "" {
		line = append(line, strings.Fields(fmt.Sprintf("%d %.4f %.4f %.4f %.4f %.4f %.4f %t %s",
			h.Cells, h.MinJacobian, h.MeanJacobian, h.Hausdorff, h.Sharp, h.Volume, h.Taper, h.Faithful, figures(h.Cost)))...)
		line = append(line, strings.Fields(fmt.Sprintf("%.2f %.2f %.6f %d %t %.1f", h.Aspect, h.Jump, h.Poor, h.Singular, h.Good, h.NonOrthogonality))...)
	}
	return line
}

func figures(c process.Cost) string {
	return fmt.Sprintf("%.3f %.3f %.0f", c.Seconds, c.CPUSeconds, float64(c.PeakBytes)/1e6)
}

func table(rows []row, hex bool) ([]byte, error) {
	header := strings.Fields(columns)
	if hex {
		header = strings.Fields(columns + hexColumns)
	}
	lines := [][]string{header}
	for _, r := range rows {
		line := r.cells()
		lines = append(lines, append(line, make([]string, len(header)-len(line))...))
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(lines)
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		return append([]byte("\ufeff"), text.Bytes()...), err // without the mark, Excel garbles all but ASCII
	}
	return text.Bytes(), err
}

// asText puts an apostrophe before what a spreadsheet would take for a formula, number or date.
func asText(s string) string {
	formula := strings.IndexAny(s, "=+-@ \t\r\n") == 0
	number := strings.ContainsAny(s, "0123456789") && strings.Trim(s, "0123456789eE.,:/%+- ") == ""
	if formula || number {
		s = "'" + s
	}
	return printable(s)
}

// printable spells control characters, and bytes that are no UTF-8, as \xNN, so that any name is one line of text.
func printable(s string) string {
	var text strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if unicode.IsControl(r) || r == utf8.RuneError && size == 1 {
			size = 1
			fmt.Fprintf(&text, `\x%02x`, s[0])
		} else {
			text.WriteString(s[:size])
		}
		s = s[size:]
	}
	return text.String()
}

// summarize returns a Markdown table with a line per folder. The rows are in order of folder.
func summarize(rows []row, total int) string {
	lines := [][]string{{"folder", "meshes", "failed", "ceiling", "fidelity", "corners", "CPU s", "longest s", "peak MB"}}
	if len(rows) > 0 && rows[0].Hex != nil {
		lines[0] = append(lines[0], "faithful", "good", "cells", "poor %", "least Jacobian", "Hausdorff %", "hex CPU s")
	}
	for rest := rows; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(r row) bool { return r.folder != rest[0].folder })
		if n < 0 {
			n = len(rest)
		}
		lines = append(lines, means(filepath.ToSlash(rest[0].folder), rest[:n]))
		rest = rest[n:]
	}
	if len(lines) > 2 {
		lines = append(lines, means("(all)", rows))
	}
	text := markdown(lines) + "\nMeans over the meshes that succeeded; for CPU time the geometric mean.\n"
	if len(rows) < total {
		text += fmt.Sprintf("Not run yet: %d of %d.\n", total-len(rows), total)
	}
	return text
}

func means(name string, rows []row) []string {
	var n, fidelities, ceilings, corners, logCPU, longest, peak float64
	for _, r := range rows {
		if r.Error == "" {
			fidelity, ceiling := r.Report.Quality()
			n, fidelities, ceilings, corners = n+1, fidelities+fidelity, ceilings+ceiling, corners+float64(r.Report.Corners)
			logCPU += math.Log(max(r.CPUSeconds, 0.001))
			longest, peak = max(longest, r.Seconds), max(peak, float64(r.PeakBytes))
		}
	}
	figures := "- - - - - -"
	if n > 0 {
		figures = fmt.Sprintf("%.4f %.4f %.1f %.2f %.1f %.0f", ceilings/n, fidelities/n, corners/n, math.Exp(logCPU/n), longest, peak/1e6)
	}
	if rows[0].Hex != nil {
		figures += " " + hexMeans(rows)
	}
	return append([]string{strings.ReplaceAll(printable(name), "|", `\|`), strconv.Itoa(len(rows)), strconv.Itoa(len(rows) - int(n))}, strings.Fields(figures)...)
}

func hexMeans(rows []row) string {
	var n, faithful, good, cells, poor, jacobians, distances, logCPU float64
	for _, r := range rows {
		if h := r.Hex; r.Error == "" {
			n, cells, jacobians, distances = n+1, cells+float64(h.Cells), jacobians+h.MinJacobian, distances+h.Hausdorff
			logCPU += math.Log(max(h.CPUSeconds, 0.001))
			if h.Faithful {
				faithful++
			}
			poor += h.Poor
			if h.Good {
				good++
			}
		}
	}
	if n == 0 {
		return "- - - - - - -"
	}
	return fmt.Sprintf("%.0f %.0f %.0f %.2f %.3f %.2f %.2f", faithful, good, cells/n, 100*poor/n, jacobians/n, distances/n, math.Exp(logCPU/n))
}

// markdown pads the columns, so that the table also reads well in a terminal.
func markdown(lines [][]string) string {
	widths, rule := make([]int, len(lines[0])), make([]string, len(lines[0]))
	for k := range widths {
		for _, line := range lines {
			widths[k] = max(widths[k], utf8.RuneCountInString(line[k]))
		}
		rule[k] = strings.Repeat("-", widths[k])
	}
	var text strings.Builder
	for _, line := range slices.Insert(lines, 1, rule) {
		for k, cell := range line {
			fmt.Fprintf(&text, "| %-*s ", widths[k], cell)
		}
		text.WriteString("|\n")
	}
	return text.String()
}
