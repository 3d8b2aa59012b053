package core

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"loopcube/core/evolve"
)

// Options are the parameters of a search. Start from DefaultOptions or PaperOptions.
type Options struct {
	// Seed decides every random choice: one seed gives one result, on any number of workers.
	Seed uint64 `json:"seed"`
	// Beta is the fidelity that a unit of complexity has to buy. Higher gives simpler polycubes.
	Beta float64 `json:"beta"`
	// Alpha is how strictly loops keep to their axis.
	Alpha float64 `json:"alpha"`
	// Tau is the chance that a mutation which changes the number of loops removes some.
	Tau float64 `json:"tau"`
	// Mu is the size of the population, and Lambda the number of offspring in a generation.
	Mu     int `json:"mu"`
	Lambda int `json:"lambda"`
	// Chi is the number of generations without gain after which the search has converged.
	Chi int `json:"chi"`
	// AddMin and AddMax bound the loops that a mutation adds: per axis with Paper, and otherwise at
	// least AddMin and at most AddMax for each of the two axes that cross at the place it mends.
	AddMin int `json:"add_min"`
	AddMax int `json:"add_max"`
	// RemoveMin and RemoveMax bound the loops that a mutation removes.
	RemoveMin int `json:"remove_min"`
	RemoveMax int `json:"remove_max"`
	// Workers is the number of goroutines; 0 means one per core.
	Workers int `json:"workers"`
	// Generations is the most that Segment runs. 0 stops at the start; negative sets no limit.
	Generations int `json:"generations"`
	// TimeLimit, if positive, ends Segment's search with the best result so far. One start is always
	// completed first, and the final paths are drawn afterwards, in a hurry if they take over two seconds.
	TimeLimit time.Duration `json:"time_limit"`
	// StartBudget is how long to look for a start on a model with handles.
	StartBudget time.Duration `json:"start_budget"`
	// Paper selects the mutations, objective and primalization of the DualCube paper.
	Paper bool `json:"paper"`
	// RandomCourses, with Paper, sends each new loop along a random topological structure, as the
	// paper's text says. Otherwise it takes the best-aligned one, as the authors' program does.
	RandomCourses bool `json:"random_courses,omitempty"`
	// Features says whether small features are kept. Paper turns them off.
	Features Features `json:"features,omitempty"`
	// Orient makes Segment turn the polycube's axes to fit the model.
	Orient bool `json:"orient"`
	// Frame says whether those axes are fixed, or follow the part.
	Frame FrameKind `json:"frame,omitempty"`
	// Progress, if set, is called by Segment after the start and after each generation.
	Progress func(Progress) `json:"-"`
}

// Progress is the state of a search. Fidelity is measured on the simplified mesh that the search
// runs on, so it differs a little from the result's.
type Progress struct {
	Generation, Evaluations int
	Loops, Corners          int
	Fidelity                float64
}

// DefaultOptions returns the options that suit most models.
func DefaultOptions() Options {
	return Options{
		Seed: 1, Beta: 0.001, Alpha: 4, Tau: 0.3, Mu: 6, Lambda: 6, Chi: 4,
		AddMax: 2, RemoveMin: 1, RemoveMax: 2, Generations: -1, StartBudget: time.Minute,
	}
}

// Validate returns an error that names each option that is out of range.
func (o Options) Validate() error {
	var problems []error
	within := func(name string, value, lo, hi float64) {
		if !(value >= lo && value <= hi) {
			problems = append(problems, fmt.Errorf("%s is %v: choose a value from %v to %v", name, value, lo, hi))
		}
	}
	within("beta", o.Beta, 0, 1000)
	within("alpha", o.Alpha, 1, 30)
	within("tau", o.Tau, 0, 1)
	within("mu", float64(o.Mu), 1, 10000)
	within("lambda", float64(o.Lambda), 1, 10000)
	within("chi", float64(o.Chi), 1, 100000)
	within("the most loops to add", float64(o.AddMax), 0, 100)
	within("the fewest loops to add", float64(o.AddMin), 0, float64(max(o.AddMax, 0)))
	within("the most loops to remove", float64(o.RemoveMax), 0, 100)
	within("the fewest loops to remove", float64(o.RemoveMin), 0, float64(max(o.RemoveMax, 0)))
	within("workers", float64(o.Workers), 0, 4096)
	within("features", float64(o.Features), 0, float64(FeaturesOff))
	if o.TimeLimit < 0 || o.StartBudget < 0 {
		problems = append(problems, errors.New("a time limit or budget is negative: give a duration such as 30s"))
	}
	return errors.Join(append(problems, o.Frame.validate())...)
}

func (o Options) workers() int {
	if o.Workers == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Workers
}

func (o Options) settings() evolve.Settings {
	return evolve.Settings{
		Seed: o.Seed, Alpha: o.Alpha, Beta: o.Beta, Tau: o.Tau, Mu: o.Mu, Lambda: o.Lambda, Chi: o.Chi,
		AddMin: o.AddMin, AddMax: o.AddMax, RemoveMin: o.RemoveMin, RemoveMax: o.RemoveMax,
		Workers: o.workers(), Paper: o.Paper, RandomCourses: o.RandomCourses,
	}
}
