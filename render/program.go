package render

import (
	"fmt"

	"github.com/go-gl/gl/v4.1-core/gl"

	"loopcube/shaders"
)

type program uint32

// link compiles the two stages of a program in package shaders.
func link(name string) (program, error) {
	id := gl.CreateProgram()
	for suffix, kind := range map[string]uint32{".vert": gl.VERTEX_SHADER, ".frag": gl.FRAGMENT_SHADER} {
		shader, err := compile(name+suffix, kind)
		if err != nil {
			return 0, err
		}
		gl.AttachShader(id, shader)
		gl.DeleteShader(shader)
	}
	gl.LinkProgram(id)
	var ok int32
	if gl.GetProgramiv(id, gl.LINK_STATUS, &ok); ok == gl.FALSE {
		return 0, fmt.Errorf("linking shader %s: %s", name, infoLog(id, gl.GetProgramInfoLog))
	}
	return program(id), nil
}

func compile(file string, kind uint32) (uint32, error) {
	source, err := shaders.Files.ReadFile(file)
	if err != nil {
		return 0, err
	}
	text, free := gl.Strs(string(source) + "\x00")
	defer free()
	id := gl.CreateShader(kind)
	gl.ShaderSource(id, 1, text, nil)
	gl.CompileShader(id)
	var ok int32
	if gl.GetShaderiv(id, gl.COMPILE_STATUS, &ok); ok == gl.FALSE {
		return 0, fmt.Errorf("compiling shader %s: %s", file, infoLog(id, gl.GetShaderInfoLog))
	}
	return id, nil
}

func infoLog(id uint32, read func(id uint32, room int32, length *int32, text *uint8)) []byte {
	const room = 4096
	text := make([]byte, room)
	var length int32
	read(id, room, &length, &text[0])
	return text[:length]
}

func (p program) uniform(name string) int32 {
	return gl.GetUniformLocation(uint32(p), gl.Str(name+"\x00"))
}

func (p program) set(name string, value float32) { gl.Uniform1f(p.uniform(name), value) }

// use selects the program, and gives it the picture's camera.
func (p program) use(picture *Picture) {
	gl.UseProgram(uint32(p))
	view, projection := picture.Camera.matrices(Point{float64(picture.Width), float64(picture.Height)})
	clip := picture.Clip
	gl.UniformMatrix4fv(p.uniform("view"), 1, false, &view[0])
	gl.UniformMatrix4fv(p.uniform("projection"), 1, false, &projection[0])
	gl.Uniform4fv(p.uniform("clip"), 1, &clip[0])
	p.set("density", picture.Density)
}
