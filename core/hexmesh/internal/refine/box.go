package refine

import "slices"

// box is the first and the last layer in each direction.
type box [2][3]int32

func (b box) grown(layers int32) box {
	for a := range 3 {
		b[0][a], b[1][a] = b[0][a]-layers, b[1][a]+layers
	}
	return b
}

func (b box) meets(other box) bool {
	for a := range 3 {
		if b[0][a] > other[1][a] || other[0][a] > b[1][a] {
			return false
		}
	}
	return true
}

func (b box) joined(other box) box {
	for a := range 3 {
		b[0][a], b[1][a] = min(b[0][a], other[0][a]), max(b[1][a], other[1][a])
	}
	return b
}

// within returns those of some cells that lie in a box.
func (r *refiner) within(cells []int32, b box) []int32 {
	return slices.DeleteFunc(slices.Clone(cells), func(c int32) bool { return !b.meets(box{r.layers[c], r.layers[c]}) })
}

// merged returns boxes that hold some others, with twice a margin between any two.
func merged(others []box, margin int32) (boxes []box) {
	for _, b := range others {
		for {
			i := slices.IndexFunc(boxes, b.grown(2*margin).meets)
			if i < 0 {
				break
			}
			b = b.joined(boxes[i])
			boxes = slices.Delete(boxes, i, i+1)
		}
		boxes = append(boxes, b)
	}
	return boxes
}
