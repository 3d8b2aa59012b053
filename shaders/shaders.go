// Package shaders embeds the editor's GLSL programs.
package shaders

import "embed"

// Files holds NAME.vert and NAME.frag for each program.
//
//go:embed *.vert *.frag
var Files embed.FS
