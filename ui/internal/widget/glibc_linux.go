package widget

/*
#include <stdarg.h>

int vsscanf(const char *text, const char *format, va_list arguments);

// cimgui-go's prebuilt archive calls this, and glibc has it only from version 2.38.
__attribute__((weak)) int __isoc23_sscanf(const char *text, const char *format, ...) {
	va_list arguments;
	va_start(arguments, format);
	int count = vsscanf(text, format, arguments);
	va_end(arguments);
	return count;
}
*/
import "C"
