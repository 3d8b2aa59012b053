//go:build unix

package process

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes returns the largest resident size that a finished process had.
func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(usage.Maxrss) //nolint:unconvert // it is an int32 on 32-bit systems
}
