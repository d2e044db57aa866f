package planning

// PresolvedColumns returns the number of columns that AutoMethod solves.
func PresolvedColumns(c *Case, fix map[string]float64) (int, error) {
	m, err := c.newModel(fix, true)
	if err != nil {
		return 0, err
	}
	return m.Problem.NumCols(), nil
}
