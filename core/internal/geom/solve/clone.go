package solve

// Clone returns a Laplacian of the same network that another goroutine can factor and solve with.
// It does not repeat the analysis, and has yet to be factored.
func (l *Laplacian) Clone() *Laplacian {
	c := *l
	c.index, c.value = make([]int32, len(l.index)), make([]float64, len(l.value))
	c.pivot, c.work = make([]float64, len(l.pivot)), make([]float64, len(l.work))
	return &c
}
