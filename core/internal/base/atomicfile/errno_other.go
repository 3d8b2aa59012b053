//go:build !windows

package atomicfile

import "syscall"

// The system's errors that have a message of their own.
var (
	diskFull = []error{syscall.ENOSPC, syscall.EDQUOT}
	tooLarge = []error{syscall.EFBIG}
	inUse    = []error{syscall.ETXTBSY}
	readOnly = []error{syscall.EROFS}
	badName  = []error{syscall.ENAMETOOLONG, syscall.EILSEQ}
)
