package sets

// New returns n single-element sets.
func New(n int) Union {
	u := make(Union, 0, n)
	u.Reset(n)
	return u
}
