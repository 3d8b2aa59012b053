package core_test

import (
	"context"
	"fmt"
	"log"

	"loopcube/core"
	"loopcube/core/meshio"
)

// bracket is an L-shaped prism in the OFF format.
const bracket = `OFF
12 8 0
0 0 0
2 0 0
2 1 0
1 1 0
1 2 0
0 2 0
0 0 1
2 0 1
2 1 1
1 1 1
1 2 1
0 2 1
6 5 4 3 2 1 0
6 6 7 8 9 10 11
4 0 1 7 6
4 1 2 8 7
4 2 3 9 8
4 3 4 10 9
4 4 5 11 10
4 5 0 6 11
`

func ExampleSegment() {
	m, _, err := meshio.Read([]byte(bracket), "bracket.off", meshio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := core.Segment(context.Background(), m, core.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	s := result.Segmentation
	fmt.Printf("fidelity %.3f, %d corners, %d patches\n", s.Fidelity(), s.CornerCount(), len(s.Patches))
	// Output: fidelity 1.000, 12 corners, 14 patches
}

// An optimizer runs one generation at a time, and has a valid result after each.
func ExampleOptimizer() {
	ctx := context.Background()
	m, _, err := meshio.Read([]byte(bracket), "bracket.off", meshio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	optimizer, err := core.NewModel(m, false).NewOptimizer(ctx, nil, core.DefaultOptions())
	for err == nil && !optimizer.Converged() {
		err = optimizer.Step(ctx)
	}
	if err != nil {
		log.Fatal(err)
	}
	result, err := optimizer.Best().Result(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(result.Loops), "loops")
	// Output: 5 loops
}
