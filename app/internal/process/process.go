// Package process runs the command line as a child, and measures it.
package process

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"os/exec"
	"strings"
	"time"
)

// Cost is that of a whole process.
type Cost struct {
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"` // 0 where the system does not tell
}

// Run runs a command made by exec.CommandContext, and returns its standard output. If that fails,
// the error is the first line of the program's complaint.
func Run(cmd *exec.Cmd) (printed []byte, c Cost, err error) {
	// Asked to stop, the child finishes any write, and so leaves no temporary file.
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 5*time.Second
	var log bytes.Buffer
	cmd.Stderr = &log
	began := time.Now()
	printed, err = cmd.Output()
	if state := cmd.ProcessState; state != nil {
		c = Cost{time.Since(began).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakBytes(state)}
	}
	if err != nil {
		return nil, c, errors.New(cmp.Or(complaint(log.String(), cmd.Args), err.Error()))
	}
	return printed, c, nil
}

// complaint finds the line after any warnings. A line end within a file's name does not end it.
func complaint(log string, args []string) string {
	for _, arg := range args {
		arg = strings.TrimPrefix(arg, "--output=")
		log = strings.ReplaceAll(log, arg, strings.ReplaceAll(arg, "\n", `\x0a`))
	}
	if _, rest, found := strings.Cut("\n"+log, "\nloopcube: "); found {
		log = rest
	}
	first, _, _ := strings.Cut(log, "\n")
	return first
}
