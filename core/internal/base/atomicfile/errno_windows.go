package atomicfile

import "syscall"

// The system's errors that have a message of their own. Windows never returns syscall.ENOSPC and its kin.
var (
	// ERROR_HANDLE_DISK_FULL, ERROR_DISK_FULL, ERROR_DISK_QUOTA_EXCEEDED
	diskFull = []error{syscall.Errno(39), syscall.Errno(112), syscall.Errno(1295)}
	tooLarge = []error{syscall.Errno(223)}                     // ERROR_FILE_TOO_LARGE
	inUse    = []error{syscall.Errno(32), syscall.Errno(33)}   // ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION
	readOnly = []error{syscall.Errno(19)}                      // ERROR_WRITE_PROTECT
	badName  = []error{syscall.Errno(123), syscall.Errno(206)} // ERROR_INVALID_NAME, ERROR_FILENAME_EXCED_RANGE
)
