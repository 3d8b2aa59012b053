package main

/*
#include <stdio.h>

typedef void (*errorHandler)(int code, const char *text);
errorHandler glfwSetErrorCallback(errorHandler handler);

static void logError(int code, const char *text) {
	const int formatUnavailable = 0x00010009; // the clipboard holds no text, which is no fault
	if (code != formatUnavailable) fprintf(stderr, "loopcube-editor: window system: %s\n", text);
}

static void logErrors(void) { glfwSetErrorCallback(logError); }
*/
import "C"

// logGLFWErrors takes GLFW's errors away from the Go binding. The binding keeps each one and panics
// with it in its next call, even if ImGui's backend caused it. GLFW itself stays usable after any error.
func logGLFWErrors() { C.logErrors() }
