//go:build !unix

package batch

import "os"

func peakBytes(*os.ProcessState) int64 { return 0 }
