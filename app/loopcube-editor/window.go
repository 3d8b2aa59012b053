package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"runtime"
	"sync"

	"github.com/AllenDang/cimgui-go/imgui"
	implglfw "github.com/AllenDang/cimgui-go/impl/glfw"
	"github.com/AllenDang/cimgui-go/impl/opengl3"
	"github.com/go-gl/glfw/v3.3/glfw"

	"loopcube/render"
)

const leastWidth, leastHeight = 800, 500

// window is a GLFW window with OpenGL and ImGui attached.
type window struct {
	*glfw.Window
	title         string
	described     []byte
	beforeRelease func() // of any key

	mutex  sync.Mutex // guards closed
	closed bool
}

// startGLFW returns the errors that the binding would only log, or panic about later.
func startGLFW() (monitor *glfw.Monitor, err error) {
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = errors.New("there is no display")
		}
	}()
	if err := glfw.Init(); err != nil {
		return nil, err
	}
	return glfw.GetPrimaryMonitor(), nil
}

// createWindow likewise returns what the binding would panic about.
func createWindow(s size) (handle *glfw.Window, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	if handle, err = glfw.CreateWindow(s.width, s.height, "Loopcube", nil, nil); err == nil && handle == nil {
		err = errors.New("the display refused it")
	}
	return handle, err
}

func openWindow(s size) (*window, error) {
	monitor, err := startGLFW()
	if err != nil {
		return nil, err
	}
	if s == (size{}) {
		s = suitableSize(monitor)
	}
	glfw.WindowHint(glfw.ContextVersionMajor, 4)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	glfw.WindowHint(glfw.DepthBits, 0) // the scene is drawn off screen
	glfw.WindowHint(glfw.StencilBits, 0)
	handle, err := createWindow(s)
	if err == nil {
		logGLFWErrors()
		handle.MakeContextCurrent()
		err = render.Init()
	}
	if err != nil {
		glfw.Terminate()
		return nil, err
	}
	glfw.SwapInterval(1)
	handle.SetSizeLimits(leastWidth, leastHeight, glfw.DontCare, glfw.DontCare)
	w := &window{Window: handle}
	// ImGui calls the callbacks that it finds before its own.
	handle.SetKeyCallback(func(_ *glfw.Window, _ glfw.Key, _ int, action glfw.Action, _ glfw.ModifierKey) {
		if action == glfw.Release && w.beforeRelease != nil {
			w.beforeRelease()
		}
	})
	imgui.CreateContext()
	if !implglfw.InitForOpenGL(implglfw.NewGLFWwindowFromC(handle.Handle()), true) || !opengl3.InitV("#version 410 core") {
		glfw.Terminate()
		return nil, fmt.Errorf("ImGui %s did not start", imgui.Version())
	}
	return w, nil
}

// suitableSize is 1440 × 900 points, or as much as the screen has room for.
func suitableSize(monitor *glfw.Monitor) size {
	s := size{1440, 900}
	if monitor == nil {
		return s
	}
	scale := pointSize(monitor.GetContentScale())
	_, _, width, height := monitor.GetWorkarea()
	return size{
		max(leastWidth, min(int(float32(s.width)*scale), width)),
		max(leastHeight, min(int(float32(s.height)*scale), height)),
	}
}

// pointSize is the size of a point in window coordinates, which on macOS are points already.
func pointSize(contentScale, _ float32) float32 {
	if runtime.GOOS == "darwin" || contentScale <= 0 {
		return 1
	}
	return contentScale
}

// wake ends the wait for events. It is safe from any goroutine, at any time.
func (w *window) wake() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.closed {
		glfw.PostEmptyEvent()
	}
}

func (w *window) close() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.closed = true
	opengl3.Shutdown()
	implglfw.Shutdown()
	glfw.Terminate()
}
