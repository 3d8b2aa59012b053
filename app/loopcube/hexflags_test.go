package main

import "testing"

func TestHexFlagsAreCheckedBeforeTheModelIsRead(t *testing.T) {
	w := newWorkspace(t)
	for args, phrase := range map[string]string{
		"--tolerance 1e-9":                     "at least 0.001",
		"--layers all=100 --growth 3":          "less growth",
		"--refine -1,0,0,1,1=2":                "expected a box",
		"--refine -1,0,0,-2,1,1=2":             "is empty",
		"--across a=2 --across a=3":            "leave one out",
		"--borders none":                       "needed or all",
		"--type a=cyclic":                      "choose wall",
		"--scale 0":                            "above 0",
		"--outside -1e300,0,0,1e300,1e300,1e3": "too large",
	} {
		w.run("hex missing.step -o a.inp "+args, exitUsage, phrase)
	}
}
