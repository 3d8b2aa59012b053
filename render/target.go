package render

import (
	"fmt"
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// samples is the anti-aliasing that every OpenGL 4.1 driver has.
const samples = 4

// Init loads OpenGL for the current context.
func Init() error {
	if err := gl.Init(); err != nil {
		return fmt.Errorf("loading OpenGL: %w", err)
	}
	return nil
}

// Target is an anti-aliased off-screen view. Its objects live as long as the context.
type Target struct {
	backdrop, surface, stroke program

	multisampled, resolved uint32 // framebuffers
	colour, depth          uint32 // renderbuffers of multisampled
	texture                uint32 // of resolved
	empty                  uint32 // a vertex array without attributes

	vertices buffer[Vertex]
	decals   [len(Picture{}.Decals)]buffer[Vertex]
	glass    [len(Picture{}.Glass)]buffer[Vertex]
	strokes  [len(Picture{}.Strokes)]buffer[Stroke]
	shown    Picture
}

// NewTarget compiles the shaders and makes a target that has no size yet.
func NewTarget() (*Target, error) {
	t := &Target{vertices: newVertexBuffer()}
	for name, p := range map[string]*program{"backdrop": &t.backdrop, "surface": &t.surface, "stroke": &t.stroke} {
		var err error
		if *p, err = link(name); err != nil {
			return nil, err
		}
	}
	for i := range t.decals {
		t.decals[i] = newVertexBuffer()
	}
	for i := range t.glass {
		t.glass[i] = newVertexBuffer()
	}
	for i := range t.strokes {
		t.strokes[i] = newStrokeBuffer()
	}
	gl.GenFramebuffers(1, &t.multisampled)
	gl.GenFramebuffers(1, &t.resolved)
	gl.GenRenderbuffers(1, &t.colour)
	gl.GenRenderbuffers(1, &t.depth)
	gl.GenTextures(1, &t.texture)
	gl.GenVertexArrays(1, &t.empty)
	return t, nil
}

// Texture names the OpenGL texture that holds the last picture, bottom row first.
func (t *Target) Texture() uint32 { return t.texture }

// Draw renders a picture, unless the texture holds it already.
func (t *Target) Draw(p Picture) {
	if p == t.shown || p.Width < 1 || p.Height < 1 {
		return
	}
	if p.Width != t.shown.Width || p.Height != t.shown.Height {
		t.resize(p.Width, p.Height)
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.multisampled)
	gl.Viewport(0, 0, p.Width, p.Height)
	gl.Clear(gl.DEPTH_BUFFER_BIT)
	gl.UseProgram(uint32(t.backdrop))
	gl.BindVertexArray(t.empty)
	gl.DrawArrays(gl.TRIANGLES, 0, 3)

	gl.Enable(gl.DEPTH_TEST)
	gl.Enable(gl.CLIP_DISTANCE0)
	t.drawSurface(&p)
	// What lies on the surface writes no depth, so it never fights where it crosses: the later one wins.
	gl.DepthMask(false)
	gl.Enable(gl.BLEND)
	gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE)
	t.drawDecals(&p)
	t.drawGlass(&p)
	t.drawStrokes(&p)
	gl.Disable(gl.BLEND)
	gl.DepthMask(true)
	gl.Disable(gl.CLIP_DISTANCE0)
	gl.Disable(gl.DEPTH_TEST)

	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, t.resolved)
	gl.BlitFramebuffer(0, 0, p.Width, p.Height, 0, 0, p.Width, p.Height, gl.COLOR_BUFFER_BIT, gl.NEAREST)
	gl.BindFramebuffer(gl.FRAMEBUFFER, 0)
	t.shown = p
}

func (t *Target) resize(width, height int32) {
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.multisampled)
	attach := func(id, format, attachment uint32) {
		gl.BindRenderbuffer(gl.RENDERBUFFER, id)
		gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, width, height)
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, id)
	}
	attach(t.colour, gl.RGBA8, gl.COLOR_ATTACHMENT0)
	attach(t.depth, gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT)

	gl.BindFramebuffer(gl.FRAMEBUFFER, t.resolved)
	gl.BindTexture(gl.TEXTURE_2D, t.texture)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, nil)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, t.texture, 0)
}

func (t *Target) drawSurface(p *Picture) {
	if p.Surface == nil {
		return
	}
	if p.Surface != t.shown.Surface {
		t.vertices.upload(p.Surface.Vertices)
	}
	t.surface.use(p)
	t.surface.set("edges", p.Edges)
	t.surface.set("checker", p.Checker)
	t.surface.set("highlight", float32(p.Highlight))
	t.surface.set("stripes", 0)
	gl.DepthFunc(gl.LESS)
	gl.BindVertexArray(t.vertices.array)
	gl.DrawArrays(gl.TRIANGLES, 0, t.vertices.count)
}

func (t *Target) drawDecals(p *Picture) {
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	gl.PolygonOffset(-1, -16)
	gl.DepthFunc(gl.LEQUAL)
	for i, decal := range p.Decals {
		t.blend(p, &t.decals[i], decal, t.shown.Decals[i], float32(1-i))
	}
	gl.Disable(gl.POLYGON_OFFSET_FILL)
}

func (t *Target) drawGlass(p *Picture) {
	gl.DepthFunc(gl.ALWAYS)
	for i, glass := range p.Glass {
		t.blend(p, &t.glass[i], glass, t.shown.Glass[i], 0)
	}
}

// blend draws a surface, which may be nil, from a buffer that holds the last one.
func (t *Target) blend(p *Picture, b *buffer[Vertex], s, last *Surface, stripes float32) {
	if s == nil {
		return
	}
	if s != last {
		b.upload(s.Vertices)
	}
	t.surface.use(p)
	t.surface.set("edges", 0)
	t.surface.set("checker", 0)
	t.surface.set("stripes", stripes)
	gl.BindVertexArray(b.array)
	gl.DrawArrays(gl.TRIANGLES, 0, b.count)
}

func (t *Target) drawStrokes(p *Picture) {
	t.stroke.use(p)
	gl.Uniform2f(t.stroke.uniform("size"), float32(p.Width), float32(p.Height))
	for i, s := range p.Strokes {
		if s == nil {
			continue
		}
		b := &t.strokes[i]
		if s != t.shown.Strokes[i] {
			b.upload(s.List)
		}
		pass := func(depth uint32, rim, ghost float32) {
			gl.DepthFunc(depth)
			t.stroke.set("rim", rim)
			t.stroke.set("ghost", ghost)
			gl.DrawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, b.count)
		}
		gl.BindVertexArray(b.array)
		if s.XRay {
			pass(gl.GREATER, 0, 0.3)
		}
		if s.Outlined {
			pass(gl.LEQUAL, 0.7, 0)
		}
		pass(gl.LEQUAL, 0, 0)
	}
}

// Image returns the last picture.
func (t *Target) Image() *image.RGBA { return read(t.resolved, t.shown.Width, t.shown.Height) }

// Window returns what has been drawn into the window since its buffers were last swapped.
func Window(width, height int) *image.RGBA { return read(0, int32(width), int32(height)) }

func read(framebuffer uint32, width, height int32) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, int(width), int(height)))
	if len(picture.Pix) == 0 {
		return picture
	}
	pixels := make([]byte, len(picture.Pix))
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer)
	gl.ReadPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(pixels))
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, 0)
	for y := range int(height) {
		copy(picture.Pix[y*picture.Stride:][:picture.Stride], pixels[(int(height)-1-y)*picture.Stride:])
	}
	for i := 3; i < len(picture.Pix); i += 4 {
		picture.Pix[i] = 255
	}
	return picture
}
