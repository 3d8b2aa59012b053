package document

import (
	"fmt"

	"loopcube/core/loops"
)

// Check is one of the five conditions for a polycube, in plain words.
type Check struct {
	Rule    string
	Faults  int    // how often it is broken
	Finding string // what is wrong, if anything
	Advice  string
}

// Checklist returns the five conditions, in the paper's order.
func (s *State) Checklist() []Check { return checklist(s.Structure) }

func checklist(s *loops.Structure) []Check {
	conditions := []struct{ rule, one, many, advice string }{
		{
			"Loops cross two at a time", "place joins three loops", "places join three loops",
			"Delete one of them, and add it a little to the side.",
		},
		{
			"Regions have three sides or more", "region has fewer than three sides", "regions have fewer than three sides",
			"Add a loop of another axis across, or delete a loop that borders one.",
		},
		{
			"No region has two sides alike", "region has two sides of one colour and shade", "regions have two sides of one colour and shade",
			"Add a loop that passes between the two.",
		},
		{
			"Regions are simple patches", "region still wraps around the model or a hole", "regions still wrap around the model or a hole",
			"Add a loop that cuts across.",
		},
		{
			"Loops of an axis line up in order", "loop follows itself in a circle", "loops follow each other in a circle",
			"Slices through a hole come in pairs: add the other ring, or delete this one.",
		},
	}
	checks := make([]Check, len(conditions))
	for _, f := range s.Faults() {
		checks[f.Condition-1].Faults++
	}
	for i, c := range conditions {
		check := &checks[i]
		check.Rule = c.rule
		if check.Faults == 1 {
			check.Finding, check.Advice = "1 "+c.one+".", c.advice
		} else if check.Faults > 1 {
			check.Finding, check.Advice = fmt.Sprintf("%d %s.", check.Faults, c.many), c.advice
		}
	}
	return checks
}
