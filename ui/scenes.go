package ui

import (
	"fmt"
	"sync"
	"time"

	"loopcube/ui/internal/scene"
)

// scenes builds scenes in the background, one at a time, and skips the requests in between.
type scenes struct {
	wake  func()
	shown *scene.Scene // never nil

	builder  scene.Builder
	asked    scene.Request
	building bool
	running  sync.WaitGroup
	built    chan builtScene
}

type builtScene struct {
	scene *scene.Scene
	err   error
}

func (s *scenes) want(q scene.Request) {
	if s.building || q == s.asked {
		return
	}
	built := make(chan builtScene, 1)
	s.asked, s.building, s.built = q, true, built
	s.running.Go(func() {
		var result builtScene
		defer func() {
			if r := recover(); r != nil {
				result.err = fmt.Errorf("internal error while drawing, which changed nothing: %v", r)
			}
			built <- result
			s.wake()
		}()
		result.scene, result.err = s.builder.Build(q)
	})
}

// poll takes a finished scene. With wait it gives the one being built a moment: while the optimizer runs frames
// are rare, and each would show the generation before its figures.
func (s *scenes) poll(wait bool) error {
	const moment = 150 * time.Millisecond
	if !s.building || !wait && len(s.built) == 0 {
		return nil
	}
	select {
	case result := <-s.built:
		if s.building = false; result.err != nil {
			return result.err
		}
		s.shown = result.scene
	case <-time.After(moment):
	}
	return nil
}

func (s *scenes) close() { s.running.Wait() }
