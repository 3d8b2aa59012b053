package project

import (
	"time"

	"loopcube/core"
	"loopcube/core/part"
)

// header is the JSON that opens the payload. Its names are part of the format, so it holds
// only those of the engine's types whose JSON is fixed too. A name may be added within a version: old readers skip it.
type header struct {
	Source        string        `json:"source"`
	Repairs       []string      `json:"repairs"`
	InputVertices int           `json:"input_vertices"`
	Frame         [3][3]float64 `json:"frame"`
	Generations   int           `json:"generations"`
	Evaluations   int           `json:"evaluations"`
	Settings      settings      `json:"settings"`

	// Since version 2.
	Hex    core.HexSettings `json:"hex"`
	Shell  int              `json:"shell"`
	Shells []shellHeader    `json:"shells"` // the one in hand, then the others
}

type shellHeader struct {
	Body          string      `json:"body"`
	Cavity        bool        `json:"cavity"`
	InputVertices int         `json:"input_vertices"` // 0 if it has no model
	Faces         []part.Face `json:"faces"`          // none if it has no part
	Wishes        core.Wishes `json:"wishes"`
	Straight      bool        `json:"straight,omitempty"` // its model has a field; since version 3
}

func shellHeaderOf(p *Project) shellHeader {
	h := shellHeader{Body: p.Body, Cavity: p.Cavity}
	if p.Model != nil {
		h.InputVertices, h.Wishes, h.Straight = p.Model.InputVertices, p.Model.Wishes(), p.Model.Field != nil
	}
	if p.Part != nil {
		h.Faces = p.Part.Faces
	}
	return h
}

type settings struct {
	Seed          uint64  `json:"seed"`
	Alpha         float64 `json:"alpha"`
	Beta          float64 `json:"beta"`
	Tau           float64 `json:"tau"`
	Mu            int     `json:"mu"`
	Lambda        int     `json:"lambda"`
	Chi           int     `json:"chi"`
	AddMin        int     `json:"add_min"`
	AddMax        int     `json:"add_max"`
	RemoveMin     int     `json:"remove_min"`
	RemoveMax     int     `json:"remove_max"`
	Generations   int     `json:"generations"`
	TimeLimitNS   int64   `json:"time_limit_ns"`
	StartBudgetNS int64   `json:"start_budget_ns"`
	Paper         bool    `json:"paper"`
	Orient        bool    `json:"orient"`

	Features      core.Features  `json:"features"`
	RandomCourses bool           `json:"random_courses"`
	Frame         core.FrameKind `json:"frame,omitempty"`
}

func settingsOf(o core.Options) settings {
	return settings{
		Seed: o.Seed, Alpha: o.Alpha, Beta: o.Beta, Tau: o.Tau, Mu: o.Mu, Lambda: o.Lambda, Chi: o.Chi,
		AddMin: o.AddMin, AddMax: o.AddMax, RemoveMin: o.RemoveMin, RemoveMax: o.RemoveMax,
		Generations: o.Generations, TimeLimitNS: int64(o.TimeLimit), StartBudgetNS: int64(o.StartBudget),
		Paper: o.Paper, Orient: o.Orient, Features: o.Features, RandomCourses: o.RandomCourses, Frame: o.Frame,
	}
}

// options leaves whatever the format does not know at its default.
func (s settings) options() core.Options {
	o := core.DefaultOptions()
	if s.Paper {
		o = core.PaperOptions()
	}
	o.Seed, o.Alpha, o.Beta, o.Tau = s.Seed, s.Alpha, s.Beta, s.Tau
	o.Mu, o.Lambda, o.Chi, o.Frame = s.Mu, s.Lambda, s.Chi, s.Frame
	o.AddMin, o.AddMax, o.RemoveMin, o.RemoveMax = s.AddMin, s.AddMax, s.RemoveMin, s.RemoveMax
	o.Generations, o.Orient, o.Features, o.RandomCourses = s.Generations, s.Orient, s.Features, s.RandomCourses
	o.TimeLimit, o.StartBudget = time.Duration(s.TimeLimitNS), time.Duration(s.StartBudgetNS)
	return o
}
